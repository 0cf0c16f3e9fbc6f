"""The time that `assess` takes, over what it is allowed, on runs that are hard to judge."""

from collections.abc import Callable
from functools import partial
from typing import Any

import numpy as np

import bo

from .timing import Row, collision, solve, timed

RUNS: dict[str, tuple[Callable[[Any], Any], bo.Grid, float]] = {
    "a soliton": (lambda x: -4 / (1 + x**2), bo.LineGrid(40, 1281), 5),
    "a deep hump": (lambda x: -12 / (1 + x**2), bo.LineGrid(20, 4097), 2),
    "a jump": (np.sin, bo.PeriodicGrid(20, 1025), 12),
    "a corner": (lambda x: -np.exp(-np.abs(x)), bo.LineGrid(20, 1025), 2),
    "a collision": (collision, bo.PeriodicGrid(30, 1025), 20),
    "a long time": (lambda x: -2 * np.exp(-(x**2)), bo.LineGrid(50, 257), 200),
    "a wide circle": (lambda x: -4 * np.exp(-(x**2)), bo.PeriodicGrid(800, 32769), 2),
    "a wide window": (lambda x: -4 * np.exp(-(x**2)), bo.LineGrid(200, 8001), 20),
    "a top hat": (lambda x: -2.0 * (np.abs(x) < 2), bo.LineGrid(20, 513), 2),
}


def time_taken() -> Row:
    ratios, details = [], []
    for name, (u0, grid, T) in RUNS.items():
        running, sol = timed(partial(solve, u0, grid, T))
        judging, verdict = timed(partial(bo.assess, u0, sol))
        ratios.append(judging / max(running, 2))
        doubt = ", uncertain" if verdict.uncertain else ""
        details.append(f"{name} {judging:.2f} s after {running:.1f} s{doubt}")
    work = "`assess` over the run or 2 s, at worst"
    return Row(work, max(ratios), "≤ 1", max(ratios) <= 1, "; ".join(details))
