"""The problems are linked, their solutions are folded, and their values are right."""

import re
from itertools import pairwise

import nbformat
import numpy as np
import pytest
from scipy.integrate import quad

import bo
from tools.book.contents import MAIN_PATH

from .project import ROOT, cells, prose
from .reference import noise, soliton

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
    for name in chapters - {"problems", "your_scheme"}:  # a template needs no homework
        text = prose(ROOT / f"notebooks/{name}.ipynb")
        numbers = re.findall(r"\(problems\.ipynb#Problem-(\d+):", text)
        assert numbers, name
        for number in numbers:
            assert f"({name}.ipynb)" in PROBLEMS[int(number)].split("\n\n")[1]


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
