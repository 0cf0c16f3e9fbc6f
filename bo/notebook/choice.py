"""From explore's parameters to the problems that it offers."""

from pathlib import Path
from typing import Any

import numpy as np

from ..equation import PAPER, Equation
from ..exact import two_soliton
from ..exact.decaying import Function
from ..grids import Grid, LineGrid, PeriodicGrid
from ..profile import Profile
from . import arithmetic
from .problem import Problem
from .suggestion import suggest


def read_profile(
    path: str,
    columns: str = "",
    decimal: str = "",
    smooth: str = "",
    speed: float | None = None,
) -> Profile:
    """`Profile.read`, with its options as they are typed."""
    names = [name.strip() for name in columns.split(",")]
    chosen: Any = tuple(int(name) if name.isdecimal() else name for name in names)
    if columns and len(chosen) != 2:
        raise ValueError(
            f"columns takes two headings or numbers, as in 0,2; got {columns!r}"
        )
    switch = {"": False, "false": False, "no": False, "true": True, "yes": True}
    width = (
        switch[smooth.lower()] if smooth.lower() in switch else arithmetic.number(smooth)
    )
    return Profile.read(
        Path(path).expanduser(),
        columns=chosen if columns else None,
        decimal=decimal or None,
        smooth=width,
        speed=speed,
    )


def presets(equation: Equation = PAPER) -> dict[str, Problem]:
    """Four classics in the equation's terms, each on a grid that reaches 1 %."""
    factor = equation.beta / equation.alpha

    def preset(u0: Function, grid: Grid, T: float) -> Problem:
        return Problem(lambda x: factor * u0(x), grid, T / abs(equation.beta), equation)

    return {
        "soliton": preset(lambda x: -4 / (1 + (x + 3) ** 2), LineGrid(40, 2049), 6),
        "collision": preset(
            lambda x: two_soliton(x - 4.5, -6, 1.5, 0.5), PeriodicGrid(40, 4097), 12
        ),
        "gaussian": preset(lambda x: -3 * np.exp(-(x**2)), LineGrid(30, 1537), 3),
        "cosine": preset(lambda x: np.cos(np.pi * x / 20), PeriodicGrid(20, 1537), 20),
    }


def problems(
    own: Function,
    equation: Equation,
    preset: str,
    formula: str,
    profile: Profile | None,
    **grid: Any,
) -> dict[str, Problem]:
    """The chosen problem, with the changes in `grid`, and then the presets."""
    others = presets(equation)
    if preset not in ("own", *others):
        raise ValueError(f"preset must be one of own, {', '.join(others)}; got {preset!r}")
    if (preset != "own") + bool(formula) + (profile is not None) > 1:
        raise ValueError("give only one of preset, formula and data")
    if preset != "own":
        return {preset: others.pop(preset).changed(**grid)} | others
    name = formula or ("own" if profile is None else "your file")
    u0 = arithmetic.formula(formula) if formula else profile or own
    return {name: suggest(u0, equation, **grid)} | others
