"""What a run returns, whether it ends, fails or is interrupted."""

from dataclasses import KW_ONLY, dataclass, field
from typing import NoReturn

import numpy as np

from ._internal.checks import Array
from ._internal.sampling import placed
from .equation import PAPER, Equation
from .grids import Grid


@dataclass(eq=False)
class Solution:
    """The result of `solve`: ``u[n, j]`` is at the time ``t[n]`` and place ``x[n, j]``.

    Attributes
    ----------
    grid : Grid
        The grid, in its position at $t = 0$.
    t, u : ndarray
        The kept times, and a row of values for each.
    dt : float
        The bound on the step at the end of the run, or 0 if that is not known.
    steps, iterations : int
        The steps and the linear solves of the whole run.
    retries : int
        How often the default step was halved.
    equation : Equation
        The equation that was solved.
    """

    grid: Grid
    t: Array = field(repr=False)
    u: Array = field(repr=False)
    dt: float
    steps: int = 0
    iterations: int = 0
    retries: int = 0
    _: KW_ONLY
    equation: Equation = field(default=PAPER, repr=False)
    _start: tuple[float, Array] | None = field(default=None, repr=False)
    _end: float | None = field(default=None, repr=False)  # the time that the run reached

    @property
    def x(self) -> Array:
        """``grid.x[j] + c * t[n]``, since the grid travels at the equation's c."""
        return self.grid.x + self.equation.c * np.asarray(self.t)[:, None]


def origin(sol: Solution) -> tuple[float, Array | None]:
    """The time and the state that the run began with, whether or not it kept them.

    A `Solution` that was built by hand begins at 0, from a state that it may not hold.
    """
    return sol._start or (0.0, sol.u[0] if sol.t[0] == 0 else None)


@placed.register
def _refuse_as_data(sol: Solution, grid: Grid, name: str) -> NoReturn:
    raise TypeError(
        f"{name} is a whole Solution. Give one state, such as sol.u[-1]. To continue: "
        "bo.solve(sol.u[-1], sol.grid, T, t0=sol.t[-1], equation=sol.equation)."
    )


class _CutShort(BaseException):
    """A run that ended early, and what it had computed by then."""

    def __init__(self, message: str, solution: Solution) -> None:
        super().__init__(message)
        self.solution = solution

    def __reduce__(self) -> tuple[type, tuple[str, Solution]]:
        return type(self), (str(self), self.solution)  # to return from a worker process


class ConvergenceError(_CutShort, RuntimeError):
    """The iteration (2.7) failed. ``solution`` ends with the last good state."""


class Interrupted(_CutShort, KeyboardInterrupt):
    """Ctrl-C or a kernel interrupt. ``solution`` ends with the last good state."""


class StepRefused(ConvergenceError, ValueError):
    """The line's linear solve cannot take a step this long, which makes dt a bad value."""
