"""What explore says of the solitons in a problem's data, before it runs."""

import warnings

import numpy as np

from ..exact import soliton_speeds
from ..exact.decaying import NoDecay
from ..grids import Data, LineGrid
from .problem import Problem
from .survey import BODY

MOST_SHOWN = 8


def forecast(problem: Problem) -> str:
    """The solitons, with any doubt about them. On the circle the data must be a pulse."""
    eq, grid = problem.equation, problem.grid
    with warnings.catch_warnings(action="ignore"):  # the verdict repeats a Profile's
        values = grid.sample(problem.u0)
    u0: Data = problem.u0 if problem.domain == "line" else values
    no_pulse = "No solitons are predicted, since the data are not a pulse that decays."
    # A stretch about the ends, since sin x is zero at the ends themselves.
    ends = np.abs(np.roll(values, grid.N // 20))[: grid.N // 10 + 1]
    if problem.domain == "circle" and ends.max() > BODY * np.abs(values).max():
        return no_pulse
    with warnings.catch_warnings(record=True) as doubts:
        warnings.simplefilter("always", RuntimeWarning)
        try:
            speeds = soliton_speeds(
                u0, LineGrid(grid.L, grid.N, start=grid.start), equation=eq
            )
        except NoDecay:
            return no_pulse
    said = [str(doubt.message) for doubt in doubts if doubt.category is RuntimeWarning]
    count = f"{len(speeds)}, but that is uncertain" if said else len(speeds)
    lines = [f"Solitons that these data hold on the whole line: {count}"]
    for speed in speeds[:MOST_SHOWN]:
        lines.append(f"  speed {speed:.4g}, height {4 * (speed - eq.c) / eq.alpha:.3g}")
    if len(speeds) > MOST_SHOWN:
        lines.append(f"  and {len(speeds) - MOST_SHOWN} slower")
    return "\n".join(lines + said)
