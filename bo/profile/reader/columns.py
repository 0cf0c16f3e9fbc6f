"""Which two columns of a table hold x and the values."""

import re
from collections import Counter
from typing import Any

from .numbers import is_number
from .text import COMMENT, Cells, Row, split

X_NAMES = {"x", "distance", "position"}
VALUE_NAMES = {"u", "u0", "v", "y", "eta", "eta0", "η", "value", "values"}
VALUE_NAMES |= {"displacement", "elevation", "height", "amplitude"}


def numeric_columns(rows: list[Row]) -> tuple[list[int], int, int]:
    """The columns that hold numbers, the usual number of cells, and the first such row."""
    sample = [cells for _, cells in rows[:: max(1, len(rows) // 500)]]
    found = [[j for j, cell in enumerate(cells) if is_number(cell)] for cells in sample]
    if not (filled := [len(cells) for cells, js in zip(sample, found, strict=True) if js]):
        line, cells = rows[-1]
        raise ValueError(f"it holds no numbers; line {line} has {cells[0][:40]!r}")
    pairs = [js for js in found if len(js) > 1]  # a title may hold a stray number
    counts = Counter(j for js in pairs or found for j in js)
    columns = sorted(j for j, count in counts.items() if 2 * count >= max(counts.values()))
    whole = (n for n, (_, cells) in enumerate(rows) if _all_numbers(cells, columns[:2]))
    if (first := next(whole, None)) is None:
        raise ValueError(
            f"no line has a number in both columns {columns[0]} and {columns[1]}"
        )
    return columns, Counter(filled).most_common(1)[0][0], first


def _all_numbers(cells: Cells, columns: list[int]) -> bool:
    return all(j < len(cells) and is_number(cells[j]) for j in columns)


def headings(lines: list[str], separator: str) -> list[Cells]:
    """The lines above the data that may be headings, comments included, nearest first."""
    bare = [line.lstrip("".join(COMMENT) + " ") for line in lines[-20:]]
    if separator == " ":  # keep "x (m)" together
        bare = [re.sub(r"\s+(?=[(\[])", "", line) for line in bare]
    return [cells for line in reversed(bare) for _, cells in split([line], separator)]


def _name(heading: str) -> str:
    """A heading without its unit: x (m), x [m], x / m and x_m are all x."""
    return re.split(r"\s*[(\[/,]|_c?k?m+$", heading.strip().casefold())[0]


def choose(numeric: list[int], above: list[Cells], wanted: Any) -> list[int]:
    """The columns that `wanted` names, or else the two that the table leaves."""
    above = [row for row in above if len(row) > max(numeric)]
    names = {j: [row[j].strip() for row in above] for j in numeric}
    listed = ", ".join(f"{j} {' '.join(names[j][::-1])}".strip() for j in numeric)

    def find(accepted: set[str]) -> list[int]:
        spelt = {
            j: {f(n) for n in names[j] for f in (_name, str.casefold)} for j in numeric
        }
        return [j for j in numeric if accepted & spelt[j]]

    if wanted is not None:
        if isinstance(wanted, str) or not hasattr(wanted, "__len__") or len(wanted) != 2:
            raise TypeError(f"columns must be two headings or numbers; got {wanted!r}")
        chosen = []
        for column in wanted:
            found = [j for j in numeric if j == column]
            if isinstance(column, str):
                found = find({column.strip().casefold()})
            if len(found) != 1 or found[0] in chosen:
                raise ValueError(
                    f"{column!r} does not name one further column of numbers. "
                    f"Those are: {listed}"
                )
            chosen += found
        return chosen

    # pandas and R save the row numbers in a first column with no heading.
    left = [j for j in numeric if j or len(numeric) < 3 or not above or any(names[j])]
    xs, values = find(X_NAMES), find(VALUE_NAMES)
    if len(left) == 2:
        return left[::-1] if xs == left[1:] else left
    if len(xs) == len(values) == 1 and xs != values:
        return xs + values
    raise ValueError(
        f"it has {len(numeric)} columns of numbers: {listed}. Say which are x and the "
        "values, by heading or by number, as in columns=(0, 1)"
    )
