"""Where a notebook's troughs are, whatever parameters a reader has given it."""

import math

import numpy as np

from .._internal.checks import Array
from ..diagnostics import momentum
from ..exact import two_soliton
from ..exact.support import Function
from ..grids import LineGrid

# Shares of ‖w‖ outside the interval. In the paper's experiment it is 0.7 %.
MAX_OUTSIDE = 0.03
ADVISED_OUTSIDE = 0.01


def lowest_point(f: Function, x: Array) -> tuple[float, float]:
    """The least value of f and its place, from equally spaced x that show every trough."""
    spacing = x[1] - x[0]
    for _ in range(4):
        lowest = x[f(x).argsort()[:4]]  # the lowest sample may be in the wrong trough
        x = np.add.outer(lowest, np.linspace(-spacing, spacing, 201)).ravel()
        spacing /= 100
    return f(x).min(), x[f(x).argmin()]


def check_interval(L: float, c1: float, c2: float, t0: float, T: float) -> None:
    """Print a line if the two solitons (4.2) are not inside (-L, L) from t0 to t0 + T."""
    t = max(t0, t0 + T, key=abs)  # they are furthest out then

    def outside(L: float) -> float:
        window = LineGrid(L, 101 + math.ceil(20 * L * max(c1, c2)))
        inside = momentum(two_soliton(window.x, t, c1, c2), window)
        whole = 8 * math.pi * (c1 + c2)
        return math.sqrt(max(1 - inside / whole, 0))

    if outside(L) > MAX_OUTSIDE:
        enough = L
        while outside(enough) > ADVISED_OUTSIDE:
            enough = math.ceil(1.1 * enough)
        print(
            f"Warning: at t = {t:g} the solitons do not fit into ({-L:g}, {L:g}), so the "
            f"errors are not the scheme's alone. Raise L to {enough:g}, and the numbers of "
            "points in proportion."
        )
