"""Checks that measurements are one curve in space. None knows how they were read."""

import numpy as np

from .._internal import checks
from .._internal.checks import Array, largest
from . import names
from .reading import Reading

MAX_BACK_STEP = 0.5  # of the usual step: a shorter one backwards is a slip of the hand
# Shuffled x turn round at two points in three, and curves far more rarely.
MIN_TURNING_SHARE = 0.45
# Marks for a missing value: 9.9, 99, 99.99, 999 and so on, of either sign.
NINES = [float(f"{'9' * n}e-{e}") for n in range(2, 10) for e in range(n)]
# A value is suspect if the steps to it are this many times any other. A real peak gets to
# thirty only if it is far narrower than the spacing.
NINES_STAND_OUT = 2
ANY_STANDS_OUT = 30
CODES = 88  # other marks are at least this large, and several may hide one another
# Repeats that are this share of the values' range apart get a warning, or are refused.
REPEAT_WARNING_GAP, MAX_REPEAT_GAP = 0.05, 0.25


def places(reading: Reading, speed: float | None) -> Array:
    """x, which for a record in time is -speed (t - earliest t)."""
    heading = f"{reading.heading[:40]!r}"
    if speed is not None:
        if not (speed := checks.real("speed", speed)):
            raise ValueError("speed must not be zero")
        if not reading.stamped and names.bare(reading.heading) in names.PLACES:
            reading.warn(f"{heading} is taken for time. If it is a place, give no speed")
        if not reading.stamped and _is_clock(reading.x):
            reading.warn(
                "the times skip at each hundred, as a clock or a date in digits does. "
                "If they are such, write them like 12:30:00 or 2020-06-01"
            )
        x: Array = speed * (reading.x.min() - reading.x) + 0.0  # and not -0.0
        return x
    way_out = "For a record at one place, give the wave's speed, as in speed=0.6"
    if reading.stamped:
        raise reading.error(f"x would be timestamps. {way_out}, per second")
    if names.is_time(reading.heading):
        reading.warn(f"{heading} is time, and taking it for x mirrors the wave. {way_out}")
    return reading.x


def _is_clock(t: Array) -> bool:
    """Whether whole numbers go from 115950 to 120000, or from 20200131 to 20200201."""
    steps = abs(np.diff(t))
    carries = np.diff(t // 100) != 0
    if (t % 1).any() or (t % 100 >= 60).any() or carries.all() or not carries.any():
        return False
    return bool(steps[carries].min() >= 40 + np.median(steps[~carries]))


def size_line(reading: Reading) -> None:
    """Fortran programs often begin a file with its number of rows."""
    x = reading.x
    steps = np.diff(x[:3])
    if len(x) > 3 and x[0] == len(x) - 1 and not 0.5 < steps[0] / (steps[1] or 1) < 2:
        reading.warn(
            f"{reading.where(0)} is taken for a point, but {x[0]:g} is also the number of "
            "rows after it. If it only counts them, begin it with #"
        )


def order(reading: Reading) -> None:
    """A file's x should run one way, unless its rows are plainly shuffled."""
    x = reading.x
    values = reading.values
    steps = np.diff(x)
    moves = np.flatnonzero(abs(steps) > MAX_BACK_STEP * np.median(abs(steps)))
    turns = moves[1:][np.diff(np.sign(steps[moves])) != 0]
    if not turns.size:
        return
    when_sorted, as_given = abs(np.diff([values[x.argsort()], values])).sum(axis=1)
    is_place = names.bare(reading.heading) in names.PLACES
    if len(turns) > MIN_TURNING_SHARE * (len(x) - 2) and (
        is_place or when_sorted < as_given / 2
    ):
        return
    reading.warn(
        f"x turns back at {reading.where(turns[0] + 1)}, and the points are sorted "
        f"({reading.columns}). If x is another column, give columns=(x, values). If these "
        "are several curves, save each alone. If 1.250 is over a thousand, give decimal=','"
    )


def fill_values(reading: Reading) -> None:
    """Warn of a value that stands out as -999 does."""
    ascending = reading.x.argsort(kind="stable")
    x, values = reading.x[ascending], reading.values[ascending]
    for column, suspect, factor in (
        (x, np.isin(abs(x), NINES), ANY_STANDS_OUT),
        (values, np.isin(abs(values), NINES), NINES_STAND_OUT),
        (values, abs(values) >= CODES, ANY_STANDS_OUT),
        (values, values == values.min(), ANY_STANDS_OUT),
        (values, values == values.max(), ANY_STANDS_OUT),
    ):
        jumps = abs(np.diff(column)) * np.diff(suspect)  # to and from the suspects
        usual = largest(np.diff(column[~suspect]))
        edge = jumps.argmax()
        if 0 < factor * usual < jumps[edge]:
            i = edge if suspect[edge] else edge + 1
            reading.warn(
                f"{column[i]:g} at {reading.where(ascending[i])} is far from its "
                "neighbours. If it marks a missing value, remove each row that has it"
            )
            return


def merged(reading: Reading, x: Array) -> tuple[Array, Array]:
    """Ascending x and their values, with the mean wherever an x is repeated."""
    distinct, first, group = np.unique(x, return_index=True, return_inverse=True)
    gaps = abs(reading.values - reading.values[first][group])
    i = int(gaps.argmax())
    span = np.ptp(reading.values)
    j = first[group[i]]
    at = "the time" if reading.stamped else f"x = {reading.x[i]:g}"
    repeat = f"{reading.where(i)} repeats {at} from {reading.where(j)}"
    if reading.lines is None:
        repeat = f"{at} is repeated, at indices {j} and {i}"
    repeat += f", with a value that differs by {gaps[i]:.3g}"
    if gaps[i] > MAX_REPEAT_GAP * span or len(distinct) < 2:
        raise reading.error(f"{repeat}. A profile is one curve, with one value at each x")
    if gaps[i] > REPEAT_WARNING_GAP * span:
        reading.warn(f"{repeat}. The mean is taken. If these are two curves, keep one")
    return distinct, np.bincount(group, reading.values) / np.bincount(group)
