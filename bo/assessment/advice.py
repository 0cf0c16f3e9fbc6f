"""Which grid should reach 1 %, by a model of the error that is scaled to the run's."""

import math

import numpy as np
from scipy.fft import rfft

from .._internal.checks import length
from ..exact import circle
from ..grids import MAX_N, Grid, LineGrid, PeriodicGrid
from ..stepping import speed
from .truth import FINE, Problem
from .window import Window

GRID_SHARE, WINDOW_SHARE = 0.0065, 0.005  # their squares add up to less than 1 % squared


class Model:
    """The scheme's relative error, from its dispersion relation.

    The Lax spectrum splits ‖u‖² into solitons and radiation. Radiation of wavenumber k lags
    by (k⁴dx² + k⁶dt²) t/12 in phase, and a soliton of speed c about as if k were 1.55 c.
    On the circle the mean is left out of ‖u‖, and carries the waves along.
    """

    def __init__(self, problem: Problem, window: Window | None) -> None:
        if window and problem.f:
            fine: Grid = LineGrid(64 * window.width, 4 * FINE).moved(window.centre)
            u, mean = problem.f(fine.x), 0.0
            speeds, shares = window.speeds, window.shares
        else:
            u = problem.samples()
            fine, mean = PeriodicGrid(problem.grid.L, len(u)), u.mean()
            speeds, shares = circle.speeds(u - mean, fine, 256)
        self.t, self.mean, self.speed = abs(problem.t), abs(mean), speed(u, fine)

        sizes = np.abs(rfft(u - mean))
        k, spectrum = np.pi / fine.L * np.arange(len(sizes)), (sizes / length(sizes)) ** 2
        self.data = k, spectrum
        ripples = np.cumsum(spectrum[::-1])[::-1] - spectrum < 1 - shares.sum()  # left over
        self.k = np.append(np.where(speeds > 0, 1.55 * speeds, -speeds / 2), k[ripples])
        self.shares = np.append(shares, spectrum[ripples])

    def error(self, dx: float, dt: float | None = None) -> float:
        """With the default step unless one is given. It includes an error in shape."""
        k, mean, dt = self.k, self.mean, dt or dx / self.speed
        in_space, in_time = (k**4 + 2 * mean * k**3) * dx**2, (k**2 + mean * k) ** 3 * dt**2
        lag = (in_space + in_time) * self.t / 12
        k, spectrum = self.data
        shape = (k * dx) ** 2 / 12 * np.minimum(k**2 * self.t, 2)
        squares = self.shares @ lag.clip(0, 2**0.5) ** 2 + spectrum @ shape.clip(0, 1) ** 2
        return math.sqrt(squares)

    def scale(self, measured: float, dx: float, dt: float) -> float:
        """The factor that makes the model agree with a measured error.

        An error that has saturated, or comes from a grid that barely holds the data, says
        little and may be small by luck.
        """
        k, spectrum = self.data
        predicted, unresolved = self.error(dx, dt), spectrum[k * dx > 1].sum()
        if not 0 < predicted < 0.8 or measured > 0.3:
            return 1.5
        return min(max(measured / predicted, 1.5 if unresolved > 0.01 else 0), 3)


def half_width(window: Window, matters: bool) -> float:
    """An L at which the window hardly matters: the run's own, if that is about right."""
    needed = window.width
    while window.bound(needed) > WINDOW_SHARE * window.size and needed < 1e7 * window.width:
        needed *= 1.1
    wasteful = needed < window.grid.L / 30
    if not (wasteful or (matters and needed > window.grid.L)):
        return window.grid.L
    unit = 10.0 ** (math.floor(math.log10(needed)) - 1)
    return float(f"{math.ceil(needed / unit) * unit:.2g}")


def better_grid(grid: Grid, L: float, model: Model, scale: float) -> Grid | None:
    """A grid of half-width L on which `scale` times the model's error is small enough.

    It is no coarser than `grid`, and is None if it would be past the limit on N.
    """
    dx = min(grid.dx, L / 32)
    while scale * model.error(dx) > GRID_SHARE and 2 * L / dx <= MAX_N:
        dx /= 1.05
    N = grid.N if (dx, L) == (grid.dx, grid.L) else 2 * math.ceil(L / dx) + 1
    start = None if grid.start is None else grid.start + (grid.L - L)
    return type(grid)(L, N, start=start) if N <= MAX_N else None


def in_words(better: Grid | None, grid: Grid) -> str:
    """The advice as a message."""
    if better is None:
        return "No grid within the limit on points would reach 1 %."
    if better == grid:
        return f"For 1 %, keep N = {grid.N} and take the default step."
    if isinstance(grid, PeriodicGrid):
        return f"For 1 %, take N = {better.N} with the default step."
    where = f", which is {better}," if better.start is not None else ""
    size = f"L = {better.L:.10g} and N = {better.N}"
    return f"For 1 %, take {size}{where} with the default step."
