"""The examples by which docs/paper.md shows that a printed step needs mending."""

from itertools import combinations, islice, pairwise

import numpy as np
import pytest
from scipy.optimize import minimize

import bo
from bo import D2, D_plus, inner, norm

from ..reference import noise

UNIT = bo.LineGrid(3.5, 7)  # dx = 1
SPIKE = np.array([0, 0, 0, 1, 0, 0, 0])


def test_lemma_2_1_proof_wide_bump():
    grid = bo.LineGrid(30, 6001)
    u = np.exp(-((grid.x / 2) ** 2))
    u_xx = (grid.x**2 / 4 - 0.5) * u
    sizes = [norm(v, grid) for v in (u, D_plus(u, grid), u_xx)]
    assert sizes == pytest.approx([1.58, 0.79, 0.69], abs=0.005)


def test_lemma_2_4_tail_needs_J_to_grow():
    """S₂ for φ = (1 - x²)⁴₊: with J = 100, and with J = 10/dx."""
    fixed, growing = [], []
    for dx in (0.1, 0.01, 0.001):
        N = 2 * round(100 / dx) + 1
        grid = bo.LineGrid(N * dx / 2, N)
        h = grid.hilbert(np.maximum(1 - grid.x**2, 0) ** 4)  # h̃ agrees to many digits
        far = 2 * (256 / 315 / np.pi) ** 2 / 100  # beyond the window, h = ∫φ/(πx)
        for sums, R in ((fixed, 100 * dx), (growing, 10)):
            sums.append(4 * (norm(h * (np.abs(grid.x) > R + dx / 2), grid) ** 2 + far))
    assert fixed == pytest.approx([0.05, 0.57, 2.4], rel=0.08)
    assert growing == pytest.approx([0.05] * 3, rel=0.08)


def test_theorem_2_9_bounds_allow_an_escape_to_infinity():
    grid = bo.LineGrid(100, 4001)
    copies = [np.exp(-((grid.x - shift) ** 2)) for shift in range(0, 80, 10)]
    assert np.ptp([bo.norm_h2(u, grid) for u in copies]) < 1e-10
    gaps = [norm(u - v, grid) for u, v in combinations(copies, 2)]
    assert gaps == pytest.approx([2**0.5 * norm(copies[0], grid)] * 28)


def test_lemma_2_5_proof_drops_a_term():
    v = [0, 0, 2, 1, 0, 0, 0]
    assert inner(D2(bo.G(v, UNIT), UNIT), D2(v, UNIT), UNIT) == pytest.approx(5 / 3)


def h2_symbol(theta, dx):
    second = (2 * np.sin(theta / 2) / dx) ** 2
    return 1 + second + second**2


def test_lemma_2_1_has_a_constant_above_1():
    """The worst data put each alias k of a wave in with the weight 1/(1 + k² + k⁴)."""
    theta, aliases = np.linspace(0, np.pi, 500), 2 * np.pi * np.arange(-99, 100)[:, None]
    best = []
    for dx in (*np.linspace(0.1, 1, 10), 10):
        k = (theta + aliases) / dx
        best.append((h2_symbol(theta, dx) * (1 / (1 + k**2 + k**4)).sum(0)).max() ** 0.5)
    assert 1 < best[0] < 1 + 1e-7 and max(best[:-1]) == pytest.approx(1.0007, abs=5e-5)
    assert best[-1] == pytest.approx(1.73, abs=0.005)


def test_lemma_2_5_proof_product_bound():
    """For a peak that is as tall as its h² norm allows, and ripples four points long."""
    grid = bo.PeriodicGrid(10.01, 1001)  # dx = 0.02
    peak = np.fft.fftshift(
        np.fft.irfft(1 / h2_symbol(2 * np.pi * np.fft.rfftfreq(grid.N), grid.dx), grid.N)
    )
    v = np.sin(np.pi / 2 * np.arange(grid.N)) * np.exp(-((grid.x / 0.2) ** 2))
    left = norm(D2(bo.tilde(peak, grid) * bo.D(v + v, grid), grid), grid)
    right = bo.norm_h2(v, grid) * bo.norm_h2(peak, grid) / grid.dx
    assert left / right == pytest.approx(1.06, abs=0.005)


def test_lemma_2_5_as_printed_fails_on_a_short_circle():
    grid = bo.PeriodicGrid(1e-4, 5)
    u = 1e9 + 1e-2 * np.cos(np.pi * grid.x / grid.L)
    iterates = islice(bo.iterates(u, grid, bo.cfl_bound(u, grid) * grid.dx), 12)
    changes = np.array([norm(b - a, grid) for a, b in pairwise(iterates)])
    assert (changes[1:] / changes[:-1] > 1.1).all()


@pytest.mark.parametrize(("dx", "found"), [(0.1, 0.53), (0.05, 0.61), (0.0005, 0.73)])
def test_lemma_2_7_worst_growth_rises_as_dx_falls(dx, found):
    """Maximise d‖u‖/dt over ‖u‖², in h², in variables z for which that norm is ‖z‖."""
    grid = bo.PeriodicGrid(6, round(12 / dx))
    symbol = h2_symbol(2 * np.pi * np.fft.rfftfreq(grid.N), dx)

    def weighted(v, power):
        return np.fft.irfft(symbol**power * np.fft.rfft(v), grid.N)

    def decay_and_gradient(z):
        u, Mu, size = weighted(z, -0.5), weighted(z, 0.5), norm(z, grid)
        growth = inner(Mu, bo.G(u, grid), grid)
        adjoint = bo.tilde(Mu * bo.D(u, grid), grid) - bo.D(bo.tilde(u, grid) * Mu, grid)
        gradient = weighted(bo.G(u, grid), 0.5) + weighted(adjoint, -0.5)
        return -growth / size**3, dx * (3 * growth * z / size**2 - gradient) / size**3

    start = weighted(grid.x * np.exp(-2 * np.abs(grid.x)), 0.5)
    best = minimize(decay_and_gradient, start, jac=True, method="L-BFGS-B", tol=1e-8)
    assert -best.fun == pytest.approx(found, abs=0.005)


def test_lemma_2_7_proof_constant():
    grid = bo.LineGrid(1.75, 7)  # dx = 1/2
    second = norm(D2(SPIKE, grid), grid)
    assert (second + norm(SPIKE, grid)) * second == pytest.approx(48 + 24**0.5)
    assert bo.norm_h2(SPIKE, grid) ** 2 == pytest.approx(52.5)
    b = np.linspace(0, 1, 10001)  # ‖D₊D₋u‖, if its square and ‖u‖² add up to 1
    assert ((b + np.sqrt(1 - b**2)) * b).max() == pytest.approx((1 + 2**0.5) / 2)


def test_interpolant_has_kinks():
    u, h = np.pad(noise(3), 2), 1e-7
    left, here, right = (bo.interpolate(u, UNIT, UNIT.x[1:] + s) for s in (-h, 0, h))
    jump = (right - 2 * here + left) / h
    assert jump == pytest.approx(D_plus(D2(u, UNIT), UNIT)[:-1] / 2, abs=1e-5)
    assert bo.interpolate(SPIKE, UNIT, [-h, h]) == pytest.approx(
        [1 - 1.5 * h, 1], abs=1e-12
    )


def test_bound_2_23_needs_a_constant():
    x = np.linspace(-4, 4, 8001)
    interpolant = bo.interpolate(np.exp(-4 * UNIT.x**2), UNIT, x)
    sizes = [np.sqrt(np.trapezoid(u**2, x)) for u in (interpolant, np.exp(-4 * x**2))]
    assert sizes == pytest.approx([0.90, 0.79], abs=0.005)


def test_weak_form_2_27_has_the_right_signs():
    """d/dt ⟨u, ψ⟩ = -⟨u²/2, ψ_x⟩ - ⟨u, Hψ_xx⟩ for the exact wave and ψ = sin x."""
    grid, h = bo.PeriodicGrid(np.pi, 129), 1e-5
    before, u, after = bo.exact.periodic_wave(grid.x, [[-h], [0], [h]], 2, np.pi)
    right = -inner(u**2 / 2, np.cos, grid) - inner(u, grid.hilbert(-np.sin(grid.x)), grid)
    assert inner((after - before) / (2 * h), np.sin, grid) == pytest.approx(right)
