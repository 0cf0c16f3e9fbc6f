"""The book stands without the paper: its statements, names, formulas and exercises."""

import ast
import re
from itertools import pairwise

import nbformat
import papermill
import pytest

from tools.book.contents import MAIN_PATH, PARTS
from tools.book.docstrings import tex
from tools.book.repository import web_page
from tools.parameters import declared

from ..project import (
    DOCUMENTS,
    NOTEBOOKS,
    ROOT,
    TESTS,
    exercises,
    prose,
    read,
    statement_rows,
)

CHAPTERS = [path for path in NOTEBOOKS if path.stem not in ("index", "homework")]


def statements():
    """Each chapter's named definitions, lemmas and theorems."""
    return [
        (name, path)
        for path in CHAPTERS
        for name in re.findall(r"^> \*\*(\w+ [^*]*)\.\*\*", prose(path), re.M)
    ]


def test_each_statement_is_made_once():
    names = [name for name, _ in statements()]
    assert len(names) == len(set(names)) > 20


@pytest.mark.parametrize("path", CHAPTERS, ids=lambda path: path.stem)
def test_each_proof_ends_before_the_next_begins(path):
    marks = re.findall(r"^\*Proof|∎", prose(path), re.M)
    assert ("*Proof", "*Proof") not in pairwise(marks) and marks[-1:] != ["*Proof"]


def test_each_labelled_formula_is_given_once_and_has_a_test():
    text = "".join(map(prose, CHAPTERS))
    given = re.findall(r"\\text\{\(([A-Z]\d+)\)\}", text)
    assert len(given) == len(set(given)) > 15
    assert set(re.findall(r"\(([A-Z]\d+)\)", text)) == set(given)
    tests = re.findall(r"def (test_\w+)", "".join(map(read, TESTS)))
    assert set(given) <= set("_".join(tests).split("_"))


def test_a_chapter_states_each_theorem_that_it_tests_or_links_to_it():
    pairs = [
        (result, (ROOT / "docs" / chapter).resolve())
        for row in statement_rows()
        for result in re.findall(r"(?:Lemma|Theorem) \d\.\d", row[0])
        for chapter in re.findall(r"\((\.\./notebooks/\w+\.ipynb)", row[-1])
    ]
    assert len(pairs) > 10
    for result, chapter in pairs:
        home = dict(statements())[result]
        assert chapter == home or f"({home.name}" in prose(chapter), (result, chapter)


def test_each_chapter_of_the_main_path_ends_by_leading_to_the_next():
    names = ["index", *(name for part in MAIN_PATH.values() for name in part)]
    for name, following in pairwise(names[: names.index("homework") + 1]):
        last_paragraph = prose(ROOT / f"notebooks/{name}.ipynb").split("\n\n")[-1]
        assert f"({following}.ipynb)" in last_paragraph, name


@pytest.mark.parametrize("path", DOCUMENTS + NOTEBOOKS, ids=lambda path: path.name)
def test_a_link_to_a_page_has_the_pages_title(path):
    for text, file in re.findall(r"\[([^][]*)\]\(([\w./]+\.(?:md|ipynb))\)", prose(path)):
        target = (path.parent / file).resolve()
        if target not in (
            ROOT / "README.md",
            ROOT / "notebooks/index.ipynb",
        ):  # no chapters
            assert f"# {text}" == prose(target).splitlines()[0]


def test_each_reference_says_how_much_of_it_we_have_read():
    entries = re.findall(r"^- .*", read("docs/references.md"), re.M)
    marks = [re.findall(r"\*\*(Read|Opening|Second hand)", entry) for entry in entries]
    assert len(marks) > 20 and all(len(mark) == 1 for mark in marks)


def test_the_contents_hold_every_page():
    pages = {path.stem for path in (*CHAPTERS, *ROOT.glob("docs/*.md"))}
    assert pages <= {name for part in PARTS.values() for name in part}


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


def test_the_repositorys_page_is_never_a_folder_or_a_secret():
    for remote in ("git@example.org:a/b.git", "https://me:secret@example.org/a/b"):
        assert web_page(remote) == "https://example.org/a/b"
    assert [web_page(remote) for remote in ("", "/srv/b.git", "file:///b")] == [None] * 3


EXERCISES = [
    pytest.param(path, settings, id=f"{path.stem}-{'-'.join(settings)}")
    for path in CHAPTERS
    for settings in exercises(path)
]


@pytest.mark.parametrize(("path", "settings"), EXERCISES)
def test_an_exercise_gives_real_parameters_plain_values_of_their_kind(path, settings):
    for name, text in settings.items():
        kind, value = declared(path)[name]["inferred_type_name"], ast.literal_eval(text)
        assert isinstance(value, list) == kind.startswith("list")
        for each in value if isinstance(value, list) else [value]:
            assert type(each).__name__ in kind.replace("float", "float or int")


@pytest.mark.exercises
@pytest.mark.parametrize(("path", "settings"), EXERCISES)
def test_an_exercise_runs_without_complaint(path, settings, tmp_path):
    values = {name: ast.literal_eval(text) for name, text in settings.items()}
    papermill.execute_notebook(path, tmp_path / "run.ipynb", values, progress_bar=False)
    ran = nbformat.read(tmp_path / "run.ipynb", 4).cells
    outputs = [output for cell in ran for output in cell.get("outputs", [])]
    assert [output.text for output in outputs if output.get("name") == "stderr"] == []
