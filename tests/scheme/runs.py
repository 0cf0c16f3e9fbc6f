"""Problems and runs that several tests share."""

import multiprocessing
from concurrent.futures import ProcessPoolExecutor
from dataclasses import replace
from functools import cache

import numpy as np

import bo
from bo.exact import periodic_wave, two_soliton

from ..reference import UNEQUAL, soliton, soliton_of

# E1 and E2 from a separate implementation of the scheme, with ceil(T max|u0|/dx) steps.
WAVE = {
    33: (20.420, 20.945),
    65: (5.5590, 5.8567),
    129: (1.4272, 1.5084),
    257: (0.36048, 0.38134),
    513: (0.09053, 0.09579),
    1025: (0.02268, 0.02400),
    2049: (0.005676, 0.006006),
}


COLLISION = {
    65: (112.38, 97.780),
    129: (124.64, 93.976),
    257: (108.82, 93.896),
    513: (71.576, 72.317),
    1025: (25.058, 28.030),
    2049: (6.8092, 7.6927),
    4097: (2.0520, 2.1981),
}


def wave(t):
    return lambda x: periodic_wave(x, t, 0.25, 15)


def collision(t):
    return lambda x: two_soliton(x, t - 10, 2, 1)


def process_pool():
    return ProcessPoolExecutor(2, multiprocessing.get_context("spawn"))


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
