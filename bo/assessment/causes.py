"""Add to a verdict what causes its error, and which grid would mend it."""

import math
from dataclasses import replace

from .._internal.checks import length
from ..grids import Grid
from . import advice, truth
from .verdict import Assessment, percent
from .window import Window

COARSE = 5.0  # per cent: a larger error from the grid gets a message of its own
TOO_COARSE = "The grid is too coarse, or the step too long, for this run."


def on_the_circle(
    verdict: Assessment, problem: truth.Problem, grid: Grid, dt: float
) -> Assessment:
    wave = verdict.reference - problem.samples().mean()
    of_wave = verdict.E1 * length(verdict.reference) / (length(wave) or math.inf)
    messages = [TOO_COARSE] * (verdict.E1 > COARSE)
    if of_wave > max(1, 3 * verdict.E1):
        messages.append(
            "Most of ‖u‖ is the mean, which hides the error: the wave on the mean is "
            f"{percent(of_wave)} off."
        )
    elif verdict.E1 <= 1:
        return verdict
    model = advice.Model(problem, None)
    better = advice.better_grid(
        grid, grid.L, model, model.scale(of_wave / 100, grid.dx, dt)
    )
    messages.append(advice.in_words(better, grid))
    return replace(verdict, messages=verdict.messages + messages, advice=better)


def on_the_line(
    verdict: Assessment, problem: truth.Problem, window: Window, grid: Grid, dt: float
) -> Assessment:
    error, model = verdict.E1, advice.Model(problem, window)
    size = length(verdict.reference) * grid.dx**0.5 / 100  # of one per cent
    if not size:
        return verdict
    from_window = min(window.error() / size, error)
    from_grid = math.sqrt(error**2 - from_window**2)
    scale = model.scale(from_grid / 100, grid.dx, dt)
    if from_window > error / 2:  # then the difference of squares says little
        from_grid, scale = min(100 * model.error(grid.dx, dt), 0.9 * error), 1
        from_window = math.sqrt(error**2 - from_grid**2)
    if error <= 1:
        return replace(verdict, window_E1=from_window)

    messages = [
        f"Of this, about {percent(from_grid)} is due to the grid and "
        f"{percent(round(from_window, 2))} to the window. Their squares add up."
    ]
    if from_window > max(1, min(COARSE, from_grid)):
        messages.append("The solution reaches the window's edge, and comes back in.")
    if from_grid > max(COARSE, from_window / 2):
        messages.append(TOO_COARSE)
    L = advice.half_width(window, from_window > 100 * advice.WINDOW_SHARE or error > 30)
    better = advice.better_grid(grid, L, model, scale)
    messages = [*verdict.messages, *messages, advice.in_words(better, grid)]
    return replace(verdict, messages=messages, window_E1=from_window, advice=better)
