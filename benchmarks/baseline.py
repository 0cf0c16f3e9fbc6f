"""The paper's iteration as one would first write it. It shares no code with `bo`."""

import numpy as np
from numpy.typing import NDArray
from scipy.fft import irfft, rfft

Array = NDArray[np.float64]


def solve(u: Array, L: float, T: float, steps: int, tol: float = 1e-12) -> Array:
    """Start from uⁿ, do one FFT pair per iteration, stop at a relative change of tol."""
    N = len(u)
    dx, dt = 2 * L / N, T / steps
    n = np.arange(N // 2 + 1)
    hilbert = -1j * np.sign(n)  # N is odd
    second_difference = -((2 * np.sin(np.pi * n / N) / dx) ** 2)
    S = 1 / (1 - dt / 2 * hilbert * second_difference)
    for _ in range(steps):
        m = u
        for _ in range(100):
            right, left = np.roll(m, -1), np.roll(m, 1)
            G = (right + m + left) / 3 * (right - left) / (2 * dx)
            m, before = irfft(S * rfft(u + dt / 2 * G), N), m
            if np.linalg.norm(m - before) <= tol * np.linalg.norm(m):
                break
        else:
            raise RuntimeError("the baseline's iteration did not converge")
        u = 2 * m - u
    return u
