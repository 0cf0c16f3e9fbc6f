"""The times of a run, checked, with allowance for the round-off that they come with."""

import math
from typing import Any

import numpy as np

from . import checks
from .checks import Array

ROUND_OFF = 1e-14  # times this close, relatively, count as one


def precision(*values: Any) -> float:
    """The relative round-off of the least precise of these: float32 has far more."""
    types = [np.asarray(value).dtype for value in values]
    return max([ROUND_OFF] + [float(np.finfo(t).eps) for t in types if t.kind == "f"])


class Schedule:
    """`kept` are the times to keep, and `stops` the times to land on: those and T."""

    def __init__(self, t0: float, T: float, t_eval: Any, dt: float | None) -> None:
        self.start, end = checks.real("t0", t0), checks.real("T", T)
        if end < self.start:
            raise ValueError(
                f"T must not be before t0 = {t0}; got {T}. To run backwards, mirror the "
                "data with u[::-1], run forwards for as long, and mirror the result: the "
                "equation is unchanged by (x, t) → (-x, -t)."
            )
        times = checks.vector("t_eval", [self.start, end] if t_eval is None else t_eval)
        if (falls := np.flatnonzero(np.diff(times) < 0)).size:
            a, b = times[falls[0] : falls[0] + 2]
            raise ValueError(f"t_eval must be sorted; got {a} before {b}")

        self.time_error, self.step_error = precision(t0, T, t_eval), precision(dt)
        # Times that were summed up have gathered the round-off of each term.
        slack = len(times) * self.time_error * max(abs(self.start), abs(end))
        slack = min(slack, 1e-3 * (end - self.start))
        if times[0] < self.start - slack or times[-1] > end + slack:
            raise ValueError(
                f"t_eval must lie in [{t0}, T = {T}]; got {times[0]} to {times[-1]}"
            )
        self.kept: Array = times
        self.stops: list[float] = times.tolist()
        if times[-1] < end - slack:
            self.stops.append(end)

    def count(self, t: float, stop: float, dt: float) -> int:
        """The fewest equal steps from t to `stop` that are no longer than dt."""
        slack = max(self.time_error * max(abs(t), abs(stop)), self.step_error * (stop - t))
        return max(1, math.ceil((stop - t - min(slack, dt / 2)) / dt))
