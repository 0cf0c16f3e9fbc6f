"""Both discrete Hilbert transforms: the paper's sums, and Lemmas 2.2, 2.4 and 3.1."""

import numpy as np
import pytest
from numpy.testing import assert_allclose
from scipy.special import dawsn

import bo

from .. import reference
from ..reference import both_grids, noise


@both_grids
@pytest.mark.parametrize("N", [3, 5, 33, 53, 101, 257])  # padded and unpadded FFTs
def test_transform_is_the_papers_sum(Grid, N):
    grid, u = Grid(7, N), noise(N)
    assert_allclose(grid.hilbert(u), reference.hilbert(grid) @ u, atol=1e-12)


@pytest.mark.parametrize("N", [4, 64, 106])
def test_line_transform_with_even_N(N):
    grid, u = bo.LineGrid(7, N), noise(N)
    assert_allclose(grid.hilbert(u), reference.hilbert(grid) @ u, atol=1e-12)


@pytest.mark.parametrize("N", [33, 106, 256])
def test_circle_turns_cosine_into_sine(N):
    grid = bo.PeriodicGrid(np.pi, N)
    result = grid.hilbert(3 + np.cos(grid.x))
    assert result.dtype == np.float64
    assert_allclose(result, np.sin(grid.x), atol=1e-13)


@pytest.mark.parametrize("N", [4, 106, 256])
def test_even_N_zeroes_the_nyquist_mode(N):
    assert_allclose(bo.PeriodicGrid(1, N).hilbert((-1) ** np.arange(N)), 0, atol=1e-13)


def test_line_has_no_wrap_around():
    grid = bo.LineGrid(200, 4001)
    x = grid.x
    assert_allclose(grid.hilbert(1 / (1 + x**2)), x / (1 + x**2), atol=1e-4)
    assert grid.hilbert(1 / (1 + x**2))[-1] == pytest.approx(1 / 200, rel=0.02)


def test_lemma_2_2_isometry_as_the_window_grows():
    """A window loses the tail of Hu, of squared norm 2 mass²/(π² L)."""
    for L in (50, 500):
        grid = bo.LineGrid(L, 8 * L + 1)
        u = np.exp(-(grid.x**2))
        lost = bo.norm(u, grid) ** 2 - bo.norm(grid.hilbert(u), grid) ** 2
        assert lost == pytest.approx(2 / (np.pi * L), rel=1e-3)


def test_lemma_2_4_piecewise_constant_transform_converges():
    errors, Ns = [], [81, 161, 321]
    for N in Ns:
        grid = bo.LineGrid(10, N)
        x = grid.x[:, None] + grid.dx * (np.arange(16) + 0.5) / 16
        gap = grid.hilbert(np.exp(-(grid.x**2)))[:, None] - 2 / np.sqrt(np.pi) * dawsn(x)
        errors.append(np.sqrt(20 * np.mean(gap**2)))
    assert_allclose(bo.rates(Ns, errors)[1:], 1, atol=0.02)


@pytest.mark.parametrize("N", [3, 9, 65])
def test_lemma_3_1(N):
    grid, u = bo.PeriodicGrid(2, N), noise(N) + 1
    assert bo.norm(grid.hilbert(u), grid) < bo.norm(u, grid)
    for v in (u - u.mean(), bo.D2(u, grid)):
        assert bo.norm(grid.hilbert(v), grid) == pytest.approx(bo.norm(v, grid))
    c_hat = np.fft.fft([reference.circle_kernel(n, N) for n in range(N)])
    assert_allclose(c_hat, [0] + [-1j] * (N // 2) + [1j] * (N // 2), atol=1e-12)


@pytest.mark.parametrize("N", [3, 8, 9])
def test_the_circles_kernel_is_the_lines_wrapped_round(N):
    for n in range(N):
        wrapped = sum(reference.line_kernel(n + r * N) for r in range(-4000, 4001))
        assert wrapped == pytest.approx(reference.circle_kernel(n, N), abs=1e-4)
