"""The first things that a reader does with a result give the right value, or a message."""

import io
import threading
import warnings
from concurrent.futures import ThreadPoolExecutor
from dataclasses import replace
from functools import cache

import matplotlib.pyplot as plt
import numpy as np
import pytest
from matplotlib.text import Text
from PIL import Image

import bo
from bo import plots
from bo.notebook import pictures
from bo.tables import save_error_table

from .reference import UNEQUAL, both_grids, soliton, soliton_of

pytestmark = pytest.mark.filterwarnings("error")  # correct use is free of warnings

# The data, the grid, the start, the end and the equation.
RUNS = {
    "soliton": (soliton, bo.LineGrid(20, 401), 0, 4, None),
    "one lap": (
        lambda x: bo.exact.periodic_wave(x, 0, 0.25, 15),
        bo.PeriodicGrid(15, 65),
        0,
        120,
        None,
    ),
    "other units": (
        lambda x: soliton_of(UNEQUAL, 0.5)(x + 21),
        bo.LineGrid(30, 301),
        -7,
        -4,
        UNEQUAL,
    ),
    "steepening": (np.cos, bo.PeriodicGrid(np.pi, 257), 100, 102, bo.Equation(0, 1, -0.1)),
    "a corner": (
        lambda x: 1 - np.abs(np.sin(x / 2)),
        bo.PeriodicGrid(np.pi, 81),
        0,
        2,
        None,
    ),
}


@cache
def every_step(name):
    u0, grid, t0, T, equation = RUNS[name]
    times = np.linspace(t0, T, 513)
    return bo.solve(u0, grid, T, t0=t0, dt=(T - t0) / 512, t_eval=times, equation=equation)


def keeping(sol, rows):
    return replace(sol, t=sol.t[rows], u=sol.u[rows])


@pytest.mark.parametrize("name", RUNS)
def test_interpolation_warns_just_where_it_is_about_one_per_cent_off(name):
    whole, errors = every_step(name), {True: [], False: []}
    uneven = [0, 3, 9, 20, 45, 100, 230, 500, 512]
    for rows in (uneven, *(slice(None, None, every) for every in (4, 16, 64, 512))):
        for n in range(1, 512, 13):
            with warnings.catch_warnings(record=True, action="always") as said:
                u = bo.interpolate_solution(keeping(whole, rows), whole.x[n], whole.t[n])
            assert all("t_eval" in str(w.message) and w.filename == __file__ for w in said)
            errors[bool(said)].append(np.abs(u - whole.u[n]).max() / np.ptp(whole.u[n]))
    assert 0.003 < max(errors[False]) < 0.012 and min(errors[True]) > 0.003


def test_the_soliton_between_the_two_default_states():
    sol = bo.solve(soliton, bo.LineGrid(40, 801), 10)
    with pytest.warns(UserWarning, match="t_eval"):
        bo.interpolate_solution(sol, 5, 5)
    assert bo.interpolate_solution(sol, 0, 0) == pytest.approx(-4)
    assert bo.interpolate_solution(sol, 10, 10 - 1e-9) == pytest.approx(-4, rel=0.02)


@both_grids
def test_no_warning_if_every_step_is_kept_or_nothing_moves(Grid):
    sol = bo.solve(soliton, Grid(20, 101), 2, dt=0.5, t_eval=np.linspace(0, 2, 5))
    assert bo.interpolate_solution(sol, 0.7, 0.7) < -3
    level = 3.0 if Grid is bo.PeriodicGrid else 0.0
    still = bo.solve(level, Grid(20, 101), 2)
    assert bo.interpolate_solution(still, 1, 0.7) == pytest.approx(level)


def test_between_two_states_the_grid_has_moved_for_the_time_asked():
    equation, times = bo.Equation(c=50), np.linspace(2, 2.5, 6)
    grid = bo.LineGrid(20, 801)
    sol = bo.solve(
        lambda x: soliton(x - 100), grid, 2.5, t0=2, t_eval=times, equation=equation
    )
    x = 50 * 2.23 + np.linspace(-3, 3, 7)
    exact = soliton(x - 50 * 2.23, 0.23)
    assert bo.interpolate_solution(sol, x, 2.23) == pytest.approx(exact, abs=0.02)


@pytest.fixture
def ax():
    figure, ax = plt.subplots()
    yield ax
    plt.close(figure)


@pytest.mark.parametrize("name", RUNS)
def test_the_time_axis_is_the_runs_own(name, ax):
    sol = every_step(name)
    plots.spacetime(keeping(sol, slice(None, None, 4)), ax)
    assert ax.get_ylim() == RUNS[name][2:4]
    for rows in ([0, 512], [*range(100), 512]):
        with pytest.warns(UserWarning, match="t_eval"):
            plots.spacetime(keeping(sol, rows), ax)
        assert ax.get_ylim() == RUNS[name][2:4]


@pytest.mark.parametrize(("move", "warns"), [(0.7, False), (1.3, True)])
def test_a_picture_warns_once_a_soliton_skips_its_half_width(move, warns, ax):
    grid, t = bo.LineGrid(40, 801), move * np.arange(12)
    with warnings.catch_warnings(record=True, action="always") as said:
        plots.spacetime(bo.Solution(grid, t, soliton(grid.x, t[:, None]), dt=0.01), ax)
    assert bool(said) == warns


def test_a_picture_of_one_state_or_of_a_wave_that_moves_on_warns(ax):
    grid = bo.PeriodicGrid(10, 101)
    torn = bo.solve(soliton, grid, 80, t_eval=np.linspace(0, 80, 21))
    low = 0.1 * np.cos(np.pi * grid.x / 2)  # it has the period 2.6, so it seems to stand
    aliased = bo.solve(low, grid, 52, t_eval=np.linspace(0, 52, 21))
    for sol in (torn, aliased, keeping(torn, [20])):
        with warnings.catch_warnings(record=True, action="always") as said:
            plots.spacetime(sol, ax)
        assert "t_eval" in str(said[0].message)


@pytest.mark.parametrize(
    ("times", "labels"),
    [
        (np.linspace(100, 100.3, 4), ["100", "100.1", "100.2", "100.3"]),
        ([-1e-17, 1 / 3, 2 / 3], ["0", "0.333", "0.667"]),
        ([0, 12.5], ["0", "12.5"]),
        ([5000, 5000.004, 7777.25], ["5000", "5000.004", "7777.25"]),
        ([0, 1234, 2468], ["0", "1234", "2468"]),
        ([2e-7], ["2e-07"]),
    ],
)
def test_each_frame_has_its_own_time(times, labels, monkeypatch):
    shown, set_text = [], Text.set_text
    monkeypatch.setattr(Text, "set_text", lambda t, s: (shown.append(s), set_text(t, s)))
    grid = bo.PeriodicGrid(np.pi, 9)
    states = np.tile(np.cos(grid.x), (len(times), 1))
    film = plots.animation(bo.Solution(grid, np.array(times, float), states, 1))
    assert [s[4:] for s in shown if str(s).startswith("t = ")] == labels
    assert Image.open(io.BytesIO(film)).n_frames == len(times)


@pytest.mark.parametrize(
    ("name", "stem"), [("xt.png", "xt"), ("xt.PDF", "xt"), ("T_0.5", "T_0.5")]
)
def test_a_figures_name_may_have_its_ending(name, stem, ax, tmp_path):
    plots.save(ax.figure, tmp_path / "a.png" / name)
    files = sorted(path.name for path in (tmp_path / "a.png").iterdir())
    assert files == [f"{stem}.pdf", f"{stem}.png"]


def test_a_tables_name_may_have_its_ending(tmp_path):
    study = bo.convergence_study(np.cos, np.sin, [bo.PeriodicGrid(np.pi, 9)], 0)
    save_error_table(study, None, tmp_path / "t.csv")
    assert sorted(path.name for path in tmp_path.iterdir()) == ["t.csv", "t.md", "t.tex"]


def test_assess_in_two_threads_leaves_the_processs_warnings_alone():
    """Each thread is held inside `assess` until the other is there too."""
    grid, both_inside = bo.PeriodicGrid(np.pi, 33), threading.Barrier(2, timeout=60)
    sol, filters = bo.solve(np.cos, grid, 0.1), list(warnings.filters)

    def judged(_):
        seen = []

        def u0(x):
            if not seen:
                both_inside.wait()
                seen.append(list(warnings.filters))
            return np.cos(x)

        return bo.assess(u0, sol).E1, seen[0]

    with ThreadPoolExecutor(2) as pool:
        assert (
            list(pool.map(judged, range(2))) == [(bo.assess(np.cos, sol).E1, filters)] * 2
        )
    with pytest.raises(UserWarning, match="t_eval"):
        bo.interpolate_solution(bo.solve(np.cos, grid, 3), 0, 1)


def test_one_threads_collecting_does_not_take_anothers_warning():
    grid = bo.PeriodicGrid(np.pi, 33)
    sol = bo.solve(np.cos, grid, 3)
    outcomes = []

    def u0(x):
        with ThreadPoolExecutor(1) as other:
            outcomes.append(other.submit(bo.interpolate_solution, sol, 0, 1).exception())
        return np.cos(x)

    assert not any("t_eval" in message for message in bo.assess(u0, sol).messages)
    assert isinstance(outcomes[0], UserWarning)


@both_grids
@pytest.mark.parametrize("equation", [bo.Equation(), UNEQUAL])
def test_a_finer_run_serves_as_the_exact_solution(Grid, equation):
    def u0(x):
        return np.exp(-((x - 5 * equation.c) ** 2) / 4)

    grids, options = [Grid(16, N) for N in (65, 129)], {"t0": 5, "equation": equation}
    finer = bo.solve(u0, Grid(16, 1537), 5.5, **options)
    study = bo.convergence_study(u0, finer, grids, 5.5, **options)
    judged = [bo.assess(u0, sol).E1 for sol in study.solutions]
    assert study.E1 == pytest.approx(judged, rel=0.05)
    assert list(study.against(finer).E1) == list(study.E1)


CIRCLE = bo.PeriodicGrid(np.pi, 33)
FINER = bo.PeriodicGrid(np.pi, 99)


@pytest.mark.parametrize(
    ("grid", "T", "options", "cause"),
    [
        (FINER, 2, {}, "end at T = 1.0; .* is 2.0"),
        (FINER, 1, {"t_eval": [0.5]}, "last kept time is 0.5"),
        (FINER, 1, {"equation": UNEQUAL}, "alpha=0.5"),
        (bo.PeriodicGrid(2 * np.pi, 199), 1, {}, "cover the domain of"),
        (bo.LineGrid(np.pi, 99), 1, {}, "cover the domain of"),
        (bo.PeriodicGrid(np.pi, 41), 1, {}, "half its spacing"),
        (CIRCLE, 1, {}, "half the dt"),
    ],
)
def test_a_run_of_another_problem_is_refused(grid, T, options, cause):
    other = bo.solve(np.cos, grid, T, **options)
    with pytest.raises(ValueError, match=cause):
        bo.convergence_study(np.cos, other, [CIRCLE], 1)
    with pytest.raises(ValueError, match=cause):
        bo.convergence_study(np.cos, np.sin, [CIRCLE], 1).against(other)


@pytest.mark.parametrize("ends", [(-5, 5), (0, 20)])
def test_a_finer_window_must_cover_the_grid(ends):
    other = bo.solve(soliton, bo.LineGrid.between(*ends, 401), 0.1)
    with pytest.raises(ValueError, match="cover the domain"):
        bo.convergence_study(soliton, other, [bo.LineGrid(10, 51)], 0.1)


def test_a_shorter_step_on_the_same_grid_gives_the_error_in_time():
    finer = bo.solve(np.cos, CIRCLE, 1, dt=1e-3)
    a, b = (bo.convergence_study(np.cos, finer, [CIRCLE], 1, dt=dt) for dt in (0.04, 0.02))
    assert a.E1 / b.E1 == pytest.approx(4, rel=0.02)


def test_the_slope_to_compare_is_in_dx(ax):
    grids = [bo.LineGrid(L, N) for L, N in [(5, 20), (10, 80), (20, 320)]]
    plots.convergence(bo.convergence_study(soliton, np.cos, grids, 0), ax)
    slope = ax.lines[-1].get_ydata()
    assert slope[:-1] / slope[1:] == pytest.approx(4)


def test_a_reloaded_run_says_which_start_it_assumes():
    run = bo.solve(np.cos, CIRCLE, 1.5, t0=1)
    kept = bo.Solution(CIRCLE, run.t, run.u, dt=0)
    assert "t0=" in str(bo.assess(np.cos, kept))
    assert bo.assess(np.cos, kept, t0=1).E1 == pytest.approx(bo.assess(np.cos, run).E1)


def test_a_reloaded_run_names_the_live_runs_cause_or_none():
    run = bo.solve(soliton, bo.LineGrid(10, 1601), 6, tol=1e-6)
    edge = "The solution reaches the window's edge, and comes back in."
    with_step, without = (bo.Solution(run.grid, run.t, run.u, dt) for dt in (run.dt, 0))
    live, known, unknown = (bo.assess(soliton, sol) for sol in (run, with_step, without))
    assert edge in live.messages and known.messages == live.messages
    assert unknown.messages == ["The run's dt is not known, so no cause can be named."]
    assert unknown.advice is None and unknown.E1 == pytest.approx(live.E1, rel=0.05)


@pytest.mark.parametrize(
    "exact",
    [
        None,
        "exact",
        lambda grid: bo.exact.evolve_periodic(np.cos, grid, 1),
        lambda grid: np.cos(grid.x),
        lambda x, t: np.cos(x),
    ],
)
def test_the_message_says_what_exact_may_be(exact):
    with pytest.raises(TypeError, match=r"exact must be a function of x .* or a finer run"):
        bo.convergence_study(np.cos, exact, [CIRCLE], 1)


def test_the_drift_is_from_the_start_even_if_that_was_not_kept():
    options = {"method": "paper", "tol": 1e-2, "t0": 3}
    both = bo.drift(bo.solve(np.cos, CIRCLE, 5, **options))
    assert bo.drift(bo.solve(np.cos, CIRCLE, 5, t_eval=[5], **options)) == both > 1e-5


@pytest.mark.parametrize("kept", [[0], [0, 0.25]])
def test_a_verdict_says_if_it_is_not_for_the_runs_end(kept):
    verdict = bo.assess(np.cos, bo.solve(np.cos, CIRCLE, 2, t_eval=kept))
    assert f"error at t = {kept[-1]:g}," in str(verdict) and "to t = 2," in str(verdict)
    assert "t_eval" not in str(bo.assess(np.cos, bo.solve(np.cos, CIRCLE, 2, t_eval=[2])))


@pytest.mark.parametrize(
    ("alpha", "beta", "sign", "way"),
    [
        (-1, -1, -1, 1),
        (-1, 1, 1, -1),
        (1, -1, 1, 1),
        (1, 1, -1, -1),
        (2, 1, -1, -1),
        (2, -1, 1, 1),
    ],
)
def test_the_manuals_table_of_signs(alpha, beta, sign, way):
    equation, grid = bo.Equation(alpha=alpha, beta=beta), bo.LineGrid(20, 401)
    u0 = sign * 4 / abs(alpha) / (1 + grid.x**2)
    end = bo.solve(u0, grid, 2, equation=equation).u[-1]
    assert bo.E1(end, sign * 4 / abs(alpha) / (1 + (grid.x - 2 * way) ** 2)) < 2


@pytest.mark.parametrize(
    ("Grid", "domain"), [(bo.PeriodicGrid, "circle"), (bo.LineGrid, "line")]
)
def test_the_saved_states_are_enough_to_go_on(Grid, domain, ax, tmp_path):
    grid = Grid.between(3, 23, 41)
    sol = bo.solve(lambda x: np.exp(-((x - 13) ** 2)), grid, 1, equation=UNEQUAL)
    pictures.save(tmp_path, sol, ax.figure, b"")
    with np.load(tmp_path / "states.npz") as stored:
        assert stored["domain"] == domain and stored["dt"] == 1 / sol.steps
        assert Grid.between(*stored["interval"], len(stored["x"])) == grid
        assert bo.Equation(stored["c"], stored["alpha"], stored["beta"]) == UNEQUAL
        assert (stored["x"] == grid.x).all() and (stored["u"] == sol.u).all()
