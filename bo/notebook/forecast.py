"""What explore says of the solitons in a problem's data, before it runs."""

from dataclasses import replace

from .._internal.warn import collected
from ..assessment.checks import wrong_sign
from ..exact import soliton_speeds
from ..grids import LineGrid
from .problem import Problem
from .survey import SAMPLES, survey

MOST_SHOWN = 8


def forecast(problem: Problem) -> str:
    """The solitons, and a hint if the data have the sign that makes none."""
    hint = None if problem.step else wrong_sign(problem.start, problem.equation._u_scale)
    return "\n".join(filter(None, [*_solitons(problem), hint]))


def _solitons(problem: Problem) -> list[str]:
    u0 = problem.step or problem.u0
    grid = problem.grid
    kind, _, level, _ = survey(u0, grid.interval)
    if kind != "pulse":
        return ["Solitons are not counted, since the data are not a pulse that decays."]
    # A level only carries the pulse along.
    eq = replace(problem.equation, c=problem.equation.c + problem.equation.alpha * level)
    window = LineGrid.between(*grid.interval, min(grid.N, SAMPLES))
    with collected() as said:
        speeds = soliton_speeds(lambda x: u0(x) - level, window, equation=eq)
    count = f"{len(speeds)}, but that is uncertain" if said else len(speeds)
    where = f"the level {level:g}" if level else "the whole line"
    lines = [f"Solitons that these data hold on {where}: {count}"]
    for speed in speeds[:MOST_SHOWN]:
        lines.append(f"  speed {speed:.4g}, height {4 * (speed - eq.c) / eq.alpha:.3g}")
    if len(speeds) > MOST_SHOWN:
        lines.append(f"  and {len(speeds) - MOST_SHOWN} slower")
    if len(speeds) > 1:
        lines.append("If a faster one starts behind, their collision may need a larger T.")
    if said:
        lines.append(
            "The speeds may be too low, and slow solitons may be missing. That happens if "
            "the data are noisy or rough, or if their humps lie far apart."
        )
    return lines
