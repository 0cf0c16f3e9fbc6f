"""With other parameters a chapter is still right, or says in one line what to change."""

import ast
import io
import re
import warnings
from contextlib import redirect_stdout
from pathlib import Path
from types import SimpleNamespace

import matplotlib.pyplot as plt
import numpy as np
import pytest
from pytest import approx
from scipy.fft import irfft, rfft
from scipy.signal import find_peaks

from bo.tables import Table

from ..project import ROOT, cells

pytestmark = pytest.mark.exercises
QUICK = {
    "scheme": {"T": 1, "Ns": [33]},
    "stability": {"N": 33, "T": 0.2, "T_bound": 0.05},
    "compactness": {"Ns": [81, 161]},
    "whole_line": {"dx_windows": 0.5, "Ns": [65], "T": 1, "N_hump": 801, "T_hump": 2},
    "small_dispersion": {"Ns": [129]},
    "internal_waves": {"N": 1025, "distance": 15000},
    "problems": {"Ns": [129]},
    "program": {"N": 160, "tols": [1e-7], "windows": [5, 10], "dx_windows": 0.25},
    "your_scheme": {"Ns_wave": [33, 65], "Ns_collision": [129, 257]},
}


def run(name, edit=("", ""), **settings):
    """The chapter's names, text, tables and axes. A warning about its code fails."""
    names, text, tables = {"__name__": __name__}, io.StringIO(), []
    first, *rest = cells(ROOT / f"notebooks/{name}.ipynb", "code")
    exec(first.source, names)
    names |= QUICK.get(name, {}) | settings
    with warnings.catch_warnings(), plt.rc_context(), redirect_stdout(text):
        warnings.filterwarnings("ignore", "FigureCanvasAgg is non-interactive")
        try:
            for cell in rest:
                *body, last = ast.parse(cell.source.replace(*edit)).body
                exec(compile(ast.Module(body, []), name, "exec"), names)
                do = eval if isinstance(last, ast.Expr) else exec
                if isinstance(result := do(ast.unparse(last), names), Table):
                    tables.append(columns(result))
            axes = [ax for n in plt.get_fignums() for ax in plt.figure(n).axes]
        finally:
            plt.close("all")
    said = re.findall("^Warning: .*", text.getvalue(), re.M)
    return SimpleNamespace(
        names=names, text=text.getvalue(), tables=tables, axes=axes, warnings=said
    )


def columns(table):
    head, _, *rows = (re.split(r" *\| *", row)[1:-1] for row in repr(table).splitlines())
    return {name: [row[i] for row in rows] for i, name in enumerate(head)}


def numbers(texts):
    return [float(text) for text in texts]


def spectral(f, L, N, T, steps, alpha=-1, beta=-1):
    """v_t + α v v_x + β H v_xx = 0 by Runge–Kutta in Fourier space, on 16 N points."""
    k, dt = np.pi / L * np.arange(N // 2 + 1), T / steps
    half = np.exp(-0.5j * beta * k**2 * dt)

    def change(v):
        return -0.5j * alpha * dt * k * (3 * k < 2 * k[-1]) * rfft(irfft(v) ** 2)

    v = rfft(f(np.linspace(-L, L, N, endpoint=False)))
    for _ in range(steps):
        a = change(v)
        b = change(half * (v + a / 2))
        c = change(half * v + b / 2)
        d = change(half**2 * v + half * c)
        v = half**2 * (v + a / 6) + half * (b + c) / 3 + d / 6
    return np.linspace(-L, L, 16 * N, endpoint=False), 16 * irfft(v, 16 * N)


def case(name, expected, **settings):
    return pytest.param(name, settings, expected, id=f"{name}-{settings}")


@pytest.mark.parametrize(
    ("name", "settings", "expected"),
    [
        case("equation", "Lower c or T", c=5, T=15),
        case("scheme", "ends at t = 0.9, .* multiple of dt", dt=0.3),
        case("hilbert", "too coarse.* 81 or more into Ns", Ns=[21]),
        case("hilbert", "round-off.* Lower Ns", Ns=[81, 20481]),
        case("stability", "no energy.* A further from 2.93", A=3),
        case("stability", "Raise L", L=2),
        case("compactness", "edge.* raise L", L=5, Ns=[641]),
        case("compactness", "exact tail is uncertain.* Lower L", L=100),
        case("whole_line", "do not fit.* Raise L to", L=10),
        case("whole_line", "Raise L_hump to 12,", count=1, L_hump=6),
        case("whole_line", "Raise L_hump to 39,", count=4, T_hump=6, N_hump=321),
        case("whole_line", "Raise N_hump", N_hump=321),
        case("whole_line", "only 1 of the 3.* Raise T_hump", T_hump=0.1),
        case("internal_waves", r"set a = -\d+, b = \d+ and N = \d+\.$", h=12),
        case("internal_waves", r"set a = -\d+, b = \d+ and N = \d+\.$", h=125, a=-4000),
        case("program", "leaves every window", T_windows=11),
        case("explore", "is a guess", formula="x^2", N=65, T=0.1),
    ],
)
def test_one_line_says_what_to_change(name, settings, expected):
    (line,) = run(name, **settings).warnings
    assert re.search(expected, line)


@pytest.mark.filterwarnings("ignore:evolve_periodic cannot hold")
@pytest.mark.parametrize(
    ("name", "settings", "expected"),
    [
        case("compactness", "too uncertain.* Lower Ns", Ns=[2561], edit=(" 448)", " 32)")),
        case("program", "steps that it did not keep", edit=("2 * T / grid.dx", "1")),
        case("your_scheme", "Raise modes", modes=64),
        case("internal_waves", "grid cuts off", a=-1000),
        case("internal_waves", "may be missing", edit=("slowest=slowest", "slowest=1e-9")),
    ],
)
def test_a_doubt_about_a_number_is_printed(name, settings, expected):
    assert re.search(expected, "\n".join(run(name, **settings).warnings))


@pytest.mark.parametrize(
    ("name", "settings", "expected"),
    [
        case("equation", "positive speed c", c=0),
        case("scheme", "Raise L to 4", L=3),
        case("scheme", "dt ≤ T", T=0.005),
        case("scheme", "smaller dt", dt=4, T=4),
        case("stability", "another A", A=0),
        case("whole_line", "count of 1 or more", count=0),
        case("small_dispersion", "beta must be negative", beta=0.05),
        case("internal_waves", "Put distance beyond", distance=-5000),
        case("internal_waves", "Put a before", a=4000),
        case("problems", "depth < π", depth=3.5),
        case("problems", "Lower depth", depth=2.9, Ns=[129, 257, 513]),
    ],
)
def test_a_refusal_names_the_parameter(name, settings, expected):
    with pytest.raises((ValueError, RuntimeError), match=expected):
        run(name, **settings)


@pytest.mark.parametrize("name", ["equation", "hilbert", *QUICK])
def test_a_sound_run_has_no_warning(name):
    assert run(name).warnings == []


@pytest.mark.parametrize(("c1", "c2"), [(8, 1), (2, 1.8), (0.1, 0.5)])
def test_the_film_holds_both_solitons(c1, c2):
    names = run("index", c1=c1, c2=c2).names
    momentum = names["grid"].dx * np.sum(names["u0"] ** 2)
    assert momentum == approx(8 * np.pi * (c1 + c2), rel=1e-3)
    assert names["grid"].dx * max(c1, c2) < 0.12


@pytest.mark.parametrize(("c", "T"), [(5, 3), (1, 15), (0.2, 3)])
def test_the_soliton_and_the_breaking_wave_stay_in_their_pictures(c, T):
    *_, breaking, trough, _ = run("equation", c=c, T=T).axes
    for ax in (breaking, trough):
        x, u = ax.lines[-1].get_data()
        assert u.min() == approx(-4 * c, rel=0.005)
        assert x[u.argmin()] + 2 / c < ax.get_xlim()[1]
    assert x[u.argmin()] == approx(c * T, abs=0.1 / c)


def test_a_mass_of_zero_is_not_shown_as_round_off():
    (table,) = run("equation", edit=("3 * np.cos(x) - 1", "np.sin(x)")).tables
    assert table["mass"] == ["0.000"] * 4


@pytest.mark.parametrize("settings", [{"L": 50}, {"L": 4}, {"L": 10, "dt": 1}])
def test_the_exact_lowest_point_of_the_schemes_chapter(settings):
    ran = run("scheme", T=4, **settings)
    x, u = spectral(ran.names["trough"], settings["L"], 2048, 4, 4000)
    printed = re.search(r"exact lowest .* is (\S+), at x = (\S+)\.", ran.text).groups()
    assert float(printed[0]) == approx(u.min(), abs=1e-3)
    assert float(printed[1]) == approx(x[u.argmin()], abs=7e-3)
    assert "False" not in ran.text


def test_the_pulse_is_transformed_on_the_finest_grid():
    assert "circle, E2 = 10 %" in run("hilbert", Ns=[1281, 21]).text


def test_the_lemmas_step_on_a_short_circle_and_a_search_that_does_not_end():
    ran = run("stability", L=1, contraction=0.01)
    u, dx = -4 * np.exp(-(np.linspace(-1, 1, 33, endpoint=False) ** 2)), 2 / 33
    parts = [np.diff(np.append(u, u[:n]), n) / dx**n for n in range(3)]
    size, table = np.sqrt(dx * np.sum(np.square(parts))), ran.tables[1]
    assert float(table["lemma's λ"][0]) == approx(0.01 / (8 * size), rel=5e-3)  # S = 1
    assert table["last λ that contracts"][0].startswith("≥")


@pytest.mark.parametrize("Ns", [[81, 161, 321], [320, 80]])
def test_the_exact_tails_do_not_depend_on_the_grids(Ns):
    ran = run("compactness", Ns=Ns)
    x, u = spectral(ran.names["data"](1.6), 160, 2**15, 0.25, 300)
    radii, tails = numbers(ran.tables[-1]["R"]), numbers(ran.tables[-1]["exact"])
    parts = [u[(abs(x) > R) & (abs(x) < 20)] for R in radii]
    assert tails == approx([np.sqrt((x[1] - x[0]) * v @ v) for v in parts], rel=0.05)
    assert f"N = {max(Ns)}" in ran.tables[-1]


def test_the_exact_depths_are_not_read_off_the_grid():
    ran = run("whole_line", count=2, T_hump=2, N_hump=129)
    _, u = spectral(ran.names["trough"], 100, 2**13, 2, 4000)
    depths = -np.sort(u[find_peaks(-u, height=1)[0]])
    assert numbers(ran.tables[-1]["exact depth now"]) == approx(depths, rel=5e-3)


@pytest.mark.parametrize(("beta", "T"), [(-0.02, 2), (-0.1, 5), (-0.02, 0.5)])
def test_the_tallest_peak_is_not_read_off_the_schemes_grid(beta, T):
    ran = run("small_dispersion", beta=beta, T=T, Ns=[129, 33])
    x, v = spectral(np.cos, np.pi, 4096, T, 8000, alpha=1, beta=beta)
    printed = re.search(r"is (\S+) high, at x = (\S+)\.", ran.text).groups()
    assert numbers(printed) == approx([v.max(), x[v.argmax()]], abs=7e-3)
    assert ("soliton" in ran.axes[1].get_title()) == (T > 1)


def measured(tmp_path, shape, middle=0):
    x, path = np.linspace(-3000, 3000, 151), tmp_path / "wave.csv"
    noise = 0.01 * np.random.default_rng(0).normal(size=151)
    np.savetxt(path, np.column_stack((x + middle, shape(x / 1000) + noise)), delimiter=",")
    return str(path)


def test_the_arrivals_do_not_depend_on_where_x_is_measured_from(tmp_path):
    def arrivals(middle):
        data = measured(tmp_path, lambda x: -2.5 * np.exp(-(x**2)), middle)
        ran = run("internal_waves", data=data, a=middle - 12000, distance=middle + 15000)
        return ran.tables[1]

    assert arrivals(20000) == arrivals(0) == arrivals(-20000)


@pytest.mark.parametrize(
    ("shape", "expected"),
    [
        (lambda x: 2.5 * np.exp(-(x**2)), "change their sign"),
        (lambda x: -2.5 * np.exp(-4 * (abs(x) - 1.5) ** 2), "with only one"),
    ],
)
def test_data_that_are_not_one_depression(shape, expected, tmp_path):
    assert expected in run("internal_waves", data=measured(tmp_path, shape)).warnings[0]


def test_doubts_about_a_readers_file_are_printed(tmp_path):
    path = Path(measured(tmp_path, lambda x: -2.5 * np.exp(-((x / 2.5) ** 2))))
    path.write_text("t,eta\n" + path.read_text())
    first, *_, last = run("internal_waves", data=str(path)).warnings
    assert "'t' is time" in first and "may be above 1 %" in last


def test_a_record_from_too_few_states():
    (line,) = run("internal_waves", intervals=10).warnings
    assert "too few states" in line


def test_a_narrow_soliton_that_goes_round_the_circle_and_strong_damping():
    ran = run("problems", depth=3.1, gamma=1)
    for line in ran.axes[-1].lines:
        assert np.interp(1, *line.get_data()) == approx(-0.5, abs=1e-3)
    assert float(ran.tables[-1]["E1 (%)"][0]) < 1000  # the exact one has not vanished
    assert "With γ = 0.1 the depth at t = 20 is 0.25" in ran.text
