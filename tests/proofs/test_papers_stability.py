"""Each formula in the proofs of Lemmas 2.5 and 2.7 and Theorem 2.8.

Steps are the paper's own. A bound is tried on data chosen to strain it, and the test also
pins how near they come, so that it fails for a stepper that does nothing.
"""

from functools import cache
from itertools import islice, pairwise

import numpy as np
import pytest
from numpy.testing import assert_allclose
from scipy.optimize import minimize

import bo
from bo import D2, D_plus, inner, norm, norm_h2

from .. import reference
from ..reference import both_grids, noise, soliton

Q, K = 0.5, 11  # Lemma 2.5's L and K
ROOT = 1.5**0.5


def step(u, grid, dt):
    return bo.solve(u, grid, dt, dt=dt, method="paper", tol=1e-14).u[-1]


def iteration(v, grid, count=5):
    """The first iterates at the longest step that (2.8) allows, and that λ."""
    lam = bo.cfl_bound(v, grid, Q)
    return list(islice(bo.iterates(v, grid, lam * grid.dx), count)), lam


def straining(grid):
    """A tall hump under ripples four points long, which D enlarges most."""
    ripples = np.sin(np.pi / 2 * np.arange(grid.N)) * np.exp(-(grid.x**2))
    return np.exp(-((grid.x / 1.5) ** 2)) + 1e-3 * ripples


@both_grids
def test_2_8_cfl_bound(Grid):
    grid = Grid(10, 65)
    assert bo.cfl_bound(soliton, grid, Q) == pytest.approx(Q / (K * norm_h2(soliton, grid)))
    assert bo.cfl_bound(soliton, grid) > max(
        bo.cfl_bound(soliton, grid, q) for q in (0.52, 0.53)
    )
    assert bo.cfl_bound(0, grid) == np.inf


@both_grids
def test_2_9_one_step_is_bounded(Grid):
    """The bound is loose: a step that (2.8) allows changes the norm by under 1 %."""
    grid, u = fastest(Grid, "h2")
    growth = norm_h2(step(u, grid, bo.cfl_bound(u, grid, Q) * grid.dx), grid) / norm_h2(
        u, grid
    )
    assert 1.002 < growth < 1.01 < K


@both_grids
def test_2_10_equation_of_the_changes(Grid):
    grid, v, dt = Grid(10, 33), noise(33), 0.05
    _, a, b, c = islice(bo.iterates(v, grid, dt), 4)
    left = c - b - dt / 2 * reference.dispersion(grid) @ (c - b)
    right = dt * (reference.G((v + b) / 2, grid) - reference.G((v + a) / 2, grid))
    assert_allclose(left, right, atol=1e-13)
    assert np.abs(right).max() > 1e-5


@both_grids
def test_2_11_second_difference_of_a_change(Grid):
    grid = Grid(10, 201)
    (v, a, b, *_), lam = iteration(straining(grid), grid)
    bound = lam * max(norm_h2(w, grid) for w in (v, a)) * norm_h2(a - v, grid)
    assert 0.2 < norm(D2(b - a, grid), grid) / bound <= 1


@both_grids
def test_2_12_first_iterate(Grid):
    """Short waves come nearest, since their norm is nearly all in D₊D₋v."""
    grid = Grid(10, 201)
    (v, first, *_), lam = iteration(np.exp(-(grid.x**2)) * np.sin(20 * grid.x), grid)
    size = norm_h2(v, grid)
    bound = np.sqrt(4 / 3 * (1 + 4 * lam**2 * size**2)) * size
    assert 0.85 < norm(D2(first, grid), grid) / bound <= 1
    assert norm(first - v, grid) > 1e-3 * norm(v, grid)


@both_grids
def test_2_13a_iterates_are_bounded(Grid):
    grid, u = fastest(Grid, "h2")
    sizes = np.array([norm_h2(w, grid) for w in iteration(u, grid, 12)[0]])
    assert 1.002 < sizes[1:].min() / sizes[0] <= sizes.max() / sizes[0] < K


@both_grids
def test_2_13b_changes_contract(Grid):
    grid = Grid(10, 201)
    ws, _ = iteration(straining(grid), grid)
    changes = np.array([norm_h2(b - a, grid) for a, b in pairwise(ws)])
    assert 0.01 < (changes[1:] / changes[:-1]).max() <= Q


def test_2_14_growth_of_the_second_difference():
    grid, u, dt = bo.PeriodicGrid(10, 33), noise(33), 0.05
    new = step(u, grid, dt)
    m, (before, after) = (u + new) / 2, (norm(D2(v, grid), grid) for v in (u, new))
    right = 2 * inner(D2(reference.G(m, grid), grid), D2(m, grid), grid) / (before + after)
    assert (after - before) / dt == pytest.approx(right, rel=1e-9)
    assert abs(right) > 0.1


NORMS = {
    "first": lambda u, grid: norm(D_plus(u, grid), grid),
    "second": lambda u, grid: norm(D2(u, grid), grid),
    "h2": norm_h2,
}


@cache
def fastest(Grid, which):
    """Data of unit h² norm, at Δx = 0.1, for which one of NORMS grows fastest."""
    grid = Grid(6.05, 121)
    S, eye = reference.shift(bo.PeriodicGrid(grid.L, grid.N)), np.eye(grid.N)
    first, second = (S - eye) / grid.dx, (S - 2 * eye + S.T) / grid.dx**2
    forms = {"first": first.T @ first, "second": second @ second}
    forms["h2"] = eye + forms["first"] + forms["second"]
    unit = np.linalg.inv(np.linalg.cholesky(grid.dx * forms["h2"])).T  # ‖unit z‖_h² = |z|

    def decay(z):
        u = unit @ z / np.linalg.norm(z)
        G = (S @ u + u + S.T @ u) * (S @ u - S.T @ u) / (6 * grid.dx)
        Mu = grid.dx * forms[which] @ u
        return -(Mu @ G) / np.sqrt(Mu @ u)

    start = np.linalg.solve(unit, grid.x * np.exp(-2 * np.abs(grid.x)))
    z = minimize(decay, start, method="L-BFGS-B", options={"maxiter": 25}).x
    u = unit @ z / np.linalg.norm(z)
    return Grid(3 * grid.L, 3 * grid.N), np.pad(u * np.hanning(grid.N) ** 0.25, grid.N)


def growth(Grid, which):
    """The largest rate of growth that we find for one of NORMS, over ‖u‖² in h²."""
    (grid, u), size = fastest(Grid, which), NORMS[which]
    dt = bo.cfl_bound(u, grid, Q) * grid.dx / 10
    new = step(u, grid, dt)
    return (size(new, grid) - size(u, grid)) / dt / norm_h2((u + new) / 2, grid) ** 2


@both_grids
def test_2_15_second_difference_grows_slowly(Grid):
    assert 0.55 < growth(Grid, "second") <= ROOT


@both_grids
def test_2_16_first_difference_grows_slowly(Grid):
    assert 0.07 < growth(Grid, "first") <= ROOT


@both_grids
def test_lemma_2_7(Grid):
    assert 0.52 < growth(Grid, "h2") <= ROOT


@both_grids
def test_2_17_the_norm_does_not_grow(Grid):
    grid, u = Grid(10, 33), noise(33)
    new = step(u, grid, 0.05)
    assert norm(new, grid) == pytest.approx(norm(u, grid), rel=1e-13)
    assert norm(new - u, grid) > 0.1 * norm(u, grid)


@both_grids
def test_theorem_2_8(Grid):
    """The theorem's w, and the much lower one that it would be with K = 1."""
    grid, u = fastest(Grid, "h2")
    size = norm_h2(u, grid)
    t = np.linspace(0, 0.9 / (ROOT * K**2 * size), 10)
    assert t[1] / grid.dx < bo.cfl_bound(u, grid, Q) / 2
    sol = bo.solve(u, grid, t[-1], t_eval=t, method="paper")
    y = np.array([norm_h2(u, grid) for u in sol.u])[1:]
    w, lower = (size / (1 - ROOT * k**2 * size * t[1:]) for k in (K, 1))
    assert (y <= lower).all() and (lower <= w).all()
    assert ((y - size) / (lower - size) > 0.35).all()
