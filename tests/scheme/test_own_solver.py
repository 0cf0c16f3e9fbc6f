"""A reader's own solver goes through the same study as the paper's scheme."""

from functools import cache

import numpy as np
import pytest
from numpy.testing import assert_allclose, assert_array_equal

import bo

from ..project import ROOT, cells
from ..reference import UNEQUAL
from .runs import WAVE, process_pool, wave

GRIDS = [bo.PeriodicGrid(15, N) for N in (33, 65)]


def study(solver, **options):
    return bo.convergence_study(wave(0), wave(480), GRIDS, 480, solver=solver, **options)


def the_papers(u, grid, T):
    end = bo.solve(u, grid, T).u[-1]
    u[:] = np.nan  # a solver may do as it likes with its input
    return end


def test_a_solver_gets_the_errors_of_its_results_and_harms_no_data():
    mine = study(the_papers)
    assert_allclose(np.c_[mine.E1, mine.E2], [WAVE[33], WAVE[65]], rtol=1e-4)
    for sol in mine.solutions:
        assert_array_equal(sol.u[0], wave(0)(sol.grid.x))
    assert_array_equal(mine.against(wave(480)).E1_rate, mine.E1_rate)


@pytest.mark.slow
def test_a_solver_runs_in_other_processes():
    with process_pool() as pool:
        assert_array_equal(study(the_papers, executor=pool).E1, study(the_papers).E1)


def test_a_solver_may_return_the_same_buffer_each_time():
    buffer = np.zeros(65)

    def solver(u, grid, T):
        buffer[: grid.N] = u * (1 + 1 / grid.N)
        return buffer[: grid.N]

    assert_allclose(study(solver).E1, [100 / 33, 100 / 65])


@pytest.mark.parametrize(
    ("result", "message"),
    [
        (lambda u: u[1:], r"last state, shape \(33,\); got \(32,\)"),
        (lambda u: [u, u], r"got \(2, 33\)"),
        (lambda u: u[:, None], r"got \(33, 1\)"),
        (lambda u: 0.5, r"got \(\)"),
        (lambda u: np.where(u == u[7], np.nan, u), "not finite.*Shorten the step"),
        (lambda u: u + 0j, "not complex"),
        (lambda u: None, "got None. Is a return missing"),
    ],
)
def test_a_bad_result_names_the_solver_and_the_grid(result, message):
    with pytest.raises((TypeError, ValueError), match=f"solver's .*N=33.*{message}"):
        study(lambda u, grid, T: result(u))


def test_options_go_to_the_solver_and_set_the_studys_terms():
    options = {"t0": 1, "equation": UNEQUAL, "cfl": 0.5, "method": "paper"}
    ours = bo.convergence_study(wave(0), wave(1), GRIDS, 2, **options)

    def solver(u, grid, T, **given):
        assert given == options
        return bo.solve(u, grid, T, **given).u[-1]

    mine = bo.convergence_study(wave(0), wave(1), GRIDS, 2, solver=solver, **options)
    assert_array_equal(mine.E1, ours.E1)
    assert_array_equal(mine.against(wave(1)).E1, ours.E1)
    assert np.isnan(mine.dt).all()


def test_a_solvers_whole_run_is_kept_if_it_is_the_right_one():
    kept = study(bo.solve, t_eval=[0, 100, 480]).solutions[1]
    assert kept.t.tolist() == [0, 100, 480] and kept.steps > 800
    for of_another_problem in (
        lambda u, grid, T: bo.solve(u, grid, 1),
        lambda u, grid, T: bo.solve(0 * u, bo.PeriodicGrid(30, grid.N), T),
        lambda u, grid, T: bo.solve(0 * u, grid, T, equation=bo.Equation(alpha=2)),
    ):
        with pytest.raises(ValueError, match="on that grid, up to T = 480"):
            study(of_another_problem)


def test_a_comparison_that_makes_no_sense_is_refused_before_any_run():
    with pytest.raises(TypeError, match="t_eval must end at T"):
        study(pytest.fail, t_eval=[0, 100])
    with pytest.raises(ValueError, match="zero"):
        bo.convergence_study(wave(0), np.zeros_like, GRIDS, 1, solver=pytest.fail)


def test_a_solver_is_not_run_backwards():
    with pytest.raises(ValueError, match="T must be positive"):
        bo.convergence_study(wave(0), wave(-1), GRIDS, -1, solver=the_papers)


KUTTA = """
def step(F, v, dt):
    a = F(0, v)
    b = F(dt / 2, v + dt / 2 * a)
    c = F(dt, v - dt * a + 2 * dt * b)
    return v + dt / 6 * (a + 4 * b + c)
"""


def template(method=""):
    """The solver of your_scheme, perhaps with another method."""
    names = {"np": np, "bo": bo, "cache": cache}
    for cell in cells(ROOT / "notebooks/your_scheme.ipynb", "code")[2:4]:
        exec(cell.source, names)
    exec(method, names)
    return names["solver"]


@pytest.mark.parametrize(("method", "order"), [("", 4), (KUTTA, 3)])
def test_the_templates_order(method, order):
    grid = bo.PeriodicGrid(np.pi, 129)
    exact = bo.exact.evolve_periodic(np.cos, grid, 1)
    ends = [template(method)(np.cos(grid.x), grid, 1, dt, [0, 1]) for dt in (0.02, 0.01)]
    errors = [bo.E1(end.u[-1], exact) for end in ends]
    assert np.log2(errors[0] / errors[1]) == pytest.approx(order, abs=0.15)


@pytest.mark.slow
def test_what_the_template_says_of_rough_data():
    def u0(x):
        return -(abs(np.sin(x / 2)) ** 1.6)

    fine = bo.PeriodicGrid(np.pi, 2**14)
    exact = bo.Solution(fine, [10], [bo.exact.evolve_periodic(u0, fine, 10, modes=512)], 0)
    grids = [bo.PeriodicGrid(np.pi, N) for N in (257, 513)]

    def errors(grids, cfl, solver):
        options = {"dt": [cfl * grid.dx for grid in grids], "t_eval": [0, 10]}
        return bo.convergence_study(u0, exact, grids, 10, solver=solver, **options).E1

    for grid in bo.PeriodicGrid(np.pi, 65), *grids:
        with pytest.raises(ValueError, match="blown up"):
            errors([grid], 1, template())
    assert errors(grids, 0.5, template()) == pytest.approx([0.002, 8], rel=0.3)
    for cfl in (1, 0.5):
        coarse, finer = errors(grids, cfl, bo.solve)
        assert finer < 0.8 * coarse
