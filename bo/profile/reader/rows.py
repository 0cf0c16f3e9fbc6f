"""Read two columns of numbers from a text table, as people really save one."""

import math
from array import array
from os import PathLike, fsdecode
from typing import Any

import numpy as np

from .. import names, stamps, validation
from ..reading import Reading
from . import columns
from .columns import Column
from .layout import Layout
from .numbers import decimal_mark, is_number, to_float
from .pairs import Pairs
from .text import Text, escaped


def read_columns(
    path: str | PathLike[str], wanted: Any, decimal: str | None, record: bool
) -> Reading:
    """The measurements. An error names the file, the line and the cause."""
    if decimal not in (None, ".", ","):
        raise ValueError(f"decimal must be '.' or ','; got {decimal!r}")
    if wanted is not None and np.shape(wanted) != (2,):
        raise TypeError(f"columns must be two headings or numbers; got {wanted!r}")
    name = escaped(fsdecode(path))
    asked = [] if wanted is None else [w for w in wanted if isinstance(w, str)]
    try:
        layout = Layout(Text(path), {w.strip().casefold() for w in asked})
        _refuse_split_numbers(layout)
        x, values = _choose(layout, wanted, record)
        reading = _read(Pairs(layout, x, values), decimal, record)
    except ValueError as error:
        raise ValueError(f"Cannot read {name}: {error}.") from None
    reading.file = name
    for warning in layout.warnings.values():
        reading.warn(warning)
    validation.size_line(reading)
    validation.order(reading)
    return reading


def _refuse_split_numbers(layout: Layout) -> None:
    """Whole numbers under too few headings may be decimal commas, cut in two."""
    whole = all(c.strip("- ").isdigit() for column in layout.table for c in column.cells)
    if layout.separator == "," and layout.above and whole and not layout.has_index:
        headed = max(len(layout.split(line)) for _, line in layout.above)
        if headed < layout.width:
            raise ValueError(
                f"line {layout.first} has {layout.width} whole numbers under {headed} "
                "heading(s), so its commas may be decimal marks. Give each of two columns "
                "a heading, or separate them by semicolons"
            )


def _choose(layout: Layout, wanted: Any, record: bool) -> tuple[Column, Column]:
    if wanted is not None:
        return columns.named(layout.table, wanted)
    x, values = columns.guessed(layout.table, layout.has_index, record)
    numbered = layout.counts_rows or (layout.has_index and x.is_named(names.PLACES))
    if others := columns.alternatives(layout.table, x, values, numbered):
        as_record = ", and speed= for a record" if any(c.is_time for c in others) else ""
        layout.warnings["columns"] = (
            f"x is taken from column {x} and the values from column {values}, but there is "
            f"also {columns.listed(others)}. To confirm or change that, give "
            f"columns=({x.j}, {values.j}) or another two{as_record}"
        )
    elif x.j == 0 and layout.counts_rows and layout.has_index:
        layout.warnings["columns"] = (
            "x is taken from column 0, which looks like row numbers. If they are places, "
            f"give columns=(0, {values.j})"
        )
    return x, values


def _read(pairs: Pairs, decimal: str | None, record: bool) -> Reading:
    x = pairs.x
    values = pairs.values
    stamped = pairs.stamped
    if decimal is None:
        first_number = 1 if stamped else 0
        cells = ((line, text) for line, *pair in pairs for text in pair[first_number:])
        decimal = decimal_mark(cells, pairs.layout.separator)
    lines = array("d")
    places = array("d")
    heights = array("d")
    times = []
    for line, at, value in pairs:
        lines.append(line)
        if not stamped:
            places.append(_number(at, decimal, line, x))
        elif stamps.is_stamp(at):
            times.append(at)
        else:
            raise _fault(at, line, x, "a timestamp")
        heights.append(_number(value, decimal, line, values))
    if len(lines) < 2:
        first = pairs.layout.first
        raise ValueError(f"line {first} is its only row of numbers. A profile needs two")
    name = "t" if record else "x"
    return Reading(
        stamps.from_text(times) if stamped else np.array(places),
        np.array(heights),
        x.title,
        stamped,
        lines=np.array(lines),
        columns=f"{name} is column {x}, and the values are column {values}",
    )


def _number(text: str, decimal: str, line: int, column: Column) -> float:
    number = to_float(text, decimal)
    if number is None or not math.isfinite(number):
        mark = f" with the decimal mark {decimal!r}" if is_number(text) else ""
        raise _fault(text, line, column, f"a finite number{mark}")
    return number


def _fault(text: str, line: int, column: Column, due: str) -> ValueError:
    found = f"{text[:40]!r} in column {column}, which is not {due}"
    gap = f"a gap: a value is missing in column {column}"
    return ValueError(
        f"line {line} has {found if text else gap}. Mend the row, or begin it with # to "
        "leave it out"
    )
