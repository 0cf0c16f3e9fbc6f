"""The problem that explore runs: a preset, a formula or a file, with a suitable grid."""

import math
from collections.abc import Callable
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from .. import exact
from .._internal import checks
from .._internal.checks import Array
from .._internal.sampling import evaluate
from ..equation import PAPER, Equation
from ..exact import decaying
from ..grids import Grid, LineGrid, PeriodicGrid
from ..profile import Profile
from ..stepping import speed

GRIDS: dict[str, type[Grid]] = {"circle": PeriodicGrid, "line": LineGrid}
MOST_POINTS = 4097  # in a grid that is chosen unasked
Function = Callable[[Any], Any]


@dataclass(frozen=True)
class Problem:
    """Data, a grid, a final time and an equation."""

    u0: Function
    grid: Grid
    T: float
    equation: Equation = PAPER

    @property
    def domain(self) -> str:
        return "circle" if isinstance(self.grid, PeriodicGrid) else "line"

    def changed(
        self,
        domain: str | None = None,
        L: float | None = None,
        a: float | None = None,
        b: float | None = None,
        N: int | None = None,
        T: float | None = None,
    ) -> "Problem":
        """The same problem but for what is given. L is measured from the grid's middle."""
        left, right = _interval(self.grid.interval, L, a, b)
        grid = _kind(domain or self.domain).between(
            left, right, self.grid.N if N is None else N
        )
        return replace(self, grid=grid, T=self.T if T is None else T)

    def stretched(self, height: float, width: float) -> "Problem":
        """The same problem for a wave that is this many times as high and as wide."""
        if (height, width) == (1, 1):
            return self
        x, u0 = self.grid.x, self.u0
        squares = np.square(evaluate(u0, x))
        middle = float(np.average(x, weights=squares)) if squares.any() else 0.0
        return replace(self, u0=lambda x: height * u0(middle + (x - middle) / width))


def _kind(domain: str) -> type[Grid]:
    if domain not in GRIDS:
        raise ValueError(f"domain must be circle or line; got {domain!r}")
    return GRIDS[domain]


def _interval(
    default: tuple[float, float], L: float | None, a: float | None, b: float | None
) -> tuple[float, float]:
    if L is None:
        return default[0] if a is None else a, default[1] if b is None else b
    if (a, b) != (None, None):
        raise ValueError("give either L, or the ends a and b, but not both")
    middle, L = sum(default) / 2, checks.positive("L", L)
    return middle - L, middle + L


def presets(own: Function, equation: Equation = PAPER) -> dict[str, Problem]:
    """The reader's function as it is, and four classics put in the equation's terms."""
    factor = equation.beta / equation.alpha

    def preset(u0: Function, grid: Grid, T: float) -> Problem:
        return Problem(lambda x: factor * u0(x), grid, T / abs(equation.beta), equation)

    return {
        "own": Problem(own, PeriodicGrid(20, 1025), 12 / abs(equation.beta), equation),
        "soliton": preset(lambda x: -4 / (1 + (x + 3) ** 2), LineGrid(25, 769), 6),
        "collision": preset(
            lambda x: exact.two_soliton(x - 4.5, -6, 1.5, 0.5), PeriodicGrid(40, 2049), 12
        ),
        "gaussian": preset(lambda x: -3 * np.exp(-(x**2)), LineGrid(30, 769), 3),
        "cosine": preset(lambda x: np.cos(np.pi * x / 20), PeriodicGrid(20, 1025), 20),
    }


def suggest(
    u0: Function,
    equation: Equation = PAPER,
    domain: str | None = None,
    L: float | None = None,
    a: float | None = None,
    b: float | None = None,
    N: int | None = None,
    T: float | None = None,
) -> Problem:
    """A problem for these data, with whatever is not given chosen from their scales.

    Data that decay get the line, and others the circle.
    """
    seen, decays = _first_look(u0)
    kind = _kind(domain or ("line" if decays else "circle"))
    on_the_line = kind is LineGrid
    middle, half = sum(seen.interval) / 2, seen.L
    if decays:
        home = decaying.locate(decaying.from_function(u0, seen), seen)
        middle, half = home.middle, 4 * home.width
    if decays and (on_the_line or not isinstance(u0, Profile)):
        seen = LineGrid.between(middle - half, middle + half, 1025)
    else:
        seen = PeriodicGrid.between(*_interval(seen.interval, L, a, b), 1025)

    # In the paper's terms, the wave's speeds and wavenumbers are of the order of `pace`.
    x: Array = seen.x
    u = equation.alpha / equation.beta * np.asarray(u0(x))
    pace = speed(checks.reals("u0", u - np.median(u) * (not decays)), seen)
    if T is None:
        T = _rounded(2 * seen.L / pace / abs(equation.beta))
    left, right = seen.interval
    if isinstance(seen, LineGrid):  # room for the radiation and the solitons
        fastest = max(pace, 2.5 * speed(1e-9 * u, seen))  # low waves have the group speed
        half = _rounded(1.5 * half + fastest * abs(equation.beta * T))
        middle = round(middle / half * 20) * half / 20 if on_the_line else middle
        left, right = middle - half, middle + half
    left, right = _interval((left, right), L, a, b)
    if N is None:
        N = min(max(2 * math.ceil(4.5 * pace * (right - left)) + 1, 257), MOST_POINTS)
    return Problem(u0, kind.between(left, right, N), T, equation)


def _first_look(u0: Function) -> tuple[Grid, bool]:
    """An interval on which to look at the data, and whether they decay."""
    if isinstance(u0, Profile):
        x, values = u0.x, u0.values
        at_rest = np.abs(values[[0, -1]]).max() <= 0.1 * np.abs(values).max()
        step = np.abs(np.diff(values[[-2, -1, 0, 1]]))
        repeated = at_rest or step[1] <= 0.25 * min(step[0], step[2])  # the period's end
        end = x[-1] if repeated else x[-1] + x[1] - x[0]
        return LineGrid.between(x[0], end, 257), at_rest
    try:
        decaying.from_function(u0, LineGrid(20, 257))
    except decaying.NoDecay:
        x = np.linspace(-3, 3, 61)
        periods = (
            L for L in (1, *(np.pi * np.arange(1, 9))) if np.allclose(u0(x + 2 * L), u0(x))
        )
        return LineGrid(next(periods, 20), 257), False
    return LineGrid(20, 257), True


def _rounded(value: float) -> float:
    return float(f"{value:.2g}")
