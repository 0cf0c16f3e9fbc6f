"""What each device for speed gains: a ratio of times at equal accuracy."""

from collections.abc import Callable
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
from .timing import TIGHT_TOL, as_accurate, collision, distance, solve, timed, wave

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


# How to switch each off.
WITHOUT: dict[str, tuple[Any, dict[str, Any]]] = {
    "padded convolutions": (patch.object(convolution, "has_quick_fft", lambda N: True), {}),
    "FFTPACK's order": (patch.object(convolution, "fftpack", None), {}),
    "the predictor": (patch.object(predictor.Predictor, "guess", last_value), {}),
    "the moving frame": (patch.object(step, "frames", lambda u: (0, [0, 0])), {}),
    "the carry": (
        patch.multiple(
            carry.Carry, record=nothing, follow_ripples=nothing, restore_norm=nothing
        ),
        {},
    ),
    "the Toeplitz inverse": (patch.object(bo.grids, "toeplitz_inverse", dense_inverse), {}),
    "the whole fast step": (nullcontext(), {"method": "paper"}),
}


def loosest_tol(run: Callable[..., bo.Solution], tight: Array, usual: float) -> float:
    """The loosest `tol` with which `run` ends about its `usual` distance from `tight`."""
    for tol in (1e-7, 1e-8, 1e-9, 1e-10, 1e-11, 1e-12, TIGHT_TOL):
        if as_accurate(distance(run(tol=tol).u[-1], tight), usual):
            return tol
    raise RuntimeError("No tolerance is as accurate as the default.")


def gains() -> Table:
    columns: dict[str, list[Any]] = {"Without": list(WITHOUT)}
    for name, run in RUNS.items():
        tight = run(tol=TIGHT_TOL).u[-1]
        usual = distance(run().u[-1], tight)
        columns[name] = []
        for switch, options in WITHOUT.values():
            with switch:
                tol = loosest_tol(partial(run, **options), tight, usual)
            turns = []
            for _ in range(3):
                with switch:
                    slow = timed(partial(run, tol=tol, **options))[0]
                turns.append((slow, timed(run)[0]))
            columns[name].append(float(np.divide(*np.min(turns, axis=0))))
    return Table(columns, digits=2)
