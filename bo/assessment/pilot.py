"""A pilot run: a rough run of the stepper, to see what waves there are and where.

The causes of an error and the advice rest on it. The error itself does not.
"""

import math
from typing import NamedTuple

import numpy as np
from scipy.fft import next_fast_len

from .._internal.checks import Array
from ..exact import circle
from . import fourier
from .case import MOST_SAMPLES, TAPER_START, Case

SOLITON_TAIL = 5  # a soliton of speed c has under 1 % of its norm above this many times c


class Pilot(NamedTuple):
    """Equally spaced values around a circle, which holds all the data that matter."""

    x: Array
    start: Array
    end: Array
    stretch: float  # the run's time over the pilot's, which stops early if it must


def pilot_run(case: Case) -> Pilot:
    """It is shortened until it takes a tenth of the budget."""
    scales = case.scales
    budget = case.budget / 10
    wavenumber = max(2 * scales.cutoff, SOLITON_TAIL * scales.soliton_speed)
    for stretch in 1.5 ** np.arange(100):
        t = case.t / stretch
        a, b = case.grid.interval
        if not case.periodic:
            reach = scales.reach(case.t)  # what is further from the window stays outside
            low, high = np.clip(case.extent, a - reach, b + reach)
            half = ((high - low) / 2 + 1.5 * scales.reach(t)) / TAPER_START
            a, b = (low + high) / 2 - half, (low + high) / 2 + half
        modes = min(math.ceil(wavenumber * (b - a) / (2 * np.pi)) + 1, MOST_SAMPLES // 4)
        steps = 2 * scales.steps(t, wavenumber)
        if fourier.work(modes, steps) <= budget or steps <= 2 * scales.steps(0, 0) + 2:
            break
    count = next_fast_len(max(4 * modes, circle.MIN_SAMPLES), real=True)
    x = np.linspace(a, b, count, endpoint=False)
    data = circle.spectrum(case.on_a_circle(x))
    end = fourier.evolve(data[:modes], b - a, t, steps)
    end = end if np.isfinite(end).all() else data
    return Pilot(x, circle.values(data, count), circle.values(end, count), stretch)
