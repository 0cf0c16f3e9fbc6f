"""Timestamps, as seconds."""

import re
import sys
from collections.abc import Iterable
from contextlib import suppress
from datetime import datetime, timedelta
from typing import Any

import numpy as np

from .._internal.checks import Array, largest

STAMP = re.compile(
    r"""(?P<date> \d{1,4}[-/.]\d\d?[-/.]\d{1,4} | \d\d?[-\ ][a-z]{3,9}[-\ ]\d{2,4}
                | [a-z]{3,9}\ \d\d?,?\ \d{4} | (?P<days>\d{1,6})\ days? )?
        (?: (?(date)[T_,\ ]{1,3}) (?P<hour>\d\d?) : (?P<minute>[0-5]\d)
            (?: : (?P<second>[0-6]\d(?:[.,]\d+)?)
              | (?(date)|(?!)) )  # with no date, 12:30 might be minutes and seconds
            \ ?(?P<half>[ap]m)?
            \ ?(?: Z | UTC | GMT | (?P<zone>[+-]\d\d):?(?P<more>\d\d)? )?
        )?""",
    re.VERBOSE | re.IGNORECASE,
)
COMPACT_STAMP = re.compile(
    r"((?:19|20)\d\d)([01]\d)([0-3]\d)T?([0-2]\d)([0-5]\d)([0-5]\d)?(Z?)"
)
DAY = 86400.0
DATES = ["", "%Y %m %d", "%d %m %Y", "%m %d %Y", "%y %m %d", "%d %m %y", "%m %d %y"]
DATES += ["%d %b %Y", "%d %b %y", "%d %B %Y", "%b %d %Y", "%B %d %Y"]


def _parts(text: str) -> re.Match[str] | None:
    text = text.strip()
    if compact := COMPACT_STAMP.fullmatch(text):
        text = "{}-{}-{}T{}:{}:{}".format(*compact.groups("00"))
    return STAMP.fullmatch(text) if text else None


def is_stamp(text: str) -> bool:
    """Whether the text is a date, a time of day with seconds, or a date and a time."""
    return _parts(text) is not None


def are_one_stamp(date: str, time: str) -> bool:
    return ":" in time and bool(date.strip()) and is_stamp(f"{date} {time}")


def from_text(texts: Iterable[str]) -> Array:
    """Seconds from the first day. Every reading of the dates must give the same."""
    dates = []
    clock = []
    for text in texts:
        if not (part := _parts(text)):
            raise ValueError(f"{text[:40]!r} is no timestamp like 2020-06-01T12:30:00")
        hour, minute = int(part["hour"] or 0), int(part["minute"] or 0)
        if part["half"]:
            hour = hour % 12 + (12 if part["half"].lower() == "pm" else 0)
        if zone := part["zone"]:
            hour, minute = hour - int(zone), minute - int(zone[0] + (part["more"] or "0"))
        second = float((part["second"] or "0").replace(",", "."))
        dates.append("" if part["days"] else sys.intern(part["date"] or ""))
        clock.append(DAY * int(part["days"] or 0) + 3600 * hour + 60 * minute + second)

    distinct = list(dict.fromkeys(dates))
    readings = set()
    for form in DATES:
        with suppress(ValueError):
            days = [datetime.strptime(re.sub(r"\W+", " ", d), form) for d in distinct]
            readings.add(tuple((day - days[0]).days for day in days))
    if len(readings) != 1:
        how = "do not tell the day from the month" if readings else "are not all real dates"
        raise ValueError(
            f"the dates from {distinct[0]!r} to {distinct[-1]!r} {how}. Write them like "
            "2020-06-01"
        )
    elapsed = dict(zip(distinct, readings.pop(), strict=True))
    seconds: Array = DAY * np.array([elapsed[date] for date in dates]) + clock
    return seconds if part and part["date"] else _across_midnight(seconds)


def _across_midnight(clock: Array) -> Array:
    """Times of day in sequence, if they run forwards or in steps of an hour at most."""
    unwrapped = np.unwrap(clock, period=DAY)
    steps = np.diff(unwrapped)
    if (steps >= 0).all() or (abs(steps) <= 3600).all():
        return unwrapped
    if (np.diff(clock) < 0).any() and largest(np.diff(clock)) >= 11 * 3600:
        raise ValueError("the times may pass midnight, or lack AM and PM. Add their dates")
    return clock


def seconds(times: Any) -> Array | None:
    """Seconds from some moment, or None if these are no timestamps or durations."""
    if getattr(getattr(times, "dtype", None), "kind", "O") not in "MmOU":
        return None
    given = np.asarray(times, dtype=object if isinstance(times, list | tuple) else None)
    if given.size and isinstance(given.flat[0], np.datetime64 | np.timedelta64):
        given = np.asarray(times)
    if given.ndim != 1 or not given.size:
        return None
    if given.dtype.kind in "Mm":
        earliest = np.sort(given)[0]  # NaT sorts last
        return np.asarray((given - earliest) / np.timedelta64(1, "s"))
    if all(isinstance(t, datetime | timedelta) for t in given):
        return np.array([(t - given[0]).total_seconds() for t in given])
    if isinstance(given[0], str) and is_stamp(given[0]):
        return from_text(map(str, given))
    return None
