"""explore chooses a problem, checks it by a run, and leaves the reader's settings alone."""

import pickle
import re

import numpy as np
import pytest
from numpy.testing import assert_allclose

import bo
from bo.notebook import choice, pictures, refinement
from bo.notebook.arithmetic import formula
from bo.notebook.forecast import forecast
from bo.notebook.report import report
from bo.notebook.suggestion import suggest

from ..project import long
from ..reference import UNEQUAL, soliton

METRES, ANGLES = np.linspace(5000, 7000, 101), np.linspace(0, 2 * np.pi, 50)
HUMP = bo.Profile(METRES, -4 * np.exp(-(((METRES - 6000) / 250) ** 2)))
PAPER = bo.Equation()
pytestmark = pytest.mark.usefixtures("loose_tolerance")


@pytest.mark.parametrize(
    ("u0", "equation", "domain"),
    [
        long(formula("-4/(1+(x-40)^2)"), PAPER, "line"),
        long(formula("-100exp(-((x+4000)/0.01)^2)"), PAPER, "line"),
        long(formula("1e-3exp(-((x-3e4)/900)^2)"), bo.Equation(0, 1, -1), "line"),
        long(formula("-exp(-(x/1000)^2)"), PAPER, "line"),
        long(formula("-1000/(1+x^2)"), PAPER, "line"),
        (formula("1-2sech(x)"), PAPER, "circle"),
        (formula("4cos(x)+1.2cos(1.1x)"), UNEQUAL, "circle"),
        (bo.Profile(ANGLES, np.sin(ANGLES + 1)), PAPER, "circle"),
        long(HUMP, bo.Equation(0.8, -0.05, -10), "line"),
    ],
)
def test_smooth_data_reach_a_sure_1_per_cent_after_something_has_happened(
    u0, equation, domain
):
    problem, sol, verdict = refinement.refine(suggest(u0, equation))
    assert problem.domain == domain and not verdict.uncertain and verdict.E1 < 1
    assert bo.E1(sol.u[-1], sol.u[0]) > 20
    # A check without assess. Half the spacing takes away about ¾ of the error.
    finer = type(sol.grid).between(*sol.grid.interval, 2 * sol.grid.N)
    end = bo.solve(u0, finer, problem.T, tol=1e-6, equation=equation).u[-1]
    assert bo.E1(sol.u[-1], bo.interpolate(end, finer, sol.grid.x)) < 0.85


@pytest.mark.parametrize(
    ("text", "period"),
    [
        ("sin(x/700)", 1400 * np.pi),
        ("sign(sin(3x))", 2 * np.pi / 3),
        ("cos(x)+cos(1.1x)", 20 * np.pi),
    ],
)
def test_the_period_is_found(text, period):
    assert 2 * suggest(formula(text)).grid.L == pytest.approx(period, rel=1e-9)


@pytest.mark.parametrize("endpoint", [True, False])
def test_a_measured_period_is_found_with_its_last_point_or_without(endpoint):
    x = np.linspace(3, 13, 40, endpoint=endpoint)
    interval = suggest(bo.Profile(x, np.cos(np.pi * x / 5 + 2))).grid.interval
    assert interval == pytest.approx((3, 13))


@pytest.mark.parametrize("text", ["exp(x)", "1/x", "x^2", "cos(x)+cos(sqrt(2)x)", "3"])
def test_a_guessed_interval_is_said_to_be_one(text):
    with pytest.warns(UserWarning, match="is a guess"):
        suggest(formula(text))


@pytest.mark.parametrize(
    ("given", "said"),
    [
        ({"N": 65}, "N is as you set it"),
        ({"L": 5, "T": 4}, "Your window is too narrow"),
        long({"T": 16}, "did not bring the error below 1 %.*Raise budget"),
        long({"T": 100}, "did not bring the error below 1 %.*Raise budget"),
        ({"a": -30, "domain": "circle"}, "On the circle, .-30,"),
    ],
)
def test_what_the_reader_set_stays(given, said, capsys):
    problem, sol, _ = refinement.refine(suggest(soliton, **given), budget=2)
    grid = sol.grid
    got = {"N": grid.N, "L": grid.L, "a": grid.interval[0], "T": sol.t[-1]}
    assert given.items() <= (got | {"domain": problem.domain}).items()
    assert grid.N * sol.steps < 2.2e6
    assert re.search(said, capsys.readouterr().out)


@pytest.mark.slow
def test_a_time_that_was_not_set_is_lowered_to_fit_the_budget(capsys):
    first = suggest(formula("exp(-x^2)"))
    problem, _, verdict = refinement.refine(first, budget=1)
    assert problem.T < first.T and verdict.E1 < 1
    assert re.search("T was lowered.*set T yourself", capsys.readouterr().out)


@pytest.mark.parametrize(("u0", "T"), [(np.cos, 1e6), (np.cos, 1e8), long(np.tanh, 1e6)])
def test_a_time_that_no_grid_makes_affordable_is_refused_before_any_run(u0, T, monkeypatch):
    monkeypatch.setattr(refinement, "solve", None)
    with pytest.raises(ValueError, match=r"T = 1e\+0[68] is past the budget of 60"):
        refinement.refine(suggest(u0, T=T))
    with pytest.raises(TypeError, match="not callable"):  # with N, the run is tried
        refinement.refine(suggest(u0, T=T, N=33))


def test_time_is_not_won_back_by_a_run_that_still_has_advice(monkeypatch):
    """As when a mean hides its error."""
    short = suggest(np.cos, T=1), None, bo.Assessment(0.1, None, [])
    hidden = bo.Assessment(0.2, None, [], advice=bo.PeriodicGrid(1, 9))
    monkeypatch.setattr(refinement, "run", lambda *arguments: (None, hidden))
    assert refinement._lengthened(short, 9, 60) is short


@pytest.mark.slow
def test_time_that_was_cut_too_far_is_won_back(capsys):
    """This wave breaks at t = 20, and until then its error is next to nothing."""
    problem, sol, verdict = refinement.refine(suggest(formula("cos(x/20)")), budget=1)
    assert problem.shortened and verdict.E1 < 1
    assert problem.T > 20 and sol.u[-1].min() < -2
    assert "so trying T = " in capsys.readouterr().out


def test_a_run_whose_mean_hides_its_error_is_tried_again_and_says_why(capsys):
    problem = suggest(formula("0.01cos(4x)-1"), T=1).refined((0, np.pi / 2), 0.1)
    assert refinement.refine(problem)[1].grid.N > problem.grid.N
    assert "relative to the wave alone, so trying again" in capsys.readouterr().out


def test_the_report_passes_on_what_assess_found(capsys):
    problem = suggest(soliton, L=20, N=65, T=1)
    report(problem, refinement.run(problem)[1])
    assert "The grid is too coarse" in capsys.readouterr().out


def test_a_run_that_ends_before_the_solitons_says_so(capsys):
    refinement.refine(suggest(formula("-exp(-(x/1000)^2)")))
    assert "before the wave has broken up" in capsys.readouterr().out


def test_a_wave_that_passes_through_zero_at_the_ends_is_no_pulse():
    assert "not a pulse" in forecast(suggest(np.sin))
    assert "speed 1," in forecast(suggest(soliton, domain="circle", L=30))


def test_a_packet_is_given_the_time_to_move_off():
    """Its group speed is 12, and it is about 10 wide."""
    assert 0.5 < suggest(formula("exp(-(x/5)^2)cos(6x)")).T < 2


def test_a_formula_has_its_limit_where_it_is_zero_over_zero():
    x = np.array([-1, 0, 2.0])
    np.testing.assert_allclose(formula("sin(x)/x")(x), np.sinc(x / np.pi), 1e-9)
    assert formula("(1-cos(x-2))/(x-2)^2")(x)[2] == pytest.approx(0.5, rel=1e-5)
    assert formula("sin(x-1e4)/(x-1e4)")(x + 1e4)[1] == pytest.approx(1, rel=1e-9)
    assert np.isnan([formula("x/x^2")(x)[1], formula("sqrt(x)")(x)[0]]).all()


@pytest.mark.parametrize("given", [long({"L": 5}), {"a": 35, "b": 45}])
def test_advice_is_in_explores_own_parameters(given, capsys):
    u0 = formula("-4/(1+(x-40)^2)")
    problem, _, verdict = refinement.refine(suggest(u0, T=2, **given))
    report(problem, verdict)
    advice = re.search("For 1 %, take (.*)[.]", capsys.readouterr().out)[1]
    taken = {name: float(value) for name, value in re.findall(r"(\w) = ([-\d.]+)", advice)}
    assert taken.keys() == {*given, "N"}
    assert refinement.run(suggest(u0, T=2, **taken | {"N": int(taken["N"])}))[1].E1 < 1


@pytest.mark.slow
def test_a_jump_is_named_and_the_verdict_comes_last(capsys, monkeypatch):
    monkeypatch.setattr("bo.notebook.report.display", lambda text: print(text.data))
    problem, _, verdict = refinement.refine(suggest(formula("sign(x-3)-sign(x)"), T=0.005))
    report(problem, verdict)
    said = capsys.readouterr().out
    assert re.search(r"jump at x = [03]\..*rough_data.ipynb", said)
    assert "trying again" not in said
    assert re.search(r"E1 = [\d.]+ %$", said.splitlines()[-1])
    assert suggest(formula("-exp(-abs(x))")).jump is None


def test_each_of_two_distant_humps_gets_a_frame():
    grid = bo.LineGrid(160, 3201)
    sol = bo.solve(soliton(np.abs(grid.x) - 100), grid, 0.1, t_eval=[0, 0.1])
    parts = [pictures.cropped(sol, frame) for frame in pictures.frames(sol)]
    for part, middle in zip(parts, (-100, 100), strict=True):
        assert part.grid.x[part.u[0].argmin()] == pytest.approx(middle, abs=0.1)
        assert part.grid.L < 10


@pytest.mark.slow
@pytest.mark.parametrize("name", choice.presets())
def test_a_preset_opens_with_a_good_result(name):
    verdict = refinement.run(choice.presets()[name])[1]
    assert verdict.E1 < 1 and verdict.messages == []


def test_messages_are_reworded_by_their_kind_and_survive_a_pickle(capsys):
    problem = suggest(formula("cos(40x)"), a=0, b=2 * np.pi, N=65, T=1)
    verdict = bo.assess(problem.u0, refinement.run(problem)[0], seconds=1e-9)
    assert re.search("raise seconds.*\n.*bo.Profile", str(verdict))
    report(problem, pickle.loads(pickle.dumps(verdict)))
    first, second, _ = capsys.readouterr().out.splitlines()
    assert first.endswith("its budget. Raise budget, or lower T.")
    assert second.endswith("to point. If they are noisy measurements, set smooth.")


X = np.linspace(0.5, 3, 6)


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


def test_a_missing_file_gets_one_line_that_says_where_it_was_sought(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    with pytest.raises(FileNotFoundError) as error:
        choice.read_profile("lost.csv")
    (line,) = error.value._render_traceback_()
    assert str(tmp_path / "lost.csv") in line
