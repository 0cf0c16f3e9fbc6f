"""The pictures that the notebooks share. Only this module loads matplotlib."""

import io
from pathlib import Path
from typing import Any

import matplotlib.pyplot as plt
import numpy as np
from matplotlib.axes import Axes
from matplotlib.backends.backend_agg import FigureCanvasAgg
from matplotlib.figure import Figure
from PIL import Image

from ._internal.checks import Array, largest
from ._internal.files import prepared
from ._internal.warn import warn
from .equation import PAPER
from .interpolant import _between_states
from .paper import Printed
from .solution import Solution
from .studies import Study

__all__ = ["animation", "convergence", "legend", "save", "spacetime", "use_style"]


def use_style() -> None:
    """Set the shared style: lines differ in dash as well as colour, and need no TeX.

    It starts from matplotlib's defaults, so make your own changes after this call.
    """
    plt.style.use(["default", Path(__file__).parent / "_internal" / "bo.mplstyle"])


def legend(ax: Axes, columns: int = 3) -> None:
    """Put the legend under the axes, where no data can be."""
    ax.legend(loc="upper center", bbox_to_anchor=(0.5, -0.2), ncols=columns)


def _frame(sol: Solution, moving: bool) -> tuple[Array, str, str]:
    """The x of each state, and the names of x and of the unknown."""
    name = "$u$" if sol.equation == PAPER else r"$\eta$"
    if moving and sol.equation.c:
        return np.broadcast_to(sol.grid.x, sol.u.shape), "$x - ct$", name
    return sol.x, "$x$", name


def spacetime(sol: Solution, ax: Axes, *, moving: bool = False) -> None:
    """Draw the kept states as an x–t picture: blue is negative and red positive.

    With `moving`, draw them against x - ct, where c is the equation's. Each state fills a
    band of the picture, so a warning says if the run kept too few of them.
    """
    middles = (sol.t[1:] + sol.t[:-1]) / 2
    # A soliton gives 0.3 if it moves by its half-width from one state to the next.
    moves_on = any(_between_states(sol, t)[1] > 0.3 for t in middles)
    if moves_on or len(sol.t) <= min(sol.steps, 9):
        warn("Too few states were kept for an x–t picture. Give solve a denser t_eval.")
    x, xlabel, name = _frame(sol, moving)
    height = largest(sol.u) or 1.0
    colours: dict[str, Any] = {"cmap": "RdBu_r", "vmin": -height, "vmax": height}
    t = np.broadcast_to(sol.t[:, None], x.shape)
    mesh = ax.pcolormesh(x, t, sol.u, rasterized=True, **colours)
    ax.figure.colorbar(mesh, ax=ax, label=name)
    ax.set(xlabel=xlabel, ylabel="$t$", ylim=sol.t[[0, -1]])
    ax.grid(False)


def convergence(
    study: Study,
    ax: Axes,
    paper: Printed | None = None,
    order: float = 2,
    *,
    label: str | None = None,
) -> None:
    """Draw E1 and E2 against N, log–log, with the paper's values and a slope to compare.

    Each further study in the same axes gets other colours and markers. `label` names the
    study in the legend.
    """
    N = study.N
    shared = [n for n in N if n in (paper or {})]
    earlier = [line for line in ax.lines if line.get_gid() in ("E1", "E2")]
    for i, (name, errors) in enumerate({"E1": study.E1, "E2": study.E2}.items()):
        count = len(earlier) + i
        look: dict[str, Any] = {"color": f"C{count}", "marker": "os^vDP*X"[count % 8]}
        text = f"{label}, {name}" if label else name
        ax.loglog(N, errors, ls=["-", "--"][i], markersize=4, label=text, gid=name, **look)
        if paper and shared:
            look |= {"linestyle": "", "markersize": 9, "fillstyle": "none"}
            ax.loglog(
                shared, [paper[n][i] for n in shared], label=f"paper's {name}", **look
            )
    dx = np.array([sol.grid.dx for sol in study.solutions[-3:]])
    slope = min(study.E1[-1], study.E2[-1]) / 2 * (dx / dx[-1]) ** order
    colour = f"C{len(earlier)}" if earlier else "k"
    ax.loglog(N[-3:], slope, ":", color=colour, label=f"order {order:g}")
    ticks = np.unique(np.concatenate([N, *(line.get_xdata() for line in earlier)]))
    ax.set_xticks(ticks, [*map(str, ticks)])
    ax.set_xticks([], minor=True)
    ax.set(xlabel="$N$", ylabel="relative error (%)")
    legend(ax)


def animation(sol: Solution, *, moving: bool = False, label: str | None = None) -> bytes:
    """The kept states as a looping animated PNG, for `IPython.display.Image` or a file.

    `moving` is as for `spacetime`, and `label` names the vertical axis.
    """
    xs, xlabel, name = _frame(sol, moving)
    figure = Figure(figsize=(6.4, 2.6), dpi=100, layout="constrained")
    canvas, ax = FigureCanvasAgg(figure), figure.subplots()
    (line,) = ax.plot([xs.min(), xs.max()], [sol.u.min(), sol.u.max()], animated=True)
    ax.set(xlabel=xlabel, ylabel=label or name)
    clock = ax.set_title("t", loc="left")
    canvas.draw()
    figure.set_layout_engine("none")
    clock.set_text("")
    canvas.draw()
    empty_axes = canvas.copy_from_bbox(figure.bbox)  # all that the frames share
    shortest = np.diff(np.unique(sol.t)).min(initial=largest(sol.t) or 1)
    decimals = 2 - int(np.floor(np.log10(shortest)))  # three digits of that gap
    frames: list[Image.Image] = []
    for t, x, u in zip(sol.t, xs, sol.u, strict=True):
        canvas.restore_region(empty_axes)
        line.set_data(x, u)
        clock.set_text(f"t = {round(t, max(decimals, 0)):z.15g}")
        ax.draw_artist(line)
        ax.draw_artist(clock)
        frame = Image.fromarray(np.asarray(canvas.buffer_rgba())).convert("RGB")
        palette = frames[0] if frames else None  # few colours, and the same, keep it small
        frames.append(frame.quantize(16, palette=palette, dither=Image.Dither.NONE))
    file = io.BytesIO()
    # Left to itself, Pillow 10 packs 16 colours in a way that it cannot animate.
    frames[0].save(
        file, "png", save_all=True, append_images=frames[1:], duration=100, bits=8
    )
    return file.getvalue()


def save(figure: Figure, stem: str | Path) -> None:
    """Write stem.pdf and stem.png, with no date in them, so that a rebuild is identical.

    A stem that already ends in .pdf or .png loses that ending. What ``figure.set_label``
    has set goes into both files' metadata, as their title.
    """
    stem = prepared(stem, "pdf|png")
    places = {
        ax: ax.get_position(original=True) for ax in figure.axes if ax.get_in_layout()
    }
    about = {"Title": figure.get_label() or None}
    figure.savefig(f"{stem}.pdf", dpi=200, metadata={**about, "CreationDate": None})
    figure.savefig(f"{stem}.png", dpi=150, metadata=about)
    # Each drawing refines the layout. Undo that, so that saving changes no later picture.
    for ax, place in places.items():
        ax.set_position(place)
        ax.set_in_layout(True)
