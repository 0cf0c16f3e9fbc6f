"""The line's linear solve in O(N log N), where a dense solve would take O(N³)."""

import numpy as np

from ..checks import Array
from .convolution import Operator, embed, multiplier, toeplitz


def toeplitz_inverse(t: Array) -> Operator:
    """The inverse of T = I + (skew-symmetric Toeplitz), by the Gohberg–Semencul formula.

    The formula builds T⁻¹ from its first and last columns, x and y. GMRES finds those,
    preconditioned by the inverse of the circulant that holds T.
    """
    from scipy.sparse.linalg import LinearOperator, gmres  # slow, and the circle needs none

    N = (len(t) + 1) // 2
    symbol, size = embed(t)
    T, P = toeplitz(t), multiplier(1 / symbol, size, N)
    TP = LinearOperator((N, N), matvec=lambda v: T(P(v)), dtype=float)

    def column(j: int) -> Array:
        e, x = np.eye(1, N, j)[0], np.zeros(N)
        for _ in range(3):  # each pass refines the last, down to round-off
            x += P(gmres(TP, e - T(x), rtol=1e-5, restart=50, maxiter=4)[0])
        if np.linalg.norm(e - T(x)) < 1e-9:
            return x
        raise np.linalg.LinAlgError("dt/dx² is too large for the linear solve")

    x, y, zeros = column(0), column(N - 1), np.zeros(N - 1)
    lower_x, upper_y = toeplitz(np.r_[zeros, x] / x[0]), toeplitz(np.r_[y, zeros])
    lower_y = toeplitz(np.r_[zeros, 0, y[:-1]] / x[0])
    upper_x = toeplitz(np.r_[x[1:], 0, zeros])
    return lambda v: lower_x(upper_y(v)) - lower_y(upper_x(v))
