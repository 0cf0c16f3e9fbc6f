"""From a file's bytes to rows of cells: the encoding, the comments and the separator."""

import codecs
import csv
import re
from os import PathLike
from pathlib import Path

from .numbers import is_number

MAX_BYTES = 200 * 10**6
COMMENT = ("#", "%", "//", "!")
WORKBOOKS = (b"PK\x03\x04", b"\xd0\xcf\x11\xe0")  # how .xlsx, .ods and .xls begin
MARKS = {  # the longer marks first: UTF-32's begins with UTF-16's
    codecs.BOM_UTF32_LE: "utf-32",
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
}

Cells = tuple[str, ...]  # not a list: a million of those keep the garbage collector busy
Row = tuple[int, Cells]  # a line's number, from 1, and its cells


def read_lines(path: str | PathLike[str]) -> list[str]:
    """The file's lines, in whichever encoding it is."""
    too_large = ValueError(f"it is past the limit of {MAX_BYTES // 10**6} MB. Thin it out")
    if Path(path).stat().st_size > MAX_BYTES:
        raise too_large
    with open(path, "rb") as file:
        raw = file.read(MAX_BYTES + 1)  # a pipe has no size
    if len(raw) > MAX_BYTES:
        raise too_large
    text = _decode(raw).replace("\ufeff", "").rstrip("\x1a\x00")
    if raw.startswith(WORKBOOKS) or len(re.findall(r"[\x00-\x08]", text[:4096])) > 2:
        raise ValueError("it is not text. If it is a workbook, save it as CSV")
    for ending in ("\r\r\n", "\r\n", "\r"):
        text = text.replace(ending, "\n")
    return text.split("\n")


def _decode(raw: bytes) -> str:
    encoding = next((name for mark, name in MARKS.items() if raw.startswith(mark)), "utf-8")
    for name, high_bytes in (("utf-16-le", raw[1:400:2]), ("utf-16-be", raw[:400:2])):
        if encoding == "utf-8" and high_bytes.count(0) > len(high_bytes) / 2:
            encoding = name
    try:
        return raw.decode(encoding)
    except UnicodeDecodeError:
        # Legacy code pages agree on digits, so a wrong guess can spoil only a heading.
        return raw.decode("cp1252" if encoding == "utf-8" else encoding, errors="replace")


def is_comment(line: str) -> bool:
    """A spreadsheet's #N/A or #DIV/0! at the start of a row is a fault, not a comment."""
    line = line.lstrip()
    return line.startswith(COMMENT) and not re.match(r"#(N/A|[A-Z/0]+[!?])", line)


def split(lines: list[str], separator: str) -> list[Row]:
    """The rows that are not empty, without their comments and trailing empty cells."""
    bare = ("" if is_comment(line) else line.partition(" # ")[0] for line in lines)
    if separator == " ":
        bare = (" ".join(line.split()) for line in bare)
    reader, rows = csv.reader(bare, delimiter=separator, skipinitialspace=True), []
    try:
        for cells in reader:
            while cells and not cells[-1].strip():
                cells.pop()
            if cells:
                rows.append((reader.line_num, tuple(cells)))
    except csv.Error:
        line = rows[-1][0] + 1 if rows else 1
        raise ValueError(
            f"line {line} is too long, or opens a quote that never ends"
        ) from None
    return rows


def find_separator(lines: list[str]) -> str:
    """The one that cuts the most lines into two numbers or more, and leaves least text."""
    some = lines[:: 1 + len(lines) // 10**5 * 2]  # an odd stride: rows may be double-spaced
    filled = [line for line in some if line.strip() and not is_comment(line)]
    sample = filled[:: max(1, len(filled) // 200)]

    def merit(separator: str) -> tuple[int, float, int]:
        rows = [cells for line in sample for _, cells in split([line[: 10**5]], separator)]
        counts = [sum(map(is_number, cells)) for cells in rows]
        texts = [len(c) - n for c, n in zip(rows, counts, strict=True) if n]
        cut = sum(len(cells) > 1 for cells in rows)
        return sum(n > 1 for n in counts), -sum(texts) / len(texts) if texts else -99, cut

    # A semicolon or a tab that is on nearly every line is there for no other reason.
    for separator in "\t;|":
        if sum(separator in line.strip() for line in sample) > 0.8 * len(sample):
            return max(separator + " ", key=merit) if separator == "\t" else separator
    return max("\t;|, ", key=merit)
