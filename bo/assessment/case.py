"""The problem that a run solved, in the paper's terms, and what is known of its data."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from .._internal.checks import Array
from .._internal.sampling import is_pointwise, values_at
from ..exact import circle, decaying
from ..exact.decaying import Function, Home, NoDecay
from ..grids import Data, Grid, PeriodicGrid

SLOWEST_DECAY = 0.6  # tails like x to the power -0.5 are not square integrable
AT_REST = 0.02  # of the data's height: an end this low is a tail, however it falls
INSIDE = 0.8  # a tail's power is read from the end, and from this fraction of the way there


@dataclass
class Case:
    """The data in the paper's scale of u, and the time, which is negative for β > 0."""

    grid: Grid
    start: Array
    t: float
    f: Function | None = None  # the data anywhere; on the line there always is one
    known_between: bool = False  # whether f is the reader's own between the points
    known_beyond: bool = True  # and beyond the window

    @property
    def periodic(self) -> bool:
        return isinstance(self.grid, PeriodicGrid)

    @cached_property
    def samples(self) -> Array:
        """The data around the circle, as finely as they are known."""
        return circle.around(self.f, self.grid) if self.f else self.start

    @cached_property
    def home(self) -> Home:
        """Where most of the data on the line live."""
        assert self.f
        return decaying.locate(self.f, self.grid)

    @property
    def is_steady(self) -> bool:
        """Whether no time passes, or the data are constant up to round-off."""
        if self.t and self.periodic:
            return bool(np.ptp(self.samples) <= 1e-12 * np.abs(self.samples).max())
        return not (self.t and self.home.size)


def pose(u0: Data, start: Array, grid: Grid, factor: float, t: float) -> Case:
    """Trust a function where it agrees with the run's first state, and as far as it decays.

    Raises NoDecay for data on the line that have no solution to compare with.
    """
    case = Case(grid, factor * start, t)
    if callable(u0) and is_pointwise(u0, grid.x, start):
        case.known_between = True
        case.f = lambda x: factor * values_at(x, u0, "u0")
    if case.periodic:
        return case
    if case.f and callable(u0):
        try:
            whole = decaying.from_function(u0, grid)
        except Exception:  # outside the window the reader's function may do anything
            pass
        else:
            case.f = lambda x: factor * whole(x)
            return case
    inside = case.f or decaying.from_values(case.start, grid)
    case.f, case.known_beyond = _with_tails(inside, case.start, grid), False
    return case


def _with_tails(inside: Function, start: Array, grid: Grid) -> Function:
    """The data within the window, continued by the power of x at which they fall there.

    That is a guess. A verdict that depends on it is marked uncertain.
    """
    x, size = grid.x, np.abs(start)
    middle = np.average(x, weights=(size / size.max()) ** 2)
    tails = []
    for end in (0, -1):
        nearer = size[np.abs(x - middle - INSIDE * (x[end] - middle)).argmin()]
        power = np.log(size[end] / nearer) / np.log(INSIDE) if nearer and size[end] else 0
        if power < SLOWEST_DECAY:
            if size[end] > AT_REST * size.max():
                raise NoDecay
            power = 2  # a soliton's
        tails.append((start[end], max(abs(x[end] - middle), grid.dx), power))

    def f(y: Array) -> Array:
        left, right = (
            value * np.maximum(np.abs(y - middle) / distance, 1) ** -power
            for value, distance, power in tails
        )
        within = inside(y.clip(x[0], x[-1]))
        return np.where(y < x[0], left, np.where(y > x[-1], right, within))

    return f
