"""The programs that the search for the paper's digits tries."""

import numpy as np
from numpy.testing import assert_allclose

import bo
from bo.notebook import pictures, variants

from ..reference import UNEQUAL, soliton_of


def test_the_invariants_are_the_equations():
    sol = bo.solve(
        soliton_of(UNEQUAL, 1),
        bo.LineGrid(200, 8001),
        0.1,
        t_eval=[0, 0.05, 0.1],
        equation=UNEQUAL,
    )
    rows = [line.split("|")[1:-1] for line in repr(pictures.invariants(sol)).splitlines()]
    # For -16/(1 + x²): ∫η = -16π, ∫η² = 128π, and the energy is -64π + 128π.
    expected = [[t, -16, -16 * np.pi, 128 * np.pi, 64 * np.pi] for t in (0, 0.05, 0.1)]
    assert_allclose(np.array(rows[2:], dtype=float), expected, rtol=0.01)


def test_the_variant_with_G_is_the_scheme_and_the_others_are_near_it():
    grid = bo.PeriodicGrid(np.pi, 65)
    u = bo.solve(np.cos, grid, 0.5, dt=0.025).u[-1]
    ends = [
        variants.run(np.cos(grid.x), grid, 0.5, 20, term, 12) for term in variants.NONLINEAR
    ]
    same, *others = (np.abs(end - u).max() for end in ends)
    assert same < 1e-9 < 1e-6 < min(others) < max(others) < 5e-3
