"""The algebra of Section 2 on random data. On a window, edge terms are stated exactly."""

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from hypothesis.extra.numpy import arrays
from numpy.testing import assert_allclose

import bo
from bo import D2, D, D_minus, D_plus, S_minus, S_plus, bar, inner

from ..reference import both_grids, line_kernel

values = st.floats(-3, 3, width=16)
pairs = st.integers(3, 60).flatmap(
    lambda N: arrays(float, (2, N), elements=values, fill=st.nothing())
)


def close(a, b):
    assert_allclose(a, b, rtol=1e-9, atol=1e-9)


@both_grids
@given(pairs)
def test_product_rules(Grid, pair):
    (p, q), g = pair, Grid(5, pair.shape[1])
    close(D(p * q, g), bar(p, g) * D(q, g) + bar(q, g) * D(p, g))
    close(D_plus(p * q, g), S_plus(p, g) * D_plus(q, g) + q * D_plus(p, g))
    close(D_minus(p * q, g), S_minus(p, g) * D_minus(q, g) + q * D_minus(p, g))


@both_grids
@given(pairs)
def test_summation_by_parts(Grid, pair):
    (p, q), g = pair, Grid(5, pair.shape[1])
    close(inner(p, D_plus(q, g), g), -inner(D_minus(p, g), q, g))
    close(inner(p, D(q, g), g), -inner(D(p, g), q, g))
    parts = inner(q * S_minus(q, g), D_minus(p, g), g) + inner(
        q * S_plus(q, g), D_plus(p, g), g
    )
    close(inner(p, q * D(q, g), g), -parts / 4)


@both_grids
@given(pairs)
def test_identities_2_1(Grid, pair):
    (p, q), g = pair, Grid(5, pair.shape[1])
    terms = g.dx * D_plus(p, g) * D(q, g) + S_minus(q, g) * D(p, g)
    close(inner(D(p * q, g), q, g), inner(terms, q, g) / 2)
    cross = (D_minus(p, g) + D_plus(p, g)) * D_plus(q, g)
    close(D2(p * q, g), cross + D2(q, g) * S_minus(p, g) + q * D2(p, g))


@both_grids
@given(pairs)
def test_hilbert_is_skew_and_never_lengthens(Grid, pair):
    (p, q), g = pair, Grid(5, pair.shape[1])
    close(inner(g.hilbert(p), q, g), -inner(p, g.hilbert(q), g))
    assert bo.norm(g.hilbert(p), g) <= bo.norm(p, g) * (1 + 1e-12)


@both_grids
@given(pairs)
def test_hilbert_commutes_with_differences(Grid, pair):
    u, g = pair[0], Grid(5, pair.shape[1])
    gap = g.hilbert(D_plus(u, g)) - D_plus(g.hilbert(u), g)
    if Grid is bo.LineGrid:  # the window drops (D₊u)_{-1} and (Hu)_N
        gap += u[0] * np.array([line_kernel(j + 1) for j in range(g.N)]) / g.dx
        gap[-1] -= sum(line_kernel(g.N - k) * u[k] for k in range(g.N)) / g.dx
    close(gap, 0)


@both_grids
@given(pairs)
def test_G_is_orthogonal_to_u(Grid, pair):
    u, g = pair[0], Grid(5, pair.shape[1])
    close(inner(bo.G(u, g), u, g), 0)


@both_grids
@given(pairs)
def test_conservation(Grid, pair):
    g = Grid(5, pair.shape[1])
    start, end = bo.solve(pair[0], g, 0.2, method="paper", tol=1e-13).u
    assert bo.norm(end, g) == pytest.approx(bo.norm(start, g), rel=1e-10)
    if Grid is bo.PeriodicGrid:
        close(end.sum(), start.sum())


@both_grids
@given(pairs)
def test_time_reversal(Grid, pair):
    """The scheme, like the equation, is unchanged by (x, t) → (-x, -t)."""
    u, g = pair[0], Grid(5, pair.shape[1])
    forward = bo.solve(u, g, 0.1, dt=0.02, tol=1e-12).u[-1]
    close(bo.solve(forward[::-1], g, 0.1, dt=0.02, tol=1e-12).u[-1][::-1], u)
