"""Formulas are typeset, in the book and on GitHub."""

import re

import pytest

from tools.book.docstrings import tex

from ..project import DOCUMENTS, NOTEBOOKS, ROOT, prose


@pytest.mark.parametrize("path", sorted(ROOT.glob("docs/*.md")), ids=lambda path: path.name)
def test_formulas_are_typeset_and_safe_on_github(path):
    """Its Markdown takes the backslash off a sign, and a bar ends a table's cell."""
    text = re.sub(r"`.*?`", "", prose(path))
    assert not re.findall(r"[‖⟨₊₋²√Δ]|\bu_x", re.sub(r"\$.*?\$", "", text))
    assert not re.findall(r"\\\W|[|*]", " ".join(re.findall(r"\$(.*?)\$", text)))


@pytest.mark.parametrize("path", DOCUMENTS + NOTEBOOKS, ids=lambda path: path.name)
def test_github_typesets_every_formula(path):
    """It refuses one macro, and a dollar after a dash or at the end of italics."""
    text = re.sub(r"`.*?`", "", prose(path))
    assert "\\operatorname" not in text
    marked = re.sub(r"\$\$.*?\$\$|\$.*?\$", "§", text)
    assert re.findall(r".{0,20}(?:[-–—]§|§\*(?!\*))", marked) == []


def test_a_docstrings_formula_becomes_tex():
    assert tex("‖u‖_h² + ũ D₊u_xx") == r"\Vert u\Vert _{h^2} + \tilde u D_+u_{xx}"
