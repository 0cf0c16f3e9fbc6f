"""A verdict in the terms of explore's parameters, or of its sliders."""

import math
from typing import Any

from IPython.display import Markdown, display

from ..assessment import Assessment
from ..grids import Grid
from .problem import Problem

# What `assess` says to a program, and what a reader of explore can do instead.
IN_EXPLORE = {
    "Of this,": "Of the error,",
    "(raise seconds)": "(raise budget, or lower T)",
    "use bo.Profile(x, values, smooth=True)": "set smooth",
    "give the Profile smooth=True": "set smooth to true",
    "give equation=bo.Equation(alpha=1, beta=-1)": "set alpha to 1",
}


def report(problem: Problem, verdict: Assessment) -> None:
    """The messages, and last of all the error."""
    _about_a_jump(problem)
    estimate, *messages = str(verdict).splitlines()
    for message in messages:
        if message.startswith("The data jump") and problem.jump is not None:
            continue  # that has been said
        if message.startswith("For 1 %") and verdict.advice:
            message = _advice(problem, verdict.advice)
        for said, meant in IN_EXPLORE.items():
            message = message.replace(said, meant)
        print(message)
    print(estimate)


def report_for_sliders(
    problem: Problem, verdict: Assessment, sliders: dict[str, Any]
) -> None:
    """The same, with no advice but a slider's new place."""
    _about_a_jump(problem)
    if verdict.uncertain:
        print("The estimate is uncertain. A lower T or height makes it easier to be sure.")
    elif advice := verdict.advice:
        if advice.L > problem.grid.L:
            print("The window is too narrow.")
        if advice.dx < problem.grid.dx:
            print("The grid is too coarse.")
        L = _notch(sliders["L"], advice.L)
        N = _notch(sliders["N"], 2 * L / advice.dx)
        if math.isinf(N):
            print("The sliders do not go far enough for 1 %.")
            print("Lower T, or move the height towards zero.")
        else:
            print(f"For 1 %, move L to {L:g} and N to {N:g}.")
    print(str(verdict).splitlines()[0])


def _advice(problem: Problem, grid: Grid) -> str:
    """The advised grid as parameters, with the ends if the reader gave one."""
    if problem.domain == "circle":
        return f"For 1 %, take N = {grid.N}."
    if {"a", "b"} & problem.given.keys():
        a, b = grid.interval
        return f"For 1 %, take a = {a:.7g}, b = {b:.7g} and N = {grid.N}."
    return f"For 1 %, take L = {grid.L:.7g} and N = {grid.N}."


def _notch(slider: Any, least: float) -> float:
    """The slider's first place that is at least this, or infinity."""
    if least > slider.max * (1 + 1e-9):
        return math.inf
    notches = max(math.ceil((least - slider.min) / slider.step - 1e-6), 0)
    return float(min(slider.min + notches * slider.step, slider.max))


def _about_a_jump(problem: Problem) -> None:
    if problem.jump is not None:
        where = round(problem.jump, 4 - math.floor(math.log10(problem.grid.L)))
        at_seam = problem.domain == "circle" and problem.jump == problem.grid.interval[1]
        seam = ", where the circle's ends meet" if at_seam else ""
        text = (
            f"The data jump at x = {where:zg}{seam}. A jump holds ripples of every "
            "length, and each grid loses the shortest, so the error falls only like the "
            "sixth root of 1/N. The chapter [Rough data](rough_data.ipynb) says why."
        )
        display(Markdown(text))
