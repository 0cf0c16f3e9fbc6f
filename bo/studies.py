"""Convergence studies: one problem on several grids."""

from collections.abc import Callable, Iterable
from concurrent.futures import Executor
from dataclasses import dataclass
from functools import partial
from typing import Any

import numpy as np

from ._internal.checks import Array, largest, positive, real, reals
from ._internal.warn import warn
from .diagnostics import E1, E2, rates
from .equation import Equation, checked_equation
from .grids import Data, Grid, PeriodicGrid, checked
from .interpolant import interpolate
from .operators import D2
from .solution import Solution, origin
from .solver import solve

Solver = Callable[[Array, Grid, float], Any]
Start = tuple[float, Array | None]  # a run's first time, and its state then if known


@dataclass(frozen=True, eq=False)
class Study:
    """Runs, with the errors E1 and E2 of their last states: the rows of Tables 1 and 2.

    Attributes
    ----------
    solutions : list of Solution
        The runs.
    N : list of int
        Their numbers of points.
    E1, E2 : ndarray
        Their errors, in per cent.
    E1_rate, E2_rate : ndarray
        The orders in dx, which are NaN in the first row.
    """

    solutions: list[Solution]
    N: list[int]
    E1: Array
    E1_rate: Array
    E2: Array
    E2_rate: Array

    def against(self, exact: Data | Solution) -> "Study":
        """The same runs, with E1 and E2 taken against another function or a finer run."""
        references = [
            _reference(exact, run.grid, origin(run), run.t[-1], run.equation, run.dt)
            for run in self.solutions
        ]
        return _measure(self.solutions, references)


def convergence_study(
    u0: Data,
    exact: Data | Solution,
    grids: Iterable[Grid],
    T: float,
    *,
    solver: Solver | None = None,
    executor: Executor | None = None,
    **options: Any,
) -> Study:
    """Solve from u0(x) on each grid, and compare with exact(x) at T, as in Section 4.

    Parameters
    ----------
    u0 : function
        The solution at the start, as a function of x.
    exact : function or Solution
        The solution at T, as a function of x. Or a finer run of the same problem, whose
        last state is at T. Its own error should be far below those that are measured.
        A run from other data, or from the same data at another time, is refused.
    grids : iterable of Grid
        One for each row.
    T : float
        The time at which to compare.
    solver : function, optional
        Your own scheme, in place of `solve`. ``solver(u, grid, T)`` gets the N values at
        the start, which it may change, and returns the N values after the time T.
    executor : concurrent.futures.Executor, optional
        Shares out the runs. It is sent arrays and the solver, so u0 and exact need not be
        picklable.
    **options
        Passed to `solve`, and so refused with a solver. With an ``equation``, everything
        is in its terms.

    Examples
    --------
    >>> def wave(t):
    ...     return lambda x: bo.exact.periodic_wave(x, t, c=0.25, L=15)
    >>> grids = [bo.PeriodicGrid(15, N) for N in (65, 129)]
    >>> print(f"{bo.convergence_study(wave(0), wave(30), grids, T=30).E1_rate[1]:.1f}")
    2.0
    """
    if not (grids := [checked(grid) for grid in grids]):
        raise ValueError("grids must hold at least one grid; got none")
    if "t_eval" in options:
        raise TypeError("t_eval cannot be given: a study compares the states at T")
    if solver is not None:
        if not callable(solver):
            raise TypeError(f"solver must be a function of u, grid and T; got {solver!r}")
        positive("T", T)
        if options:
            raise TypeError(
                f"Only bo.solve takes {', '.join(options)}, and your solver replaces it. "
                "Give the solver its own options, as with functools.partial."
            )
    equation = checked_equation(options.get("equation"))
    t0, end = real("t0", options.get("t0", 0)), real("T", T)
    dt = options.get("dt") or 0
    data = [grid.moved(equation.c * t0).sample(u0, "u0") for grid in grids]
    references = [
        _reference(exact, grid, (t0, u), end, equation, dt)
        for grid, u in zip(grids, data, strict=True)
    ]
    run = partial(solve, T=T, **options) if solver is None else partial(_run, solver, T=end)
    return _measure(list((executor.map if executor else map)(run, data, grids)), references)


def _run(solver: Solver, u: Array, grid: Grid, T: float) -> Solution:
    """A reader's solver, as a run whose step is not known."""
    name = f"the solver's result on {grid}"
    end = reals(name, solver(u.copy(), grid, T))
    if end.shape != u.shape:
        raise ValueError(f"{name} must be the last state, shape {u.shape}; got {end.shape}")
    return Solution(grid, np.array([0, T]), np.array([u, end]), dt=0)


def _reference(
    exact: Data | Solution,
    grid: Grid,
    start: Start,
    T: float,
    equation: Equation,
    dt: float,
) -> Array:
    """The values of `exact` at the points that this grid has at the time T."""
    if isinstance(exact, Solution):
        _check_domain(exact, grid, T, equation, dt)
        _check_start(exact, grid, start)
        return interpolate(exact.u[-1], exact.grid, grid.x)
    try:
        return grid.moved(equation.c * T).sample(exact, "exact")
    except (TypeError, AttributeError) as cause:
        raise TypeError(
            "exact must be a function of x that gives the solution at T, or a finer "
            "run to T, from bo.solve"
        ) from cause


def _check_domain(
    exact: Solution, grid: Grid, T: float, equation: Equation, dt: float
) -> None:
    """Refuse a run that is not a finer one of this equation, on this domain and up to T."""
    if abs(exact.t[-1] - T) > 1e-3 * exact.dt:
        raise ValueError(f"exact must end at T = {T}; its last kept time is {exact.t[-1]}")
    if exact.equation != equation:
        raise ValueError(f"exact must be a run of {equation}; got {exact.equation}")
    finer = exact.grid
    if isinstance(grid, PeriodicGrid):
        covers = abs(finer.L / grid.L - 1) < 1e-9
    else:
        covers = finer.x[0] <= grid.x[0] and grid.x[-1] <= finer.x[-1]
    is_finer = 1.9 * finer.dx < grid.dx or (finer == grid and 1.9 * exact.dt < dt)
    if not (type(finer) is type(grid) and covers and is_finer):
        raise ValueError(
            f"exact must cover the domain of {grid} with at most half its spacing, or be "
            f"on that grid with at most half the dt; got {finer}"
        )


def _check_start(exact: Solution, grid: Grid, start: Start) -> None:
    """Refuse a finer run of another problem, if both first states are known."""
    (t0, data), (began, first) = start, origin(exact)
    if data is None or first is None:
        return
    finer = exact.grid
    # Interpolation is wrong by less than the second differences nearby, even at a jump.
    bends = abs(D2(first, finer)) * finer.dx**2
    j = np.round((grid.x - finer.x[0]) / finer.dx).astype(int)
    allowed = 1e-6 * largest(first) + sum(finer.take(bends, j + n) for n in (-1, 0, 1))
    same_data = (abs(interpolate(first, finer, grid.x) - data) <= allowed).all()
    if began == t0 and not same_data:
        raise ValueError(
            "exact must start from the study's data, on the same interval; its first "
            f"state on {finer} is not that on {grid}"
        )
    if began != t0 and same_data:
        raise ValueError(f"exact must start at t0 = {t0:g}; it began at {began:g}")
    if began != t0:  # it may continue an earlier run
        warn(f"exact began at t = {began:g}, so its data could not be compared with u0.")


def _measure(solutions: list[Solution], references: list[Array]) -> Study:
    pairs = [(sol.u[-1], exact) for sol, exact in zip(solutions, references, strict=True)]
    e1, e2 = (np.array([error(*pair) for pair in pairs]) for error in (E1, E2))
    fineness = [1 / sol.grid.dx for sol in solutions]
    Ns = [sol.grid.N for sol in solutions]
    return Study(solutions, Ns, e1, rates(fineness, e1), e2, rates(fineness, e2))
