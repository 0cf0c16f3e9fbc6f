"""Gérard's explicit formula on the circle, cut to K Fourier modes."""

import time
from collections.abc import Iterator

import numpy as np
import scipy.linalg
from numpy.typing import NDArray
from scipy.fft import ifft, rfft

from .._internal.checks import Array, length
from ..grids import Grid
from .approximation import Approximation

Complex = NDArray[np.complex128]


def approximations(
    samples: Array, grid: Grid, t: Array, first: int, limit: int
) -> Iterator[Approximation]:
    """The solution from equally spaced samples, with `first` modes, twice as many, …"""
    q, tail = _spectrum(samples)
    size = length(samples) * np.sqrt(grid.N / len(samples))
    K, coarse = first, None
    while True:
        began = time.perf_counter()
        u = _on_grid(_modes(q, K, np.pi / grid.L, t), grid)
        moved = np.inf if coarse is None else max(map(length, u - coarse)) / size
        doubt = max(moved, tail[K] if K < len(tail) else 0)
        yield Approximation(K, u, doubt, time.perf_counter() - began)
        if K >= limit:
            return
        K, coarse = min(2 * K, limit), u


def modes_in(samples: Array, tol: float) -> int:
    """How many modes hold all but `tol` of the data."""
    return int(np.sum(_spectrum(samples)[1] > tol))


def _spectrum(samples: Array) -> tuple[Complex, Array]:
    """The modes q_n of q = -u/2, and the share of their norm that lies in n and above."""
    q = rfft(-samples / 2, norm="forward")
    if len(samples) % 2 == 0:
        q[-1] /= 2  # the Nyquist mode is shared between n and -n
    tail = np.sqrt(np.cumsum(np.abs(q[::-1] / np.abs(q).max()) ** 2))[::-1]
    return q, tail / tail[0]


def _lax(q: Complex, K: int, kappa: float) -> tuple[Array, Complex, Complex]:
    """Eigenvalues and eigenvectors of Λ_mn = κ n δ_mn - q_{m-n}, and q in that basis."""
    v = np.concatenate((q[:K], np.zeros(max(K - len(q), 0))))
    lax = np.diag(kappa * np.arange(K)) - scipy.linalg.toeplitz(v)
    eigenvalues, V = scipy.linalg.eigh(lax) if K > 512 else np.linalg.eigh(lax)  # quickest
    return eigenvalues, V, v @ V.conj()


def speeds(samples: Array, grid: Grid, K: int) -> tuple[Array, Array]:
    """The speeds -2λ of Λ's eigenvalues, and their shares of ‖u‖², if u has mean 0."""
    q = _spectrum(samples)[0]
    eigenvalues, _, data = _lax(q, K, np.pi / grid.L)
    return -2 * eigenvalues, np.abs(data / length(q)) ** 2


def _modes(q: Complex, K: int, kappa: float, t: Array) -> Complex:
    """q_n(t), which is the first entry of (UR)ⁿ (q_0, …, q_{K-1}).

    R shifts left, U = exp(iκt(κ + 2Λ)) and κ = π/L. In the eigenbasis V of Λ, U is
    diagonal, so all times share one matrix product per mode.
    """
    eigenvalues, V, data = _lax(q, K, kappa)
    U = np.exp(1j * kappa * np.outer(kappa + 2 * eigenvalues, t))
    R, first = V[:-1].conj().T @ V[1:], V[0]
    w = np.outer(data, np.ones_like(t))
    modes = np.zeros((K, len(t)), complex)
    for n in range(K):
        modes[n] = first.dot(w)
        w = U * R.dot(w)
    return modes


def _on_grid(modes: Complex, grid: Grid) -> Array:
    K, times = modes.shape
    padded = np.concatenate((modes, np.zeros((-K % grid.N, times))))
    folded = padded.reshape(-1, grid.N, times).sum(axis=0)  # mode n + N is mode n here
    u: Array = 2 * modes[0, 0].real - 4 * ifft(folded.T, norm="forward").real
    return u
