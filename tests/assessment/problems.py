"""Seeded smooth problems, absurd ones included, whose truth does not come from `assess`.

The truth is a closed form, or the scheme itself on two fine grids, extrapolated to order 4.
"""

from collections.abc import Callable
from functools import cache
from typing import NamedTuple

import numpy as np
from scipy.interpolate import CubicSpline
from scipy.signal import resample

import bo
from bo.exact import periodic_wave, solitons


class Problem(NamedTuple):
    u0: Callable
    end: Callable  # the solution at T, as a function of the grid's own x
    grid: bo.Grid
    T: float
    equation: bo.Equation = bo.Equation()

    def run(self, grid=None):
        """A run, and its true error."""
        sol = bo.solve(self.u0, grid or self.grid, self.T, equation=self.equation)
        return sol, bo.E1(sol.u[-1], self.end(sol.grid.x))


def between(random, low, high):
    return float(np.exp(random.uniform(np.log(low), np.log(high))))


def extrapolated(u0, L, T, dx=0.06):
    """The solution on the circle [-L, L), for data no narrower than about 1."""

    @cache
    def spline():
        N, steps = (
            2 ** int(np.ceil(np.log2(2 * L / dx))),
            int(np.ceil(4 * T / dx * max(1, 0.015 / dx))),
        )
        coarse, fine = (
            bo.solve(u0, bo.PeriodicGrid(L, n * N), T, dt=T / (n * steps)).u[-1]
            for n in (1, 2)
        )
        u = resample((4 * fine[::2] - coarse) / 3, 4 * N)
        return CubicSpline(np.linspace(-L, L, 4 * N, endpoint=False), u)

    return lambda x: spline()(x) * (np.abs(x) <= L + 1e-9)


def closed(exact, grid, T):
    return Problem(lambda x: exact(x, 0), lambda x: exact(x, T), grid, T)


def any_window(random):
    """One that may cut the data, or fail to resolve them."""
    grid = bo.LineGrid(between(random, 3, 200), round(between(random, 8, 700)))
    return grid.moved(random.uniform(-2, 2))


def cells(random, span):
    return round(span / between(random, 0.05, 0.4))


def humps(random, places):
    """The first is tall, and the others are up to a hundred times lower."""
    sizes = [1, *(between(random, 0.01, 1) for _ in places[1:])]
    heights = 4 * np.array(sizes) * random.choice([-1, -1, 0.6], len(places))
    widths = random.uniform(1, 2.5, len(places))
    return lambda x: (
        np.exp(-(((np.asarray(x)[..., None] - places) / widths) ** 2)) @ heights
    )


def wave(random):
    L, N = between(random, 3.2, 30), round(between(random, 8, 700))
    grid, T = bo.PeriodicGrid(L, N), between(random, 0.03, 6)
    return closed(lambda x, t: periodic_wave(x, t, 1, L), grid, T)


def near_solitons(random):
    speeds = [1, 0.4][: random.integers(1, 3)]
    places, T = random.uniform(-2, 2, len(speeds)), between(random, 0.03, 6)
    return closed(lambda x, t: solitons(x, t, speeds, places), any_window(random), T)


def radiation(random):
    u0, T = humps(random, [0]), between(random, 0.02, 3)
    return Problem(u0, extrapolated(u0, 120, T), any_window(random), T)


def far_solitons(random):
    speeds = [1, between(random, 0.02, 0.9), between(random, 0.02, 0.9)]
    places = [0, between(random, 30, 600), -between(random, 10, 100)]
    a, b = places[2] - between(random, 20, 100), places[1] + between(random, 20, 100)
    grid, T = bo.LineGrid.between(a, b, cells(random, b - a)), between(random, 0.2, 5)
    return closed(lambda x, t: solitons(x, t, speeds, places), grid, T)


def far_humps(random):
    far = between(random, 15, 250)
    places = random.permutation([-far, far, random.uniform(-far, far)])
    u0, T = humps(random, places[: random.integers(2, 4)]), between(random, 0.2, 2)
    L = far + between(random, 10, 60)
    grid = bo.LineGrid(L, cells(random, 2 * L))
    return Problem(u0, extrapolated(u0, L + 40, T), grid, T)


def wide_circle(random):
    L, T = between(random, 30, 800), between(random, 0.2, 3)
    grid = bo.PeriodicGrid(L, cells(random, 2 * L))
    if random.random() < 0.3:
        return closed(lambda x, t: periodic_wave(x, t, 1, L), grid, T)
    u0 = humps(random, random.uniform(-L / 2, L / 2, random.integers(1, 3)))
    return Problem(u0, extrapolated(u0, L, T), grid, T)


def long_time(random):
    T, kind = between(random, 10, 150), random.integers(3)
    if kind == 0:
        L = between(random, 3.2, 30)
        grid = bo.PeriodicGrid(L, 2 * cells(random, 2 * L))
        return closed(lambda x, t: periodic_wave(x, t, 1, L), grid, T)
    if kind == 1:
        grid = bo.LineGrid.between(-40, T + 40, cells(random, T + 80))
        return closed(lambda x, t: solitons(x, t, [1, 0.4], [-10, 0]), grid, T)
    u0, T = humps(random, [0]), min(T / 2, 25)
    L = between(random, 4, 10) * T + 10
    grid = bo.LineGrid(L, cells(random, 2 * L))
    return Problem(u0, extrapolated(u0, 7 * T + L, T, dx=0.08), grid, T)


def slow_tails(random):
    """Like 1/|x|, or a little faster. The truth's data fade out far beyond the window."""
    odd, even = random.uniform(-2, 2, 2)
    power, T = random.choice([1, 1, 1.5]), between(random, 0.2, 3)

    def u0(x):
        return (odd * x / np.hypot(1, x) + even) / np.hypot(1, x) ** power

    L = between(random, 15, 150)
    end = extrapolated(lambda x: u0(x) * np.exp(-((x / 850) ** 24)), 980, T)
    return Problem(u0, end, bo.LineGrid(L, cells(random, 2 * L)), T)


def wave_train(random):
    """A narrow band of wavenumbers, whose harmonics the data do not show."""
    k, height = between(random, 2, 8), between(random, 0.1, 3)
    T, width = between(random, 0.3, 12) / k**2, between(random, 2, 10)
    L = np.pi / k * round((4 * width + 20) * k / np.pi)
    packet = random.random() < 0.6

    def u0(x):
        return height * np.cos(k * x) * np.exp(-((x / width) ** 2) * packet)

    Grid = bo.LineGrid if packet and random.random() < 0.5 else bo.PeriodicGrid
    end = extrapolated(u0, L, T, dx=0.05 / k)
    return Problem(u0, end, Grid(L, cells(random, 2 * L * k * 1.5)), T)


KINDS = [wave, near_solitons, radiation, far_solitons]
KINDS += [far_humps, wide_circle, long_time, slow_tails, wave_train]


def problem(seed):
    """One of the kinds, in other units, and half of the time with other coefficients."""
    random = np.random.default_rng(seed)
    u0, end, grid, T, _ = KINDS[seed % len(KINDS)](random)
    scale, equation = between(random, 1e-3, 1e3), bo.Equation()
    if random.random() < 0.5:
        alpha, beta = (random.choice([-1, 1]) * between(random, 0.01, 100) for _ in "ab")
        equation = bo.Equation(c=random.normal(), alpha=alpha, beta=beta)
    stretch = scale * -np.sign(equation.beta)  # β > 0 is the mirror image
    height = equation.beta / equation.alpha / scale
    a, b = sorted(stretch * np.array(grid.interval))
    return Problem(
        lambda x: height * u0(x / stretch),
        lambda x: height * end(x / stretch),
        type(grid).between(a, b, grid.N),
        T * scale**2 / abs(equation.beta),
        equation,
    )
