"""The problems are linked, their solutions are folded, and their values are right."""

import re
import shutil
from itertools import pairwise

import nbformat
import numpy as np
import pytest
from scipy.integrate import quad

import bo
from tools import homework
from tools.book.contents import MAIN_PATH

from .. import reference
from ..project import ANSWERED, ROOT, cells, prose
from ..proofs.estimates import Phi
from ..reference import noise, soliton

PATH = ROOT / "notebooks/problems.ipynb"
PROBLEMS = dict(enumerate(re.split(r"^## Problem .*", prose(PATH), flags=re.M)[1:], 1))


@pytest.mark.parametrize("number", PROBLEMS)
def test_a_problem_says_what_it_needs_and_has_one_folded_solution(number):
    text = PROBLEMS[number]
    kind = re.match(r"\s*\*(Pencil|Computer),.*\. Needs ", text)[1]
    assert text.count("<details><summary>Solution</summary>\n\n") == 1
    assert text.count("\n\n</details>") == 1
    assert ("*Check:*" in text) == (kind == "Computer")


def test_each_check_is_a_result_of_the_folded_cell_under_it():
    checks = 0
    everything = nbformat.read(PATH, 4).cells
    for text, code in pairwise(everything):
        for check in re.findall(r"^\*Check:\*(.*)", text.source, re.M):
            assert code.metadata.jupyter == {"source_hidden": True, "outputs_hidden": True}
            shown = "".join(o.get("text") or o.data["text/plain"] for o in code.outputs)
            values = re.findall(r"-?\d+\.\d+(?:e-\d+)?", check.replace("−", "-"))
            assert values and set(values) <= set(re.findall(r"[-\d.e]*\d", shown))
            checks += 1
    assert checks == len(cells(PATH, "code")) - 2


def test_each_chapter_links_to_the_problems_that_need_it():
    chapters = {name for part in MAIN_PATH.values() for name in part}
    for name in chapters - {
        "homework",
        "problems",
        "your_scheme",
    }:  # a template needs no homework
        text = prose(ROOT / f"notebooks/{name}.ipynb")
        numbers = re.findall(r"\(homework\.ipynb#Problem-(\d+):", text)
        assert numbers, name
        for number in numbers:
            assert f"({name}.ipynb)" in PROBLEMS[int(number)].split("\n\n")[1]


def test_the_homework_has_each_statement_with_room_under_it_and_no_solution():
    everything = nbformat.read(PATH.with_name("homework.ipynb"), 4).cells
    stated = [(a, b) for a, b in pairwise(everything) if a.source.startswith("## Problem")]
    assert len(stated) == len(PROBLEMS), ANSWERED
    for number, (text, room) in enumerate(stated, 1):
        heading, _, rest = text.source.partition("\n")
        statement, _, link = rest.partition("[Solution]")
        same = f"\n{statement}" == PROBLEMS[number].split("<details>")[0]
        assert same and f"{heading}\n" in prose(PATH), "run make refresh NOTEBOOK=problems"
        assert link == f"(problems.ipynb#{heading[3:].replace(' ', '-')})", ANSWERED
        assert (room.cell_type == "markdown") == ("*Pencil" in statement), ANSWERED


def test_renewing_the_homework_keeps_a_students_work(tmp_path):
    changed = PATH.read_text("utf-8").replace("Take $N \\\\ge 3$", "Take $N = 7$")
    nbformat.write(nbformat.v4.new_notebook(), path := tmp_path / "homework.ipynb")
    shutil.copy(PATH, tmp_path)
    homework.update(path)
    (tmp_path / PATH.name).write_text(changed, "utf-8")
    notebook = nbformat.read(path, 4)
    notebook.cells[5].source = "my_answer = 42"
    del notebook.cells[-2:]
    nbformat.write(notebook, path)
    (backup := tmp_path / "backup.ipynb").hardlink_to(path)
    homework.update(path)
    assert "## Problem 17" not in prose(backup)
    assert "Take $N = 7$" in prose(path) and "## Problem 17" in prose(path)
    sources = [cell.source for cell in cells(path, "code")]
    assert sources[0] == "my_answer = 42"


@pytest.mark.parametrize("m", [np.array([0, 2, 3, 0, 0.0]), noise(8), noise(9, 1)])
def test_problem_16_the_part_with_first_differences(m):
    grid = bo.PeriodicGrid(2.5, len(m))
    z = bo.D_plus(m, grid)
    left = bo.inner(bo.D_plus(reference.G(m, grid), grid), z, grid)
    assert left == pytest.approx(bo.inner(z, Phi(z, grid), grid))
    assert len(m) > 5 or left == pytest.approx(-1)
    squares = grid.dx / 2 * bo.norm(bo.D_plus(z, grid), grid) ** 2
    assert bo.inner(-bo.D_plus(z, grid), z, grid) == pytest.approx(squares)


def test_problem_2_only_two_thirds_keeps_the_norm():
    grid, u = bo.PeriodicGrid(2, 9), noise(9)
    cubic = bo.inner(u**2, bo.D(u, grid), grid)
    for theta in (0.2, 2 / 3, 1):
        G = theta / 2 * bo.D(u**2, grid) + (1 - theta) * u * bo.D(u, grid)
        assert bo.inner(G, u, grid) == pytest.approx((1 - 1.5 * theta) * cubic)


@pytest.mark.parametrize("d", [0.3, 2, 9])
def test_problem_7_the_error_of_a_late_soliton(d):
    apart = quad(lambda x: (soliton(x) - soliton(x, d)) ** 2, -np.inf, np.inf)[0]
    assert apart / (8 * np.pi) == pytest.approx(2 * d**2 / (4 + d**2))


def test_problem_8_the_norms_of_a_geometric_cusp():
    grid, r = bo.LineGrid(7, 401), 0.8
    v = r ** np.abs(np.arange(401) - 200)
    product = bo.norm(v, grid) * bo.norm(bo.D_plus(v, grid), grid)
    assert product == pytest.approx(np.sqrt(2 * (1 + r**2)) / (1 + r))


def test_problem_17_phi_gives_the_change_in_energy():
    grid, a, b = bo.PeriodicGrid(2, 10), noise(10), noise(10, 1)
    phi = (a**2 + a * b + b**2) / 6 + grid.hilbert(bo.D(a + b, grid)) / 2
    change = bo.energy(b, grid) - bo.energy(a, grid)
    assert change == pytest.approx(bo.inner(phi, b - a, grid))


@pytest.mark.parametrize(("factor", "is_stable"), [(0.706, True), (0.709, False)])
def test_the_limit_on_an_explicit_step(factor, is_stable):
    """The scheme's chapter gives 0.707 for the classical Runge–Kutta method."""
    grid = bo.PeriodicGrid(15, 129)
    A = np.column_stack([grid.dispersion(column) for column in np.eye(129)])
    z = factor * grid.dx**2 * np.linalg.eigvals(A)
    assert (abs(1 + z + z**2 / 2 + z**3 / 6 + z**4 / 24).max() < 1 + 1e-12) == is_stable
