"""explore's controls, and their advice."""

import re
from itertools import count
from types import SimpleNamespace

import numpy as np
import pytest
from numpy.testing import assert_allclose

import bo
from bo.notebook import choice, refinement, sliders
from bo.notebook.arithmetic import formula
from bo.notebook.problem import Problem
from bo.notebook.sliders import Sliders
from bo.notebook.suggestion import suggest

from ..reference import soliton

pytestmark = pytest.mark.usefixtures("loose_tolerance")


@pytest.fixture(autouse=True)
def steady_clock(monkeypatch):
    """The sliders time twenty steps, to judge whether a run should wait for a click."""
    clock = SimpleNamespace(perf_counter=count(step=0.001).__next__)
    monkeypatch.setattr(sliders, "time", clock)


@pytest.mark.slow
@pytest.mark.parametrize("half", [20, 6])
def test_the_sliders_can_follow_their_advice(monkeypatch, half):
    monkeypatch.setattr("bo.notebook.sliders.overview", lambda *arguments: None)
    box = Sliders({"one": suggest(soliton, N=321, L=half, T=2)})

    def said():
        return box.picture.outputs[0]["text"]

    L, N = re.search(r"move L to (\S+) and N to (\d+)", said()).groups()
    box.sliders["L"].value, box.sliders["N"].value = float(L), int(N)
    assert box.sliders["N"].value == int(N) and "E1 = 0." in said()
    box.sliders["N"].value, box.sliders["height"].value = 65, 4
    assert "do not go far enough" in said() and "For 1 %" not in said()


@pytest.mark.parametrize("name", ["bore", "cosine"])
def test_the_sliders_send_data_that_do_not_decay_to_the_circle(monkeypatch, name):
    monkeypatch.setattr("bo.notebook.sliders.overview", lambda *arguments: None)
    box = Sliders({name: choice.presets()[name].changed(N=129, T=1, domain="line")})
    said = box.picture.outputs[0]["text"]
    assert "needs the circle" in said and "height" not in said
    assert "Solitons are not counted" in said


X = np.linspace(0.5, 3, 6)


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
    upload("".join(f"{n},{n * n},{n**3}\n" for n in range(9)))
    assert re.search("(?s)columns=.*first code cell", box.picture.outputs[0]["text"])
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


def test_the_wait_is_scaled_up_from_twenty_steps():
    problem = Problem(soliton, bo.LineGrid(20, 160), 10)  # about 160 steps
    assert sliders.seconds_for(problem) == pytest.approx(0.008, rel=0.05)
