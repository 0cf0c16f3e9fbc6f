"""The lemma, the theorem and the proposition of the chapter Without the CFL condition.

A bound is tried on data that strain it, and the test also pins how near they come.
"""

from itertools import islice, pairwise

import numpy as np
import pytest

import bo
from bo import D_minus, norm, norm_h2

from .. import reference
from .estimates import GRIDS, J, S, each_circle, packet, steep, step


@each_circle
@pytest.mark.parametrize("k", [2, 5])
def test_the_lemma_is_attained_by_waves_of_length_root_dt(grid, k):
    dt, short = 2 / k**2, packet(grid, k, width=3)
    damped = dt * norm_h2(J(D_minus(short, grid), grid, dt), grid)
    assert 0.97 < damped / (dt**0.5 * norm_h2(short, grid)) <= 1


@pytest.mark.parametrize("grid", GRIDS[3:], ids=repr)
def test_the_lemma_is_attained_on_the_line(grid):
    """For v = Jf, which is given so that it lies within the window."""
    dt, v = 2 / 5**2, packet(grid, 5, width=2)
    f = v - dt / 2 * grid.dispersion(v)
    assert 0.97 < dt**0.5 * norm(D_minus(v, grid), grid) / norm(f, grid) <= 1


@pytest.mark.parametrize(("N", "holds"), [(65, True), (257, True), (256, False)])
def test_the_lemma_for_every_grid_function_needs_odd_N(N, holds):
    grid, dt, eye = bo.PeriodicGrid(10, N), 0.2, np.eye(N)
    backward = (eye - reference.shift(grid).T) / grid.dx
    A = np.transpose([grid.dispersion(e) for e in eye])
    size = np.linalg.norm(dt * np.linalg.solve(eye - dt / 2 * A, backward), 2) / dt**0.5
    assert size > 0.995 and (size <= 1) == holds


@each_circle
def test_part_a_up_to_the_theorems_time(grid):
    u = steep(grid)
    Y = norm_h2(u, grid)
    dt, T = 1 / (16 * S(grid) * Y) ** 2, 1 / (40 * Y)
    for _ in range(int(T / dt)):
        iterates = islice(bo.iterates(u, grid, dt), 4)
        changes = np.array([norm_h2(b - a, grid) for a, b in pairwise(iterates)])
        assert 5e-4 < (changes[1:] / changes[:-1]).max() <= 1 / 2
        u = step(u, grid, dt)
    assert 1.005 * Y < norm_h2(u, grid) <= 2 * Y


@pytest.mark.parametrize("power", [0.5, 2])
def test_part_b_the_error_falls_however_dt_follows_dx(power):
    def rough(x):
        return -(np.abs(np.sin(x / 2)) ** 1.6)

    errors = []
    for N in (81, 729, 6561) if power < 1 else (27, 81, 243):
        grid = bo.PeriodicGrid(np.pi, N)
        end = bo.solve(rough, grid, 1, dt=grid.dx**power).u[-1]
        errors.append(bo.E2(end, bo.exact.evolve_periodic(rough, grid, 1, modes=256)))
    assert all(fine < 0.7 * coarse for coarse, fine in pairwise(errors))


def test_part_b_on_the_line_as_dt_over_dx_grows():
    errors = []
    for N in (201, 801, 3201):
        grid = bo.LineGrid(50, N)
        end = bo.solve(reference.soliton, grid, 1, dt=grid.dx**0.5 / 4).u[-1]
        errors.append(bo.E2(end, reference.soliton(grid.x, 1)))
    assert all(fine < 0.3 * coarse for coarse, fine in pairwise(errors))


@pytest.mark.parametrize("N", bo.paper.table2())
def test_our_step_is_shorter_than_the_papers_on_the_grids_of_table_2(N):
    grid = bo.PeriodicGrid(30, N)
    u = bo.exact.two_soliton(grid.x, -10, 2, 1)
    assert 1 / (16 * S(grid) * norm_h2(u, grid)) ** 2 < bo.cfl_bound(u, grid) * grid.dx


@pytest.mark.parametrize("N", [257, 16385])
def test_the_propositions_factor_is_attained(N):
    """By a level under ripples of the worst length."""
    grid, dt = bo.PeriodicGrid(np.pi, N), 2 / 10**2
    v = 7 + 1e-3 * np.cos(10 * grid.x)
    assert 0.98 < dt**0.5 * np.abs(np.fft.fft(v) / N).sum() < 1
    ws = np.array([*islice(bo.iterates(v, grid, dt), 8)])
    changes = np.linalg.norm(np.diff(ws, axis=0), axis=1)
    promised = dt**0.5 * np.abs(v + ws).max() / 4
    assert 0.99 < (changes[1:] / changes[:-1]).max() / promised <= 1
