"""From explore's parameters to the problems that it offers."""

from pathlib import Path
from typing import Any

from ..equation import Equation
from ..profile import Profile
from . import arithmetic
from .problem import Function, Problem, presets, suggest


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


def problems(
    own: Function,
    equation: Equation,
    preset: str,
    formula: str,
    profile: Profile | None,
    **grid: Any,
) -> dict[str, Problem]:
    """The chosen problem, with the changes in `grid`, and then the presets."""
    others = presets(own, equation)
    if preset not in others:
        raise ValueError(f"preset must be one of {', '.join(others)}; got {preset!r}")
    if (preset != "own") + bool(formula) + (profile is not None) > 1:
        raise ValueError("give only one of preset, formula and data")
    if formula or profile is not None:
        u0 = profile or arithmetic.formula(formula)
        return {formula or "your file": suggest(u0, equation, **grid)} | others
    return {preset: others.pop(preset).changed(**grid)} | others
