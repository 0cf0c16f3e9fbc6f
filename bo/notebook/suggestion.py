"""A first domain, grid and time for explore's data. `refinement` checks them."""

import math
import warnings
from typing import Any

import numpy as np

from .._internal.checks import length
from ..equation import PAPER, Equation
from ..exact import circle, soliton_speeds
from ..exact.decaying import Function
from ..grids import LineGrid, PeriodicGrid
from .problem import Problem
from .survey import Survey, survey

# Times are counted in `Scales.time`, in which the wave steepens or disperses.
SHORTEST, BREAKING, USUAL, LONGEST = 0.7, 0.9, 5, 30  # steep data break at 1
NEVER = 1000  # a soliton that takes longer to form is not waited for
FORMED = 4  # a soliton has formed when it has gone this many of its half-widths
# Data that steepen this much faster than they disperse make solitons at once, and such
# narrow ones that a shorter run is chosen.
STEEP = 20
BROKEN = 2  # by this time their first solitons stand apart
RIPPLES = 3.5  # times the typical wavenumber: shorter ones hold under 1 % of a smooth wave
POINTS_PER_RADIAN = 8  # of the typical wave, for a first run
FEWEST, FOR_A_JUMP = 257, 4097  # points; data that jump get no second run


class Scales:
    """The wave's height, typical wavenumber and time, in the paper's units."""

    def __init__(self, seen: Survey, equation: Equation) -> None:
        wave = abs(equation.alpha / equation.beta) * seen.wave
        slope = np.diff(wave) / np.diff(seen.x)
        span = np.ptp(seen.x)
        sudden = np.abs(np.diff(wave)) > np.ptp(wave) / 4
        slope[sudden] = 0  # a jump has no scale of its own, so the interval gives one
        least = (2 * np.pi if sudden.any() else 1) / span
        self.height = float(np.abs(wave).max()) or abs(seen.level)
        self.wavenumber = max(length(slope) / (length(wave) or 1), least)
        self.steepening = max(np.abs(slope).max(), self.height * least)
        self.steepness = self.steepening / self.wavenumber**2 or 1
        self.time = 1 / max(self.steepening, self.wavenumber**2)
        # A packet of short waves is as wide as its band of wavenumbers is narrow.
        power = np.abs(circle.spectrum(wave / (self.height or 1))) ** 2
        k = 2 * np.pi / span * np.arange(len(power))
        band = math.sqrt(np.cov(k, aweights=power, ddof=0)) if power.any() else math.inf
        self.crossing = 1 / (self.wavenumber * max(band, least))  # the time to move off


def suggest(u0: Function, equation: Equation = PAPER, **given: Any) -> Problem:
    """A problem for these data. What is not given is chosen from their scales.

    `given` may hold domain, L, a, b, N and T. A pulse on the level zero gets the line.
    """
    a, b, L = (given.get(name) for name in ("a", "b", "L"))
    within = (a, b) if a is not None and b is not None and a < b else None
    seen = survey(u0, within or ((-L, L) if L and L > 0 else None))
    scales, unit = Scales(seen, equation), abs(equation.beta)
    on_the_line = seen.kind == "pulse" and not seen.level
    forms = _time_to_form(u0, seen, scales, equation) if on_the_line else 0.0
    usual = min(BREAKING + 3 * STEEP / scales.steepness, USUAL)
    moves = scales.crossing if seen.kind == "pulse" and scales.steepness < 1 else 0.0
    time = min(max(forms, moves, usual * scales.time), LONGEST * scales.time)
    T = rounded(time / unit) if given.get("T") is None else given["T"]

    left, right = seen.interval
    if seen.kind == "pulse":  # room for the solitons and the ripples
        reach = abs(T) * unit * max(scales.height, 2 * RIPPLES * scales.wavenumber)
        half = rounded(0.6 * (right - left) + reach + 2 / scales.wavenumber)
        middle = round((left + right) / 2, 2 - math.floor(math.log10(half)))
        left, right = middle - half, middle + half
    kind = LineGrid if on_the_line else PeriodicGrid
    problem = Problem(
        u0,
        kind.between(left, right, FEWEST),
        T,
        equation,
        earliest=rounded(SHORTEST * scales.time / unit),
        breaks=rounded(BROKEN * scales.time / unit) if scales.steepness > STEEP else None,
        forms=rounded(forms / unit) if forms > time else None,
    ).changed(**given)
    cells = 2 * problem.grid.L * POINTS_PER_RADIAN * scales.wavenumber
    cells = max(cells, FEWEST if problem.jump is None else FOR_A_JUMP)
    return problem.refined(problem.grid.interval, 2 * problem.grid.L / cells)


def _time_to_form(u0: Function, seen: Survey, scales: Scales, equation: Equation) -> float:
    """In the paper's units, for the fastest soliton. It is zero if there is none."""
    if scales.steepness > STEEP:
        return 0.0
    unit, grid = abs(equation.beta), LineGrid.between(*seen.interval, FEWEST)
    slowest = unit * math.sqrt(FORMED / (NEVER * scales.time))
    with warnings.catch_warnings(action="ignore"):  # the forecast will say them
        speeds = soliton_speeds(u0, grid, slowest=slowest, equation=equation)
    return FORMED * (unit / (speeds[0] - equation.c)) ** 2 if len(speeds) else 0.0


def rounded(value: float) -> float:
    return float(f"{value:.2g}")
