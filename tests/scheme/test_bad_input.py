"""Bad input is refused at once, by name and value."""

import numpy as np
import pytest

import bo
from bo.exact import (
    evolve_line,
    evolve_periodic,
    periodic_wave,
    soliton_speeds,
    solitons,
    two_soliton,
)

from ..reference import both_grids

GRID = bo.PeriodicGrid(1, 5)
refused = (ValueError, TypeError)


@pytest.mark.parametrize(
    "call",
    [
        lambda u: bo.solve(u, GRID, 1),
        lambda u: bo.solve(u, bo.LineGrid(1, 5), 1),
        lambda u: evolve_periodic(u, GRID, 1),
        lambda u: evolve_line(u, bo.LineGrid(1, 5), 1),
        lambda u: soliton_speeds(u, bo.LineGrid(1, 5)),
        lambda u: bo.interpolate(u, GRID, 0),
        lambda u: bo.iterates(u, GRID, 1),
        lambda u: bo.cfl_bound(u, GRID),
        lambda u: bo.energy(u, GRID),
        lambda u: bo.D(u, GRID),
        GRID.hilbert,
        bo.LineGrid(1, 5).hilbert,
    ],
)
@pytest.mark.parametrize(
    ("u", "message"),
    [
        (np.ones(6), "repeated endpoint"),
        (np.ones(4), r"N = 5 values.*\(4,\)"),
        (np.ones((5, 1)), r"1-D.*\(5, 1\)"),
        ([0, 0, np.nan, 0, 0], "finite; got nan at index 2"),
        (lambda x: np.full_like(x, np.inf), "finite; got inf"),
        (np.ma.masked_equal([1, 2, 3, 4, 5], 2), "masked value at index 1"),
        (np.ones(5) * 1j, "real, not complex"),
        ("cos(x)", "text; got 'cos"),
        (None, "got None"),
    ],
)
def test_bad_data(call, u, message):
    with pytest.raises(refused, match=f"^u0? .*{message}"):
        call(u)


@both_grids
@pytest.mark.parametrize(
    ("L", "N", "message"),
    [
        (1, 2, "N .*got 2"),
        (1, 5.5, "N .*got 5.5"),
        (1, "5", "N .*got '5'"),
        (1, 10**12, "N = 10+ is past the limit"),
        (0, 5, "L .*got 0"),
        (np.inf, 5, "L .*got inf"),
        ([1, 2], 5, r"L .*got \[1, 2\]"),
    ],
)
def test_bad_grid(Grid, L, N, message):
    with pytest.raises(refused, match=message):
        Grid(L, N)


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"T": -1}, "T .*got -1"),
        ({"T": np.nan}, "T .*got nan"),
        ({"t0": 2}, "run backwards"),
        ({"method": "slow"}, "'fast' or 'paper'; got 'slow'"),
        ({"equation": (0, 1, 1)}, "must be a bo.Equation"),
        ({"dt": 0}, "dt .*got 0"),
        ({"cfl": -2}, "cfl .*got -2"),
        ({"tol": 0}, "tol .*got 0"),
        ({"max_iter": 0}, "max_iter .*got 0"),
        ({"t_eval": [0.5, 0.2]}, "t_eval .*0.5 before 0.2"),
        ({"t_eval": [0, 2]}, "t_eval .*to 2"),
        ({"t_eval": [-1, 1]}, "t_eval .*got -1"),
        ({"t_eval": []}, "t_eval .*empty"),
        ({"dt": 1e-12}, "limit of 100,000,000 steps"),
        ({"cfl": 1e-320}, "cfl.*limit of 100,000,000 steps"),
        (
            {"grid": bo.LineGrid(1, 10**5), "t_eval": np.linspace(0, 1, 10**6)},
            "limit is 4 GiB",
        ),
        ({"grid": GRID.x}, "grid must be a bo.PeriodicGrid or"),
    ],
)
def test_bad_options(options, message):
    with pytest.raises(refused, match=message):
        bo.solve(np.cos, **{"grid": GRID, "T": 1, **options})


@pytest.mark.parametrize(
    ("function", "arguments", "message"),
    [
        (periodic_wave, (0, 0, 0.1, 15), "cL ≥ π.*c = 0.1"),
        (periodic_wave, (np.nan, 0, 1, 15), "x must be finite"),
        (two_soliton, (0, 0, 1, 1), "positive and distinct"),
        (two_soliton, (0, 0, 1, -1), "positive and distinct"),
        (solitons, (0, 0, [1, 2, 1], [0, 0, 0]), "positive and distinct"),
        (solitons, (0, 0, [0, 2], [0, 0]), "positive and distinct"),
        (solitons, (0, 0, [1, 2], [0]), "as many positions"),
        (evolve_periodic, (np.cos, bo.LineGrid(1, 5), 1), "PeriodicGrid; got LineGrid"),
        (evolve_periodic, (np.cos, GRID, np.inf), "t must be finite"),
        (lambda: evolve_periodic(np.cos, GRID, 1, modes=10**6), (), "limit of 2,048"),
        (lambda: evolve_periodic(np.cos, GRID, 1, modes=0), (), "modes .*got 0"),
        (evolve_line, (np.cos, GRID, 1), "LineGrid; got PeriodicGrid"),
        (evolve_line, (np.tanh, bo.LineGrid(1, 5), 1), "does not decay"),
        (bo.LineGrid.between, (2, 1, 5), "a < b"),
        (bo.Equation, (0, 0, 1), "alpha must not be 0.*linear"),
        (bo.Equation, (0, 1, 0), "beta must not be 0.*shocks"),
        (bo.Profile, ([0, 1, 1], [0, 1, 2]), "x = 1 is repeated, at indices 1 and 2"),
        (bo.Profile, ([0, 1], [0, 1, 2]), "one length"),
        (bo.Profile, ("wave.csv",), "Profile.read"),
        (bo.cfl_bound, (np.cos, GRID, 1), "contraction .*got 1"),
        (bo.E1, ([1, 2], [0, 0]), "exact is zero"),
        (bo.E2, ([1], [1, 2]), "1 values, but exact has 2"),
        (bo.rates, ([1, 2], [1]), "errors has 1"),
        (bo.convergence_study, (np.cos, np.cos, [], 1), "at least one grid"),
    ],
)
def test_bad_arguments(function, arguments, message):
    with pytest.raises(refused, match=message):
        function(*arguments)


def test_a_fault_in_the_users_function_is_shown():
    with pytest.raises(TypeError, match="unsupported operand"):
        bo.solve(lambda x: x ^ 2, GRID, 1)
