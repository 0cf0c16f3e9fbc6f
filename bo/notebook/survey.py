"""A first look at explore's data: what kind of wave they are, and where."""

from typing import Literal, NamedTuple

import numpy as np

from .._internal.checks import Array, largest
from ..exact.decaying import evaluate_or_nan
from ..exact.support import Function, support
from ..profile import Profile

# A wave is looked for at these distances from zero, which are 0.01 % apart.
DISTANCES = np.geomspace(1e-7, 1e9, 350_000)
SAMPLES = 2**16  # on the interval where it is found
FALLBACK = (-20.0, 20.0)  # the interval if it is not
TEST_LEVEL = 0.618  # of its range: a level that is unlikely to be special
CROSSINGS = 200  # a period may hold this many waves
# These are shares of the wave's height.
MIN_BODY_HEIGHT = 0.02  # what is lower is its tail
MAX_FAR_VARIATION = 1e-3  # data that vary less at the greatest distances have come to rest
# Measurements: a pulse ends this near zero, and a step's ends differ by more.
MAX_END_HEIGHT = 0.1
# Two levels, or values one period apart, are equal if they differ by less.
MAX_LEVEL_GAP = 1e-6
MIN_JUMP = 0.02  # a smaller jump does not show in an error of 1 %

Interval = tuple[float, float]


class Survey(NamedTuple):
    """`interval` holds a pulse's body, a step's front, or one period."""

    kind: Literal["pulse", "step", "periodic", "unknown"]
    interval: Interval
    level: float = 0.0  # at rest; for a step, midway between its two
    finite: Interval = (-np.inf, np.inf)  # beyond this the data end or overflow


def survey(u0: Function, also: Interval = FALLBACK) -> Survey:
    """Look for the wave on the whole line, and more closely on the interval `also`."""
    if isinstance(u0, Profile):
        return _measured(u0.x, u0.values)
    x = np.unique(np.concatenate((-DISTANCES, [0], DISTANCES, np.linspace(*also, SAMPLES))))
    u = evaluate_or_nan(u0, x)
    has_a_pole = np.isinf(u[abs(x) < 1]).any()
    x, u = x[np.isfinite(u)], u[np.isfinite(u)]  # not 0/0, nor an overflow far out
    if has_a_pole or not x.size or not (height := np.ptp(u)):
        return Survey("unknown", FALLBACK)
    ends = u[:1000], u[-1000:]
    if max(map(np.ptp, ends)) > MAX_FAR_VARIATION * height:
        half = _period(u0, x, u) / 2
        return Survey("periodic", (-half, half)) if half else Survey("unknown", FALLBACK)
    # A tail still falls out there, while a level, however low, stays as it is.
    left, right = (end.mean() if abs(end.mean()) > 100 * np.ptp(end) else 0 for end in ends)
    # Look again, since a narrow wave showed only its foot.
    near = np.linspace(*_body(x, u, left, right), SAMPLES)
    body = _body(near, np.nan_to_num(evaluate_or_nan(u0, near), nan=left), left, right)
    is_step = abs(left - right) > MAX_LEVEL_GAP * height
    return Survey("step" if is_step else "pulse", body, (left + right) / 2, (x[0], x[-1]))


def _measured(x: Array, values: Array) -> Survey:
    if largest(values[[0, -1]]) <= MAX_END_HEIGHT * largest(values):
        return Survey("pulse", _body(x, values, 0, 0))
    before, across, after = abs(np.diff(values[[-2, -1, 0, 1]]))
    if across > max(
        2 * np.ptp(values[:8]), 2 * np.ptp(values[-8:]), MAX_END_HEIGHT * np.ptp(values)
    ):
        ends = values[[0, -1]]  # they have come to rest, at different levels
        return Survey("step", _body(x, values, *ends), ends.mean(), (x[0], x[-1]))
    repeats_its_start = across <= min(before, after) / 4
    return Survey("periodic", (x[0], x[-1] if repeats_its_start else x[-1] + x[1] - x[0]))


def _body(x: Array, u: Array, left: float, right: float) -> Interval:
    body = x[support(u, MIN_BODY_HEIGHT * largest(u - left), (left, right))]
    return body[0], body[-1]


def _period(u0: Function, x: Array, u: Array) -> float:
    """The least distance between like crossings of a level that repeats u, or else zero."""
    from scipy.optimize import bisect  # slow to import

    def above(y: float) -> float:
        return float(evaluate_or_nan(u0, np.array([y]))[0] - level)

    level = u.min() + TEST_LEVEL * np.ptp(u)
    first = None
    for i in np.flatnonzero((u[:-1] < level) & (u[1:] >= level) & (x[:-1] > 0))[:CROSSINGS]:
        crossing = bisect(above, x[i], x[i + 1], xtol=1e-15 * x[i], disp=False)
        first = first or crossing
        period = float(crossing - first)
        probes = 5 * period * np.sin(np.arange(1.0, 65))  # spread irregularly
        change = evaluate_or_nan(u0, probes + period) - evaluate_or_nan(u0, probes)
        if period and largest(change) < MAX_LEVEL_GAP * np.ptp(u):
            return period
    return 0.0


def jump(u0: Function, interval: Interval, periodic: bool) -> float | None:
    """Where the data jump, if they do: a change that no closer look makes smaller."""
    x = np.linspace(*interval, SAMPLES)
    values = np.nan_to_num(evaluate_or_nan(u0, x))
    least = MIN_JUMP * np.ptp(values)
    if periodic and abs(values[-1] - values[0]) > least:
        return interval[1]
    for _ in range(2):
        i = abs(np.diff(values)).argmax()
        x = np.linspace(x[i], x[i + 1], 1024)
        values = np.nan_to_num(evaluate_or_nan(u0, x))
    return float(x[512]) if largest(np.diff(values)) > least else None
