"""A reader's own solver goes through the same study as the paper's scheme."""

import numpy as np
import pytest
from numpy.testing import assert_allclose, assert_array_equal

import bo

from ..project import ROOT, cells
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
        (lambda u: np.where(u == u[7], np.nan, u), "finite; got nan at index 7"),
        (lambda u: u + 0j, "not complex"),
        (lambda u: None, "got None"),
    ],
)
def test_a_bad_result_names_the_solver_and_the_grid(result, message):
    with pytest.raises((TypeError, ValueError), match=f"solver's .*N=33.*{message}"):
        study(lambda u, grid, T: result(u))


@pytest.mark.parametrize("name", ["cfl", "dt", "tol", "method", "t0", "equation", "typo"])
def test_options_of_solve_are_refused_with_a_solver(name):
    with pytest.raises(TypeError, match=f"Only bo.solve takes {name}"):
        study(the_papers, **{name: 1})


def test_a_solver_is_not_run_backwards():
    with pytest.raises(ValueError, match="T must be positive"):
        bo.convergence_study(wave(0), wave(-1), GRIDS, -1, solver=the_papers)


def test_the_templates_method_is_of_fourth_order():
    code = cells(ROOT / "notebooks/your_scheme.ipynb", "code")[2].source
    grid, errors = bo.PeriodicGrid(np.pi, 129), []
    exact = bo.exact.evolve_periodic(np.cos, grid, 1)
    for cfl in (1 / 2, 1 / 4):
        exec(code, names := {"np": np, "cfl": cfl})
        errors.append(bo.E1(names["solver"](np.cos(grid.x), grid, 1), exact))
    assert np.log2(errors[0] / errors[1]) == pytest.approx(4, abs=0.15)
