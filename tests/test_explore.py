"""What the notebooks use besides mathematics: typed text, chosen grids and the sliders."""

import re
from itertools import count
from types import SimpleNamespace

import numpy as np
import pytest
from numpy.testing import assert_allclose

import bo
from bo.notebook import choice, pictures, read_parameters, refinement, sliders, variants
from bo.notebook.arithmetic import formula, number
from bo.notebook.forecast import forecast
from bo.notebook.problem import Problem
from bo.notebook.report import report
from bo.notebook.suggestion import suggest

from .reference import UNEQUAL, soliton, soliton_of

X = np.linspace(0.5, 3, 6)


@pytest.mark.parametrize(
    ("text", "values"),
    [
        ("-4/(1+x^2)", -4 / (1 + X**2)),
        ("−2 sech(x/2)²", -2 / np.cosh(X / 2) ** 2),
        ("-x^2", -(X**2)),
        ("np.exp(-x**2) + 2x(1 - x)", np.exp(-(X**2)) + 2 * X * (1 - X)),
        ("cos(2πx) + 1e-1", np.cos(2 * np.pi * X) + 0.1),
        ("3", 3 + 0 * X),
        ("10²³ x⁻¹² + x⁴x", 1e23 / X**12 + X**5),
    ],
)
def test_formulas_as_people_type_them(text, values):
    assert_allclose(formula(text)(X), values)


@pytest.mark.parametrize(
    "text",
    ["open('made', 'w')", "x.real", "[x]", "lambda: 1", "y", "x # 2", "(x", "", "1+" * 999],
)
def test_a_formula_is_never_code(text, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    with pytest.raises(ValueError, match=r"not understood|not arithmetic|at most"):
        formula(text)
    assert not list(tmp_path.iterdir())


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("x²2", "not arithmetic"),
        ("x².5", "not arithmetic"),
        ("2sech^2(x/2)", r"as sech\(…\)\^2"),
        ("1 - cos²(x)", r"as cos\(…\)\^2"),
    ],
)
def test_a_power_that_is_not_clear_is_refused(text, message):
    with pytest.raises(ValueError, match=message):
        formula(text)


def test_a_huge_power_is_refused_at_once():
    with pytest.raises(ValueError, match="not finite"):
        number("9^9^9^9")


def test_parameters_as_papermill_hands_them_over():
    given = {"Ns": "[33,65]", "L": "2*pi", "N": 33.0, "T": None, "name": 5, "ts": (1, 2)}
    read_parameters(given, Ns=list[int], L=float, N=int, T=float, name=str, ts=list[float])
    meant = {
        "Ns": [33, 65],
        "L": 2 * np.pi,
        "N": 33,
        "T": None,
        "name": "5",
        "ts": [1.0, 2.0],
    }
    assert repr(given) == repr(meant)
    with pytest.raises(ValueError, match=r"Ns takes whole numbers.*'33;65'"):
        read_parameters({"Ns": "33;65"}, Ns=list[int])


def test_parameters_take_their_types_from_their_cell():
    cell, typed = "Ns: list[int] = [33]\nT: float = None", {"Ns": "5,9", "T": "1/2"}
    exec(cell, script := {})
    history = {"In": ["", cell, "not ) Python", "note: dict = {}"]}  # all that 3.14 keeps
    deferred = {"__annotate__": lambda form: {"Ns": list[int], "T": float}}  # its scripts
    for namespace in (script | typed, history | typed, deferred | typed):
        read_parameters(namespace)
        assert (namespace["Ns"], namespace["T"]) == ([5, 9], 0.5)
    with pytest.raises(ValueError, match="Run the parameters cell"):
        read_parameters(typed)


def test_what_is_given_is_kept():
    problems = choice.problems(
        np.cos, bo.Equation(), "own", "sin(x)", None, a=0, b=7, N=9, T=3
    )
    problem = next(iter(problems.values()))
    assert (problem.grid, problem.T) == (bo.PeriodicGrid.between(0, 7, 9), 3)
    assert problem.u0(X) == pytest.approx(np.sin(X))
    with pytest.raises(ValueError, match="only one of"):
        choice.problems(np.cos, bo.Equation(), "soliton", "sin(x)", None)
    with pytest.raises(ValueError, match="either L, or the ends"):
        problem.changed(L=1, a=0)


def test_a_files_options_as_typed(tmp_path):
    (path := tmp_path / "w.csv").write_text(
        "a,b,c\n" + "".join(f"{n % 2},0,{n}\n" for n in range(30))
    )
    for columns in ("c, 0", "(2, 0)", "[2,0]", "('c', \"a\")"):  # as messages advise, too
        assert choice.read_profile(path, columns, "'.'")([3, 4]) == pytest.approx([1, 0])
    with pytest.raises(ValueError, match="columns takes two"):
        choice.read_profile(path, "c")
    with pytest.warns(UserWarning, match="Smoothing takes"):
        smoothed = choice.read_profile(path, "2,a", smooth="2*2")
    assert smoothed(15) == pytest.approx(0.5, abs=0.01)
    assert choice.read_profile(path, "c,a", speed=2).x[[0, -1]].tolist() == [-58, 0]


def test_forecast():
    for Grid in (bo.LineGrid, bo.PeriodicGrid):
        assert "speed 1, height -4" in forecast(Problem(soliton, Grid(400, 8001), 1))
        assert "not a pulse" in forecast(Problem(np.cos, Grid(np.pi, 33), 1))


@pytest.mark.parametrize("level", [0, 0.002, -1e-5, 7])
def test_the_forecast_is_in_the_equations_terms(level):
    """With k = 1.5 the speed is c + α level - kβ, and the height is -4kβ/α."""
    problem = suggest(lambda x: level + soliton_of(UNEQUAL, 1.5)(x), UNEQUAL)
    count, only = forecast(problem).splitlines()
    speed, height = map(float, re.fullmatch(r"  speed (.*), height (.*)", only).groups())
    assert count.endswith(": 1") and problem.domain == ("circle" if level else "line")
    assert (speed, height) == pytest.approx((level / 2, -24), abs=1e-3)


def test_the_forecast_warns_of_the_sign_and_of_a_late_collision(capsys):
    problem = suggest(formula("4/(1+x^2)"), bo.Equation(0, 1, 1), N=65, T=0.1)
    assert re.search(
        "hump is positive.*solitons are negative.*sign of H", forecast(problem)
    )
    report(problem, refinement.run(problem)[1])
    assert "hump" not in capsys.readouterr().out  # not twice
    other = suggest(soliton, bo.Equation(0, -3, 2), N=65)
    assert re.search("hump is negative.*solitons are positive", forecast(other))
    assert "larger T" in forecast(suggest(formula("-8/(1+4*(x+10)^2)-4/(1+x^2)")))


@pytest.mark.parametrize("text", ["-4/(1+x^2)", "-2/(1+x^2)", "cos(x/9)", "tanh(x)"])
def test_a_choice_does_not_depend_on_the_units(text):
    """η = 4u and t = τ/2 in the equation UNEQUAL, and the data are even or mirrored."""
    u = formula(text)
    paper, other = suggest(u), suggest(lambda x: 4 * u(-x), UNEQUAL)
    assert other.grid == paper.grid
    for time in ("T", "earliest", "forms", "breaks"):
        assert 2 * (getattr(other, time) or 0) == pytest.approx(
            getattr(paper, time) or 0, 0.06
        )


@pytest.mark.parametrize("name", choice.presets())
def test_a_preset_is_the_same_run_in_any_equation(name):
    """So its solitons collide, whichever way the equation sends them."""
    problems = choice.presets()[name], choice.presets(UNEQUAL)[name]
    paper, other = (p.changed(domain="circle", N=256) for p in problems)
    ends = [bo.solve(p.u0, p.grid, p.T, equation=p.equation).u[-1] for p in (paper, other)]
    assert_allclose(np.roll(ends[1][::-1], 1), 4 * ends[0], atol=1e-3)
    assert refinement.work(problems[1]) == pytest.approx(refinement.work(problems[0]), 1e-3)


def test_the_invariants_are_the_equations():
    sol = bo.solve(
        soliton_of(UNEQUAL, 1),
        bo.LineGrid(200, 8001),
        0.1,
        t_eval=[0, 0.05, 0.1],
        equation=UNEQUAL,
    )
    rows = [line.split("|")[1:-1] for line in repr(pictures.invariants(sol)).splitlines()]
    # For -16/(1 + x²): ∫η = -16π, ∫η² = 128π, and the energy is -64π + 128π.
    expected = [[t, -16, -16 * np.pi, 128 * np.pi, 64 * np.pi] for t in (0, 0.05, 0.1)]
    assert_allclose(np.array(rows[2:], dtype=float), expected, rtol=0.01)


@pytest.fixture
def controls():
    runs = []
    problems = {
        "one": Problem(soliton, bo.LineGrid(20, 129), 1),
        "two": Problem(np.cos, bo.PeriodicGrid(np.pi, 65), 2),
    }
    return sliders.Sliders(problems, runs.append), runs


def test_sliders_draw_at_once_and_once_for_each_move(controls):
    box, runs = controls
    assert [run.grid for run in runs] == [bo.LineGrid(20, 129)]
    box.sliders["height"].value = 2
    box.sliders["width"].value = 3
    assert len(runs) == 3
    assert_allclose(runs[-1].u0(X), 2 * soliton(X / 3), atol=1e-12)
    box.menu.value = "two"
    assert len(runs) == 4
    assert (runs[-1].grid, runs[-1].T) == (bo.PeriodicGrid(np.pi, 65), 2)


def test_the_height_slider_puts_no_jump_in_a_measured_period():
    x, runs = np.arange(100, 140), []
    problem = suggest(bo.Profile(x, np.cos(np.pi * x / 20)), L=20, T=2)
    assert problem.grid.interval == (100, 140)
    sliders.Sliders({"file": problem}, runs.append).sliders["height"].value = 1.5
    assert runs[-1].jump is None and refinement.run(runs[-1])[1].E1 < 0.1
    assert_allclose(runs[-1].start, 1.5 * np.cos(np.pi * problem.grid.x / 20), atol=1e-4)


@pytest.mark.parametrize("text", ["-4/(1+(x-50)^2)", "tanh(x-50)"])
def test_the_width_slider_stretches_about_the_wave(text):
    wide, x = suggest(formula(text)).stretched(-2, 3), 50 + X
    assert_allclose(wide.u0(x), -2 * formula(text)(50 + X / 3), atol=1e-5)


def test_a_long_run_waits_for_a_click(controls, monkeypatch):
    box, runs = controls
    monkeypatch.setattr(sliders, "seconds_for", lambda problem: 16)
    box.sliders["T"].value = 4
    assert len(runs) == 1 and "about 16 seconds" in box.picture.outputs[0]["text"]
    box.confirm.click()
    assert runs[-1].T == 4


@pytest.mark.usefixtures("loose_tolerance")
def test_an_upload_is_run_or_refused_under_its_own_name(controls):
    box, runs = controls

    def upload(text):
        details = {"type": "", "size": 0, "last_modified": 0}
        box.upload.set_state(
            {"value": [{"name": "w.csv", "content": text.encode(), **details}]}
        )

    upload("x,u\n1,2\n2,\n3,4\n")
    assert "Cannot read w.csv: line 3" in box.picture.outputs[0]["text"]
    upload("".join(f"{x + 100},{soliton(x)}\n" for x in np.linspace(-20, 20, 201)))
    assert len(runs) == 2 and box.menu.value == "w.csv"
    assert runs[-1].u0(100) == pytest.approx(-4)
    assert "From w.csv, lines 1 to 201" in box.picture.outputs[0]["text"]
    upload("t,u\n" + "".join(f"{t},{soliton(t)}\n" for t in np.linspace(-20, 20, 201)))
    assert "Warning: In w.csv, 't' is time" in box.picture.outputs[0]["text"]


@pytest.mark.parametrize(("noise", "smooth"), [(0.1, False), (0.1, True), (0, False)])
def test_only_a_rough_upload_is_told_how_to_smooth(controls, monkeypatch, noise, smooth):
    box, _ = controls
    box.read = lambda path: bo.Profile.read(path, smooth=smooth)
    monkeypatch.setattr(refinement, "refine", lambda problem, budget: [problem])
    monkeypatch.setattr(sliders, "suggest", lambda *_: box.problems["one"])
    x = np.linspace(-20, 20, 401)
    u = soliton(x) + noise * np.random.default_rng(3).normal(size=len(x))
    text = "".join(f"{a},{b}\n" for a, b in zip(x, u, strict=True))
    file = {"name": "w.csv", "content": text.encode(), "type": "", "size": 0}
    box.upload.set_state({"value": [file | {"last_modified": 0}]})
    said = box.picture.outputs[0]["text"]
    assert "401 points" in said
    assert ('set smooth to "true"' in said) == (noise > 0 and not smooth)


def test_the_variant_with_G_is_the_scheme_and_the_others_are_near_it():
    grid = bo.PeriodicGrid(np.pi, 65)
    u = bo.solve(np.cos, grid, 0.5, dt=0.025).u[-1]
    ends = [
        variants.run(np.cos(grid.x), grid, 0.5, 20, term, 12) for term in variants.NONLINEAR
    ]
    same, *others = (np.abs(end - u).max() for end in ends)
    assert same < 1e-9 < 1e-6 < min(others) < max(others) < 5e-3


def test_the_wait_is_scaled_up_from_twenty_steps(monkeypatch):
    problem = Problem(soliton, bo.LineGrid(20, 160), 10)  # about 160 steps
    monkeypatch.setattr(sliders, "time", SimpleNamespace(perf_counter=count().__next__))
    assert sliders.seconds_for(problem) == pytest.approx(8, rel=0.05)
