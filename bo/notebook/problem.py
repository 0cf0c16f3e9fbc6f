"""The problem that explore runs, and which of its settings are the reader's own."""

import math
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Any

import numpy as np

from .._internal import checks
from .._internal.sampling import evaluate
from ..equation import PAPER, Equation
from ..exact.decaying import Function
from ..grids import MAX_N, Grid, LineGrid, PeriodicGrid
from ..profile import Profile
from . import survey

GRIDS: dict[str, type[Grid]] = {"circle": PeriodicGrid, "line": LineGrid}


@dataclass(frozen=True)
class Problem:
    """Data, a grid, a final time and an equation."""

    u0: Function
    grid: Grid
    T: float
    equation: Equation = PAPER
    given: dict[str, Any] = field(default_factory=dict)  # what the reader set
    earliest: float = math.inf  # the least T by which something has happened
    shortened: bool = False  # whether T was lowered to fit a budget
    breaks: float | None = None  # when steep data have broken into solitons
    forms: float | None = None  # when a soliton has formed that is too slow to wait for

    def __str__(self) -> str:
        (a, b), N = self.grid.interval, self.grid.N
        return f"On the {self.domain}, [{a:.7g}, {b:.7g}], with N = {N} and T = {self.T:g}"

    @property
    def domain(self) -> str:
        return "circle" if isinstance(self.grid, PeriodicGrid) else "line"

    @cached_property
    def jump(self) -> float | None:
        """Where the data jump. A profile on the circle is joined across its ends."""
        if self.domain == "circle" and isinstance(self.u0, Profile):
            return None
        return survey.jump(self.u0, self.grid.interval, self.domain == "circle")

    def changed(self, **settings: Any) -> "Problem":
        """With the reader's domain, L, a, b, N and T, where they are not None.

        L is measured from the grid's middle.
        """
        given = {name: value for name, value in settings.items() if value is not None}
        if (domain := given.get("domain", self.domain)) not in GRIDS:
            raise ValueError(f"domain must be circle or line; got {domain!r}")
        ends = _interval(self.grid.interval, given)
        grid = GRIDS[domain].between(*ends, given.get("N", self.grid.N))
        return replace(self, grid=grid, T=given.get("T", self.T), given=self.given | given)

    def refined(self, interval: tuple[float, float], dx: float) -> "Problem":
        """On this interval and with this spacing, except where the reader has set them."""
        left, right = _interval(interval, self.given)
        N = min(2 * math.ceil((right - left) / dx / 2 - 0.501) + 1, MAX_N - 1)
        return replace(
            self, grid=type(self.grid).between(left, right, self.given.get("N", N))
        )

    def stretched(self, height: float, width: float) -> "Problem":
        """The same problem for a wave that is this many times as high and as wide."""
        if (height, width) == (1, 1):
            return self
        x, u0 = self.grid.x, self.u0
        squares = np.square(evaluate(u0, x))
        middle = float(np.average(x, weights=squares)) if squares.any() else 0.0
        return replace(
            self, u0=lambda x: height * u0(middle + (x - middle) / width), forms=None
        )


def _interval(default: tuple[float, float], given: dict[str, Any]) -> tuple[float, float]:
    if "L" not in given:
        return given.get("a", default[0]), given.get("b", default[1])
    if "a" in given or "b" in given:
        raise ValueError("give either L, or the ends a and b, but not both")
    middle, L = sum(default) / 2, checks.positive("L", given["L"])
    return middle - L, middle + L
