"""Numbers as people write them: either decimal mark, grouped digits, any minus sign."""

import re
import unicodedata
from collections.abc import Iterable

# Minus signs and dashes; no-break and thin spaces; apostrophes; Fortran's exponent.
PLAIN = str.maketrans("−–‐‑\u00a0\u202f\u2009’dD", "----   'ee")
FULL_WIDTH = re.compile("[\uff01-\uff5e]")
EXPONENT = r"(?:[eE][+-]?\d+)?"


def _pattern(decimal: str, group: str) -> re.Pattern[str]:
    whole = rf"(?:\d+|[1-9]\d{{0,2}}(?:[{group} ']\d{{3}})+)"
    return re.compile(rf"[+-]?(?:{whole}(?:[{decimal}]\d*)?|[{decimal}]\d+){EXPONENT}")


FORMS = {".": _pattern(".", ","), ",": _pattern(",", ".")}
BARE = {mark: re.compile(rf"-?\d+(?:[{mark}]\d*)?{EXPONENT}") for mark in FORMS}


def tidy(cell: str) -> str:
    """The cell without padding, and without the apostrophe that marks text in Excel.

    A spreadsheet's (1.5) and 1.5- become -1.5, and full-width digits plain ones.
    """
    text = FULL_WIDTH.sub(lambda sign: unicodedata.normalize("NFKC", sign[0]), cell)
    text = text.translate(PLAIN).strip().lstrip("'")
    return re.sub(r"^\((.*)\)$|^(.*)-$", r"-\1\2", text)


def is_number(cell: str) -> bool:
    """Whether the cell is a number with either decimal mark."""
    text = tidy(cell)
    return not text.endswith(",") and any(form.fullmatch(text) for form in FORMS.values())


def decimal_mark(cells: Iterable[tuple[int, str]], separator: str) -> str:
    """The mark of the first cell that can be read in only one way. They come with lines."""
    doubtful = None
    for line, cell in cells:
        if "," in cell or "." in cell:
            marks = [mark for mark, form in FORMS.items() if form.fullmatch(tidy(cell))]
            if len(marks) == 1:
                return marks[0]
            if marks and "," in cell:
                doubtful = doubtful or (line, cell.strip())
    if doubtful and separator != ";":  # semicolons go with decimal commas
        raise ValueError(
            f"line {doubtful[0]} has {doubtful[1]!r}, whose comma may mark decimals or "
            "thousands. Give decimal=',' or decimal='.'"
        )
    return "," if doubtful else "."


def to_float(cell: str, decimal: str) -> float | None:
    """The cell's number, or None if it holds none."""
    if BARE[decimal].fullmatch(cell):  # the usual case, which must be quick
        return float(cell.replace(",", "."))
    text = tidy(cell)
    if not FORMS[decimal].fullmatch(text):
        return None
    text = text.replace("," if decimal == "." else ".", "").replace(",", ".")
    return float(text.replace(" ", "").replace("'", ""))
