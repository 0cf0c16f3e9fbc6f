"""Measure speed as ratios within one run: python -m benchmarks.run FOLDER.

The two sides of each ratio take turns, so that a change in the machine's load meets both.
It exits with an error if a ratio misses what it must reach.
"""

import sys
import tracemalloc
from collections.abc import Callable
from functools import partial
from pathlib import Path
from typing import Any

import matplotlib.pyplot as plt
import numpy as np
from scipy.fft import irfft, rfft

import bo
from bo import plots
from bo.tables import Table

from . import baseline, devices, line, spectral, verdicts
from .timing import (
    TIGHT_TOL,
    TURNS,
    Row,
    as_accurate,
    collision,
    distance,
    solve,
    timed,
    wave,
)


def against_baseline(
    name: str, u0: Any, grid: bo.Grid, T: float, tol: float, must: int
) -> Row:
    """Whole runs of `bo.solve`, between the parts of one whole run of the baseline.

    `tol` is the baseline's. It must make the two about equally accurate, which is checked.
    """
    u = data = grid.sample(u0)
    steps = int(np.ceil(T * np.abs(u).max() / grid.dx))
    plain = ours = pair = 0.0
    for part in map(len, np.array_split(np.arange(steps), TURNS)):
        seconds, u = timed(partial(baseline.solve, u, grid.L, T * part / steps, part, tol))
        plain += seconds
        seconds, sol = timed(lambda: solve(data, grid, T))
        ours += seconds / TURNS
        pair += timed(lambda: irfft(rfft(data), grid.N), 500)[0] / TURNS
    gap = np.abs(sol.u[-1] - u).max()
    tight = solve(data, grid, T, tol=TIGHT_TOL).u[-1]
    distances = [distance(end, tight) for end in (sol.u[-1], u)]
    detail = (
        f"{ours:.1f} s against {plain:.0f} s; they differ by at most {gap:.0e}, and are "
        f"{distances[0]:.1e} and {distances[1]:.1e} from a tightly solved run; "
        "a step takes "
        f"{sol.iterations / steps:.2f} solves and the time of {ours / steps / pair:.2f} "
        "length-N FFT pairs"
    )
    equally_accurate = as_accurate(max(distances), min(distances))
    agree = gap < 1e-7 and sol.steps == steps
    met = plain / ours >= must and equally_accurate and agree and bo.drift(sol) < 1e-9
    return Row(
        f"{name} at N = {grid.N}, over the baseline", plain / ours, f"≥ {must}", met, detail
    )


def formula_against_spectral() -> Row:
    grid = bo.PeriodicGrid(15, 64)
    u = grid.sample(wave)
    formula = stepper = 0.0
    for _ in range(TURNS):
        seconds, ours = timed(lambda: bo.exact.evolve_periodic(u, grid, 480), 200)
        formula += seconds / TURNS
        seconds, theirs = timed(lambda: spectral.solve(u, 15, 480, 1920))
        stepper += seconds / TURNS
    errors = np.abs(ours - u).max(), np.abs(theirs - u).max()
    detail = f"{1e3 * formula:.2f} ms against {1e3 * stepper:.0f} ms; "
    detail += "errors {:.0e} and {:.0e}".format(*errors)
    met = stepper / formula >= 100 and errors[0] <= errors[1]
    return Row("`evolve_periodic` over ETD4", stepper / formula, "≥ 100", met, detail)


def small_dispersion() -> Row:
    """Against the same formula with one K for the data and for the answer."""
    grid, equation = bo.PeriodicGrid(np.pi, 1024), bo.Equation(alpha=1, beta=-0.02)
    evolve = partial(bo.exact.evolve_periodic, np.cos, grid, 2, equation=equation)
    before, ours = timed(evolve, 20)
    plain, theirs = timed(partial(evolve, modes=2048))
    seconds, gap = (before + timed(evolve, 20)[0]) / 2, np.abs(ours - theirs).max()
    detail = f"{seconds:.3f} s against {plain:.0f} s; they differ by at most {gap:.0e}"
    met = plain / seconds >= 100 and gap < 1e-7
    return Row("Small dispersion, over `modes=2048`", plain / seconds, "≥ 100", met, detail)


def collide(Grid: type[bo.Grid], N: int, steps: int) -> bo.Solution:
    """The first steps of the collision, with the dx and dt of Table 2's last row."""
    dx = 60 / 4097
    return solve(collision, Grid(N * dx / 2, N), steps * dx / 8, dt=dx / 8)


def scaling(Grid: type[bo.Grid]) -> Row:
    runs = [partial(collide, Grid, N, 100) for N in (4097, 40961)]
    turns = [(timed(runs[0], 5)[0], timed(runs[1])[0]) for _ in range(TURNS)]
    small, large = np.mean(turns, axis=0)
    solves = " and ".join(f"{run().iterations / 100:.1f}" for run in runs)
    detail = f"{small:.2f} s and {large:.2f} s for 100 steps, with {solves} solves a step"
    work = f"Time at N = 40961 over 4097, `{Grid.__name__}`"
    return Row(work, large / small, "≤ 20", large / small <= 20, detail)


def memory(Grid: type[bo.Grid]) -> Row:
    peaks = []
    for steps in (100, 1000):
        tracemalloc.start()
        collide(Grid, 4097, steps)
        peaks.append(tracemalloc.get_traced_memory()[1])
        tracemalloc.stop()
    ratio, detail = peaks[1] / peaks[0], f"{peaks[1] / 2**20:.1f} MiB for 1000 steps"
    work = f"Peak memory for ten times the steps, `{Grid.__name__}`"
    return Row(work, ratio, "≤ 1.2", ratio <= 1.2, detail)


def error_against_time(stem: Path) -> None:
    def scheme(N: int) -> Any:
        return solve(wave, bo.PeriodicGrid(15, N), 480).u[-1]

    grid = bo.PeriodicGrid(15, 64)
    u = grid.sample(wave)
    methods: dict[str, list[Callable[[], Any]]] = {
        "the scheme, N = 33 to 2049": [partial(scheme, 2**p + 1) for p in range(5, 12)],
        "ETD4, 480 to 15360 steps": [
            partial(spectral.solve, u, 15, 480, 480 * 2**p) for p in range(6)
        ],
        "explicit formula, 4 to 32 modes": [
            partial(bo.exact.evolve_periodic, u, grid, 480, modes=K)
            for K in range(4, 33, 4)
        ],
    }
    plots.use_style()
    figure, ax = plt.subplots(figsize=(8, 4.5))
    for (label, runs), marker in zip(methods.items(), "os^", strict=True):
        results = [[timed(run) for _ in range(3)] for run in runs]
        seconds = [min(s for s, _ in tries) for tries in results]
        ends = [tries[0][1] for tries in results]
        errors = [bo.E1(end, wave(bo.PeriodicGrid(15, len(end)).x)) / 100 for end in ends]
        ax.loglog(seconds, errors, marker=marker, label=label)
    ax.set(
        xlabel="seconds",
        ylabel="relative $\\ell^2$ error",
        title="The paper's wave at t = 480",
    )
    plots.legend(ax)
    plots.save(figure, stem)


def main(folder: Path) -> None:
    print("Measuring; this takes about ten minutes. Keep the machine otherwise idle.")
    measures: list[Callable[[], Row]] = [
        partial(
            against_baseline, "Table 1", wave, bo.PeriodicGrid(15, 2049), 480, 1e-11, 10
        ),
        partial(
            against_baseline, "Table 2", collision, bo.PeriodicGrid(30, 4097), 20, 1e-10, 3
        ),
        formula_against_spectral,
        small_dispersion,
        *(partial(f, G) for f in (scaling, memory) for G in (bo.PeriodicGrid, bo.LineGrid)),
        verdicts.time_taken,
        *(partial(line.against_spectral, t) for t in (0.5, 10)),
    ]
    rows = []
    for measure in measures:
        rows.append(row := measure())
        print(f"{row.work}: {row.detail}", flush=True)
    work, ratios, targets, met, _ = zip(*rows, strict=True)
    print(Table({"Work": work, "Ratio": ratios, "Must be": targets, "Met": met}, digits=3))
    print(line.profile(), devices.gains(), sep="\n")
    error_against_time(folder / "error_against_time")
    print(f"Wrote {folder / 'error_against_time.png'}")
    if not all(met):
        sys.exit("A row missed its target.")


if __name__ == "__main__":
    main(Path(sys.argv[1]))
