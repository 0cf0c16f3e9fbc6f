"""`assess`: its estimate against true errors, and each message when it applies."""

import time

import numpy as np
import pytest
from scipy.interpolate import CubicSpline, interp1d

import bo
from bo.assessment.case import Case
from bo.assessment.pilot import Pilot
from bo.assessment.window import Window, incoming
from bo.exact import periodic_wave, solitons

from ..project import long
from ..reference import both_grids, noise, soliton

KINDS = ("too coarse", "jump", "edge", "sign convention", "uncertain")


def judged(u0, grid, T):
    sol = bo.solve(u0, grid, T, tol=1e-7)  # quicker, and far below the errors here
    return sol, bo.assess(u0, sol)


def raised(u0, grid, T):
    text = repr(judged(u0, grid, T)[1])
    return {kind for kind in KINDS if kind in text}


@pytest.mark.parametrize("values", [False, long(True)])
@pytest.mark.parametrize(
    ("exact", "grid", "T", "within"),
    [
        (lambda x, t: periodic_wave(x, t, 0.25, 15), bo.PeriodicGrid(15, 33), 480, 0.02),
        (lambda x, t: periodic_wave(x, t, 1, 5), bo.PeriodicGrid(5, 2048), 0.1, 0.02),
        (soliton, bo.LineGrid(25, 257), 3, 0.1),
        (soliton, bo.LineGrid(25, 512), 2, 0.1),
        (lambda x, t: solitons(x, t, [1, 0.4], [-3, 2]), bo.LineGrid(40, 513), 3, 0.1),
        (soliton, bo.LineGrid(5, 257), 2, 0.1),  # the window's error, not the grid's
    ],
)
def test_estimate_matches_the_true_error(exact, grid, T, within, values):
    u0 = exact(grid.x, 0) if values else lambda x: exact(x, 0)
    sol, verdict = judged(u0, grid, T)
    true = bo.E1(sol.u[-1], exact(grid.x, T))
    assert verdict.E1 / true == pytest.approx(1, abs=within)


@pytest.mark.slow
def test_estimate_for_rough_data_on_the_line():
    def u0(x):
        return -(np.maximum(1 - (x / 2) ** 2, 0) ** 1.6)

    sol, wide = bo.solve(u0, bo.LineGrid(15, 257), 0.5), bo.PeriodicGrid(60, 2**14)
    exact = bo.exact.evolve_periodic(u0, wide, 0.5, modes=800)
    true = bo.E1(sol.u[-1], bo.interpolate(exact, wide, sol.grid.x))
    assert 0.9 < bo.assess(u0, sol).E1 / true < 1.1


@both_grids
def test_messages_on_both_grids(Grid):
    assert raised(soliton, Grid(25, 513), 1) == set()
    assert raised(soliton, Grid(60, 257), 3) == {"too coarse"}
    assert raised(lambda x: np.exp(-(x**2) / 4), Grid(25, 257), 1) == {"sign convention"}
    assert raised(lambda x: 0, Grid(25, 65), 1) == set()


def test_messages_on_the_circle():
    grid = bo.PeriodicGrid(np.pi, 129)
    for periodic in (
        np.cos,
        np.sin,
        lambda x: 3,
        lambda x: np.sin(x) ** 2 + np.cos(x) ** 2,
    ):
        assert raised(periodic, grid, 0.5) == set()
    assert raised(lambda x: np.cos(x) + x / 100, grid, 0.5) == {"jump"}
    assert raised(lambda x: x, grid, 0.5) == {"jump", "uncertain"}


def test_edge_is_noticed():
    assert raised(soliton, bo.LineGrid(8, 257), 7) == {"edge"}
    assert "edge" in raised(lambda x: -np.exp(-(x**2)), bo.LineGrid(8, 129), 4)


@pytest.mark.parametrize(("error", "shown"), [(128.3, "130"), (0.01234, "0.012")])
def test_estimate_is_shown_to_two_digits(error, shown):
    assert repr(bo.Assessment(error, np.zeros(3), [])).endswith(f"E1 = {shown} %")


@pytest.mark.parametrize(
    ("grid", "T", "error"),
    [(bo.LineGrid(40, 11), 0.5, 25), (bo.LineGrid(1e5, 1001), 5, 2500)],
)
def test_data_that_the_grid_does_not_resolve(grid, T, error):
    _, verdict = judged(soliton, grid, T)
    assert verdict.E1 == pytest.approx(error, rel=0.03)
    assert "not resolved" in repr(verdict)


def test_a_mean_that_hides_the_error():
    _, verdict = judged(lambda x: -1 + 0.01 * np.cos(4 * x), bo.PeriodicGrid(np.pi, 65), 50)
    assert verdict.E1 == pytest.approx(0.2, abs=0.01)
    assert "relative to the wave it is 28 %" in repr(verdict)


@pytest.mark.parametrize("Spline", [CubicSpline, lambda x, u: interp1d(x, u, "cubic")])
def test_a_function_that_explodes_or_raises_outside_its_range(Spline):
    x = np.linspace(-40, 40, 321)
    _, verdict = judged(Spline(x, (soliton(x / 2) / 2).round(4)), bo.LineGrid(40, 641), 2)
    assert verdict.E1 == pytest.approx(0.23, rel=0.1)


def test_a_function_that_normalises_by_its_own_samples():
    def u0(x):
        return -10 * np.exp(np.cos(x)) / np.linalg.norm(np.exp(np.cos(x)))

    grid = bo.PeriodicGrid(np.pi, 129)
    sol, verdict = judged(u0, grid, 1)
    true = bo.E1(sol.u[-1], bo.exact.evolve_periodic(sol.u[0], grid, 1))
    assert verdict.E1 == pytest.approx(true, rel=0.02) and true < 1


def test_the_windows_error_is_told_from_the_grids():
    for grid, T, share in ((bo.LineGrid(20, 1281), 0.5, 1), (bo.LineGrid(200, 1281), 2, 0)):
        sol, verdict = judged(soliton, grid, T)
        assert verdict.E1 == pytest.approx(bo.E1(sol.u[-1], soliton(grid.x, T)), rel=0.02)
        assert verdict.window_E1 / verdict.E1 == pytest.approx(share, abs=0.3)


def test_wrong_arguments():
    sol = bo.solve(soliton, bo.LineGrid(10, 33), 1, t_eval=[1])
    for other in (lambda x: soliton(x, 1), np.zeros(33), 1.001 * soliton(sol.grid.x)):
        with pytest.raises(ValueError, match="not the state that this run started from"):
            bo.assess(other, sol)
    with pytest.raises(TypeError, match=r"assess\(u0, sol\)"):
        bo.assess(sol, soliton)


def test_a_step_does_not_decay():
    _, verdict = judged(lambda x: (np.tanh(x) - 1) / 2, bo.LineGrid(20, 129), 1)
    assert np.isnan(verdict.E1) and verdict.uncertain and verdict.advice is None
    assert "do not decay" in repr(verdict) and "L =" not in repr(verdict)
    assert repr(verdict).startswith("There is no estimate")


@both_grids
def test_out_of_budget_it_is_uncertain_and_names_no_cause_and_no_grid(Grid):
    sol, sure = judged(lambda x: 3 * soliton(x), Grid(20, 513), 2)
    assert not sure.uncertain and sure.advice and "too coarse" in repr(sure)
    verdict = bo.assess(lambda x: 3 * soliton(x), sol, seconds=1e-9)
    assert verdict.uncertain and verdict.advice is None and verdict.window_E1 == 0
    assert len(verdict.messages) == 1 and "uncertain" in verdict.messages[0]


def test_a_busy_machine_gives_the_same_verdict(monkeypatch):
    sol, quiet = judged(lambda x: 3 * soliton(x), bo.LineGrid(20, 513), 0.5)
    hours = iter(range(0, 10**12, 3600))
    with monkeypatch.context() as busy:
        for clock in ("time", "monotonic", "perf_counter", "process_time"):
            busy.setattr(time, clock, lambda: next(hours))
        verdict = bo.assess(lambda x: 3 * soliton(x), sol)
    assert verdict.E1 == quiet.E1 and repr(verdict) == repr(quiet)


def hump(x):
    return -4 * np.exp(-(x**2))


@pytest.mark.slow
@pytest.mark.parametrize(
    ("u0", "grid", "T", "error"),
    [
        (
            lambda x: hump(x) + hump(x - 500) / 8,
            bo.LineGrid.between(-100, 600, 14001),
            0.5,
            0.23,
        ),
        (hump, bo.PeriodicGrid(200, 8193), 2, 0.45),
        (hump, bo.PeriodicGrid(800, 32769), 2, 0.45),
        (hump, bo.LineGrid(200, 8001), 20, 2.3),
        (lambda x: hump(x - 100) + hump(x + 100), bo.LineGrid(160, 6401), 2, 0.47),
    ],
)
def test_wide_problems_get_a_sure_verdict(u0, grid, T, error):
    """The errors come from a separate implementation."""
    _, verdict = judged(u0, grid, T)
    assert verdict.E1 == pytest.approx(error, rel=0.04) and not verdict.uncertain


@pytest.mark.parametrize(
    "equation", [long(bo.Equation()), bo.Equation(c=3, alpha=-1, beta=-1)]
)
def test_a_continued_run_says_since_when_and_t0_gives_the_whole_error(equation):
    grid = bo.LineGrid(40, 641)
    first = bo.solve(soliton, grid, 9, tol=1e-7, equation=equation)
    rest = bo.solve(first.u[-1], grid, 10, t0=9, tol=1e-7, equation=equation)
    last_stretch, whole = bo.assess(first.u[-1], rest), bo.assess(soliton, rest, t0=0)
    assert "since t = 9" in repr(last_stretch) and last_stretch.E1 < 2
    assert whole.E1 == pytest.approx(bo.E1(rest.u[-1], soliton(grid.x, 10)), rel=0.01)
    assert not whole.uncertain and "since" not in repr(whole)
    assert "earlier stretches" in repr(whole) and "earlier" not in repr(last_stretch)
    assert bo.assess(lambda x: 2 * soliton(x), rest, t0=0).uncertain
    with pytest.raises(ValueError, match="give that as t0"):
        bo.assess(soliton, rest)
    with pytest.raises(ValueError, match="u0 is zero"):
        bo.assess(np.zeros(641), rest, t0=0)
    with pytest.raises(ValueError, match="t0 must not be after"):
        bo.assess(soliton, rest, t0=11)


@pytest.mark.parametrize(("height", "k", "T"), [(4, 20, 0.05), (0.5, 22, 0.002)])
def test_a_wave_train_is_judged_with_its_harmonics(height, k, T):
    sol, verdict = judged(lambda x: height * np.cos(k * x), bo.PeriodicGrid(np.pi, 4927), T)
    true = bo.E1(sol.u[-1], bo.exact.evolve_periodic(sol.u[0], sol.grid, T, modes=256))
    assert verdict.E1 == pytest.approx(true, rel=0.05) and true < 0.3


@pytest.mark.slow
def test_a_ripple_that_is_in_phase_by_luck_does_not_fool_the_advice():
    def u0(x):
        return np.cos(x) + 0.02 * np.cos(20 * x)

    _, verdict = judged(u0, bo.PeriodicGrid(np.pi, 128), 1)
    end = bo.solve(u0, verdict.advice, 1, tol=1e-6).u[-1]
    assert bo.E1(end, bo.exact.evolve_periodic(u0, verdict.advice, 1, modes=128)) < 1


@pytest.mark.slow
def test_the_advice_for_slow_tails_is_near_a_grid_that_is_known_to_do():
    """LineGrid(400, 64001) gives 0.73 %, and no window under 230 reaches 1 %."""
    _, verdict = judged(lambda x: 2 * x / (1 + x**2), bo.LineGrid(40, 641), 2)
    assert 300 < verdict.advice.L < 800 and 40_000 < verdict.advice.N < 3 * 64001


@pytest.mark.parametrize("side", [long(-1), 1])
def test_tails_come_in_as_the_linear_equation_says(side):
    """Waves run left, so a packet enters only from the right, and it arrives in phase."""

    def packet(x):
        return 1e-6 * np.exp(-(((x - side * 30) / 2) ** 2)) * np.cos(2 * x)

    grid, wide = bo.LineGrid(20, 801), bo.PeriodicGrid(200, 4096)
    true = bo.interpolate(bo.exact.evolve_periodic(packet, wide, 5), wide, grid.x)
    case = Case(grid, packet(grid.x), 5, packet)
    np.testing.assert_allclose(incoming(case), true, atol=1e-8)
    assert (np.abs(true).max() > 1e-7) == (side == 1)


def test_a_pilot_run_that_stopped_early_is_continued_at_its_speed():
    """A narrow hump has reached x = 4 after a third of the time, so it will end at 12."""
    x = np.linspace(-50, 50, 2001)
    case = Case(bo.LineGrid(50, 101), hump(x), 9, hump)
    window = Window(case, Pilot(x, hump(x), hump(x - 4), stretch=3))
    shares = [(window.error(L) / window.size) ** 2 for L in (9, 12, 15)]
    assert shares == pytest.approx([1, 0.5, 0], abs=0.03)


def test_the_threshold_for_a_coarse_grid():
    for N, low, high in ((65, 5, 6), (71, 4, 5)):
        _, verdict = judged(
            lambda x: periodic_wave(x, 0, 0.25, 15), bo.PeriodicGrid(15, N), 480
        )
        assert low < verdict.E1 < high
        assert ("too coarse" in repr(verdict)) == (low == 5)


def test_the_threshold_for_the_edge():
    for L, low, high in ((8, 1, 2.5), (16, 0.3, 1)):
        _, verdict = judged(soliton, bo.LineGrid(L, 64 * L + 1), 1)
        assert low < verdict.window_E1 < high
        assert ("edge" in repr(verdict)) == (low == 1)
        share = f"and {verdict.window_E1:.2g} % to the window"
        assert (share in repr(verdict)) == (low == 1)


def test_the_threshold_for_unresolved_data():
    grid = bo.PeriodicGrid(np.pi, 65)
    for level, said in ((0.2, True), (0.05, False)):
        values = np.cos(grid.x) + level * noise(65)
        assert ("not resolved" in repr(judged(values, grid, 0.01)[1])) == said


def test_the_threshold_for_a_hump_of_the_wrong_sign():
    for dip, said in ((0.25, True), (0.5, False)):
        values = np.exp(-((np.linspace(-9, 9, 129) - [[-4], [4]]) ** 2)).T @ [1, -dip]
        assert ("sign convention" in raised(values, bo.LineGrid(9, 129), 0.01)) == said


@pytest.mark.slow
@both_grids
@pytest.mark.parametrize("beta", [-1e-3, 500])
def test_the_advice_is_the_same_in_other_units_of_time(Grid, beta):
    """The step is long, so that the advice depends on it."""

    def advice(beta):
        equation, unit = bo.Equation(alpha=beta, beta=beta), 1 / abs(beta)
        sol = bo.solve(soliton, Grid(40, 641), 5 * unit, dt=0.1 * unit, equation=equation)
        return bo.assess(soliton, sol).advice

    assert advice(beta).N == pytest.approx(advice(-1).N, rel=0.03)


def test_it_says_if_no_grid_will_do(monkeypatch):
    monkeypatch.setattr("bo.assessment.advice.MAX_N", 65)
    _, verdict = judged(soliton, bo.PeriodicGrid(10, 65), 1)
    assert verdict.E1 > 1 and verdict.advice is None and "No grid within" in repr(verdict)


def test_it_says_if_the_error_rests_on_tails_that_it_was_not_given():
    grid = bo.LineGrid(5, 65)
    assert "guess at the data's tails" in repr(judged(soliton(grid.x), grid, 2)[1])


def test_the_advice_is_not_wasteful():
    _, verdict = judged(soliton, bo.LineGrid(40, 321), 2)
    assert 0.3 < judged(soliton, verdict.advice, 2)[1].E1 < 1


@pytest.mark.slow
def test_a_run_with_the_default_step_is_not_advised_to_keep_its_grid():
    def tall(x):
        return -1000 / (1 + x**2)

    verdict = bo.assess(tall, bo.solve(tall, bo.LineGrid(13, 793), 0.0014))
    assert bo.assess(tall, bo.solve(tall, verdict.advice, 0.0014)).E1 < 1 < verdict.E1
    assert "not clear whether the grid or the window" in str(verdict)
