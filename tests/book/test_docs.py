"""The documents run, link up, and agree with the code."""

import inspect
import re
import subprocess
import sys
import tomllib
from functools import reduce

import pytest
import yaml

import bo
import bo.plots

from ..project import DOCUMENTS, NOTEBOOKS, ROOT, TESTS, prose, read, statement_rows

SPAWN = "import multiprocessing; multiprocessing.set_start_method('spawn', force=True)\n"


def blocks(text, language):
    return re.findall(rf"^```{language}\n(.*?)^```", text, re.S | re.M)


@pytest.mark.parametrize(
    "name", ["README.md", "docs/usage.md", "docs/measurements.md", "docs/errors.md"]
)
def test_examples_print_what_is_shown(name, tmp_path):
    text = read(name)
    scripts = [""]
    for block in blocks(text, "python"):
        if "__main__" in block:  # it stands alone, and its processes start as on a Mac
            scripts.append(SPAWN)
        scripts[-1] += block
    command = [sys.executable, "-X", "utf8", "-W", "error::RuntimeWarning", "example.py"]
    printed = ""
    for script in scripts:
        (tmp_path / "example.py").write_text(script, "utf-8")
        printed += subprocess.check_output(command, cwd=tmp_path, encoding="utf-8")
    assert printed == "".join(blocks(text, "text")) != ""


@pytest.mark.parametrize("path", DOCUMENTS + NOTEBOOKS, ids=lambda path: path.name)
def test_links_lead_somewhere(path):
    for file, anchor in re.findall(r"\]\((?!https:)([^)#]*)#?([^)]*)\)", prose(path)):
        target = path.parent / file if file else path
        assert target.exists()
        if anchor:  # JupyterLab keeps a heading's capitals and punctuation
            headings = re.findall(r"^#+ (.*)", prose(target), re.M)
            assert [h.replace(" ", "-") for h in headings].count(anchor) == 1
            assert not set(anchor) & set("$`*"), "JupyterLab takes markup out of an anchor"
        if target.suffix == ".md":  # GitHub ignores capitals, but drops punctuation
            assert re.fullmatch(r"[\w-]*", anchor), "Take the punctuation out"
            assert anchor.isascii(), "JupyterLab does not find a heading with an accent"


@pytest.mark.parametrize("number", [1, 2])
def test_the_readme_shows_the_stored_results(number):
    text = read("README.md")
    after_caption = text.split(f"\n**Table {number}.**")[1].split("\n\n")[1]
    assert after_caption + "\n" == read(f"figures/table{number}.md")
    assert f"(figures/figure{number}.png)\n\n**Figure {number}.**" in text


def test_every_numbered_statement_has_a_row():
    labels = " ".join(row[0] for row in statement_rows())
    results = [
        "Lemma 2.1",
        "Lemma 2.2",
        "Remark 2.3",
        "Lemma 2.4",
        "Lemma 2.5",
        "Remark 2.6",
    ]
    results += ["Lemma 2.7", "Theorem 2.8", "Theorem 2.9", "Lemma 3.1", "Theorem 3.2"]
    results += ["Figure 1", "Figure 2", "Table 1", "Table 2"]
    assert [result for result in results if result not in labels] == []
    covered = {
        (int(section), n)
        for section, first, last in re.findall(
            r"\((\d)\.(\d+)\w?\)(?:–\(\d\.(\d+))?", labels
        )
        for n in range(int(first), int(last or first) + 1)
    }
    counts = {1: 3, 2: 27, 3: 11, 4: 2}  # numbered formulas in each section
    assert covered == {(s, n + 1) for s, count in counts.items() for n in range(count)}


def test_the_rows_name_real_functions_and_tests():
    tests = "".join(map(read, TESTS))
    for _, _, functions, names, _ in statement_rows():
        for name in re.findall(r"`(.*?)`", functions):
            assert callable(reduce(getattr, name.split("."), bo))
        assert (names := re.findall(r"`(.*?)`", names))
        assert [name for name in names if f"def {name}(" not in tests] == []


@pytest.mark.parametrize("module", [bo, bo.exact, bo.paper, bo.plots, bo.tables])
def test_public_names_have_docstrings(module):
    for name in module.__all__:
        thing = getattr(module, name)
        assert thing.__doc__
        if inspect.isclass(thing):
            assert not thing.__doc__.startswith(f"{name}(")  # a dataclass's stand-in
            fields = getattr(thing, "__dataclass_fields__", {})
            for key in (key for key in (*vars(thing), *fields) if not key.startswith("_")):
                if key in fields:
                    assert re.search(rf"\b{key}\b", "".join(c.__doc__ for c in thing.mro()))
                else:
                    assert inspect.getdoc(getattr(thing, key))


@pytest.mark.parametrize("module", [bo, bo.exact, bo.paper, bo.plots, bo.tables])
def test_the_reference_has_an_entry_for_each_public_name(module):
    pages = "".join(map(read, ROOT.glob("tools/book/api/*.rst")))
    text = pages.split(f"automodule:: {module.__name__}\n")[1].split("automodule")[0]
    names = [name for name in module.__all__ if callable(getattr(module, name))]
    assert sorted(re.findall(r"auto(?:class|function):: (\w+)", text)) == sorted(names)


def test_documented_make_targets_exist():
    used = set(
        re.findall(r"(?:`|^)make (?:-B )?([a-z-]+)", "".join(map(read, DOCUMENTS)), re.M)
    )
    assert used == set(re.findall(r"^([a-z-]+):.*## ", read("Makefile"), re.M))


def test_the_docs_name_the_builds_pyodide():
    version = re.search(r'VERSION = "(.*?)"', read("tools/book/live.py"))[1]
    assert set(re.findall(r"Pyodide (\d[\d.]*\d)", "".join(map(read, DOCUMENTS)))) == {
        version
    }


def test_citation_credits_the_paper():
    citation = yaml.safe_load(read("CITATION.cff"))
    authors = [
        author["family-names"] for author in citation["preferred-citation"]["authors"]
    ]
    assert authors == ["Dutta", "Holden", "Koley", "Risebro"]
    version = tomllib.loads(read("pyproject.toml"))["project"]["version"]
    assert citation["version"] == version == bo.__version__
