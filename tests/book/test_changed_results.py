"""The four result notebooks print right numbers for other parameters, or say why not.

The expected errors come from a separate program for the scheme, written from the paper's
formulas, and the floors from a Fourier method with Runge–Kutta steps. Neither used `bo`.
"""

import re

import numpy as np
import pytest

from ..project import ROOT, column, exercises, printed

pytestmark = [pytest.mark.slow, pytest.mark.exercises]

# For each item of "Try this", the start of the first column with each heading.
TRY_THIS = {
    "figure1": [{"E1 (%)": [38.963, 10.995]}, {"E1 (%)": [14.026, 3.5607]}],
    "table1": [
        {"E1 (%)": [19.889, 5.4033, 1.3866]},
        {"E1 (%)": [5.0152, 1.3267, 0.33926]},
    ],
    "figure2": [{"E1 (%)": [25.058, 6.8092]}, {"E1 (%)": [30.147, 7.712]}],
    "table2": [{"E1 (%)": [24.681], "floor of E1 (%)": [0.08767, 0.08767, 0.014253]}],
}


@pytest.mark.parametrize("name", TRY_THIS)
def test_each_try_this_gives_the_right_numbers(name):
    items = exercises(ROOT / f"notebooks/{name}.ipynb")
    for settings, columns in zip(items, TRY_THIS[name], strict=True):
        text = printed(name, **settings)
        assert "Warning" not in text
        for heading, right in columns.items():
            within = 4e-3 if "floor" in heading else 5e-4  # it prints three or four digits
            assert column(text, heading)[: len(right)] == pytest.approx(right, rel=within)


def test_figure1_finds_a_narrow_trough():
    text = printed("figure1", L=100, c=2, T=1.25, Ns=[4097])
    depth = 2 * 2 * (1 + np.sqrt(1 - (np.pi / 200) ** 2))  # (4.1) where the cosine is 1
    assert f"u = {-depth:.4f} at x = 2.50" in text and "Warning" not in text


def test_table1_says_when_there_is_no_error_to_measure():
    assert "Raise T or c" in printed("table1", T=1e-7, Ns=[257, 513])


@pytest.mark.parametrize(
    ("change", "depth", "place"), [({"c1": 3}, 12, 30), ({"T": 30}, 8, 40)]
)
def test_figure2_asks_for_room_and_still_finds_the_deeper_soliton(change, depth, place):
    text = printed("figure2", N_picture=1025, **change)
    assert "Raise L" in text and "t_eval" not in text
    u, x = map(float, re.search(r"soliton has u = (\S+) at x = (\S+)", text).groups())
    assert u == pytest.approx(-depth, rel=0.01) and x == pytest.approx(place, abs=0.25)


def test_figure2_says_when_its_picture_is_too_coarse():
    assert "Raise N_picture" in printed("figure2", N_picture=65)


def test_table2_asks_for_room():
    assert "Raise L to" in printed("table2", L=15, Ns=[65])


def test_table2_does_not_compare_with_a_solution_that_is_too_rough():
    text = printed("table2", c1=1, c2=0.3, L=40, t0=-4, T=0.05, Ns=[1025, 4097])
    assert "too few for a comparison" in text


def test_figure2_keeps_enough_states_for_a_fast_soliton():
    text = printed("figure2", c1=5, L=25, t0=-3, T=6, Ns=[1025], N_picture=4097)
    assert "Warning" not in text and column(text, "t") == [-3, -1.5, 0, 1.5, 3]


@pytest.mark.parametrize(
    ("L", "floors"), [(60, [np.nan, 0.08767, np.nan]), (120, [np.nan] * 3)]
)
def test_table2_leaves_out_a_floor_for_which_it_has_too_few_modes(L, floors):
    text = printed("table2", L=L, Ns=[257])
    assert "Set modes = 1024" in text
    assert column(text, "floor of E1 (%)") == pytest.approx(floors, rel=4e-3, nan_ok=True)
