"""What explore says of a problem before and after it runs, in any units."""

import re

import matplotlib.pyplot as plt
import numpy as np
import pytest

import bo
from bo._internal.warn import warn
from bo.notebook import pictures, refinement
from bo.notebook.arithmetic import formula
from bo.notebook.forecast import forecast
from bo.notebook.problem import Problem
from bo.notebook.report import report
from bo.notebook.suggestion import suggest

from ..reference import UNEQUAL, soliton, soliton_of

pytestmark = pytest.mark.usefixtures("loose_tolerance")


def test_an_uncertain_count_of_solitons_names_no_function(monkeypatch):
    monkeypatch.setattr("bo.exact.explicit.MAX_MODES", 32)
    said = forecast(suggest(formula("-4/(1+x^2) - 4/(1+(x-300)^2)")))
    assert "uncertain" in said and "noisy" in said and "soliton_speeds" not in said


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


@pytest.mark.parametrize("converged", [True, False])
def test_the_late_soliton_is_drawn_only_if_it_is_known(converged, monkeypatch):
    def evolve_line(u0, grid, T, **options):
        if not converged:
            warn("It has not converged.")
        return u0(grid.x)

    drawn = []
    monkeypatch.setattr(pictures, "evolve_line", evolve_line)
    monkeypatch.setattr(plt, "show", lambda: drawn.append(plt.close()))
    pictures.much_later(Problem(soliton, bo.LineGrid(9, 33), 1, forms=50))
    assert len(drawn) == converged
