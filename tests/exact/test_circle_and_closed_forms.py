"""The exact solutions, against the equation's residual and against each other."""

import numpy as np
import pytest
from numpy.testing import assert_allclose
from scipy.special import roots_laguerre

import bo
from bo.exact import evolve_periodic, periodic_wave, solitons, two_soliton


def residual(u, grid, t, h=1e-4):
    """max|u_t - u u_x - H u_xx| / max|u_t|, with spectral derivatives in x."""
    k = 2 * np.pi * np.fft.rfftfreq(grid.N, grid.dx)
    now, u_t = u(t), (u(t + h) - u(t - h)) / (2 * h)
    u_x, Hu_xx = (np.fft.irfft(s * np.fft.rfft(now), grid.N) for s in (1j * k, 1j * k**2))
    inside = np.abs(grid.x) < 50
    return np.abs(u_t - now * u_x - Hu_xx)[inside].max() / np.abs(u_t).max()


@pytest.mark.parametrize(("c", "L"), [(0.25, 15), (2, 4)])
def test_wave_solves_the_equation(c, L):
    grid = bo.PeriodicGrid(L, 257)
    assert residual(lambda t: periodic_wave(grid.x, t, c, L), grid, 1.3) < 1e-6


def test_wave_is_formula_4_1():
    x, d = np.linspace(-15, 15), np.pi / 3.75
    printed = -0.5 * d**2 / (1 - np.sqrt(1 - d**2) * np.cos(0.25 * d * (x - 0.25 * 7)))
    assert_allclose(periodic_wave(x, 7, 0.25, 15), printed)


def test_wave_at_the_ends_of_its_range():
    x = np.linspace(-5, 5)
    assert_allclose(periodic_wave(x, 0, np.pi / 13, 13), -2 * np.pi / 13)
    assert_allclose(periodic_wave(x, 0, 1, 1e10), -4 / (1 + x**2))


@pytest.mark.parametrize("t", [-3, 0.2])
@pytest.mark.parametrize(
    "u",
    [
        lambda x, t: two_soliton(x, t, 2, 1),
        lambda x, t: solitons(x, t, [0.7, 2, 1.1], [3, -4, 0]),
    ],
)
def test_solitons_solve_the_equation(u, t):
    grid = bo.PeriodicGrid(1000, 2**16)
    assert residual(lambda t: u(grid.x, t), grid, t) < 1e-5


def test_solitons_contain_the_papers_formulas():
    x, t = np.linspace(-30, 30, 99), np.array([[-10], [0], [4]])
    assert_allclose(solitons(x, t, [2, 1], [0, 0]), two_soliton(x, t, 2, 1))
    assert_allclose(solitons(x, t, [1.5], [2]), periodic_wave(x - 2, t, 1.5, 1e7))
    assert solitons(0, 0, [1], [0]) == pytest.approx(-4)


@pytest.mark.parametrize("n", [2, 3, 6])
def test_laguerre_speeds_give_one_hump(n):
    x = np.linspace(-9, 9)
    assert_allclose(solitons(x, 0, roots_laguerre(n)[0], [0] * n), -4 * n / (1 + x**2))


@pytest.mark.parametrize("N", [64, 65, 2049])
def test_evolve_periodic_gives_the_papers_wave(N):
    grid = bo.PeriodicGrid(15, N)
    for t in (480, 37.5, -20):
        exact = periodic_wave(grid.x, t, 0.25, 15)
        u0 = periodic_wave(grid.x, 0, 0.25, 15)
        assert_allclose(evolve_periodic(u0, grid, t), exact, atol=1e-10, rtol=0)


def test_evolve_periodic_solves_the_equation():
    grid = bo.PeriodicGrid(np.pi, 256)
    u0 = 0.5 + 2 * np.cos(grid.x) + np.sin(2 * grid.x)
    assert residual(lambda t: evolve_periodic(u0, grid, t), grid, 0.7, h=1e-5) < 1e-5
    assert_allclose(evolve_periodic(u0, grid, 1e-12), u0, atol=1e-9)


@pytest.mark.parametrize(
    "u0",
    [
        lambda x: 8 * np.cos(x),
        lambda x: 1e-5 * np.cos(40 * x),
        lambda x: -5 * np.exp(-4 * x**2),
    ],
)
def test_default_modes_suffice_at_a_late_time(u0):
    grid = bo.PeriodicGrid(np.pi, 255)
    many = evolve_periodic(u0, grid, 480, modes=400)
    assert bo.E2(evolve_periodic(u0(grid.x), grid, 480), many) < 100 * 1e-8


def test_a_function_is_not_limited_by_the_grid():
    grid = bo.PeriodicGrid(4, 7)
    u = evolve_periodic(lambda x: periodic_wave(x, 0, 2, 4), grid, [0, 1, 2.5])
    assert_allclose(u, periodic_wave(grid.x, [[0], [1], [2.5]], 2, 4), atol=1e-9)


def test_values_with_a_nyquist_mode_come_back():
    u0 = np.array([1, -2, 0.5, -1])
    assert_allclose(evolve_periodic(u0, bo.PeriodicGrid(1, 4), 1e-13), u0, atol=1e-9)


def test_evolve_periodic_says_when_modes_run_out(monkeypatch):
    monkeypatch.setattr("bo.exact.explicit.MAX_MODES", 128)
    with pytest.warns(RuntimeWarning, match="limit of 128 modes.*change from the coarser"):
        evolve_periodic(np.abs, bo.PeriodicGrid(1, 65), 1)


def test_evolve_periodic_leaves_trivial_data():
    grid = bo.PeriodicGrid(1, 9)
    assert (evolve_periodic(np.zeros(9), grid, 3) == 0).all()
    assert (evolve_periodic(lambda x: 2, grid, 3) == 2).all()
    assert (evolve_periodic(np.sign, grid, 0) == np.sign(grid.x)).all()


@pytest.mark.parametrize(
    ("beta", "expected"),
    [
        (-0.02, [-0.504010161, 3.896928539, -0.725713240]),
        (-0.005, [-0.512167260, 2.311302377, -0.739710741]),
    ],
)
def test_small_dispersion(beta, expected):
    """The values come from a separate implementation."""
    equation = bo.Equation(alpha=1, beta=beta)
    u = evolve_periodic(np.cos, bo.PeriodicGrid(np.pi, 1024), 2, equation=equation)
    assert_allclose(u[[0, 768, 900]], expected, atol=1e-8, rtol=0)


def test_a_spike_that_only_the_readers_grid_sees_is_not_dropped_in_silence(monkeypatch):
    monkeypatch.setattr("bo.exact.explicit.MAX_MODES", 128)
    grid = bo.PeriodicGrid(np.pi, 101)
    with pytest.warns(RuntimeWarning, match="miss"):
        evolve_periodic(lambda x: np.cos(x) + (np.abs(x - grid.x[7]) < 1e-9), grid, 1)


def test_given_modes_that_drop_a_part_of_the_data_get_a_warning():
    grid = bo.PeriodicGrid(np.pi, 512)
    with pytest.warns(RuntimeWarning, match="misses 4.5e-01"):
        evolve_periodic(np.cos(grid.x) + np.cos(100 * grid.x) / 2, grid, 0.01, modes=64)


@pytest.mark.parametrize("n", [7, 12, 13, 40])
def test_one_high_mode_gets_its_harmonics(n):
    """By scaling, cos nx on the circle is cos x on a circle that is n times shorter."""
    grid = bo.PeriodicGrid(np.pi, 64 * n)
    u = evolve_periodic(lambda x: n * np.cos(n * (x + np.pi)) / 50, grid, 1 / n**2)
    one = evolve_periodic(lambda x: -np.cos(x) / 50, bo.PeriodicGrid(np.pi, 64), 1)
    assert_allclose(u[:64], n * one, atol=1e-7)
