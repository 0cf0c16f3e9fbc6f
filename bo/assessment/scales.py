"""The data's lengths and speeds, from which a time-stepper starts. All are guesses."""

import math

import numpy as np

from .._internal.checks import Array, length
from ..exact import circle
from ..exact.decaying import Function, lookout
from .case import Case

BULK = 0.01  # the share of the data's norm, or of their height, that counts as negligible
FAINT = 1e-6  # of the data's height: no lower hump can matter to an error
FLAT = 0.75  # the part of a circle on which data from the line are kept as they are
MOST_SAMPLES = 2**18  # for a first look


def tapered(f: Function, x: Array) -> Array:
    """f at these equally spaced points, brought smoothly to zero at both ends."""
    outward = (np.abs(np.linspace(-1, 1, len(x))) - FLAT).clip(0) / (1 - FLAT)
    taper: Array = np.cos(np.pi / 2 * np.sin(np.pi / 2 * outward) ** 2) ** 2
    return f(x) * taper


class Scales:
    """`extent` is the interval of the bulk and of every hump, and `spacing` shows them all.

    Waves above `wavenumber` are negligible, and no soliton is faster than `soliton`.
    """

    def __init__(self, case: Case) -> None:
        self.extent, self.spacing = case.grid.interval, case.grid.dx
        if case.periodic:
            span, wave = 2 * case.grid.L, case.samples - case.samples.mean()
        else:
            assert case.f
            x = lookout(case.grid)
            size = np.abs(case.f(x))
            rising = np.diff(size, append=0) * (x - case.home.middle) > 0  # outwards
            humps = x[(size > BULK * size.max()) | (rising & (size > FAINT * size.max()))]
            self.extent = humps[0] - case.home.width, humps[-1] + case.home.width
            self.spacing = min(case.grid.dx, case.home.width / 16)
            span = 2 * (self.extent[1] - self.extent[0])
            count = min(max(math.ceil(span / self.spacing), circle.FINE), MOST_SAMPLES)
            around = np.mean(self.extent) + span * np.linspace(-0.5, 0.5, count)
            wave = tapered(case.f, around)
        self.height = float(np.abs(wave).max())
        modes = int(np.sum(circle.tail(circle.spectrum(wave)) > BULK))
        # Rough data have no last wavenumber. Begin with what the run itself could hold.
        self.wavenumber = min(2 * np.pi / span * max(modes, 4), np.pi / self.spacing)
        # A soliton of speed c has ‖u‖² = 8πc, and c is at most the data's depth.
        self.soliton = min(self.height, length(wave) ** 2 * span / len(wave) / (8 * np.pi))

    def reach(self, t: float) -> float:
        """How far anything that matters can travel. Radiation has the speed 2k."""
        return abs(t) * max(2 * self.wavenumber, self.soliton)

    def steps(self, t: float, wavenumber: float) -> int:
        """Enough for the stepper to be stable, as a rule, with waves up to this one."""
        return 6 + math.ceil(abs(t) * wavenumber * self.height / 2)
