"""Formulas (3.1)–(3.7), which lead from the periodic transform to its discrete version."""

import numpy as np
import pytest
from numpy.testing import assert_allclose
from scipy.integrate import quad

import bo

from ..reference import noise

L = 2.5


def u(x):
    return np.exp(np.cos(np.pi * x / L)) * np.cos(np.sin(np.pi * x / L))


def Hu(x):
    """u is the real part of exp(e^{iθ}), so its transform is the imaginary part."""
    return np.exp(np.cos(np.pi * x / L)) * np.sin(np.sin(np.pi * x / L))


def cot_integral(x, period):
    """P.V. ∫ cot(π(x - y)/period) u(y) dy / period, by QUADPACK's Cauchy weight."""

    def smooth(y):
        return -np.cos(np.pi * (x - y) / period) / np.sinc((x - y) / period) * u(y) / np.pi

    return quad(smooth, -L, L, weight="cauchy", wvar=x)[0]


def T1(x):
    return cot_integral(x, 4 * L)


def T2(x):
    return quad(lambda y: np.tan(np.pi * (x - y) / (4 * L)) * u(y), -L, L)[0] / (4 * L)


def rules(values, n):
    """(3.4) and (3.6) at the even index n."""
    N = len(values)
    dx = 2 * L / N
    angle = np.pi / (4 * L) * dx * (n - np.arange(N + 1))  # up to x_N
    first = 2 * dx * values[1:N:2] @ (1 / np.tan(angle[1:N:2]))
    first += dx * values[0] / np.tan(angle[N])
    second = 2 * dx * values[2:N:2] @ np.tan(angle[2:N:2]) + dx * values[0] * np.tan(
        angle[0]
    )
    return np.array([first, second]) / (4 * L)


def sums(values, n):
    """(3.5) and (3.7)."""
    N = len(values)
    tangent = np.tan(np.pi * (n - np.arange(N + 1)) / (2 * N))
    first = values[1:N:2] @ (1 / tangent[1:N:2]) / N + values[0] / tangent[N] / (2 * N)
    second = values[2:N:2] @ tangent[2:N:2] / N + values[0] * tangent[0] / (2 * N)
    return np.array([first, second])


def test_3_1_is_what_the_discrete_transform_approximates():
    grid = bo.PeriodicGrid(L, 33)
    integrals = [cot_integral(x, 2 * L) for x in grid.x[1:]]
    assert_allclose(integrals, Hu(grid.x[1:]), atol=1e-8)
    assert_allclose(grid.hilbert(u)[1:], integrals, atol=1e-8)


@pytest.mark.parametrize("x", [-2, 0.3, 1.7])
def test_3_2_and_3_3_split_the_transform(x):
    assert T1(x) - T2(x) == pytest.approx(Hu(x))


@pytest.mark.parametrize(("which", "integral"), [(0, T1), (1, T2)])
def test_3_4_and_3_6_are_second_order_rules(which, integral):
    Ns, errors = [27, 81, 243], []
    for N in Ns:
        grid, n = bo.PeriodicGrid(L, N), 2 * N // 3
        errors.append(abs(rules(u(grid.x), n)[which] - integral(grid.x[n])))
    assert_allclose(bo.rates(Ns, errors)[1:], 2, atol=0.1)


@pytest.mark.parametrize("n", [2, 4, 8])
def test_3_5_and_3_7_restate_them_and_give_3_8(n):
    values = noise(9)
    first, second = sums(values, n)
    assert_allclose([first, second], rules(values, n))
    assert first - second == pytest.approx(bo.PeriodicGrid(L, 9).hilbert(values)[n])
