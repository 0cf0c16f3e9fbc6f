"""A rough run of the stepper, which shows what waves there are and where they go.

The causes of an error and the advice rest on it. The error itself does not.
"""

import math
from typing import NamedTuple

import numpy as np
from scipy.fft import next_fast_len

from .._internal.checks import Array
from ..exact import circle
from . import fourier
from .case import Case
from .scales import FLAT, MOST_SAMPLES, Scales, tapered

SOLITON_TAIL = 5  # a soliton of speed c has under 1 % of its norm above this many times c


class Sketch(NamedTuple):
    """Equally spaced values around a circle, which holds all the data that matter."""

    x: Array
    start: Array
    end: Array
    stretch: float  # the run's time over the sketch's, which stops early if it must


def sketch(case: Case, scales: Scales, budget: float) -> Sketch:
    wavenumber = max(2 * scales.wavenumber, SOLITON_TAIL * scales.soliton)
    for stretch in 1.5 ** np.arange(100):
        t, (a, b) = case.t / stretch, case.grid.interval
        if not case.periodic:
            reach = scales.reach(case.t)  # what is further from the window stays outside
            low, high = np.clip(scales.extent, a - reach, b + reach)
            half = ((high - low) / 2 + 1.5 * scales.reach(t)) / FLAT
            a, b = (low + high) / 2 - half, (low + high) / 2 + half
        modes = min(math.ceil(wavenumber * (b - a) / (2 * np.pi)) + 1, MOST_SAMPLES // 4)
        steps = 2 * scales.steps(t, wavenumber)
        if fourier.work(modes, steps) <= budget or steps <= 2 * scales.steps(0, 0) + 2:
            break
    count = next_fast_len(max(4 * modes, circle.FINE), real=True)
    x = np.linspace(a, b, count, endpoint=False)
    if case.f and not case.periodic:
        start = tapered(case.f, x)
    else:
        start = circle.values(circle.spectrum(case.samples), count)
    end = fourier.evolve(circle.spectrum(start)[:modes], b - a, t, steps)
    if not np.isfinite(end).all():
        return Sketch(x, start, start, stretch)
    return Sketch(x, start, circle.values(end, count), stretch)
