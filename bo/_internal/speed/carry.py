"""Each step makes up for the residual of the one before, as in compensated summation.

Residuals then cancel along a run where they would add up, which allows a looser tolerance.
It also holds ‖u‖ fixed whatever the tolerance, so a drift measured with this device is no
evidence for (2.6).
"""

import numpy as np

from ..checks import Array


class Carry:
    """`value` is what the next step adds to its right-hand side."""

    def __init__(self, N: int, h: float, dx: float) -> None:
        self.value: Array = np.zeros(N)
        self.lost = 0.0  # a quarter of what the residuals have taken from Σu² so far
        # Corrections leave mostly ripples with h k² ≈ 1, which converge slowest. In one
        # step those travel a quarter wavelength to the left: this many points.
        self.shift = round(np.pi / 2 * h**0.5 / dx)

    def record(self, residual: Array, midpoint: Array) -> None:
        """Take note of a step that used `value` and left `residual`."""
        self.lost += midpoint.dot(residual) - midpoint.dot(self.value)
        self.value = residual

    def follow_ripples(self) -> None:
        """Move the residual to where its ripples will be in the next step."""
        self.value = np.concatenate((self.value[self.shift :], self.value[: self.shift]))

    def restore_norm(self, u: Array) -> None:
        """Add the multiple of u that gives back what is lost, less its mean to keep Σu.

        The next midpoint m has 0 ≤ ⟨m, u⟩ ≤ ⟨u, u⟩, so this never gives back too much.
        """
        wave = u - u.sum() / len(u)
        size = wave.dot(wave) + 1e-12 * u.dot(u)  # the wave may be mere round-off
        self.value += (self.lost - self.value.dot(u)) / size * wave
