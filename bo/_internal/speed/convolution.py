"""Circulant and Toeplitz matrices, applied by FFTs of a convenient length.

An N × N Toeplitz matrix T_jk = t_{j-k} is given as its 2N - 1 diagonals
t_{1-N}, …, t_0, …, t_{N-1}. Each function returns the map v ↦ (matrix) v.
"""

from collections.abc import Callable
from typing import Any

import numpy as np
from numpy.typing import NDArray
from scipy.fft import irfft, next_fast_len, rfft

from ..checks import Array

try:
    from scipy import fftpack
except ImportError:  # SciPy calls it legacy. Without it a solve is a little slower.
    fftpack = None

Operator = Callable[[Array], Array]


def multiplier(symbol: NDArray[Any], size: int, N: int) -> Operator:
    """Pad v to `size` values, multiply its modes by `symbol`, and keep N values."""
    if fftpack is None:
        return lambda v: irfft(symbol * rfft(v, size), size)[:N]

    # FFTPACK's order (r0, r1, i1, r2, i2, …) lets all the work stay in one real array.
    pairs = (size - 1) // 2
    middle, zeros = symbol[1 : pairs + 1], np.zeros(size - N)
    first, last = symbol[0].real, 1.0 if size % 2 else symbol[-1].real

    def apply(v: Array) -> Array:
        y = fftpack.rfft(np.concatenate((v, zeros)), overwrite_x=True)
        modes = y[1 : 2 * pairs + 1].view(np.complex128)
        modes *= middle
        y[0] *= first
        y[-1] *= last
        result: Array = fftpack.irfft(y, overwrite_x=True)[:N]
        return result

    return apply


def embed(t: Array) -> tuple[NDArray[np.complex128], int]:
    """The symbol and size of a circulant that holds T, less its two corners, top left.

    Without the corners 2N - 2 points suffice: a power of two for the paper's N = 2^p + 1.
    """
    N = (len(t) + 1) // 2
    size = next_fast_len(2 * N - 2, real=True)
    column = np.concatenate((t[N - 1 : -1], np.zeros(size - 2 * N + 3), t[1 : N - 1]))
    return rfft(column), size


def toeplitz(t: Array) -> Operator:
    """The Toeplitz matrix with diagonals t."""
    body = multiplier(*embed(t), N=(len(t) + 1) // 2)

    def apply(v: Array) -> Array:
        y = body(v)
        y[0] += t[0] * v[-1]
        y[-1] += t[-1] * v[0]
        return y

    return apply


def circulant(symbol: NDArray[Any], N: int) -> Operator:
    """The circulant that multiplies the modes 0, …, N // 2 by `symbol`."""
    if has_quick_fft(N):
        return multiplier(symbol, N, N)
    column = irfft(symbol, N)
    return toeplitz(np.concatenate((column[1:], column)))


def has_quick_fft(N: int) -> bool:
    """Whether N has no prime factor above 50. If it has, a padded FFT is quicker."""
    for factor in range(2, 51):
        while N % factor == 0:
            N //= factor
    return N == 1
