"""The Makefile and its tools, run on a copy of the project in a folder with a space."""

import hashlib
import json
import os
import re

import numpy as np
import pytest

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
    assert sorted(stored) == ["alpha", "beta", "c", "domain", "dt", "interval", *"tux"]
    assert 0 < stored["dt"] < stored["t"][1]
    assert stored["u"].shape == (len(stored["t"]), len(stored["x"]))
    t, x, u = np.loadtxt(
        folder / "build/run/explore/states.csv", delimiter=",", skiprows=1
    ).T
    assert u.tolist() == stored["u"].ravel().tolist() and t[-1] == 2
    assert np.abs(u - 2 / (1 + (x - 100 - 3.5 * t) ** 2 / 4)).max() < 0.02


def test_run_writes_only_under_build(folder):
    before = contents(folder)
    result = make(folder, "run", "NOTEBOOK=table1", "PARAMS=-p T 30 -p Ns [33,65]")
    assert result.returncode == 0, result.stdout
    assert "build/run/table1/table1.ipynb" in result.stdout
    rows = (folder / "build/run/table1/table1.csv").read_text().splitlines()[1:]
    assert [row.split(",")[0] for row in rows] == ["33", "65"]
    assert rows[0].endswith(",,")  # this is not the paper's problem
    results = folder / "build/run/table1"
    assert "Ns = [33, 65], L = 15.0, c = 0.25, T = 30.0" in read(results / "table1.tex")
    record = json.loads(text := read(results / "record.json"))
    assert record["parameters"] == {"Ns": [33, 65], "L": 15, "c": 0.25, "T": 30, "cfl": 1}
    assert record["commit"] is None and "/" not in text
    assert record["sha256"] == {
        path.name: hashlib.sha256(path.read_bytes()).hexdigest()
        for path in results.glob("table1.*")
    }
    assert contents(folder) == before


def test_a_failed_run_names_the_cause(folder):
    project.write_notebook(folder / "notebooks/tiny.ipynb", "raise ValueError('too slow')")
    result = make(folder, "run", "NOTEBOOK=tiny")
    assert result.returncode
    assert "tiny failed. ValueError: too slow" in result.stdout
    assert not (folder / "build/run/tiny/tiny.ipynb").exists()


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
def test_figures_rebuild_what_is_stale_or_missing_and_nothing_else(folder, make_quick):
    for path in folder.glob("notebooks/*.ipynb"):
        make_quick(path)

    def build():
        result = make(folder, "-j2", "figures")
        assert result.returncode == 0, result.stdout
        ran = re.findall(r"Running notebooks/(\w+)", result.stdout)
        how = dict(re.findall(r"^  (\w+)\..*\((computed|reused)", result.stdout, re.M))
        assert len(how) == 4 and {name for name in how if how[name] == "computed"} == {*ran}
        assert ("make -B figures" in result.stdout) == (len(ran) < 4)
        for table in folder.glob("figures/*.md"):
            assert table.read_text("utf-8") in result.stdout
        assert f"The files are in {folder / 'figures'}" in result.stdout
        assert re.search("These differ .*table1.csv.*table2.tex", result.stdout)
        return sorted(ran), sorted(re.findall(r"^cp .* figures/(.*)", result.stdout, re.M))

    for path in folder.glob("figures/figure*"):
        path.unlink()
    assert build() == (["figure1", "figure2", "table1", "table2"], FIGURES)
    first = contents(folder)
    assert build() == ([], [])
    for names in FIGURES[::2], FIGURES[1::2]:
        for name in names:
            (folder / "figures" / name).unlink()
        assert build() == ([], names)
    (folder / "build/notebooks/table1/table1.tex").unlink()
    os.utime(folder / "notebooks/figure1.ipynb")
    assert build()[0] == ["figure1", "table1"]
    assert contents(folder) == first
    assert make(folder, "-n", "-B", "figures").stdout.count("tools.run") == 4
    os.utime(folder / "bo/scheme.py")
    assert make(folder, "-n", "figures").stdout.count("tools.run") == 4
