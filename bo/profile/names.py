"""What a column's heading says that it holds."""

import re

PLACES = {"x", "distance", "position"}
ETAS = {"eta", "eta0", "η", "u0"}  # these mean the wave itself, whatever else is in a file
VALUES = ETAS | {"u", "v", "y", "value", "values"}
VALUES |= {"displacement", "elevation", "height", "amplitude"}
TIMES = {"t", "date", "elapsed", "epoch", "utc", "zeit", "temps", "tiempo", "tid", "tijd"}
TIME_UNITS = {"ms", "sec", "secs", "second", "seconds", "min", "minute", "minutes"}
TIME_UNITS |= {"hr", "hrs", "hour", "hours", "day", "days"}
SHORT_TIME_UNITS = {"s", "h"}  # as a whole heading, these may be an arc length or a height


def bare(heading: str) -> str:
    """A heading without its unit: x (m), x [m], x / m and x_m are all x."""
    return re.split(r"[(\[/,]|_[cmk]?m$", heading.casefold())[0].strip()


def is_time(heading: str) -> bool:
    """Whether it begins with a word for time, or ends with a unit of time."""
    words = re.findall(r"[^\W_]+", heading.casefold())
    if not words or words[0] in PLACES | VALUES or re.search(r"m ?/ ?[sh]", heading):
        return False
    named = words[0] in TIMES | TIME_UNITS or "time" in bare(heading)
    return named or (len(words) > 1 and words[-1] in TIME_UNITS | SHORT_TIME_UNITS)
