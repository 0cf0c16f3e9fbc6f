"""explore's pictures and files, framed on where the wave is."""

import warnings
from dataclasses import replace
from pathlib import Path

import matplotlib.pyplot as plt
import numpy as np
from matplotlib.figure import Figure

from .. import plots
from .._internal.checks import Array
from ..diagnostics import energy, mass, momentum
from ..equation import PAPER
from ..exact import evolve_line
from ..grids import LineGrid
from ..profile import Profile
from ..solution import Solution
from ..tables import Table
from .measured import MOST_DRAWN
from .problem import Problem

VISIBLE = 0.04  # of the run's range: what differs less from the level at rest is not framed
APART = 2  # a quiet stretch this many times as long as all the rest splits the picture
MARGIN = 0.15  # of a frame, on either side
MOST_FRAMES = 3
FORMED = 10  # half-widths of a slow soliton that are drawn on either side of its start


def frames(sol: Solution) -> list[slice]:
    """The stretches of the grid on which something happens at some time."""
    ends = sol.u[0, [0, -1]].mean()
    moves = np.abs(sol.u - ends).max(axis=0) >= VISIBLE * np.ptp(sol.u)
    if not (active := np.flatnonzero(moves)).size:
        return [slice(0, sol.grid.N)]
    gaps = np.diff(active)
    widest = np.argsort(gaps)[::-1][: MOST_FRAMES - 1]
    cuts = np.sort(widest[gaps[widest] > APART * len(active)]) + 1
    stretches = []
    for part in np.split(active, cuts):
        margin = 3 + round(MARGIN * (part[-1] - part[0]))
        stretches.append(slice(max(part[0] - margin, 0), part[-1] + margin + 1))
    return stretches


def cropped(sol: Solution, frame: slice) -> Solution:
    """The run on a part of its grid, for drawing only."""
    x, dx = sol.grid.x[frame], sol.grid.dx
    grid = LineGrid(len(x) * dx / 2, len(x))
    return replace(sol, grid=grid.moved(x[0] - grid.x[0]), u=sol.u[:, frame])


def overview(problem: Problem, sol: Solution, exact: Array) -> Figure:
    """Three states and the exact solution, over the whole run in the x–t plane."""
    stretches = frames(sol)
    fig, axes = plt.subplots(
        2, len(stretches), figsize=(9, 6.4), squeeze=False, sharey="row"
    )
    fig.suptitle(str(problem))
    for frame, (top, bottom) in zip(stretches, axes.T, strict=True):
        x, label = sol.grid.x[frame], f"exact, t = {problem.T:g}"
        top.plot(x, exact[frame], "-", color="0.8", linewidth=4, label=label)
        for n in (-1, len(sol.t) // 2, 0):
            top.plot(x, sol.u[n, frame], label=f"t = {sol.t[n]:g}")
        if isinstance(profile := problem.u0, Profile):
            few = slice(None, None, 1 + len(profile.x) // MOST_DRAWN)
            top.plot(profile.x[few], profile.values[few], "k.", ms=2.5, label="measured")
        plots.spacetime(cropped(sol, frame), bottom, moving=True)
        top.set(xlim=(x[0], x[-1]), xlabel=bottom.get_xlabel())
    if len(stretches) > 1:  # narrow panels have room for fewer labels
        for ax in axes.flat:
            ax.locator_params(axis="x", nbins=4)
    axes[0, 0].set_ylabel("$u$" if sol.equation == PAPER else r"$\eta$")
    fig.legend(*axes[0, 0].get_legend_handles_labels(), loc="outside lower center", ncols=5)
    plt.show()
    return fig


def much_later(problem: Problem) -> None:
    """The exact solution when a soliton has formed, if that is long after the run."""
    if not problem.forms or problem.forms <= problem.T or problem.jump is not None:
        return
    print(f"The soliton takes until about t = {problem.forms:g} to form.")
    middle = sum(problem.grid.interval) / 2
    half = FORMED * (problem.forms * abs(problem.equation.beta)) ** 0.5 / 2
    grid = LineGrid.between(middle - half, middle + half, 4001)
    with warnings.catch_warnings(record=True, action="always") as doubts:
        u = evolve_line(
            problem.u0, grid, problem.forms, tol=1e-2, equation=problem.equation
        )
    if any(doubt.category is RuntimeWarning for doubt in doubts):  # it is not exact
        return
    print("Here is the exact solution then. The scheme would need a far larger grid.")
    _, ax = plt.subplots(figsize=(9, 2.6))
    ax.plot(grid.x, u, "k-", linewidth=1)
    ax.set(xlabel="$x - ct$" if problem.equation.c else "$x$", ylabel="exact")
    plt.show()


def invariants(sol: Solution) -> Table:
    """At the start, the middle and the end."""
    kept = slice(None, None, len(sol.t) // 2)
    table = {"t": [f"{t:g}" for t in sol.t[kept]]}
    table["deepest or highest"] = [f"{u[np.abs(u).argmax()]:.4g}" for u in sol.u[kept]]
    for quantity in (mass, momentum, energy):
        values = [quantity(u, sol.grid, equation=sol.equation) for u in sol.u[kept]]
        round_off = 1e-11 * abs(quantity(np.abs(sol.u[0]), sol.grid, equation=sol.equation))
        table[quantity.__name__] = [
            f"{v:.5g}" if abs(v) > round_off else "0" for v in values
        ]
    return Table(table)


def film(sol: Solution) -> bytes:
    """The run as an animated PNG, in the frame that holds its largest value."""
    largest = max(frames(sol), key=lambda frame: np.ptp(sol.u[:, frame]))
    return plots.animation(cropped(sol, largest), moving=True)


def save(folder: str, sol: Solution, figure: Figure, animation: bytes) -> None:
    """The picture, the film, and the states on the whole grid."""
    plots.save(figure, Path(folder, "explore"))
    Path(folder, "animation.png").write_bytes(animation)
    np.savez(Path(folder, "states.npz"), x=sol.grid.x, t=sol.t, u=sol.u)
    rows = np.column_stack((sol.t.repeat(sol.grid.N), sol.x.ravel(), sol.u.ravel()))
    np.savetxt(Path(folder, "states.csv"), rows, "%.17g", ",", header="t,x,u", comments="")
