"""What the benchmarks share."""

import time
from collections.abc import Callable
from functools import partial
from typing import Any, NamedTuple

import bo

from .baseline import Array

TURNS = 7
TIGHT_TOL = 1e-13
ROUND_OFF = 2e-10  # two tightly solved runs of these lengths are about this far apart
wave = partial(bo.exact.periodic_wave, t=0, c=0.25, L=15)  # the same again at t = 480
collision = partial(bo.exact.two_soliton, t=-10, c1=2, c2=1)
solve = partial(bo.solve, progress=False)


class Row(NamedTuple):
    work: str
    ratio: float
    target: str
    met: bool
    detail: str


def timed(work: Callable[[], Any], repeats: int = 1) -> tuple[float, Any]:
    """The mean seconds that `work` takes, and its result."""
    start = time.perf_counter()
    for _ in range(repeats):
        result = work()
    return (time.perf_counter() - start) / repeats, result


def distance(u: Array, tight: Array) -> float:
    """The relative ℓ² distance from the end of a tightly solved run."""
    return bo.E1(u, tight) / 100


def as_accurate(one: float, other: float) -> bool:
    """Whether one distance is less than twice the other, or than twice round-off."""
    return one < 2 * max(other, ROUND_OFF)
