"""A first look at a file: its separator, where its numbers begin, and its columns."""

from collections import Counter
from collections.abc import Iterator
from itertools import islice

from ..stamps import are_one_stamp, is_stamp
from .cells import Cells, cell, find_separator, is_row, is_value, split
from .columns import Column
from .headings import Heading, headings
from .numbers import is_number, to_float
from .text import Line, Text, is_comment

HEAD = 12  # the first rows, which show whether a column counts them


class Layout:
    """What the rows have in common. `warnings` gathers one of each kind."""

    def __init__(self, text: Text, wanted: set[str]) -> None:
        self.text = text
        sample = text.sample()
        self.warnings: dict[str, str] = {}
        self.separator = find_separator(sample)
        rows = {line: cells for line in sample if is_row(cells := self.split(line))}
        if not rows:
            raise ValueError(self._why_no_rows())
        # The usual number of cells, a line that has them, and the columns of values.
        self.width = Counter(map(len, rows.values())).most_common(1)[0][0]
        usual = [line for line, cells in rows.items() if len(cells) == self.width]
        self.whole = usual[len(usual) // 2]  # the first may be a title
        counts = Counter(j for r in rows.values() for j, c in enumerate(r) if is_value(c))
        most = max(counts.values())
        self.full = sorted(j for j in counts if 2 * counts[j] >= most)

        self.above, self.first = self._top()  # the lines above the first row, and its line
        head = [cells for *_, cells in islice(self.rows(self.first), HEAD)]
        self.widest = max(self.width, len(head[0]))  # curves side by side may end early
        numbers = [str(n) for n in range(len(head) + 1)]
        self.counts_rows = [cell(cells, 0) for cells in head] in (numbers[:-1], numbers[1:])
        found, self.headed = self._headings(head[0], wanted)  # and the line of the headings
        if not found and _are_default_headings(head):
            found = list(zip(head[0]))
            self.first += 1
            head = head[1:]
            self.warnings["headings"] = (
                f"line {self.first - 1} is taken for pandas' headings 0 and 1, since it is "
                "out of line with the points. If it is a point, put headings above it"
            )
        self.has_index = bool(found) and not any(found[0])  # as pandas and R save one
        sampled = [*head, *(cells for cells in rows.values() if len(cells) >= self.width)]
        self.table = [
            Column(j, found[j] if found else (), [cell(cells, j) for cells in sampled])
            for j in range(self.widest)
        ]

    def split(self, line: str) -> Cells:
        return split(line, self.separator)

    def rows(self, first: int) -> Iterator[tuple[int, str, Cells]]:
        """The number, the text and the cells of each line from this one on."""
        for number, line in self.text:
            if number >= first and not is_comment(line):
                yield number, line, split(line, self.separator)

    def _why_no_rows(self) -> str:
        why = "it is empty"
        for number, line, cells in self.rows(1):
            shown = f"line {number} is {line[:60]!r}"
            if any(map(is_number, cells)):
                times = ", and times like 12:30:00 or in seconds" if ":" in line else ""
                return (
                    f"it has only one column of plain numbers; {shown}. A profile needs x "
                    f"and a value on each row, with any units in the headings{times}"
                )
            why = f"it holds no numbers; {shown}"
        return why

    def _top(self) -> tuple[list[Line], int]:
        """The first row has numbers where the others do, and timestamps where they do."""
        usual = self.split(self.whole)
        two = self.full[:2]
        above: list[Line] = []
        tests = {j: is_stamp if is_stamp(cell(usual, j)) else is_number for j in two}
        for number, line in self.text:
            cells = [] if is_comment(line) else self.split(line)
            if all(test(cell(cells, j)) for j, test in tests.items()):
                return above, number
            above.append((number, line))
        raise ValueError(f"no line has a number in both of the columns {two}")

    def _headings(self, first: Cells, wanted: set[str]) -> tuple[list[Heading], int]:
        numbered = ["", *map(str, range(self.widest - 1))]  # pandas' default, with an index
        if len(self.above) == 1 and self.split(self.above[0][1]) == numbered:
            return list(zip(numbered)), self.above[-1][0]
        # The time of day after a date may have no heading of its own, nor the rows' names.
        clocks = [j for j in range(1, len(first)) if are_one_stamp(first[j - 1], first[j])]
        named = self.counts_rows or self.whole.startswith('"') or 0 not in self.full
        unheaded = clocks[0] if clocks else 0 if named else None
        widths = range(max(self.full[-1], 2), self.widest + 1)
        return headings(self.above, self.separator, widths, unheaded, wanted)


def _are_default_headings(head: list[Cells]) -> bool:
    """Whether the first row is 0, 1, …, and bends the curve far more than the next do."""
    if len(head) < 4 or head[0] != [str(j) for j in range(len(head[0]))]:
        return False
    for j in (0, 1):
        a, b, c, d = (to_float(cell(r, j).replace(",", "."), ".") or 0 for r in head[:4])
        if abs(a - 2 * b + c) > 3 * abs(b - 2 * c + d) + abs(c - b) / 2:
            return True
    return False
