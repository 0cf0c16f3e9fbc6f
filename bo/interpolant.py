"""The paper's interpolant u_Δx: piecewise quadratic in space, linear in time."""

import numpy as np
from numpy.typing import ArrayLike

from ._internal import checks
from ._internal.checks import Array
from .grids import Data, Grid, checked
from .solution import Solution


def interpolate(u: Data, grid: Grid, x: ArrayLike) -> Array:
    """$u_j + (x - x_j) Du_j + ½ (x - x_j)² D₊D₋u_j$ on $[x_j, x_{j+1})$: formula (2.18).

    It is continuous, but its slope jumps at each $x_j$. Any x is allowed: the data repeat
    on the circle, and are zero outside a window of the line.
    """
    values = checked(grid).sample(u)
    cell, s = np.divmod((checks.reals("x", x) - grid.x[0]) / grid.dx, 1)
    j = np.clip(cell, -(2**53), 2**53).astype(int)
    left, here, right = (grid.take(values, j + shift) for shift in (-1, 0, 1))
    result: Array = here + s * (right - left) / 2 + s**2 * (right - 2 * here + left) / 2
    return result


def interpolate_solution(sol: Solution, x: ArrayLike, t: float) -> Array:
    """$u_Δx(x, t)$ of (2.19): `interpolate`, made linear in t between the kept states.

    It is the paper's function when `t_eval` keeps every step.
    """
    t = checks.real("t", t)
    if not sol.t[0] <= t <= sol.t[-1]:
        raise ValueError(f"t must lie in the kept [{sol.t[0]}, {sol.t[-1]}]; got {t}")
    n = np.searchsorted(sol.t, t)
    weight = (sol.t[n] - t) / (sol.t[n] - sol.t[n - 1]) if sol.t[n] > t else 0
    u = weight * sol.u[n - 1] + (1 - weight) * sol.u[n]
    return interpolate(u, sol.grid.moved(sol.equation.c * t), x)
