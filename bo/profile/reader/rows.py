"""Read two columns of numbers from a text table, as people really save one."""

import math
from os import PathLike, fspath
from typing import Any

import numpy as np

from ..._internal.checks import Array
from .columns import choose, headings, numeric_columns
from .numbers import decimal_mark, is_number, to_float
from .text import Cells, Row, find_separator, read_lines, split


def read_columns(
    path: str | PathLike[str], columns: Any, decimal: str | None
) -> tuple[Array, Array]:
    """x and the values. A ValueError names the file, the line and the cause."""
    if decimal not in (None, ".", ","):
        raise ValueError(f"decimal must be '.' or ','; got {decimal!r}")
    name = fspath(path)
    try:
        return _read(read_lines(path), columns, decimal)
    except ValueError as error:
        raise ValueError(f"Cannot read {name}: {error}.") from None


def _read(lines: list[str], wanted: Any, decimal: str | None) -> tuple[Array, Array]:
    separator = find_separator(lines)
    if not (rows := split(lines, separator)):
        raise ValueError("it is empty")
    numeric, width, first = numeric_columns(rows)
    line, cells = rows[first]
    if len(numeric) < 2:
        raise ValueError(
            f"it has only one column of plain numbers; line {line} is "
            f"{lines[line - 1][:60]!r}. A profile needs x and a value on each row, with "
            "any units in the headings"
        )
    above = headings(lines[: line - 1], separator)
    if separator == "," and above and all(cell.strip("- ").isdigit() for cell in cells):
        _refuse_split_numbers(rows[first:], width, max(map(len, above)))
    chosen = choose(numeric, above, wanted)

    # A row next to the data that holds a number is a faulty row, not a heading or a note.
    while first and _holds_a_number(rows[first - 1][1], chosen, width):
        first -= 1
    while not any(map(is_number, rows[-1][1])) and len(rows[-1][1]) < width:
        rows.pop()
    rows = rows[first:]
    texts = ((n, cells[j]) for n, cells in rows for j in chosen if j < len(cells))
    decimal = decimal or decimal_mark(texts, separator)
    x, values = np.fromiter(
        (_pair(row, chosen, width, decimal) for row in rows), (float, 2)
    ).T

    if len(x) < 2:
        raise ValueError(f"line {line} is its only row of numbers. A profile needs two")
    order = np.argsort(x, kind="stable")
    if (repeats := np.flatnonzero(np.diff(x[order]) == 0)).size:
        i, j = order[repeats[0] : repeats[0] + 2]
        raise ValueError(f"line {rows[j][0]} repeats x = {x[i]:g} from line {rows[i][0]}")
    return x, values


def _refuse_split_numbers(rows: list[Row], width: int, headed: int) -> None:
    """Whole numbers under too few headings may be decimal commas, cut in two."""
    if width > headed and not any("." in cell for _, cells in rows for cell in cells):
        raise ValueError(
            f"line {rows[0][0]} has {width} whole numbers under {headed} heading(s), so "
            "its commas may be decimal marks. Give each of two columns a heading, or "
            "separate them by semicolons"
        )


def _holds_a_number(cells: Cells, chosen: list[int], width: int) -> bool:
    x, value = (j < len(cells) and is_number(cells[j]) for j in chosen)
    return x or (value and len(cells) == width)


def _pair(row: Row, chosen: list[int], width: int, decimal: str) -> list[float]:
    line, cells = row
    pair = []
    for j in chosen:
        if j >= len(cells) or not cells[j].strip():
            raise ValueError(f"line {line} has a gap: a value is missing in column {j}")
        number = to_float(cells[j], decimal)
        if number is None or not math.isfinite(number):
            mark = f" with the decimal mark {decimal!r}" if is_number(cells[j]) else ""
            raise ValueError(
                f"line {line} has {cells[j].strip()[:40]!r} in column {j}, which is not a "
                f"finite number{mark}"
            )
        pair.append(number)
    if len(cells) > width and is_number(cells[width]):
        raise ValueError(
            f"line {line} has {len(cells)} cells where the others have {width}"
        )
    return pair
