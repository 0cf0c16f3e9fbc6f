"""The book's build links each mention of a label, and fails on one that leads nowhere."""

import re
import subprocess
import sys

import pytest

from ..project import ROOT

pytestmark = pytest.mark.slow  # they need Sphinx, which `make test` does not install
STATEMENTS = r"""# First

> **Lemma 2.5.** It holds, by (S1).
>
> $$a \le b. \qquad \text{(S1)}$$

> **Lemma (one step).** So does this.
"""
NOTES = """# Notes

| In the paper | What it is |
|---|---|
| (2.20)–(2.22), Lemma 2.5 | Derivatives |
"""
MENTIONS = (
    "By (S1), Lemma 2.5, the lemma on one step and (2.21), but not `(S9)` or $f(S9)$."
)


@pytest.mark.parametrize(
    ("title", "names"),
    [
        ("Definition (2.18)–(2.20), the interpolant", {"(2.18)", "(2.19)", "(2.20)"}),
        ("Theorem 2.8", {"Theorem 2.8", "2.8"}),
        ("Lemma (the slope)", {"lemma on the slope"}),
        ("Definition (Section 2), the norm", set()),
    ],
)
def test_the_names_of_a_statement(title, names):
    from tools.book.labels import names_in

    assert set(names_in(title)) == names


def test_mentions_are_linked_and_a_lost_one_fails_the_build(tmp_path):
    lost = "(S2), Theorem 2.5, (2.23) and the lemma on no step"
    toctree = "```{toctree}\nfirst\npaper\n```"
    pages = {"first": STATEMENTS, "paper": NOTES}
    pages["index"] = f"# Book\n\n{MENTIONS}\n\n{lost}\n\n{toctree}"
    for name, text in pages.items():
        (tmp_path / f"{name}.md").write_text(text, "utf-8")
    (tmp_path / "conf.py").write_text(
        "extensions = ['myst_parser', 'tools.book.labels']\n"
        "myst_enable_extensions = ['dollarmath']"
    )
    command = [sys.executable, "-m", "sphinx", "-q", "-W", tmp_path, tmp_path / "html"]
    result = subprocess.run(command, cwd=ROOT, capture_output=True, encoding="utf-8")
    assert result.returncode != 0
    assert re.findall("WARNING: (.*) is stated nowhere", result.stderr) == [
        "(S2)",
        "Theorem 2.5",
        "(2.23)",
        "lemma on no step",
    ]
    html = (tmp_path / "html/index.html").read_text("utf-8")
    assert re.findall(r'href="(\w+.html#at-[^"]*)">([^<]*)', html) == [
        ("first.html#at-s1", "(S1)"),
        ("first.html#at-lemma-2-5", "Lemma 2.5"),
        ("first.html#at-lemma-on-one-step", "lemma on one step"),
        ("paper.html#at-2-20", "(2.21)"),
    ]
