"""explore runs a step on the circle, and its error holds for what the picture shows."""

import re
from types import SimpleNamespace

import numpy as np
import pytest
from scipy.special import erf

import bo
from bo.notebook import choice, pictures, refinement
from bo.notebook.arithmetic import formula
from bo.notebook.report import report, report_for_sliders
from bo.notebook.suggestion import suggest

from ..project import long
from ..reference import UNEQUAL

BORE = formula("-0.5*(1-tanh(x/2))")
pytestmark = pytest.mark.usefixtures("loose_tolerance")


def true_error(u0, sol, frame):
    """Against another closing, further away, on a grid six times as fine."""
    middle, L = np.mean(sol.grid.interval), max(2 * sol.grid.L, 200)
    grid = bo.PeriodicGrid.between(middle - L, middle + L, 12 * round(L / sol.grid.dx))
    x, level = grid.x, u0(np.array([middle + 100]))
    closing = (1 + erf((x - middle + 0.7 * L) / (L / 12))) / 2
    data = level + (u0(x.clip(middle - 100, middle + 100)) - level) * closing
    end = bo.solve(data, grid, sol.t[-1], tol=1e-6, equation=sol.equation).u[-1]
    return bo.E1(sol.u[-1, frame], bo.interpolate(end, grid, sol.grid.x[frame]))


@pytest.mark.slow
@pytest.mark.parametrize(
    ("text", "front", "equation"),
    [
        ("0.5*(1-tanh((x-500)/2))", 500, bo.Equation()),
        ("1-4tanh(x+70)", -70, UNEQUAL),
        ("-2exp(3x)/(1+exp(3x))", 0, bo.Equation(0, 1, -1)),
    ],
)
def test_a_step_reaches_1_per_cent_in_its_frame(text, front, equation, capsys):
    problem, sol, verdict = refinement.refine(suggest(formula(text), equation))
    [frame] = pictures.frames(sol)
    x = sol.grid.x[frame]
    assert x[0] < front < x[-1] and np.ptp(x) < sol.grid.L / 2
    assert np.abs(sol.u[-1] - sol.u[0])[frame].max() > np.ptp(sol.u[0]) / 3
    assert not verdict.uncertain and verdict.E1 < 1 and verdict.window_E1 < 0.2
    assert verdict.E1 == pytest.approx(true_error(formula(text), sol, frame), rel=0.15)
    report(problem, verdict)
    assert "closed smoothly" in capsys.readouterr().out


def test_the_preset_gives_the_values_of_a_separate_program():
    sol, verdict = refinement.run(choice.presets()["bore"])
    for u, within in ((sol.u[-1], 6e-3), (verdict.reference, 1.5e-3)):
        found = bo.interpolate(u, sol.grid, [-20, -10, 0, 10, 3.6])
        assert found == pytest.approx(
            [-1.0517, -0.8022, -0.6260, -0.1842, -2.003], abs=within
        )


@pytest.mark.slow
def test_a_closing_that_matters_is_measured_and_moved_unless_the_reader_placed_it(capsys):
    problem, sol, verdict = refinement.refine(suggest(BORE, L=50, T=20))
    [frame] = pictures.frames(sol)
    assert verdict.window_E1 > 2 and sol.grid.L == 50
    assert verdict.E1 == pytest.approx(true_error(BORE, sol, frame), rel=0.1)
    report(problem, verdict)
    said = capsys.readouterr().out
    assert "too narrow" in said
    assert float(re.search(r"there: (\S+) %", said)[1]) == pytest.approx(
        verdict.window_E1, 0.05
    )
    _, sol, verdict = refinement.refine(suggest(BORE, T=20).refined((-50, 50), 0.15))
    assert sol.grid.interval == (-100, 100) and verdict.E1 < 1


def test_the_closing_joins_the_two_levels_and_leaves_the_front_alone():
    problem = suggest(lambda x: 5 + 2 * np.tanh(x), L=100)
    u = problem.u0(np.array([-100, -40, 0.5, 40, 100]))
    assert u == pytest.approx([5, 3, 5 + 2 * np.tanh(0.5), 7, 5], abs=1e-4)


@pytest.mark.parametrize(
    ("changes", "causes"),
    [
        long({"T": 42.5}, ["grid"]),
        ({"L": 50, "N": 1537}, ["window"]),
        ({"L": 100, "N": 1537, "T": 30}, []),  # either slider alone would do
        ({"L": 50, "N": 193}, ["window", "grid"]),
    ],
)
def test_the_sliders_name_only_what_is_a_cause(changes, causes, capsys):
    problem = choice.presets()["bore"].changed(**changes)
    L, N = (
        SimpleNamespace(min=50, max=800, step=50),
        SimpleNamespace(min=1, max=1e5, step=64),
    )
    report_for_sliders(problem, refinement.run(problem)[1], L, N)
    said = capsys.readouterr().out
    assert re.findall(r"The (\w+) is too", said) == causes and "For 1 %, move L" in said


def test_an_uncertain_verdict_stays_so_for_the_front(monkeypatch, capsys):
    monkeypatch.setattr(refinement, "ASSESS_SECONDS", 1e-9)
    problem = choice.presets()["bore"].changed(N=129, T=10)
    verdict = refinement.run(problem)[1]
    assert verdict.uncertain and verdict.advice is None
    assert "did not converge" in str(verdict)
    report_for_sliders(problem, verdict, None, None)
    said = capsys.readouterr().out
    assert "closed smoothly" in said and "The estimate is uncertain" in said


def test_a_step_whose_formula_is_inf_over_inf_far_out():
    problem = suggest(formula("-2exp(3x)/(1+exp(3x))"), bo.Equation(0, 1, -1), L=600)
    assert problem.step
    assert problem.u0(np.array([-300, 0, 300])) == pytest.approx([0, -1, -2], abs=1e-3)


def test_a_high_level_does_not_hide_the_error():
    verdict = refinement.run(suggest(formula("9+tanh(x)"), T=1, N=2001))[1]
    assert verdict.E1 < 1 and verdict.advice.N > 2001
    assert "hides the error" in verdict.messages[0]


def test_a_sharp_step_gets_the_time_of_its_solitons_and_is_called_a_jump():
    problem = suggest(lambda x: np.where(x < 3, -1.0, 0.0))
    assert problem.jump == pytest.approx(3) and 5 < problem.T < 30


def test_a_measured_step_is_closed_too():
    x = np.arange(-60, 60.1, 0.5)
    problem, sol, verdict = refinement.refine(suggest(bo.Profile(x, BORE(x)), T=10))
    [frame] = pictures.frames(sol)
    assert problem.step and verdict.E1 < 1
    assert verdict.E1 == pytest.approx(true_error(BORE, sol, frame), rel=0.15)


@pytest.mark.parametrize("ends", [{"a": 50, "b": 150}, {"b": -20}])
def test_a_window_that_misses_the_front_is_refused(ends):
    with pytest.raises(ValueError, match=r"step lies in \[-3.89\d, 3.89\d\], outside"):
        suggest(BORE, **ends)


def test_a_step_on_the_line_is_not_closed():
    verdict = refinement.run(suggest(BORE, domain="line", N=65))[1]
    assert "do not decay" in verdict.messages[0]
