"""The operators and norms of Section 2, against their definitions."""

import numpy as np
import pytest
from numpy.testing import assert_allclose

import bo

from .. import reference
from ..reference import both_grids, noise


def test_grid_points():
    assert_allclose(bo.PeriodicGrid(3, 3).x, [-3, -1, 1])
    assert_allclose(bo.LineGrid(3, 3).x, [-2, 0, 2])
    assert_allclose(bo.LineGrid(2, 4).x, [-1.5, -0.5, 0.5, 1.5])


@both_grids
def test_operators_match_dense_matrices(Grid):
    grid, u = Grid(3, 11), noise(11)
    S, eye, dx = reference.shift(grid), np.eye(11), 6 / 11
    matrices = {
        bo.S_plus: S,
        bo.S_minus: S.T,
        bo.D_plus: (S - eye) / dx,
        bo.D_minus: (eye - S.T) / dx,
        bo.D: (S - S.T) / (2 * dx),
        bo.D2: (S - 2 * eye + S.T) / dx**2,
        bo.tilde: (S + eye + S.T) / 3,
        bo.bar: (S + S.T) / 2,
    }
    for operator, matrix in matrices.items():
        assert_allclose(operator(u, grid), matrix @ u, atol=1e-13)
    assert_allclose(bo.G(u, grid), reference.G(u, grid), atol=1e-13)


def test_norms_by_hand():
    grid, u = bo.PeriodicGrid(3, 3), [1, -2, 0]  # dx = 2
    assert bo.inner(u, [3, 1, 7], grid) == 2
    assert bo.norm(u, grid) == pytest.approx(10**0.5)
    assert bo.norm_max(u, grid) == 2
    assert bo.norm_h2(u, grid) ** 2 == pytest.approx(10 + 2 * 14 / 4 + 2 * 42 / 16)


def test_lemma_2_1_h2_norm_tends_to_the_H2_norm():
    exact = np.sqrt(5 * np.sqrt(np.pi / 2))  # of exp(-x²)
    grids = [bo.LineGrid(10, N) for N in (21, 81, 1281)]
    ratios = [bo.norm_h2(lambda x: np.exp(-(x**2)), grid) / exact for grid in grids]
    assert ratios[0] < ratios[1] < ratios[2] < 1 < ratios[2] + 1e-3
