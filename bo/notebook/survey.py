"""A first look at explore's data: where they are, and how high, steep and short."""

from dataclasses import dataclass
from typing import Literal

import numpy as np

from .._internal.checks import Array
from .._internal.warn import warn
from ..exact.decaying import Function, quietly
from ..profile import Profile

# A wave is looked for at these distances from zero, which are 0.01 % apart.
DISTANCES = np.geomspace(1e-7, 1e9, 350_000)
SAMPLES = 2**16  # on the interval where it is found
BODY = 0.02  # of its height: what is lower is its tail
FAINT = 1e-3  # of its height: what is left at the greatest distance counts as nothing
AT_REST = 0.1  # of its height: measurements that end this low are a pulse
CROSSED = 0.618  # of its range: a level that is unlikely to be special
CROSSINGS = 200  # a period may hold this many waves
SAME = 1e-6  # of its height: values one period apart differ by less
JUMP = 0.02  # of its height: a smaller jump does not show in an error of 1 %
FALLBACK = (-20.0, 20.0)

Kind = Literal["pulse", "periodic", "neither"]


@dataclass(frozen=True)
class Survey:
    """The data on an interval that holds a pulse's body, or one period."""

    kind: Kind
    x: Array
    wave: Array  # the data less their level at rest
    level: float

    @property
    def interval(self) -> tuple[float, float]:
        return self.x[0], self.x[-1]


def survey(u0: Function, within: tuple[float, float] | None = None) -> Survey:
    """Find the wave. One that is no pulse is looked at `within` the reader's interval."""
    kind, interval, level = _measured(u0) if isinstance(u0, Profile) else _found(u0, within)
    x = np.linspace(*(interval if kind == "pulse" else within or interval), SAMPLES)
    if kind == "neither" and not within:
        warn(
            "u0 is neither a pulse nor a wave that repeats, wherever it was tried. So the "
            f"interval [{x[0]:g}, {x[-1]:g}] is a guess: give your own as a and b."
        )
    if not np.isfinite(values := quietly(u0, x)).all():
        raise ValueError(f"u0 is not finite at x = {x[~np.isfinite(values)][0]:.4g}")
    level = level if kind == "pulse" else float(values[0] + np.mean(values - values[0]))
    return Survey(kind, x, values - level, level)


def _measured(profile: Profile) -> tuple[Kind, tuple[float, float], float]:
    x, values = profile.x, profile.values
    size = np.abs(values)
    if size[[0, -1]].max() <= AT_REST * size.max():
        return "pulse", _body(x, size), 0.0
    before, across, after = np.abs(np.diff(values[[-2, -1, 0, 1]]))
    repeats_its_start = across <= min(before, after) / 4
    return "periodic", (x[0], x[-1] if repeats_its_start else x[-1] + x[1] - x[0]), 0.0


def _found(
    u0: Function, within: tuple[float, float] | None
) -> tuple[Kind, tuple[float, float], float]:
    x = np.concatenate((-DISTANCES[::-1], [0], DISTANCES))
    x = np.union1d(x, np.linspace(*(within or FALLBACK), SAMPLES))
    values = quietly(u0, x)
    x, values = x[~np.isnan(values)], values[~np.isnan(values)]  # 0/0, or inf/inf far out
    if not x.size or np.isinf(values).any():
        return "neither", FALLBACK, 0.0
    if not (height := np.ptp(values)):
        return "neither", FALLBACK, 0.0
    ends = np.append(values[:1000], values[-1000:])
    if np.ptp(ends) > FAINT * height:
        period = _period(u0, x, values)
        return (
            ("periodic", (-period / 2, period / 2), 0.0)
            if period
            else ("neither", FALLBACK, 0.0)
        )
    level = ends.mean() if abs(ends.mean()) > FAINT * height else 0.0
    interval = _body(x, np.abs(values - level))
    x = np.linspace(*interval, SAMPLES)  # a narrow wave was seen only from its foot
    return "pulse", _body(x, np.nan_to_num(np.abs(quietly(u0, x) - level))), level


def _body(x: Array, size: Array) -> tuple[float, float]:
    high = np.flatnonzero(size >= BODY * size.max())
    return x[max(high[0] - 1, 0)], x[min(high[-1] + 1, len(x) - 1)]


def _period(u0: Function, x: Array, values: Array) -> float | None:
    """The least distance between two like crossings of a level that repeats the values."""
    from scipy.optimize import bisect  # slow to import

    level, height = values.min() + CROSSED * np.ptp(values), np.ptp(values)
    rises = np.flatnonzero((values[:-1] < level) & (values[1:] >= level) & (x[:-1] > 0))

    def above(y: float) -> float:
        return float(quietly(u0, np.array([y]))[0] - level)

    first = None
    for i in rises[:CROSSINGS]:
        crossing = bisect(above, x[i], x[i + 1], xtol=1e-15 * x[i], disp=False)
        first = first or crossing
        if period := float(crossing - first):
            probes = 5 * period * np.sin(np.arange(1.0, 65))  # spread irregularly
            if (
                np.abs(quietly(u0, probes + period) - quietly(u0, probes)).max()
                < SAME * height
            ):
                return period
    return None


def jump(u0: Function, interval: tuple[float, float], periodic: bool) -> float | None:
    """Where the data jump, if they do: a step that no closer look makes smaller."""
    x = np.linspace(*interval, SAMPLES)
    values = np.nan_to_num(quietly(u0, x))
    least = JUMP * np.ptp(values)
    if periodic and abs(values[-1] - values[0]) > least:
        return interval[1]
    for _ in range(2):
        i = np.abs(np.diff(values)).argmax()
        x = np.linspace(x[i], x[i + 1], 1024)
        values = np.nan_to_num(quietly(u0, x))
    return float(x[512]) if np.abs(np.diff(values)).max() > least else None
