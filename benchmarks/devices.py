"""What each device for speed gains: the time without it, over the time with it."""

from contextlib import nullcontext
from functools import partial
from typing import Any
from unittest.mock import patch

import numpy as np
import scipy.linalg

import bo
from bo._internal.speed import carry, convolution, predictor, step
from bo.tables import Table

from .baseline import Array
from .timing import collision, solve, timed, wave

RUNS = {
    "Table 1, N = 2049": partial(solve, wave, bo.PeriodicGrid(15, 2049), 60),
    "Table 2, N = 1025": partial(solve, collision, bo.PeriodicGrid(30, 1025), 20),
    "the line, N = 1025": partial(solve, collision, bo.LineGrid(30, 1025), 5),
}


def dense_inverse(t: Array) -> Any:
    N = (len(t) + 1) // 2
    return np.linalg.inv(scipy.linalg.toeplitz(t[N - 1 :], t[N - 1 :: -1])).dot


def last_value(self: predictor.Predictor) -> Any:
    return self.past[(self.count - 1) % predictor.MEMORY].copy()


def nothing(*arguments: Any) -> None:
    pass


# How to switch each off. Without the carry, the same accuracy needs a tighter tolerance.
WITHOUT: dict[str, tuple[Any, dict[str, Any]]] = {
    "padded convolutions": (patch.object(convolution, "has_quick_fft", lambda N: True), {}),
    "FFTPACK's order": (patch.object(convolution, "fftpack", None), {}),
    "the predictor": (patch.object(predictor.Predictor, "guess", last_value), {}),
    "the moving frame": (patch.object(step, "frames", lambda u: (0, [0, 0])), {}),
    "the carry": (
        patch.multiple(
            carry.Carry, record=nothing, follow_ripples=nothing, restore_norm=nothing
        ),
        {"tol": 1e-12},
    ),
    "the Toeplitz inverse": (patch.object(bo.grids, "toeplitz_inverse", dense_inverse), {}),
    "the whole fast step": (nullcontext(), {"method": "paper"}),
}


def gains() -> Table:
    columns: dict[str, list[Any]] = {"Without": list(WITHOUT)}
    for name, run in RUNS.items():
        columns[name] = []
        for switch, options in WITHOUT.values():
            turns = []
            for _ in range(3):
                with switch:
                    slow = timed(partial(run, **options))[0]
                turns.append((slow, timed(run)[0]))
            columns[name].append(float(np.divide(*np.min(turns, axis=0))))
    return Table(columns, digits=2)
