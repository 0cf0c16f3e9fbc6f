"""The symbols of the book's proofs, and data that strain their inequalities."""

import numpy as np
import pytest

import bo
from bo import D2, D_minus, D_plus, S_plus, inner

GRIDS = [Grid(12, N) for Grid in (bo.PeriodicGrid, bo.LineGrid) for N in (241, 2401, 24001)]
each_grid = pytest.mark.parametrize("grid", GRIDS, ids=repr)
# A step has tails, which a window cuts off with a jump that the theorem does not cover.
each_circle = pytest.mark.parametrize("grid", GRIDS[:3], ids=repr)


def S(grid):
    return np.sqrt(1 / 2 + isinstance(grid, bo.PeriodicGrid) / (2 * grid.L))


def J(f, grid, dt):
    return grid.resolvent(dt / 2)(f)


def Phi(m, grid):
    return (m**2 + m * S_plus(m, grid) + S_plus(m, grid) ** 2) / 6


def Gamma(m, u, grid, dt):
    return J(u + dt / 2 * D_minus(Phi(m, grid), grid), grid, dt)


def inner_h2(v, w, grid):
    parts = [(v, w), (D_plus(v, grid), D_plus(w, grid)), (D2(v, grid), D2(w, grid))]
    return sum(inner(a, b, grid) for a, b in parts)


def step(u, grid, dt):
    return bo.solve(u, grid, dt, dt=dt, method="paper", tol=1e-11).u[-1]


def offset(grid):
    """The distance from the middle point of the grid."""
    return grid.x - grid.x[grid.N // 2]


def peak(grid):
    """The tallest function for its H² norm."""
    r = np.abs(offset(grid))
    return np.exp(-(3**0.5) * r / 2 - (r / 8) ** 8) * np.cos(r / 2 - np.pi / 3)


def packet(grid, k, width=1):
    return np.exp(-((offset(grid) / width) ** 2)) * np.cos(k * offset(grid))


def steep(grid):
    """Steepest where it bends most, so that its h² norm grows fast."""
    return offset(grid) * np.exp(-2 * np.abs(offset(grid)))
