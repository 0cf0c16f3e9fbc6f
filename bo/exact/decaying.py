"""Data on the whole line: a function that can be asked anywhere, and where it lives."""

from collections.abc import Callable
from functools import partial
from typing import Any, NamedTuple

import numpy as np

from .._internal.checks import Array, length
from .._internal.sampling import evaluate
from ..grids import Grid

Function = Callable[[Array], Array]
DECAYED = 1e-3  # of their height: all that data may have left, 10¹¹ windows away
OUTER = 0.02  # of ‖f‖² lies on either side of f's home, so that slow tails do not widen it


class Home(NamedTuple):
    """Where most of a function lives, and its L² norm, which may be zero."""

    middle: float
    width: float  # from the middle to either side
    size: float


class NoDecay(ValueError):
    """The data do not tend to zero at both ends of the line."""


def from_values(values: Array, grid: Grid) -> Function:
    """A spline of degree up to 7 through the values, and zero outside the window."""
    from scipy.interpolate import make_interp_spline  # slow to import

    a, b = grid.interval
    degree = min(7, grid.N - 1 - grid.N % 2)
    spline = make_interp_spline((grid.x - a) / grid.dx, values, degree)
    return lambda x: np.where((a <= x) & (x <= b), spline((x.clip(a, b) - a) / grid.dx), 0)


def from_function(f: Callable[[Any], Any], grid: Grid) -> Function:
    """f, with zero wherever it overflows on its way to zero. It must decay."""
    middle, distances = sum(grid.interval) / 2, grid.L * 2.0 ** np.arange(41)
    sides = [np.abs(quietly(f, middle + sign * distances)) for sign in (-1, 1)]
    sides = [side[~np.isnan(side)] for side in sides]
    top = np.nanmax(np.concatenate((*sides, np.abs(quietly(f, lookout(grid))))))
    if np.isinf(top) or any(side[-3:].max(initial=0) > DECAYED * top for side in sides):
        raise NoDecay(
            "u0 does not decay at both ends of the line. If it is an interpolant, give "
            "bo.Profile(x, values) instead, which is zero beyond the data."
        )
    return lambda x: np.nan_to_num(quietly(f, x), posinf=0, neginf=0)


def quietly(f: Callable[[Any], Any], x: Array) -> Array:
    """f at x, which may be infinite or NaN."""
    with np.errstate(all="ignore"):
        try:
            values = evaluate(f, x)
        except OverflowError:  # from the math module
            values = list(map(partial(_or_nan, f), x.tolist()))
    return np.asarray(values, dtype=float)


def _or_nan(f: Callable[[Any], Any], x: float) -> Any:
    try:
        return f(x)
    except OverflowError:
        return np.nan


def lookout(grid: Grid) -> Array:
    """Points that see data of any width near the window's middle, or near zero."""
    far = grid.L * np.geomspace(1e-9, 1e4, 1500)
    around = [c + sign * far for c in (0, sum(grid.interval) / 2) for sign in (-1, 1)]
    return np.unique(np.concatenate((*around, grid.x, np.linspace(*grid.interval, 8193))))


def locate(f: Function, grid: Grid) -> Home:
    """A guess, which is blind to a small part far away. What rests on it needs a test."""
    x = lookout(grid)
    for _ in range(3):  # each pass looks more closely at what the last one found
        weights = f(x) * np.sqrt(np.gradient(x))
        if not (size := length(weights)):
            return Home(0.0, grid.L, 0.0)
        low, high = np.searchsorted(np.cumsum((weights / size) ** 2), [OUTER, 1 - OUTER])
        left, right = x[max(low - 1, 0)], x[min(high + 1, len(x) - 1)]
        middle, width = (left + right) / 2, (right - left) / 2
        x = np.union1d(x, middle + width * np.tan(np.linspace(-1.57, 1.57, 4096)))
    return Home(float(middle), float(width), size)
