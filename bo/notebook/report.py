"""A verdict in the terms of explore's parameters, or of its sliders."""

import math
from dataclasses import replace
from typing import Any

from IPython.display import Markdown, display

from ..assessment import Assessment
from ..assessment.causes import TARGET_ERROR
from ..assessment.verdict import Message, percent
from ..grids import Grid
from .problem import Problem

# For these kinds of message, a reader of explore has another remedy than a program has.
REMEDIES = {
    "uncertain": "Raise budget, or lower T.",
    "unresolved": "If they are noisy measurements, set smooth.",
}


def report(problem: Problem, verdict: Assessment) -> None:
    """The messages, and last of all the error."""
    _about_the_data(problem, verdict)
    said = ["sign"] if problem.jump is None else ["sign", "jump"]  # by now
    for message in verdict.messages:
        if (kind := getattr(message, "kind", "")) == "advice" and verdict.advice:
            print(_advice(problem, verdict.advice))
        elif isinstance(message, Message) and kind in REMEDIES:
            print(message.finding, REMEDIES[kind])
        elif kind not in said:
            print(message)
    print(replace(verdict, messages=[]))


def report_for_sliders(problem: Problem, verdict: Assessment, L: Any, N: Any) -> None:
    """The same, with no advice but new places for the sliders L and N."""
    _about_the_data(problem, verdict)
    if math.isnan(verdict.E1):
        print("A step needs the circle, and so does any wave that does not decay.")
    elif verdict.uncertain:
        print("The estimate is uncertain. A lower T or height makes it more reliable.")
    elif advice := verdict.advice:
        # The advice has a margin, so it may also change what is not at fault.
        too_narrow = verdict.window_E1 > TARGET_ERROR  # so that no finer grid would do
        if too_narrow:
            print("The window is too narrow.")
        grid_matters = (
            not too_narrow or verdict.E1**2 - verdict.window_E1**2 > TARGET_ERROR**2
        )
        if grid_matters and advice.dx < problem.grid.dx:
            print("The grid is too coarse.")
        L = _notch(L, advice.L)
        N = _notch(N, 2 * L / advice.dx)
        if math.isinf(N):
            print("The sliders do not go far enough for 1 %. Lower T or the wave's height.")
        else:
            print(f"For 1 %, move L to {L:g} and N to {N:g}.")
    print(replace(verdict, messages=[]))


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


def _about_the_data(problem: Problem, verdict: Assessment) -> None:
    if problem.step and problem.domain == "circle":
        print(
            "The data are a step, so they were closed smoothly at the circle's ends. E1 is "
            "for the part in the picture. A second run, closed three times as far away, "
            f"measured the effect of the closing there: {percent(verdict.window_E1)}."
        )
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
