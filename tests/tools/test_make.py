"""The Makefile and its tools, run on a copy of the project in a folder with a space."""

import hashlib
import json
import re
import shutil

import numpy as np
import pytest

from tools.parameters import overrides

from .. import project
from ..project import ROOT, long, make, read

FIGURES = sorted(path.name for path in ROOT.glob("figures/*"))


@pytest.fixture
def folder(tmp_path):
    return project.copy(tmp_path / "with space")


def contents(folder):
    skip = {"build", "__pycache__"}
    files = (p for p in folder.rglob("*") if p.is_file())
    return {p: p.read_bytes() for p in files if not skip & set(p.relative_to(folder).parts)}


@pytest.mark.slow
def test_explore_runs_a_file_in_the_readers_terms(folder):
    x = np.linspace(140, 60, 321)
    rows = (f"{a};{2 / (1 + (a - 100) ** 2 / 4)}".replace(".", ",") for a in x)
    (folder / "my wave.csv").write_text("\n".join(["x;h", *rows]), "utf-16")
    given = "PARAMS=-p data 'my wave.csv' -p alpha 1 -p c 3"
    result = make(folder, "run", "NOTEBOOK=explore", given, "T=2")
    assert result.returncode == 0, result.stdout
    assert "speed 3.5" in result.stdout and "Estimated error" in result.stdout
    stored = np.load(folder / "build/run/explore/states.npz")
    assert {"alpha", "beta", "c", "domain", "dt", "interval", *"tux"} <= set(stored)
    assert 0 < stored["dt"] < stored["t"][1]
    assert stored["u"].shape == (len(stored["t"]), len(stored["x"]))
    t, x, u = np.loadtxt(
        folder / "build/run/explore/states.csv", delimiter=",", skiprows=1
    ).T
    assert u.tolist() == stored["u"].ravel().tolist() and t[-1] == 2
    assert np.abs(u - 2 / (1 + (x - 100 - 3.5 * t) ** 2 / 4)).max() < 0.02


@pytest.mark.slow
def test_run_writes_only_under_build(folder):
    before = contents(folder)
    result = make(folder, "run", "NOTEBOOK=table1", "PARAMS=-p T 30 -p Ns [33,65]")
    assert result.returncode == 0, result.stdout
    assert "build/run/table1/table1.ipynb" in result.stdout
    assert re.search("The files are in .*build/run/table1", result.stdout)
    rows = (folder / "build/run/table1/table1.csv").read_text().splitlines()[1:]
    assert [row.split(",")[0] for row in rows] == ["33", "65"]
    assert rows[0].endswith(",,")  # this is not the paper's problem
    results = folder / "build/run/table1"
    assert "Ns = [33, 65], L = 15.0, c = 0.25, T = 30.0" in read(results / "table1.tex")
    record = json.loads(text := read(results / "record.json"))
    given = {"Ns": [33, 65], "T": 30}
    assert record["parameters"] == given | {"L": 15, "c": 0.25, "cfl": 1, "method": "fast"}
    assert record["commit"] is None and "/" not in text
    assert record["sha256"] == {
        path.name: hashlib.sha256(path.read_bytes()).hexdigest()
        for path in results.glob("table1.*")
    }
    assert contents(folder) == before


def shrink(path):
    """Give a notebook small grids."""

    def small(match):
        return f'"{match[1]}: {match[2]} = {[33, 65] if match[1] == "Ns" else 65}'

    sizes = r'"(Ns|modes|N_picture): (\S+) = [^#\\]*'
    path.write_text(re.sub(sizes, small, path.read_text("utf-8")), "utf-8")


def stand_in(path):
    """Replace a notebook by one that copies its stored files, and spoils a table."""
    code = f"""
from pathlib import Path
for file in Path({str(ROOT)!r}).glob("figures/{path.stem}.*"):
    content = file.read_bytes()
    if file.stem.startswith("table"):
        content = content.replace(b"1", b"7")
    Path(output_dir, file.name).write_bytes(content)
"""
    project.write_notebook(path, code)


@pytest.mark.parametrize("make_quick", [stand_in, long(shrink)])
def test_figures_are_computed_every_time_whatever_the_dates(folder, make_quick):
    for name in "figure1", "figure2", "table1", "table2":
        make_quick(folder / f"notebooks/{name}.ipynb")

    def run(*arguments):
        result = make(folder, *arguments)
        assert result.returncode == 0, result.stdout
        return result.stdout, sorted(re.findall(r"Running notebooks/(\w+)", result.stdout))

    for path in folder.glob("figures/figure*"):
        path.unlink()
    said, ran = run("figures")
    assert ran == ["figure1", "figure2", "table1", "table2"]
    assert sorted(path.name for path in folder.glob("figures/*")) == FIGURES
    for table in folder.glob("figures/*.md"):
        assert table.read_text("utf-8") in said
    assert f"The files are in {folder / 'figures'}" in said
    assert re.search("These differ .*table1.csv.*table2.tex", said)

    first = contents(folder)
    (folder / "figures/figure1.pdf").write_text("edited, and newer than everything")
    (backup := folder / "build/backup").hardlink_to(folder / "figures/figure1.pdf")
    assert run("figures/figure1.pdf")[1] == ["figure1"] and contents(folder) == first
    assert backup.read_bytes() == b"edited, and newer than everything"
    for arguments in ["figures"], ["-B", "figures"]:
        assert run("-n", *arguments)[0].count("tools.run") == 4
    assert run("-n", "notebooks", "NOTEBOOK=table1")[0].count("tools.run") == 1


@pytest.mark.slow
def test_a_file_that_this_run_did_not_write_is_no_result(folder):
    project.write_notebook(folder / "notebooks/figure1.ipynb")
    shutil.copytree(ROOT / "figures", folder / "build/notebooks/figure1")
    result = make(folder, "figures/figure1.pdf")
    assert result.returncode and "figure1.ipynb did not write figure1.pdf" in result.stdout


@project.needs_utf8
def test_a_parameter_may_have_any_name(folder):
    names = ["name", "file", "define", "NAME", "PY", "CODE", "α"]
    declared = "\n".join(f'{name}: str = ""' for name in names)
    project.write_notebook(path := folder / "notebooks/tiny.ipynb", parameters=declared)
    (folder / "show.mk").write_text('include Makefile\nshow:\n\t@echo "$$PARAMS"\n')
    typed = make(folder, "-f", "show.mk", "show", *(f"{name}={name}3" for name in names))
    assert overrides(typed.stdout, path) == {name: f"{name}3" for name in names}


@pytest.mark.slow
def test_refresh_takes_one_notebook(folder):
    code = """
from pathlib import Path
Path(output_dir, "figure1.png").write_text("png")
Path(output_dir, "figure1.pdf").write_text("pdf")
print(Path("input").read_text())
"""
    project.write_notebook(path := folder / "notebooks/figure1.ipynb", code)
    others = {p: p.read_bytes() for p in folder.glob("notebooks/*") if p != path}
    for text in ("first", "second"):
        (folder / "input").write_text(text)
        assert make(folder, "refresh", "NOTEBOOK=figure1").returncode == 0
        assert project.cells(path, "code")[1].outputs[0].text == f"{text}\n"
    assert others == {p: p.read_bytes() for p in others}
    assert (folder / "figures/figure1.pdf").read_text() == "pdf"
    assert "no notebook 'figure3'" in make(folder, "refresh", "NOTEBOOK=figure3").stdout
