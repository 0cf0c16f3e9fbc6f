"""Which two columns of a table hold x and the values, and whether that is certain."""

from typing import Any, NamedTuple

import numpy as np

from .. import names
from ..stamps import is_stamp
from .cells import is_value
from .headings import Heading
from .numbers import is_missing, starts_as_number, to_float
from .text import escaped

MAX_LISTED_COLUMNS = 8  # the most columns that a message names


class Column(NamedTuple):
    j: int
    heading: Heading
    cells: list[str]  # a sample, which begins with the first rows

    def __str__(self) -> str:
        return f"{self.j} {escaped(self.title[:30])}".strip()

    @property
    def title(self) -> str:
        return " ".join(filter(None, self.heading))

    def is_named(self, accepted: set[str]) -> bool:
        return any(names.is_among(cell, accepted) for cell in self.heading)

    @property
    def is_full(self) -> bool:
        """Whether it is mostly numbers or timestamps."""
        return 2 * sum(map(is_value, self.cells)) >= len(self.cells)

    @property
    def has_numbers(self) -> bool:
        """Whether any cell is one, or was meant to be."""
        return any(starts_as_number(c) or is_missing(c) or is_stamp(c) for c in self.cells)

    @property
    def is_stamped(self) -> bool:
        return 2 * sum(map(is_stamp, self.cells)) >= len(self.cells)

    @property
    def is_time(self) -> bool:
        return self.is_stamped or (self.is_full and names.is_time(self.title))

    @property
    def runs_one_way(self) -> bool:
        """As a clock does, which seldom goes back. A wave does so half of the time."""
        steps = np.diff([to_float(c.replace(",", "."), ".") or 0 for c in self.cells])
        return bool(abs(np.sign(steps).sum()) >= np.count_nonzero(steps) / 2)

    @property
    def is_constant(self) -> bool:
        return len(set(self.cells)) == 1 and is_value(self.cells[0])


Table = list[Column]


def listed(columns: Table) -> str:
    more = (
        f" and {len(columns) - MAX_LISTED_COLUMNS} more"
        if len(columns) > MAX_LISTED_COLUMNS
        else ""
    )
    return ", ".join(map(str, columns[:MAX_LISTED_COLUMNS])) + more


def named(table: Table, wanted: Any) -> tuple[Column, Column]:
    """The two columns that the reader asked for."""
    chosen: Table = []
    for name in wanted:
        found = [c for c in table if c.j == name]
        if isinstance(name, str):  # the whole heading, or else without its unit
            key = name.strip().casefold()
            found = [c for c in table if name in c.heading]
            found = found or [c for c in table if key in map(str.casefold, c.heading)]
            found = found or [c for c in table if c.is_named({key})]
        if len(found) != 1 or found[0] in chosen or not found[0].has_numbers:
            raise ValueError(
                f"{name!r} does not name one further column of numbers. "
                f"Those are: {listed([c for c in table if c.has_numbers])}"
            )
        chosen += found
    return chosen[0], chosen[1]


def guessed(table: Table, has_index: bool, record: bool) -> tuple[Column, Column]:
    """The likeliest two. An index, in the first column, may be x or row numbers."""
    numeric = [c for c in table if c.has_numbers]
    full = [c for c in numeric if c.is_full and not c.is_stamped]
    if has_index and len(full) > 2 and not full[1].is_named(names.ETAS):
        full = full[1:]
    places = [c for c in numeric if c.is_named(names.PLACES)]
    values = [c for c in numeric if c.is_named(names.VALUES)]
    times = [c for c in numeric if c.is_time]
    times = [c for c in times if not c.is_constant] or times
    # Two columns of numbers beside timestamps may be x and the values, or two gauges.
    plain_pair = len(full) == 2 and not full[0].is_named(names.ETAS)

    if times and (record or not (places or plain_pair)):
        xs = times[:1]
        full = [c for c in full if not c.is_time]
    elif len(places) == 1:
        xs = places
    elif len(full) == 2:
        xs = full[:1] if plain_pair else full[1:]
    else:
        xs = full[:1] if has_index and len(full) > 2 and full[0].j == 0 else []
    others = [c for c in full if c not in xs]
    values = [c for c in values if c not in xs]
    if len(values) != 1:
        values = others
    if not xs or len(values) != 1:
        raise ValueError(
            f"it has {len(numeric)} columns of numbers: {listed(numeric)}. Say which are x "
            "and the values, by heading or by number, as in columns=(0, 1)"
        )
    return xs[0], values[0]


def alternatives(table: Table, x: Column, values: Column, numbered: bool) -> Table:
    """The other columns that the reader might have meant. Row numbers are none."""
    if (x.is_named(names.PLACES) or x.is_time) and values.is_named(names.ETAS):
        return []

    def is_alternative(c: Column) -> bool:
        if not any(c.cells):  # a heading with nothing under it
            return any(c.heading) and (c.j < values.j or c.is_named(names.VALUES))
        is_clock = c.is_time and x.is_time and c.runs_one_way
        return c.has_numbers and not (c.is_constant or (c.j == 0 and numbered) or is_clock)

    return [c for c in table if c.j not in (x.j, values.j) and is_alternative(c)]
