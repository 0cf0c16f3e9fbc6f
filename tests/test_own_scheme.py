"""A reader's own solver goes through the same study, table and plot as the paper's."""

import csv
import shutil
import subprocess
from functools import partial

import matplotlib.pyplot as plt
import numpy as np
import pytest
from numpy.testing import assert_allclose, assert_array_equal

import bo
from bo import plots
from bo.tables import Table

from .project import ROOT, cells
from .test_studies import WAVE, process_pool, wave

GRIDS = [bo.PeriodicGrid(15, N) for N in (33, 65)]


def study(solver, **options):
    return bo.convergence_study(wave(0), wave(480), GRIDS, 480, solver=solver, **options)


def the_papers(u, grid, T):
    end = bo.solve(u, grid, T).u[-1]
    u[:] = np.nan  # a solver may do as it likes with its input
    return end


def test_a_solver_gets_the_errors_of_its_results_and_harms_no_data():
    mine = study(the_papers)
    assert_allclose(np.c_[mine.E1, mine.E2], [WAVE[33], WAVE[65]], rtol=1e-4)
    for sol in mine.solutions:
        assert_array_equal(sol.u[0], wave(0)(sol.grid.x))
    assert_array_equal(mine.against(wave(480)).E1_rate, mine.E1_rate)


@pytest.mark.slow
def test_a_solver_runs_in_other_processes():
    with process_pool() as pool:
        assert_array_equal(study(the_papers, executor=pool).E1, study(the_papers).E1)


def test_a_solver_may_return_the_same_buffer_each_time():
    buffer = np.zeros(65)

    def solver(u, grid, T):
        buffer[: grid.N] = u * (1 + 1 / grid.N)
        return buffer[: grid.N]

    assert_allclose(study(solver).E1, [100 / 33, 100 / 65])


@pytest.mark.parametrize(
    ("result", "message"),
    [
        (lambda u: u[1:], r"last state, shape \(33,\); got \(32,\)"),
        (lambda u: [u, u], r"got \(2, 33\)"),
        (lambda u: u[:, None], r"got \(33, 1\)"),
        (lambda u: 0.5, r"got \(\)"),
        (lambda u: np.where(u == u[7], np.nan, u), "finite; got nan at index 7"),
        (lambda u: u + 0j, "not complex"),
        (lambda u: None, "got None"),
    ],
)
def test_a_bad_result_names_the_solver_and_the_grid(result, message):
    with pytest.raises((TypeError, ValueError), match=f"solver's .*N=33.*{message}"):
        study(lambda u, grid, T: result(u))


@pytest.mark.parametrize("name", ["cfl", "dt", "tol", "method", "t0", "equation", "typo"])
def test_options_of_solve_are_refused_with_a_solver(name):
    with pytest.raises(TypeError, match=f"Only bo.solve takes {name}"):
        study(the_papers, **{name: 1})


def test_a_solver_is_not_run_backwards():
    with pytest.raises(ValueError, match="T must be positive"):
        bo.convergence_study(wave(0), wave(-1), GRIDS, -1, solver=the_papers)


def test_a_table_names_columns_of_different_lengths():
    with pytest.raises(ValueError, match=r"\{'N': 2, '65': 1\}"):
        Table({"N": [1, 2], 65: [0.5]})


def pulse(x, height=2.0):
    return -height / (1 + x**2)


def box(x):
    return -1.0 * (abs(x - 0.3) < 2)


@pytest.mark.parametrize("Grid", [bo.PeriodicGrid, bo.LineGrid])
def test_a_finer_run_of_another_problem_is_refused(Grid):
    grids = [Grid(10, 33), Grid(10, 65)]
    ours = bo.convergence_study(pulse, pulse, grids, 0.5)
    wrong = [
        (bo.solve(partial(pulse, height=2.1), Grid(10, 257), 0.5), "the study's data"),
        (bo.solve(pulse, Grid(10, 257), 0.5, t0=0.1, t_eval=[0.5]), "start at t0 = 0"),
        (bo.solve(pulse, Grid.between(-8, 12, 257), 0.5), "interval|cover"),
    ]
    for finer, message in wrong:
        with pytest.raises(ValueError, match=message):
            bo.convergence_study(pulse, finer, grids, 0.5)
        with pytest.raises(ValueError, match=message):
            ours.against(finer)


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize("Grid", [bo.PeriodicGrid, bo.LineGrid])
@pytest.mark.parametrize("u0", [pulse, box, lambda x: np.sqrt(abs(x)), np.sin])
@pytest.mark.parametrize("N", [128, 201, 515])
def test_a_finer_run_of_the_same_problem_is_taken_however_rough(Grid, u0, N):
    options = {"t0": 2, "equation": bo.Equation(c=3, alpha=1)}
    finer = bo.solve(u0, Grid(10, N), 2.01, **options)
    assert bo.convergence_study(u0, finer, [Grid(10, 64)], 2.01, **options).E1[0] < 50


def test_a_finer_run_that_continues_another_gets_a_warning():
    grid = bo.PeriodicGrid(10, 257)
    rest = bo.solve(bo.solve(pulse, grid, 0.3).u[-1], grid, 0.5, t0=0.3)
    with pytest.warns(UserWarning, match="began at t = 0.3"):
        assert bo.convergence_study(pulse, rest, [bo.PeriodicGrid(10, 65)], 0.5).E1[0] < 5


@pytest.mark.parametrize("labels", [(None, None, None), ("CN", "mine", "yours")])
def test_studies_in_one_plot_can_be_told_apart(labels):
    ax = plt.figure().subplots()
    for label, Ns in zip(labels, ([9, 17], [17, 33], [13, 21]), strict=True):
        grids = [bo.PeriodicGrid(15, N) for N in Ns]
        plots.convergence(bo.convergence_study(wave(0), wave(1), grids, 1), ax, label=label)
    curves = [line for line in ax.lines if "order" not in line.get_label()]
    assert len({line.get_marker() for line in curves}) == 6
    assert len({line.get_color() for line in curves[:4]}) == 4
    assert [text.get_text() for text in ax.get_xticklabels()] == [
        "9",
        "13",
        "17",
        "21",
        "33",
    ]
    if labels[0]:
        assert "mine, E2" in [text.get_text() for text in ax.get_legend().get_texts()]


TEXT = [
    "Crank-Nicolson",
    'a, "b" & c_1',
    "[1] 5 % | $x$",
    r"*\end{tabular}",
    "Δt ≤ ~1^2 #é",
]
NUMBERS = [1.882e-05, -0.25, -3e12, np.nan, 7.0]


def test_a_saved_table_keeps_text_as_text_and_sets_its_numbers(tmp_path):
    Table({"scheme (%)": TEXT, "E_1": NUMBERS}).save(tmp_path / "new/t.tex")
    with open(tmp_path / "new/t.csv", encoding="utf-8", newline="") as file:
        head, *rows = csv.reader(file)
    assert head == ["scheme (%)", "E_1"] and [row[0] for row in rows] == TEXT
    assert_allclose([float(row[1] or "nan") for row in rows], NUMBERS)
    assert (tmp_path / "new/t.tex").read_text("utf-8").splitlines()[1:-1] == [
        r"scheme (\%) & E\_1 \\",
        r"\hline",
        r"Crank-Nicolson & $1.882\times10^{-5}$ \\",
        r"""a, "b" \& c\_1 & $-$0.2500 \\""",
        r"{[}1] 5 \% $\vert$ \$x\$ & $-3.000\times10^{12}$ \\",
        r"{*}$\backslash$end\{tabular\} &  \\",
        r"$\Delta$t $\le$ \~{}1\^{}2 \#é & 7.000 \\",
    ]
    lines = (tmp_path / "new/t.md").read_text("utf-8").splitlines()
    assert {line.replace(r"\|", "").count("|") for line in lines} == {3}
    assert r"\[1] 5 % \| \$x\$" in lines[4]


@pytest.mark.slow
@pytest.mark.skipif(not shutil.which("pdflatex"), reason="There is no pdflatex on PATH.")
def test_tables_compile_and_fit_one_column_of_two_as_the_manual_says(tmp_path):
    manual = (ROOT / "docs/usage.md").read_text("utf-8")
    recipe = manual.split("```latex\n")[1].split("```")[0]
    Table({"scheme (%)": TEXT, "E_1": NUMBERS}).save(tmp_path / "text")
    for name in ("table1", "table2"):
        shutil.copy(ROOT / f"figures/{name}.tex", tmp_path)
    tables = "".join(
        recipe.replace("table1", name) for name in ("table1", "table2", "text")
    )
    source = (
        rf"\documentclass[twocolumn]{{article}}\begin{{document}}{tables}\end{{document}}"
    )
    (tmp_path / "main.tex").write_text(source)
    command = ["pdflatex", "-interaction=nonstopmode", "main.tex"]
    result = subprocess.run(command, cwd=tmp_path, capture_output=True)
    assert result.returncode == 0 and b"Overfull" not in result.stdout


def test_the_templates_method_is_of_fourth_order():
    code = cells(ROOT / "notebooks/your_scheme.ipynb", "code")[2].source
    grid, errors = bo.PeriodicGrid(np.pi, 129), []
    exact = bo.exact.evolve_periodic(np.cos, grid, 1)
    for cfl in (1 / 2, 1 / 4):
        exec(code, names := {"np": np, "cfl": cfl})
        errors.append(bo.E1(names["solver"](np.cos(grid.x), grid, 1), exact))
    assert np.log2(errors[0] / errors[1]) == pytest.approx(4, abs=0.15)
