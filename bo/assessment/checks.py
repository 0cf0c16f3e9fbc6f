"""What can be said of the data at a glance, before any exact solution is computed."""

import numpy as np
from scipy.fft import dct, rfft

from .._internal.checks import Array, largest, length
from ..grids import Grid, PeriodicGrid
from ..interpolant import interpolate
from .case import Case
from .verdict import Message

MAX_SEAM_JUMP = 5e-4  # of the data's range: a smaller jump sheds no ripples that matter
CELL_FRACTION = 0.382  # of a cell: no simple fraction, at which a wave could have its zeros
MIN_HUMP_RATIO = 3  # data that rise this many times further than they fall are a hump


def jump(start: Array, grid: Grid) -> str | None:
    """A message if the data do not join up around the circle."""
    left, seam, right = abs(np.diff(start[[-2, -1, 0, 1]]))
    smooth = 2 * max(left, right) + MAX_SEAM_JUMP * np.ptp(start) + 1e-12 * largest(start)
    if not isinstance(grid, PeriodicGrid) or seam <= smooth:
        return None
    a, b = grid.interval
    finding = f"The data jump by {seam:.2g} across the period's ends, x = {a:g} and {b:g}."
    remedy = "That sheds ripples. Make u0 periodic, widen the interval, or use the line."
    return Message(finding, remedy, kind="jump")


def wrong_sign(start: Array, factor: float) -> Message | None:
    """A message for a hump that cannot make solitons. u is `factor` times the data."""
    u = factor * start
    level = np.median(u)
    if u.max() - level <= MIN_HUMP_RATIO * (level - u.min()) + 1e-12 * abs(level):
        return None
    hump, soliton = ("positive", "negative") if factor > 0 else ("negative", "positive")
    return Message(
        f"This hump is {hump}, so it disperses: this equation's solitons are {soliton}.",
        "If you expected solitons, check the sign convention. With the other sign of H, "
        "beta changes sign, and v_t + v v_x = H v_xx is bo.Equation(alpha=1, beta=-1).",
        kind="sign",
    )


def unresolved_share(case: Case) -> float:
    """The share of the data's variation that escapes the grid's points."""
    grid = case.grid
    wave = case.start - case.start.mean()
    if case.known_between:  # how far it strays from its samples' interpolant
        x = grid.x[1:-1] + CELL_FRACTION * grid.dx
        true = case.f(x)
        seen = interpolate(case.start, grid, x)
        variation = max(length(true - true.mean()), length(seen - seen.mean()))
        size = max(variation, 1e-9 * length(true))  # not mere round-off
        return length(true - seen) / size if size else 0.0
    if length(wave) <= 1e-12 * length(case.start):
        return 0.0
    modes = rfft(wave) if case.periodic else dct(wave)  # waves of under three points
    return length(modes[2 * len(modes) // 3 :]) / length(modes)
