"""What a window on the line loses: the data's tails, and all that reaches its edge."""

import numpy as np
from scipy.fft import irfft, next_fast_len, rfft

from .._internal.checks import Array, length
from ..exact import decaying
from ..exact.decaying import Function, NoDecay
from ..exact.line import Basis
from ..grids import Grid, LineGrid


def with_tails(inside: Function, start: Array, grid: Grid) -> Function:
    """The data within the window, continued by the power of x at which they fall there."""
    x, size = grid.x, np.abs(start)
    middle = np.average(x, weights=(size / size.max()) ** 2)
    tails = []
    for end in (0, -1):
        distance = abs(x[end] - middle)
        nearer = size[np.abs(x - middle - 0.8 * (x[end] - middle)).argmin()]
        power = np.log(nearer / size[end]) / np.log(1.25) if nearer and size[end] else 0
        if power < 0.6 and size[end] > 0.02 * size.max():
            raise NoDecay
        tails.append((start[end], max(distance, grid.dx), power if power >= 0.6 else 2))

    def f(y: Array) -> Array:
        left, right = (
            value * np.maximum(np.abs(y - middle) / distance, 1) ** -power
            for value, distance, power in tails
        )
        within = inside(y.clip(x[0], x[-1]))
        return np.where(y < x[0], left, np.where(y > x[-1], right, within))

    return f


class Window:
    """Estimates for the data f, whose exact solution at the time t is `end`.

    All sizes are L² norms.
    """

    def __init__(self, f: Function, end: Function, grid: Grid, t: float) -> None:
        self.grid, self.middle = grid, sum(grid.interval) / 2
        self.centre, self.width, self.size = decaying.locate(f, grid)
        speeds, self.shares = Basis(f, self.centre, 2 * self.width).speeds(256)
        self.speeds, self.travel = speeds, speeds * t

        # How ‖u‖² is spread over the line, at the start and at the end.
        self.x = self.centre + self.width * np.sinh(np.linspace(-14, 14, 4097))
        weights = np.sqrt(np.gradient(self.x)) / self.size
        self.before, self.after = (np.cumsum((u(self.x) * weights) ** 2) for u in (f, end))

        # The tails are small, so they evolve by the linear equation: an FFT does it.
        wide = LineGrid(3 * grid.L, next_fast_len(min(3 * grid.N, 2**14), real=True))
        x = wide.x + self.middle
        outside = np.abs(wide.x) > grid.L
        k = 2 * np.pi * np.fft.rfftfreq(wide.N, wide.dx)
        tails = irfft(np.exp(1j * k**2 * t) * rfft(f(x) * outside), wide.N)
        self.tails = np.interp(grid.x, x, tails)  # what they bring into the window
        self.near = length(end(x) * outside - tails) * wide.dx**0.5

    def error(self) -> float:
        """The window's error: what should have come in, and what it sends back."""
        wide = 3 * self.grid.L
        far = self._travelled_past(wide) - float(self._past(self.before, wide))
        total = np.hypot(self.near, self.size * max(far, 0) ** 0.5)
        return float(min(total, 2 * self.bound(self.grid.L)))

    def bound(self, L: float) -> float:
        """All that is outside a window of half-width L, at the start or at the end."""
        at_the_end = max(float(self._past(self.after, L)), self._travelled_past(L))
        return float(self.size * (self._past(self.before, L) + at_the_end) ** 0.5)

    def _travelled_past(self, L: float) -> float:
        """Each part of the Lax spectrum moves at its own speed, however far that is."""
        return float(self.shares @ self._past(self.before, L, self.travel))

    def _past(self, spread: Array, L: float, shift: Array | float = 0.0) -> Array:
        ends = (self.middle - L - shift, self.middle + L - shift)
        left, right = (np.interp(end, self.x, spread) for end in ends)
        share: Array = left + (spread[-1] - right)
        return share
