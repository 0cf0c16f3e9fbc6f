"""The step of `method="fast"`: the limit of (2.7), reached in fewer and cheaper solves.

With h = dt/2, the midpoint m = u^{n+1/2} solves m = uⁿ + h G(m) + h H D₊D₋ m, and then
uⁿ⁺¹ = 2m - uⁿ. For any constant c, the term c D m can move from G into the linear solve:

    m = S_c (uⁿ + h (m̃ - c) Dm),        S_c = (I - h H D₊D₋ - h c D)⁻¹.

That is the equation seen from a moving frame. The nearer c is to m̃, the less is left to
iterate on. The change in h (m̃ - c) Dm between two iterates is the residual of the scheme,
so testing for convergence takes no solve.
"""

import math
from collections.abc import Callable
from functools import cache, partial
from typing import Protocol

import numpy as np

from ..checks import Array
from .carry import Carry
from .convolution import Operator
from .predictor import Predictor

Advection = Callable[[float], Array]


class Grid(Protocol):
    """What the step needs of a `bo.Grid`."""

    @property
    def dx(self) -> float: ...
    def pad(self, u: Array) -> Array: ...
    def resolvent(self, h: float, c: float) -> Operator: ...


def advection(m: Array, grid: Grid, h: float) -> Advection:
    """c ↦ h (m̃ - c) Dm, which is h G(m) for c = 0, without the checks of `bo.G`."""
    padded = grid.pad(m)
    left, right = padded[:-2], padded[2:]
    total, difference = left + m + right, (right - left) * (h / (6 * grid.dx))
    return lambda c: (total - 3 * c) * difference


def frames(u: Array) -> tuple[float, list[float]]:
    """The c for a step's first solve, and the two between which corrections alternate.

    The first is the background on which ripples travel: the mean, unless a few tall
    solitons pull that away from most of the values. The others are the Chebyshev points
    of u's range, which make max|(m̃ - c₁)(m̃ - c₂)| least.
    """
    background = float(np.clip(u.mean(), *np.quantile(u, [1 / 3, 2 / 3])))
    return background, (u.min() + np.ptp(u) * (0.5 + np.array([1, -1]) / 8**0.5)).tolist()


class FastStep:
    """Equal steps from u on. It stands in for `scheme.Step`, but remembers its past."""

    def __init__(self, u: Array, grid: Grid, dt: float, tol: float, max_iter: int) -> None:
        self.grid, self.h, self.tol, self.max_iter = grid, dt / 2, tol, max_iter
        self.S = cache(partial(grid.resolvent, self.h))  # c ↦ S_c, built when first needed
        self.background, self.alternating = frames(u)
        self.predictor = Predictor(advection(u, grid, self.h)(self.background))
        self.carry = Carry(len(u), self.h, grid.dx)

    def __call__(self, u: Array, last: bool = False) -> tuple[Array | None, int]:
        """The next state, or None if the iteration fails, and the number of solves.

        No step makes up for the residual of a `last` one, so that aims for tol/100.
        """
        size = u.dot(u)  # all norms here are squared
        enough = self.tol**2 * size
        aim = enough / 100**2 if last else enough

        guess = self.predictor.guess()
        m = self.S(self.background)(u + guess + self.carry.value)
        hG = advection(m, self.grid, self.h)
        found = hG(self.background)
        residual, solves = found - guess, 1
        error = residual.dot(residual)

        while aim < error < 1e6 * size and solves < self.max_iter:
            c = self.alternating[solves % 2]
            m += self.S(c)(residual)
            before, hG = hG, advection(m, self.grid, self.h)
            residual, solves = hG(c) - before(c), solves + 1
            error = residual.dot(residual)
        if error > enough or not math.isfinite(error + size):
            return None, solves

        new = 2 * m - u
        self.carry.record(residual, m)
        if solves > 1:
            found = hG(self.background)
            self.carry.follow_ripples()
            self.carry.restore_norm(new)
        self.predictor.record(found)
        return new, solves
