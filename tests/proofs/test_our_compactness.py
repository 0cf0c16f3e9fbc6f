"""Each labelled formula of the chapter Compactness, on data that strain it."""

import numpy as np
import pytest
from scipy.special import dawsn

import bo
from bo import D2, D_plus, inner, norm, norm_h2, norm_max

from .. import reference
from ..reference import both_grids, noise
from .estimates import Phi, S, each_circle, packet, step


def interpolant_ratios(v, grid):
    """The left sides of (C1) over their right sides, from 200 points in each cell."""
    h = grid.dx / 200
    ends = bo.interpolate(v, grid, grid.x[:, None] + h * np.arange(201))
    values, slopes = (ends[:, 1:] + ends[:, :-1]) / 2, np.diff(ends) / h
    sizes = [np.sqrt(h * (f**2).sum()) for f in (values - v[:, None], values, slopes)]
    slope = norm(D_plus(v, grid), grid)
    return np.divide(sizes, [grid.dx * slope, 3 * norm(v, grid), 2 * slope])


@pytest.mark.parametrize("dx", [30, 0.01])
def test_C1_for_every_mode(dx):
    """Each side is a sum over the modes, so the worst data are single modes."""
    grid = bo.PeriodicGrid(dx * 41 / 2, 41)
    modes = [np.cos(np.pi * n * grid.x / grid.L) for n in range(1, 21)]
    worst = np.max([interpolant_ratios(v, grid) for v in modes], axis=0)
    assert worst == pytest.approx([3**-0.5, 1 / 3, 3**-0.5], abs=0.003)


def test_C1_on_the_line():
    ratios = interpolant_ratios(np.pad(noise(30), 3), bo.LineGrid(2, 36))
    assert (ratios > 0.25).all() and (ratios <= 1).all()


@each_circle
def test_C2_is_attained_by_short_waves(grid):
    u = packet(grid, 10)
    dt = 1 / (8 * S(grid) * norm_h2(u, grid)) ** 2
    new = step(u, grid, dt)
    B = max(norm_h2(u, grid), norm_h2(new, grid))
    m = (u + new) / 2
    middle = norm_max(m, grid) * norm(bo.D(m, grid), grid) + norm(D2(m, grid), grid)
    assert 0.88 * middle < norm(new - u, grid) / dt <= middle <= S(grid) * B**2 + B


@pytest.mark.parametrize("width", [1, 0.01, 0.0001])
def test_C3_the_power_one_half_is_attained_by_a_ramp_and_by_a_cusp(width):
    """In x, by Cauchy–Schwarz and (C1). In t, by (S1) for the change between two times."""
    grid = bo.LineGrid(40 * width, 4001)
    ramp = np.interp(grid.x / width, [0, 1, 39], [0, 1, 0])
    [rise] = np.diff(bo.interpolate(ramp, grid, [0, width]))
    assert 0.48 < rise / (2 * norm(D_plus(ramp, grid), grid) * width**0.5) <= 1
    cusp = np.exp(-np.abs(grid.x) / width)
    change = bo.interpolate(
        cusp, grid, grid.x[:, None] + grid.dx * np.arange(8) / 8
    ).ravel()
    size, slope = np.linalg.norm(change), np.linalg.norm(np.diff(change))
    assert 0.97 < change.max() ** 2 / (size * slope) <= 1


@pytest.mark.parametrize("N", [8, 9, 100, 101])
def test_C4_for_waves_too_short_for_the_grid(N):
    """The worst is a wave that the grid takes for one of the opposite wavenumber."""
    grid, ratios = bo.PeriodicGrid(np.pi, N), []
    x = grid.x[:, None] + grid.dx * (np.arange(40) + 0.5) / 40
    for k in range(1, 2 * N):
        gap = grid.hilbert(np.cos(k * grid.x))[:, None] - np.sin(k * x)
        ratios.append(np.sqrt(2 * np.mean(gap**2)) / (grid.dx * k))
    assert 0.5 < max(ratios) <= 4


@pytest.mark.parametrize("dx", [1, 0.1])
def test_C4_on_the_line_for_a_function_with_corners(dx):
    """The hat function, whose transform is known, and whose slope has the norm √2."""
    grid = bo.LineGrid(2001 * dx / 2, 2001)
    x = grid.x[:, None] + dx * (np.arange(40) + 0.5) / 40
    exact = sum(c * (x + a) * np.log(np.abs(x + a)) for c, a in [(1, 1), (-2, 0), (1, -1)])
    gap = grid.hilbert(np.maximum(1 - np.abs(grid.x), 0))[:, None] - exact / np.pi
    assert 0.45 < np.sqrt(dx * (gap**2).mean(axis=1).sum()) / (dx * 2**0.5) <= 4


def test_the_transform_on_the_line_is_exact_for_long_waves():
    """The modes of exp(-x²) beyond π/Δx are below round-off."""
    grid = bo.LineGrid(12, 101)
    exact = 2 / np.sqrt(np.pi) * dawsn(grid.x)
    assert np.abs(grid.hilbert(np.exp(-(grid.x**2))) - exact).max() < 1e-14


@both_grids
def test_C5_the_schemes_weak_form_is_exact(Grid):
    grid, dt = Grid(10, 33), 0.05
    u = bo.solve(noise(33), grid, 4 * dt, dt=dt, t_eval=dt * np.arange(5), tol=1e-14).u
    psi = [*(np.pad(noise(29, n + 1), 2) for n in range(4)), np.zeros(33)]
    terms = [inner(u[0], psi[0], grid)]
    for n in range(4):
        m = (u[n] + u[n + 1]) / 2
        terms.append(inner(u[n + 1], psi[n + 1] - psi[n], grid))
        terms.append(-dt * inner(Phi(m, grid), D_plus(psi[n], grid), grid))
        terms.append(-dt * inner(m, reference.dispersion(grid) @ psi[n], grid))
    assert abs(sum(terms)) < 1e-11 and np.abs(terms).min() > 1e-3


def test_C6_and_C7_for_two_exact_waves():
    grid, h = bo.PeriodicGrid(np.pi, 257), 1e-5
    k = np.arange(129)

    def derivative(f, factor=1j * k):
        return np.fft.irfft(factor * np.fft.rfft(f), grid.N)

    times = [[0.3 - h], [0.3], [0.3 + h]]
    u, v = (bo.exact.periodic_wave(grid.x, times, c, np.pi) for c in (2, 1.3))
    F = u[1] * derivative(u[1]) + derivative(u[1], 1j * k**2)
    assert np.abs((u[2] - u[0]) / (2 * h) - F).max() < 1e-6
    w = u - v
    rate = (norm(w[2], grid) ** 2 - norm(w[0], grid) ** 2) / (2 * h)
    assert rate == pytest.approx(inner(derivative(u[1] + v[1]), w[1] ** 2, grid) / 2)
    assert abs(rate) > 1


def test_a_coarse_grid_can_have_a_larger_tail_than_the_solution():
    def u0(x):
        return (2 - 3 * np.abs(x) ** 1.6) * np.exp(-(x**2))

    grid = bo.LineGrid(20, 81)
    far = np.abs(grid.x) > 16
    computed = bo.solve(u0, grid, 0.25, dt=grid.dx / 2).u[-1]
    exact = bo.exact.evolve_line(u0, grid, 0.25, modes=384)
    assert norm(computed * far, grid) > 5 * norm(exact * far, grid)
