"""Run explore's problem, and follow the verdict's advice as far as a budget allows."""

import math
from dataclasses import replace

import numpy as np

from ..assessment import Assessment, assess
from ..assessment.causes import TARGET_ERROR
from ..assessment.verdict import percent, rounded
from ..solution import Solution
from ..solver import solve
from ..stepping import speed
from .bore import at_the_front
from .problem import Problem
from .survey import Interval

BUDGET = 60.0  # millions of points times steps, in one run
FRAMES = 180  # states kept after the first; with fewer, a fast soliton's track has gaps
FEWEST_STEPS = 200  # a shorter run counts as this, since its frames fill the memory
FEWEST_POINTS = 256  # a step on a smaller grid takes about as long as on this
SAFE_ERROR = 0.7  # per cent: an error that is safely under 1
MAX_TELLING_ERROR = 30  # per cent: a larger error tells little of which grid is needed
ROOM_TO_SPARE = 0.3  # per cent: a shortened run with a smaller error could have gone on
MOST_RUNS = 8  # to reach 1 %
MOST_LONGER = 2  # further runs, to win back time
SHORTENING = 0.7  # a time that is too costly is multiplied by this, or less
MOST_GROWTH = 4  # of N in one go: advice from a run that is far off is too fine
MAX_COARSENING = 25  # times the first spacing: such a grid has two points to a typical wave
ASSESS_SECONDS = 5  # for `assess`, at the usual budget

Result = tuple[Problem, Solution, Assessment]


def run(problem: Problem, budget: float = BUDGET) -> tuple[Solution, Assessment]:
    """One run, just as the problem says, and its verdict."""
    times = np.linspace(0, problem.T, FRAMES + 1)
    sol = solve(
        problem.function, problem.grid, problem.T, t_eval=times, equation=problem.equation
    )
    verdict = assess(problem.u0, sol, seconds=ASSESS_SECONDS * max(budget / BUDGET, 1))
    is_closed = problem.step and problem.domain == "circle"
    return at_the_front(problem, sol, verdict) if is_closed else (sol, verdict)


def work(problem: Problem) -> float:
    """Millions of points times steps. It is known beforehand, and needs no clock."""
    grid = problem.grid
    equation = problem.equation
    start = problem.start
    fastest = speed(equation._u_scale * start, replace(grid, N=len(start)))
    steps = abs(equation._t_scale) * problem.T * fastest / grid.dx
    points = 3 * grid.N if problem.step else grid.N  # the run that checks its closing
    return max(max(points, FEWEST_POINTS) * steps, points * FEWEST_STEPS) / 1e6


def refine(problem: Problem, budget: float = BUDGET) -> Result:
    """Run until the verdict is sure and under 1 %, and print each change and its reason."""
    if not budget > 0:
        raise ValueError(f"budget must be positive; got {budget}")
    coarsest = MAX_COARSENING * problem.grid.dx
    too_long = problem.T
    problem = _affordable(problem, budget)
    if "N" not in problem.given and (work(problem) > budget or problem.grid.dx > coarsest):
        raise ValueError(
            f"On any grid that shows the wave, a run to T = {problem.T:g} is past the "
            f"budget of {budget:g} million points times steps. Lower T, or raise budget."
        )
    for runs_left in reversed(range(MOST_RUNS)):
        sol, verdict = run(problem, budget)
        better = _next(problem, verdict, budget) if runs_left else None
        if better is None:
            break
        hidden = ", but more relative to the wave alone" if _is_good(verdict) else ""
        print(f"{problem}: {_how(verdict)}{hidden}, so trying again.")
        if better.T < problem.T:
            too_long = problem.T
        problem = better
    if problem.shortened:
        problem, sol, verdict = _lengthened((problem, sol, verdict), too_long, budget)
    print(f"{problem}.")
    if why := _why_not_good(problem, verdict, budget):
        print(why)
    if (
        problem.breaks
        and problem.T < SHORTENING * problem.breaks
        and "T" not in problem.given
    ):
        print(
            "The run ends before the wave has broken up. The solitons that form need a "
            f"much finer grid: set T to {problem.breaks:g} or more, and raise budget."
        )
    return problem, sol, verdict


def _lengthened(best: Result, too_long: float, budget: float) -> Result:
    """Win back time that was cut. The error jumps when solitons form, so bisect."""
    for _ in range(MOST_LONGER):
        problem, sol, verdict = best
        if not (_is_good(verdict) and verdict.E1 < ROOM_TO_SPARE):
            break
        T = rounded(math.sqrt(problem.T * too_long))
        print(f"{problem}: {_how(verdict)}, so trying T = {T:g}.")
        longer = _affordable(replace(problem, T=T), budget)
        sol, verdict = run(longer, budget)
        if _is_settled(verdict):
            best = longer, sol, verdict
        else:
            too_long = T
    return best


def _is_good(verdict: Assessment) -> bool:
    return not verdict.uncertain and rounded(verdict.E1) < TARGET_ERROR


def _is_settled(verdict: Assessment) -> bool:
    """A good verdict still has advice if a mean hides the error."""
    return _is_good(verdict) and not verdict.advice


def _how(verdict: Assessment) -> str:
    return "uncertain" if verdict.uncertain else f"{percent(verdict.E1)} error"


def _next(problem: Problem, verdict: Assessment, budget: float) -> Problem | None:
    """What to run next, or None if this is the last run."""
    if _is_settled(verdict):
        return None
    if "N" in problem.given or problem.jump is not None or np.isnan(verdict.E1):
        return None
    grid = problem.grid
    if verdict.uncertain:  # a shorter run is easier to judge; a finer one earns more work
        shorter = _shorter(problem, SHORTENING**2)
        return shorter or _finer(problem, grid.interval, grid.dx / 2, budget)

    advice = verdict.advice or grid
    needed = advice.dx
    finest = grid.dx / MOST_GROWTH
    if verdict.window_E1 < verdict.E1 / 2:  # the grid is at fault, whatever the advice says
        needed = min(
            needed, grid.dx * math.sqrt(SAFE_ERROR / max(verdict.E1, TARGET_ERROR))
        )
    if verdict.E1 > MAX_TELLING_ERROR:
        needed = max(needed, finest / 2)
    share = budget / work(problem.refined(advice.interval, needed))
    # The error grows like T dx², so the work for 1 % grows like T².
    if share < 1 and (shorter := _shorter(problem, SHORTENING * math.sqrt(share))):
        needed *= math.sqrt(problem.T / shorter.T)
        return _finer(shorter, advice.interval, max(needed, finest), budget) or shorter
    return _finer(problem, advice.interval, max(needed, finest), budget)


def _finer(problem: Problem, ends: Interval, dx: float, budget: float) -> Problem | None:
    """As near to this grid as the reader and the budget allow, if that is any better."""
    finer = _affordable(problem.refined(ends, dx), budget)
    old, new = problem.grid, finer.grid
    gains = new.dx < old.dx / 1.05 or (new.L > 1.05 * old.L and new.dx < 1.05 * dx)
    return finer if gains else None


def _shorter(problem: Problem, factor: float) -> Problem | None:
    """The same for less time, unless the reader set it, or nothing would happen."""
    if "T" in problem.given or problem.earliest >= problem.T:
        return None
    T = max(rounded(max(factor, SHORTENING**3) * problem.T), problem.earliest)
    return replace(problem, T=T, shortened=True)


def _affordable(problem: Problem, budget: float) -> Problem:
    """With fewer points, if it is past the budget and the reader did not set them."""
    while "N" not in problem.given and problem.grid.N > 9 and work(problem) > budget:
        problem = problem.refined(problem.grid.interval, 1.25 * problem.grid.dx)
    return problem


def _why_not_good(problem: Problem, verdict: Assessment, budget: float) -> str:
    if _is_good(verdict):
        why = "T was lowered to keep the work small. To try a longer run, set T yourself."
        return why if problem.shortened else ""
    if problem.jump is not None or np.isnan(verdict.E1):
        return ""  # other messages say why
    if "N" in problem.given:
        return "N is as you set it. Leave it out, and it is chosen for you."
    ends = [name for name in ("L", "a", "b") if name in problem.given]
    if ends and verdict.window_E1 > TARGET_ERROR:
        return f"Your window is too narrow. Widen it, or leave out {' and '.join(ends)}."
    change = "Raise budget, or lower T"
    if verdict.advice:
        needed = work(problem.refined(verdict.advice.interval, verdict.advice.dx))
        change = f"Raise budget to about {rounded(1.2 * max(needed, budget)):g}, or lower T"
    return (
        "These runs did not bring the error below 1 % with certainty. The budget for a "
        f"run is {budget:g} million points times steps. {change}."
    )
