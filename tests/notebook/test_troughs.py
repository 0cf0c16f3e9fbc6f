"""Finding troughs, and seeing that two solitons fit their interval."""

import re

import numpy as np
import pytest

import bo
from bo.notebook.troughs import check_interval, lowest_point


def test_the_lowest_point_lies_between_the_samples():
    def f(x):
        return -7 / (1 + 9 * (x - 1.23456) ** 2) - 0.5

    def twins(x):  # the shallower lies on a sample
        return np.minimum(f(x), f(x + 6.23456) + 1e-3)

    for curve in (f, twins):
        found = lowest_point(curve, np.linspace(-20, 20, 201))
        assert found == pytest.approx((-7.5, 1.23456))


@pytest.mark.parametrize(
    ("c1", "c2", "t0", "T", "fits"),
    [
        (2, 1, -10, 20, True),
        (0.25, 2.5, -10, 20, True),
        (3, 1, -10, 20, False),
        (1, 2, -10, 30, False),
        (2, 1, -20, 5, False),
        (1.05, 1, -1, 2, False),  # solitons of like speeds never come close
    ],
)
def test_solitons_outside_the_interval_get_one_that_holds_them(c1, c2, t0, T, fits, capsys):
    check_interval(30, c1, c2, t0, T)
    said = capsys.readouterr().out
    assert (said == "") == fits
    if not fits:
        L, x = float(re.search(r"Raise L to (\d+)", said)[1]), np.arange(-1e3, 1e3, 0.05)
        w = bo.exact.two_soliton(x, [[t0], [t0 + T]], c1, c2)
        outside = np.linalg.norm(w * (abs(x) > L), axis=1) / np.linalg.norm(w, axis=1)
        assert 0.002 < outside.max() < 0.0101
