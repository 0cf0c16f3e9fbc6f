"""How far to trust a run: its error against the exact solution, and what to change."""

import math
import time
import warnings
from dataclasses import replace

import numpy as np

from .._internal.checks import Array, instance, positive
from .._internal.sampling import placed
from ..diagnostics import E1
from ..equation import PAPER
from ..exact.decaying import NoDecay
from ..grids import Data, LineGrid
from ..solution import Solution, origin
from . import causes, checks, truth
from .verdict import Assessment
from .window import Window

UNRESOLVED = 0.1  # the share of the data that may escape the grid's points
SURE = 0.08  # the largest relative doubt in an estimate that is not called uncertain


def assess(u0: Data, sol: Solution, *, seconds: float = 2.0) -> Assessment:
    """Estimate the error E1 of Section 4 at the end of a run, and say what to change.

    The run is compared with the explicit formula of `exact.evolve_periodic` or
    `exact.evolve_line`. That gets as long as the run took, or `seconds` if that is
    longer. If it has not converged by then, the estimate is marked uncertain.

    Parameters
    ----------
    u0 : array or function
        The data that the run started from. A function is better, since it also tells what
        lies between the grid's points and beyond a window.
    sol : Solution
        The run, which brings its equation with it.
    seconds : float
        The time that it may take, however quick the run was.

    Examples
    --------
    >>> def u0(x):
    ...     return -4 / (1 + x**2)
    >>> bo.assess(u0, bo.solve(u0, bo.LineGrid(L=40, N=1281), T=2))
    Estimated error at the end: E1 = 0.46 %
    """
    began, seconds = time.perf_counter(), positive("seconds", seconds)
    instance("sol", sol, Solution, "the result of bo.solve, as in assess(u0, sol)")
    equation, (t0, start) = sol.equation, origin(sol)
    grid, factor = sol.grid.moved(equation.c * t0), equation.alpha / equation.beta
    with warnings.catch_warnings(record=True) as caught:  # a Profile's become messages
        warnings.simplefilter("always", UserWarning)
        u0 = placed(u0, grid, "u0")
        start = _first_state(grid.sample(u0, "u0"), start, sol)
    messages = [str(w.message) for w in caught if w.category is UserWarning]
    if sol.t[-1] == t0 or not (callable(u0) or start.any()):
        return Assessment(0.0, sol.u[-1], messages)

    seam = checks.jump(start, grid)
    sign = checks.wrong_sign(start, factor, equation == PAPER)
    seconds = max(seconds, sol._seconds) * (0.3 if seam else 0.75)
    try:
        problem = truth.pose(u0, start, grid, factor, -equation.beta * (sol.t[-1] - t0))
    except NoDecay:
        messages.append(
            "The data do not decay towards both ends of the window, so the result is "
            "uncertain. The scheme on the line needs data that tend to zero: subtract the "
            "level at rest, or use the circle. If they decay further out, give a function."
        )
        return Assessment(np.nan, np.full(grid.N, np.nan), messages, uncertain=True)
    verdict = _judge(problem, sol, began + seconds)
    messages = [m for m in (*messages, seam, *verdict.messages, sign) if m]
    return replace(verdict, reference=verdict.reference / factor, messages=messages)


def _first_state(given: Array, start: Array | None, sol: Solution) -> Array:
    """The run's first state, if `given` is that. A run built by hand may not know it."""
    if start is None:
        start = sol.u[0] if sol.t[0] == 0 else given
    if (gap := np.abs(given - start).max()) > 1e-6 * np.abs(start).max():
        raise ValueError(
            f"u0 is not the state that this run started from: they differ by {gap:.3g}"
        )
    return start


def _judge(problem: truth.Problem, sol: Solution, deadline: float) -> Assessment:
    """The verdict on the run's last state, with the reference in the paper's scale of u."""
    grid, start = problem.grid, problem.start
    u = sol.equation.alpha / sol.equation.beta * sol.u[-1]
    if truth.is_steady(problem):
        return Assessment(_error(u, start), start, [])
    hidden = checks.near_the_grids_limit(start, grid)
    if problem.f and problem.known_between:
        hidden = checks.between_the_points(problem.f, start, grid)

    end, doubt = truth.reference(problem, u, deadline)
    reference, error = end.u[0], _error(u, end.u[0])
    window = None
    if isinstance(grid, LineGrid) and problem.f:
        window = Window(problem.f, end.anywhere[0], grid, problem.t)

    doubts = []
    if doubt > SURE:
        doubts.append("the exact solution did not converge within the limits")
    if not problem.known_between and hidden > min(error / 200, UNRESOLVED):
        doubts.append("the values do not tell what lies between them")
    if window and not problem.known_beyond:
        without_tails = _error(u, reference - window.tails)
        if abs(without_tails - error) > SURE * error:
            doubts.append("it depends on a guess at the data's tails beyond the window")
    messages = [f"The estimate is uncertain: {', and '.join(doubts)}."] if doubts else []
    if hidden > UNRESOLVED or not start.any():
        messages.append(
            "The data are not resolved: they change too much from one point to the next. "
            "If they are rough with noise, use bo.Profile(x, values, smooth=True)."
        )
    verdict = Assessment(error, reference, messages, uncertain=bool(doubts))
    dt = abs(problem.t) / max(sol.steps, 1)
    if window:
        return causes.on_the_line(verdict, problem, window, sol.grid, dt)
    return causes.on_the_circle(verdict, problem, sol.grid, dt)


def _error(u: Array, exact: Array) -> float:
    """E1, also against zero."""
    return E1(u, exact) if exact.any() else math.inf if u.any() else 0.0
