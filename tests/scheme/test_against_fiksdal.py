"""`solve` against an independent program.

The values are Table 5.1 of G. M. Fiksdal, Numerical Methods for the Benjamin-Ono Equation,
master's thesis, NTNU, 2013. His grid has 2N points, and his step is k.
"""

import numpy as np
import pytest

import bo

TABLE = [  # t, N, k, the largest error, the root mean square error
    (10, 256, 0.5, 5.91e-5, 2.75e-5),
    (10, 256, 0.25, 4.27e-5, 1.78e-5),
    (10, 512, 0.5, 3.59e-5, 1.79e-5),
    (10, 512, 0.25, 1.48e-5, 6.90e-6),
    (10, 1024, 0.5, 3.25e-5, 1.58e-5),
    (10, 1024, 0.25, 8.98e-6, 4.48e-6),
    (100, 256, 0.5, 4.08e-4, 2.27e-4),
    (100, 256, 0.25, 2.27e-4, 1.20e-4),
    (100, 512, 0.5, 2.84e-4, 1.64e-4),
    (100, 512, 0.25, 1.02e-4, 5.67e-5),
    (100, 1024, 0.5, 2.58e-4, 1.48e-4),
    (100, 1024, 0.25, 7.11e-5, 4.10e-5),
]


@pytest.mark.parametrize(("t", "N", "k", "largest", "rms"), TABLE)
def test_our_errors_are_fiksdals(t, N, k, largest, rms):
    grid = bo.PeriodicGrid(15, 2 * N)
    start, end = (bo.exact.periodic_wave(grid.x, time, 0.25, 15) for time in (0, t))
    error = bo.solve(start, grid, t, dt=k).u[-1] - end
    assert np.abs(error).max() == pytest.approx(largest, rel=0.004)
    assert np.sqrt(np.mean(error**2)) == pytest.approx(rms, rel=0.004)


def test_for_even_N_our_transform_is_his_sum_2_7():
    grid = bo.PeriodicGrid(15, 16)
    k, u = np.arange(1, 16, 2), np.random.default_rng(0).normal(size=16)
    weights = grid.dx / grid.L / np.tan(np.pi * k * grid.dx / (2 * grid.L))
    his = sum(c * np.roll(u, shift) for shift, c in zip(k, weights, strict=True))
    np.testing.assert_allclose(grid.hilbert(u), his, atol=1e-14)
