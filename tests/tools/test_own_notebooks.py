"""A reader's own notebooks, whatever their names, break nothing and lose nothing."""

import re
import subprocess
import sys

import nbformat
import pytest

from tools import record
from tools.parameters import overrides

from .. import project
from ..project import ROOT, make, write_notebook

PLAIN = ["table1.v2", "table1-Copy1", "a+b,c@d", "copy", "-x"]
ODD = ["Week 1: notes", "50%", "table1 copy", "table1 (1)", "table1 ", "a\ttab", "a\nline"]
ODD += [f"a{sign}b" for sign in "!\"#$&'()*;<=>?[\\]^`{|}~"] + ["$(shell touch x)", "{0}"]


@pytest.fixture
def folder(tmp_path):
    folder = project.copy(tmp_path)
    for name in PLAIN + ODD:
        write_notebook(folder / f"notebooks/{name}.ipynb", "print('mine')")
    (folder / "notebooks/._table1.ipynb").write_bytes(b"\0\5\26\7")
    (folder / "notebooks/folder.ipynb").mkdir()
    return folder


def would_run(folder, *arguments):
    result = make(folder, "-n", *arguments)
    assert result.returncode == 0, result.stdout
    return sorted(re.findall(r"tools.run build/notebooks (.*)\.ipynb", result.stdout))


def test_no_name_breaks_a_target_or_is_taken_for_another(folder):
    assert make(folder, "help").returncode == 0
    assert would_run(folder, "figures") == ["figure1", "figure2", "table1", "table2"]
    ours = [path.stem for path in project.NOTEBOOKS]
    assert would_run(folder, "notebooks") == sorted({*ours, *PLAIN} - {"homework"})
    assert re.search("(?s)Left out.*Week 1: notes", make(folder, "-n", "refresh").stdout)
    for name in PLAIN:
        assert would_run(folder, "refresh", f"NOTEBOOK={name}") == [name]
    for name in [*ODD, "table1 copy.ipynb", "notebooks/table1 copy.ipynb"]:
        result = make(folder, "-n", "refresh", f"NOTEBOOK={name}")
        assert result.returncode
        assert "Only make run takes a name like" in result.stdout or "\n" in name
    for name in "._table1", "table%", "folder":
        assert "no notebook" in make(folder, "refresh", f"NOTEBOOK={name}").stdout
    for check in "test", "lint":
        checked = re.findall(r"notebooks/(\S+)\.ipynb", make(folder, "-n", check).stdout)
        assert set(checked) == set(ours)
    assert not (folder / "x").exists()


def test_a_refresh_of_one_notebook_rewrites_only_what_is_made_from_it(folder):
    for name, expected in [
        ("copy", []),
        ("problems", ["homework"]),
        ("", ["homework", "reference_card"]),
    ]:
        said = make(folder, "-n", "refresh", f"NOTEBOOK={name}").stdout
        assert re.findall(r"tools\.(homework|reference_card)", said) == expected


@pytest.mark.slow
@pytest.mark.parametrize("name", ["".join(ODD[:-1]), "{0}", "-x"])
def test_make_run_takes_any_name(folder, name):
    write_notebook(folder / f"notebooks/{name}.ipynb", "print('the right one')")
    result = make(folder, "run", f"NOTEBOOK={name}")
    assert result.returncode == 0 and "the right one" in result.stdout
    assert (folder / "build/run" / name / f"{name}.ipynb").is_file()


@pytest.mark.slow
def test_the_book_takes_only_its_own_pages(folder):
    code = "import pathlib, tools.book.pages as p; p.stage(pathlib.Path('staged'))"
    subprocess.run([sys.executable, "-c", code], cwd=folder, check=True)
    staged = sorted(path.name for path in folder.glob("staged/*.ipynb"))
    assert staged == [path.name for path in project.NOTEBOOKS]


@pytest.mark.slow
def test_a_refresh_keeps_the_readers_metadata_and_touches_no_other_notebook(folder):
    mine = nbformat.read(path := folder / "notebooks/table1.v2.ipynb", 4)
    mine.metadata |= {"authors": [{"name": "A reader"}], "rise": {"scroll": True}}
    mine.metadata.execution = {"timeout": 600}
    mine.cells[1].metadata |= {"slideshow": {"slide_type": "slide"}, "editable": False}
    nbformat.write(mine, path)
    assert make(folder, "refresh", "NOTEBOOK=table1.v2").returncode == 0
    stored = nbformat.read(path, 4)
    assert stored.metadata == mine.metadata and stored.cells[1].outputs[0].text == "mine\n"
    assert [cell.metadata for cell in stored.cells] == [c.metadata for c in mine.cells]
    table1 = "notebooks/table1.ipynb"
    assert (folder / table1).read_bytes() == (ROOT / table1).read_bytes()


@pytest.mark.slow
def test_a_copy_of_an_executed_notebook_runs_with_its_defaults(folder):
    write_notebook(folder / "notebooks/mine.ipynb", "print(a)", parameters="a: int = 41")
    assert "\n73\n" in make(folder, "run", "NOTEBOOK=mine", "a=73").stdout
    (folder / "build/run/mine/mine.ipynb").rename(path := folder / "notebooks/again.ipynb")
    assert "\n41\n" in make(folder, "run", "NOTEBOOK=again").stdout
    assert "Updated" in make(folder, "refresh", "NOTEBOOK=again").stdout
    assert nbformat.read(path, 4).cells[1].outputs[0].text == "41\n"


CELL = """%matplotlib inline
cfl: float = 0.5  # so dt = dx/2
label: str = "a = b"; N = 65
a, b = 1, 2
Ns: list[int] = [
    33,
]
name = "RK4"
N += 2
weights = {(0, 1): 3}
"""


def test_every_line_of_the_parameters_is_in_the_record(tmp_path):
    write_notebook(path := tmp_path / "mine.ipynb", parameters=CELL)
    given = overrides("-p cfl 1/4 -p N 129", path)
    expected = {"cfl": 0.25, "label": "a = b", "N": 129, "(a, b)": [1, 2], "Ns": [33]}
    expected |= {"name": "RK4", "line 9": "N += 2", "weights": "{(0, 1): 3}"}
    assert repr(record.begin(path, given)["parameters"]) == repr(expected)
    with pytest.raises(ValueError, match=r"name takes a number, unless its type is .*str"):
        overrides("-p name RK3", path)


@pytest.mark.parametrize("target", ["all-figures", "all-notebooks", "all-stored"])
def test_the_other_names_of_a_target_refuse_parameters_too(folder, target):
    assert "Only make run takes parameters" in make(folder, target, "cfl=0.5").stdout
    assert "NOTEBOOK is one of" in make(folder, "all-stored", "NOTEBOOK=lost").stdout
