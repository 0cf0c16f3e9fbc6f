"""From a line to its cells."""

import csv
import re
from contextlib import suppress

from ..stamps import is_stamp
from .numbers import is_missing, is_number, starts_as_number

SEPARATORS = ";|\t, "  # the earlier, the less likely to be on a line for another reason
REMARK = re.compile(r"\s(?:[#%!]|//)(?!N/A).+")
RUN_ON = re.compile(r"(?<=\d)-(?=\d*\.\d)")  # Fortran's 1.000-2.000
MIN_ROW_SHARE = 0.6  # spaces also cut titles into rows, and must not win by that
LINE_START = 2000  # the characters of a line that are enough to tell its separator

Cells = list[str]


def split(line: str, separator: str) -> Cells:
    """The cells, empty ones included. The separator " " stands for any white space."""
    line = line.partition(" # ")[0]
    if '"' in line:
        line = " ".join(line.split()) if separator == " " else line
        with suppress(csv.Error):  # a cell too long for csv is no number anyway
            return next(csv.reader([line], delimiter=separator, skipinitialspace=True))
    if separator == " ":
        return RUN_ON.sub(" -", REMARK.sub("", line)).split()
    return line.split(separator)


def cell(cells: Cells, j: int) -> str:
    return cells[j].strip() if j < len(cells) else ""


def is_value(text: str) -> bool:
    return is_number(text) or is_stamp(text)


def is_row(cells: Cells) -> bool:
    """Whether there are two values, or one and a mark such as NaN."""
    values = sum(map(is_value, cells))
    return values > 1 or (values == 1 and any(map(is_missing, cells)))


def find_separator(sample: list[str]) -> str:
    """The first that cuts about the most lines into rows, with no two numbers in a cell."""
    lines = [line[:LINE_START] for line in sample]
    rows = {mark: [split(line, mark) for line in lines] for mark in SEPARATORS}
    merits = {
        mark: sum(is_row(cells) and not any(map(_is_uncut, cells)) for cells in rows[mark])
        for mark in SEPARATORS
    }
    if not any(merits.values()):  # whichever cuts them at all will show the fault
        return max(SEPARATORS, key=lambda mark: sum(len(c) > 1 for c in rows[mark]))
    best = next(
        mark for mark, n in merits.items() if n >= MIN_ROW_SHARE * max(merits.values())
    )
    return " " if best == "\t" and _is_padded_with_tabs(sample) else best


def _is_uncut(text: str) -> bool:
    text = REMARK.sub("", text).strip()
    if not starts_as_number(text) or is_value(text):
        return False
    return any(mark in text for mark in ";|\t") or sum(map(is_number, text.split())) > 1


def _is_padded_with_tabs(sample: list[str]) -> bool:
    """Whether all rows have as many entries, but not as many tabs between them."""
    rows = [r for r in sample if starts_as_number(r) and is_row(r[:LINE_START].split())]
    tabs = {line.count("\t") for line in rows}, {line.rstrip().count("\t") for line in rows}
    return len({len(line.split()) for line in rows}) == 1 < min(map(len, tabs))


def realigned(line: str, whole: str) -> Cells | None:
    """The cells of a line with spaces and a gap, if a whole line shows where the gap is."""
    spans = [entry.span() for entry in re.finditer(r"\S+", whole)]
    cells = line.split(" ")
    if len(cells) == len(spans):  # one space to a cell, as from pandas
        return cells
    if "  " not in line:  # its cells may then stand under others by chance
        return None
    starts, ends = ({span[side]: j for j, span in enumerate(spans)} for side in (0, 1))
    cells = [""] * len(spans)
    for entry in re.finditer(r"\S+", line):
        under = {starts.get(entry.start(), -1), ends.get(entry.end(), -1)} - {-1}
        if len(under) != 1 or cells[min(under)]:
            return None
        cells[min(under)] = entry[0]
    return cells
