"""The exact solution that a run is judged against, as far as the time allows."""

import time
from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from .. import exact
from .._internal.checks import Array, length
from .._internal.sampling import is_pointwise, values_at
from ..exact import circle, decaying, line
from ..exact.approximation import Approximation
from ..exact.decaying import Function
from ..grids import Data, Grid, PeriodicGrid
from .window import with_tails

MOST_MODES = 1024  # no call to LAPACK then keeps Ctrl-C waiting for long
FINE = 2**14  # samples of a function on the circle


@dataclass
class Problem:
    """The data in the paper's scale of u, and the time, which is negative for β > 0."""

    grid: Grid
    start: Array
    t: float
    f: Function | None = None  # the data anywhere, if more is known than `start`
    known_between: bool = False  # whether f is the reader's own between the points
    known_beyond: bool = True  # and beyond the window

    def samples(self) -> Array:
        """The data around the circle, as finely as they are known."""
        fine = PeriodicGrid(self.grid.L, max(self.grid.N, FINE), start=self.grid.start)
        return self.f(fine.x) if self.f else self.start


def pose(u0: Data, start: Array, grid: Grid, factor: float, t: float) -> Problem:
    """Trust a function where it agrees with the run's first state, and as far as it decays.

    Raises NoDecay for data on the line that have no solution to compare with.
    """
    problem = Problem(grid, factor * start, t)
    if callable(u0) and is_pointwise(u0, grid.x, start):
        problem.known_between = True
        problem.f = lambda x: factor * values_at(x, u0, "u0")
    if isinstance(grid, PeriodicGrid):
        return problem
    if problem.f and callable(u0):
        try:
            whole = decaying.from_function(u0, grid)
        except Exception:  # outside the window the reader's function may do anything
            pass
        else:
            problem.f = lambda x: factor * whole(x)
            return problem
    inside = problem.f or decaying.from_values(problem.start, grid)
    problem.f, problem.known_beyond = with_tails(inside, problem.start, grid), False
    return problem


def is_steady(problem: Problem) -> bool:
    """Whether the data are constant, and so their own solution."""
    if isinstance(problem.grid, PeriodicGrid):
        samples = problem.samples()
        return bool(np.ptp(samples) <= 1e-12 * np.abs(samples).max())
    assert problem.f
    return not decaying.locate(problem.f, problem.grid)[2]


def reference(problem: Problem, u: Array, deadline: float) -> tuple[Approximation, float]:
    """The exact solution, no finer than u's error calls for, and the doubt in that error.

    The doubt is relative to the error itself. What the modes miss of rough data is nearly
    orthogonal to the error, and so counts squared once the error has stopped changing.
    """
    before = np.inf
    for result, doubt in _approximations(problem, deadline):
        error, size = max(length(u - result.u[0]), 1e-9 * length(u)), length(result.u[0])
        share = min(float(doubt) / (min(error, size) or 1e-300), 1)
        share = min(share, share**2 + abs(error - before) / (error or 1))
        if share < 0.02 or time.perf_counter() + 10 * result.seconds > deadline:
            break
        before = error
    return result, share


def _approximations(
    problem: Problem, deadline: float
) -> Iterator[tuple[Approximation, float]]:
    """Each with its doubt, as the Euclidean length of a change in the values."""
    grid, t, limit = problem.grid, np.array([problem.t]), min(MOST_MODES, exact.MAX_MODES)
    if isinstance(grid, PeriodicGrid):
        samples = problem.samples()
        size = length(samples) * (grid.N / len(samples)) ** 0.5
        sequence = circle.approximations(samples, grid, t, 16, limit)
    else:
        assert problem.f
        home = decaying.locate(problem.f, grid)
        size = home[2] / min(grid.dx, home[1]) ** 0.5
        sequence = line.approximations(problem.f, home, grid, t, 32, limit, deadline)
    return ((result, result.doubt * size) for result in sequence)
