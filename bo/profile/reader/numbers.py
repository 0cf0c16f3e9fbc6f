"""Numbers as people write them: either decimal mark, grouped digits, any minus sign."""

import re
import unicodedata
from collections.abc import Iterable

# Minus signs and dashes; no-break and thin spaces; apostrophes; Fortran's exponent.
TO_ASCII = str.maketrans("−–‐‑\u00a0\u202f\u2009’dD", "----   'ee")
FULL_WIDTH = re.compile("[\uff01-\uff5e]")
NUMBER_START = re.compile(r"\W*\d")
MISSING_MARKS = {"nan", "-nan", "na", "n/a", "#n/a", "null", "none", "inf", "-inf"}
EXPONENT = r"(?:[eE][+-]?\d+)?"


def _pattern(decimal: str, group: str) -> re.Pattern[str]:
    whole = rf"(?:\d+|[1-9]\d{{0,2}}(?:[{group} ']\d{{3}})+)"
    return re.compile(rf"[+-]?(?:{whole}(?:[{decimal}]\d*)?|[{decimal}]\d+){EXPONENT}")


FORMS = {".": _pattern(".", ","), ",": _pattern(",", ".")}
BARE_NUMBER = {mark: re.compile(rf"-?\d+(?:[{mark}]\d*)?{EXPONENT}") for mark in FORMS}


def tidy(cell: str) -> str:
    """The cell without padding, and without the apostrophe that marks text in Excel.

    A spreadsheet's (1.5) and 1.5- become -1.5, full-width digits plain ones, and Fortran's
    0.5-173 gets its E. A comment after the number goes.
    """
    text = FULL_WIDTH.sub(lambda sign: unicodedata.normalize("NFKC", sign[0]), cell)
    text = re.split(r"(?:[#%!]|//).", text.strip(), maxsplit=1)[0]
    text = text.translate(TO_ASCII).strip().lstrip("'")
    text = re.sub(r"^([+-]?\d?\.\d+)([+-]\d{3})$", r"\1e\2", text)
    return re.sub(r"^\((.*)\)$|^(.*)-$", r"-\1\2", text)


def is_number(cell: str) -> bool:
    """Whether the cell is a number with either decimal mark."""
    if BARE_NUMBER["."].fullmatch(cell):  # the usual case, which must be quick
        return True
    text = tidy(cell)
    return not text.endswith(",") and any(form.fullmatch(text) for form in FORMS.values())


def starts_as_number(cell: str) -> bool:
    """Whether the cell was probably meant as a number, as 8m and <0.1 were."""
    return NUMBER_START.match(cell) is not None


def is_missing(cell: str) -> bool:
    return cell.strip().casefold() in MISSING_MARKS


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
    if BARE_NUMBER[decimal].fullmatch(cell):  # the usual case, which must be quick
        return float(cell.replace(",", "."))
    text = tidy(cell)
    if not FORMS[decimal].fullmatch(text):
        return None
    text = text.replace("," if decimal == "." else ".", "").replace(",", ".")
    return float(text.replace(" ", "").replace("'", ""))
