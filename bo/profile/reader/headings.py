"""Which of the lines above the data hold the columns' headings."""

import re

from .. import names
from .cells import SEPARATORS, Cells, is_value, split
from .numbers import starts_as_number
from .text import COMMENT, Line, is_comment

MOST_ROWS = 3  # of headings: names, units, and a logger's row of statistics
MAX_SEARCHED_LINES = 1000  # lines at either end of a long preamble
MAX_HEADING_LINES = 5  # lines above the data that may describe the columns one by one
LONGEST_HEADING = 200  # characters of a heading that are kept

Heading = tuple[str, ...]  # a column's cell in each of those rows


def headings(
    above: list[Line], separator: str, widths: range, unheaded: int | None, wanted: set[str]
) -> tuple[list[Heading], int]:
    """Each column's heading, or none, and the number of the line that they begin on.

    They begin with the row that has most known or wanted names, or else the last two rows
    are taken. `unheaded` is a column that a row may leave out, as R does its row names.
    """
    known = names.PLACES | names.VALUES | wanted

    def score(cells: Cells) -> int:
        return sum(names.is_among(c, known) or names.is_time(c) for c in cells)

    def row(line: str) -> Cells | None:
        cells = _fitted(line, separator, widths, unheaded)
        if not cells or all(map(starts_as_number, filter(None, cells))):
            return None
        if re.search(r":$|= ?\d", cells[0]):  # a setting, such as Date: or t=0.5
            return None
        return cells if score(cells) or not any(map(is_value, cells)) else None

    lines = above[:MAX_SEARCHED_LINES] + above[MAX_SEARCHED_LINES:][-MAX_SEARCHED_LINES:]
    scores = [score(row(line) or []) for _, line in lines]
    if any(scores):
        first = max(range(len(lines)), key=lambda n: (scores[n], n))
        chosen = lines[first:] if len(lines) - first <= MOST_ROWS else [lines[first]]
        if not is_comment(chosen[0][1]):
            chosen = [line for line in chosen if not is_comment(line[1])]
    else:
        for number, line in lines[
            -MAX_HEADING_LINES:
        ]:  # time must be noticed, even if nothing else is
            if time := names.TIME_FIRST.match(line[:LONGEST_HEADING]):
                return [(time[1],), *[()] * (widths[-1] - 1)], number
        chosen = lines[-1:] if lines and is_comment(lines[-1][1]) else lines[-2:]
    rows = [(number, cells) for number, line in chosen if (cells := row(line))]
    if not rows:
        return [], 0
    return list(zip(*(cells for _, cells in rows), strict=True)), rows[0][0]


def _fitted(line: str, separator: str, widths: range, unheaded: int | None) -> Cells | None:
    """A cell for each column. A comment may have another separator than the data."""
    marks = separator + SEPARATORS * is_comment(line)
    line = line.lstrip("".join(COMMENT) + " ") if is_comment(line) else line
    ways = [split(line, mark) for mark in marks if mark != " "]
    if " " in marks:  # keep "x (m)" together, and "wave height" if wider gaps allow it
        words = re.sub(r" (?=[(\[])", "", " ".join(line.split()))
        ways += [split(words, " "), re.split(r"\s\s+|\t", line.strip())]
    for n, cells in enumerate(ways):
        if unheaded is not None and len(cells) == widths[-1] - 1 and cells[0]:
            cells.insert(unheaded, "")
        is_own = n == 0 and separator != " "
        if len(cells) == widths[-1] or (is_own and len(cells) >= widths[0]):
            padded = [c.strip()[:LONGEST_HEADING] for c in cells] + [""] * widths[-1]
            return padded[: widths[-1]]
    return None
