"""Measured data as a function: order, range, jumps and noise."""

import numpy as np
import pandas
import pytest
import xarray
from numpy.testing import assert_allclose

import bo

from .reference import both_grids, noise

pytestmark = pytest.mark.filterwarnings("error::UserWarning")
X, GRID = np.linspace(-10, 10, 201), bo.LineGrid(20, 401)


def hump(x):
    return -2 * np.exp(-(((x - 2) / 2) ** 2))


def labelled(x):
    return pandas.Series(hump(x), x), xarray.DataArray(hump(x), {"x": x})


def test_any_order_gives_the_same_profile():
    shuffled = np.random.default_rng(0).permutation(X)
    for given in (
        (X[::-1], hump(X[::-1])),
        (shuffled, hump(shuffled)),
        *zip(labelled(X[::-1])),
    ):
        assert_allclose(GRID.sample(bo.Profile(*given)), hump(GRID.x), atol=1e-6)


def test_bare_values_whose_x_descends_get_a_warning():
    for values in labelled(GRID.x[::-1]):
        with pytest.warns(UserWarning, match=r"descends.*bo\.Profile"):
            bo.solve(values, GRID, 0)
    for values in labelled(GRID.x):
        assert_allclose(bo.solve(values, GRID, 0).u[0], hump(GRID.x))


@both_grids
def test_measurements_that_miss_the_grid(Grid):
    profile = bo.Profile(np.linspace(100, 130, 201), hump(X))
    with pytest.raises(ValueError, match=r"\[100, 130\].*\[-20, 20\]"):
        bo.solve(profile, Grid(20, 101), 1)


def test_it_never_extrapolates_and_says_if_that_makes_a_jump():
    profile = bo.Profile(X[:140], hump(X[:140]))
    assert not profile([-1e9, -10.01, 3.91, 20]).any()
    with pytest.warns(UserWarning, match="jumps from -0.811 to zero at x = 3.9"):
        sol = bo.solve(profile, GRID, 0.01)
    assert "jumps from" in repr(bo.assess(profile, sol, seconds=0.1))


def test_it_says_if_the_grid_cuts_off_the_wave():
    with pytest.warns(UserWarning, match=r"cuts off.*\[-10, 10\].*\[-5, 5\]"):
        bo.LineGrid(5, 101).sample(bo.Profile(X, hump(X)))
    assert bo.LineGrid(8, 101).sample(bo.Profile(X, hump(X))).min() < -1.99


@pytest.mark.parametrize("endpoint", [False, True])
def test_one_period_is_joined_across_its_ends(endpoint):
    x = np.linspace(0, 2 * np.pi, 40, endpoint=endpoint)
    grid = bo.PeriodicGrid.between(0, 2 * np.pi, 301)
    assert_allclose(grid.sample(bo.Profile(x, np.cos(x))), np.cos(grid.x), atol=1e-5)


@pytest.mark.parametrize("unit", [1e-3, 1, 1e4])
def test_noise_is_named_and_can_be_smoothed(unit):
    grid, values = bo.LineGrid(10 * unit, 401), hump(X) + 0.02 * noise(201)
    with pytest.warns(UserWarning, match="rough.*smooth=True"):
        raw = bo.E1(grid.sample(bo.Profile(unit * X, values)), hump(grid.x / unit))
    for smooth in (True, 0.25 * unit):
        profile = bo.Profile(unit * X, values, smooth=smooth)
        assert bo.E1(grid.sample(profile), hump(grid.x / unit)) < 0.6 * raw
        assert_allclose(profile.values, values)


def test_smoothing_leaves_clean_data_alone():
    assert_allclose(bo.Profile(X, hump(X), smooth=True)(X), hump(X), atol=1e-4)


def test_a_profile_serves_the_exact_solution_and_the_speeds():
    profile = bo.Profile(X, hump(X))
    u, expected = (bo.exact.evolve_line(f, GRID, 1, modes=128) for f in (profile, hump))
    assert_allclose(u, expected, atol=1e-4)
    speeds = [bo.exact.soliton_speeds(f, GRID, slowest=0.05) for f in (profile, hump)]
    assert_allclose(*speeds, rtol=1e-4)


def test_the_threshold_for_noise():
    size = np.sqrt(np.mean(hump(X) ** 2))
    GRID.sample(bo.Profile(X, hump(X) + 0.002 * size * noise(201)))
    with pytest.warns(UserWarning, match=r"rough: about (0.9|1.0|1.1)%"):
        GRID.sample(bo.Profile(X, hump(X) + 0.01 * size * noise(201)))


def test_many_points_are_averaged_before_they_are_smoothed():
    x = np.linspace(-10, 10, 20000)
    profile = bo.Profile(x, hump(x) + 0.1 * (-1) ** np.arange(20000), smooth=0.02)
    assert_allclose(profile(X), hump(X), atol=1e-3)


@pytest.mark.parametrize("window", [(-10, 3), (1, 10)])
def test_a_cut_on_either_side_is_named(window):
    with pytest.warns(UserWarning, match="cuts off"):
        bo.LineGrid.between(*window, 101).sample(bo.Profile(X, hump(X)))


@pytest.mark.parametrize("length", [0.4, 1.5])
def test_smoothing_halves_a_wave_whose_wavenumber_is_one_over_the_length(length):
    x = np.linspace(-40, 40, 801)
    assert bo.Profile(x, np.cos(x / length), smooth=length)(0) == pytest.approx(0.5, 0.01)


@pytest.mark.parametrize(
    "route",
    [
        GRID.sample,
        GRID.hilbert,
        lambda u: bo.solve(u, GRID, 0),
        lambda u: bo.norm_h2(u, GRID),
        lambda u: bo.exact.evolve_line(u, GRID, 0),
        lambda u: bo.convergence_study(u, hump, [GRID], 0),
    ],
)
def test_a_warning_points_at_the_readers_line(route):
    for data in (bo.Profile(X[:140], hump(X[:140])), labelled(GRID.x[::-1])[0]):
        with pytest.warns(UserWarning) as caught:
            route(data)
        assert {warning.filename for warning in caught} == {__file__}
