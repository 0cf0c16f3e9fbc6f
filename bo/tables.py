"""Tables of numbers: shown in a notebook, and written as CSV, Markdown and LaTeX."""

import csv
import io
import math
import re
from collections.abc import Callable, Iterable, Mapping
from pathlib import Path
from typing import Any

from ._internal import markup
from ._internal.files import prepared
from .paper import Printed
from .studies import Study

__all__ = ["Table", "error_table", "save_error_table"]


def _cell(value: Any, form: str) -> str:
    if isinstance(value, float):
        return "" if math.isnan(value) else format(value, form).rstrip(".")
    return str(value)


def _column(name: str, values: list[Any], digits: int) -> list[str]:
    # Orders of convergence are near 1, or begin with a blank. Other rates keep all digits.
    orders = any(isinstance(v, float) and (math.isnan(v) or abs(v) >= 0.1) for v in values)
    is_rate = orders and re.search(r"(?<![a-z])rates?(?![a-z])", name)
    return [
        name,
        *(_cell(value, "z.2f" if is_rate else f"#.{digits}g") for value in values),
    ]


class Table:
    """Columns under their headings, as Markdown; floats to `digits` significant digits.

    NaN is left blank. A column of convergence rates, with the word "rate" in its heading,
    gets two decimals.

    Examples
    --------
    >>> bo.tables.Table({"N": [33, 65], "error": [20.42, 5.559]}, digits=3)
    |   N | error |
    | --: | ----: |
    |  33 |  20.4 |
    |  65 |  5.56 |
    """

    def __init__(self, columns: Mapping[str, Iterable[Any]], digits: int = 4) -> None:
        self._columns = [
            _column(str(name), list(values), digits) for name, values in columns.items()
        ]
        lengths = {name: len(cells) for name, *cells in self._columns}
        if len(set(lengths.values())) > 1:
            raise ValueError(f"the columns must be equally long; got the lengths {lengths}")

    def __repr__(self) -> str:
        return self._markdown(str)

    _repr_markdown_ = __repr__

    def save(self, stem: str | Path) -> None:
        """Write stem.csv, stem.md and stem.tex, the last a ``tabular`` for ``\\input``.

        Text stays text: signs such as % and _ are escaped. A stem that already has one of
        the three endings loses it.
        """
        _write(stem, csv=self._csv(), md=self._markdown(markup.markdown), tex=self._latex())

    def _markdown(self, escape: Callable[[str], str]) -> str:
        padded = []
        for column in self._columns:
            name, *cells = map(escape, column)
            width = max(map(len, [name, *cells, "--:"]))
            rule = "-" * (width - 1) + ":"
            padded.append([cell.rjust(width) for cell in (name, rule, *cells)])
        return "\n".join(f"| {' | '.join(row)} |" for row in zip(*padded, strict=True))

    def _csv(self) -> str:
        text = io.StringIO()
        csv.writer(text, lineterminator="\n").writerows(zip(*self._columns, strict=True))
        return text.getvalue().removesuffix("\n")

    def _latex(self) -> str:
        rows = zip(*self._columns, strict=True)
        head, *body = (" & ".join(map(markup.latex, row)) + r" \\" for row in rows)
        begin = rf"\begin{{tabular}}{{{'r' * len(self._columns)}}}"
        return "\n".join([begin, head, r"\hline", *body, r"\end{tabular}"])


def _write(stem: str | Path, **texts: str) -> None:
    stem = prepared(stem, "csv|md|tex")
    for suffix, text in texts.items():
        Path(f"{stem}.{suffix}").write_text(f"{text}\n", encoding="utf-8", newline="\n")


def _printed(
    study: Study, paper: Printed | None, show: Callable[[float], str] = "{:g}".format
) -> list[list[str]]:
    """The paper's E1 and E2 for the study's rows, blank where it has none."""
    paper = paper or {}
    return [[show(paper[N][i]) if N in paper else "" for N in study.N] for i in (0, 1)]


def _with_zeros(value: float) -> str:
    """The paper prints two decimals, or three significant digits for small errors."""
    if value >= 0.1 and value == round(value, 2):
        return f"{value:.2f}"
    return max(f"{value:g}", f"{value:#.3g}", key=len)


def error_table(study: Study, paper: Printed | None = None) -> Table:
    """A study laid out like Tables 1 and 2, beside the paper's {N: (E1, E2)} if given."""
    return _error_table(study, *_printed(study, paper))


def _error_table(study: Study, e1: list[str], e2: list[str]) -> Table:
    columns: dict[str, Iterable[Any]] = {
        "N": study.N,
        "E1 (%)": study.E1,
        "E1 rate": study.E1_rate,
        "E2 (%)": study.E2,
        "E2 rate": study.E2_rate,
    }
    if any(e1):
        columns |= {"paper's E1": e1, "paper's E2": e2}
    if any(retries := [sol.retries for sol in study.solutions]):
        columns["step halvings"] = retries
    return Table(columns)


def save_error_table(study: Study, paper: Printed | None, stem: str | Path) -> None:
    """Write `error_table` to stem.md, stem.tex and stem.csv.

    The CSV columns are N, E1, E1_rate, E2, E2_rate, E1_paper and E2_paper. Its errors have
    five digits and its rates two decimals, which round-off does not reach. A stem that
    already has one of the three endings loses it.
    """
    names = ["N", "E1", "E1_rate", "E2", "E2_rate"]
    columns = {name: getattr(study, name) for name in names}
    columns["E1_paper"], columns["E2_paper"] = _printed(study, paper)
    _write(
        stem,
        csv=Table(columns, digits=5)._csv(),
        md=repr(error_table(study, paper)),
        tex=_error_table(study, *_printed(study, paper, _with_zeros))._latex(),
    )
