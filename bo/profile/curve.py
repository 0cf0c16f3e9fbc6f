"""Measured data, as a function of x."""

from collections.abc import Callable
from os import PathLike
from typing import Any, Self

import numpy as np
from numpy.typing import ArrayLike

from .._internal import checks
from .._internal.checks import Array, length
from .._internal.sampling import labels, placed
from .._internal.warn import warn
from ..grids import Grid, PeriodicGrid
from .reader.rows import read_columns

MOST_TO_SMOOTH = 5000  # more points than this are first averaged in groups
NOTABLE = 0.01  # of the profile's height


class Profile:
    """A cubic spline through measurements, which is zero beyond them.

    On a `PeriodicGrid`, measurements that span the period are joined across its ends. A
    warning says if they end in a jump, if the grid cuts them off, or if they are rough.

    Parameters
    ----------
    x, values : array
        The places, in any order, and what was measured there. A pandas Series or an xarray
        DataArray can be given alone.
    smooth : bool or float
        A length below which to smooth the data, or True to smooth by about as much as
        their noise accounts for.

    Attributes
    ----------
    x, values : ndarray
        The measurements, sorted but not smoothed.

    Examples
    --------
    >>> profile = bo.Profile([3, 2, 1, 0], [0, -2, -2, 0])
    >>> profile([1.5, 10]).round(2)
    array([-2.25,  0.  ])
    """

    def __init__(
        self, x: ArrayLike, values: ArrayLike | None = None, *, smooth: bool | float = False
    ) -> None:
        from scipy.interpolate import CubicSpline  # slow to import

        self.x, self.values = _sorted(x, values)
        self._knots, self._heights = self.x, self.values
        if np.asarray(smooth).dtype != bool:
            self._knots, self._heights = _smoothed(self, checks.positive("smooth", smooth))
        elif smooth:
            self._knots, self._heights = _smoothed(self, None)
        self._spline = CubicSpline(self._knots, self._heights)

    @classmethod
    def read(
        cls,
        path: str | PathLike[str],
        *,
        columns: tuple[int | str, int | str] | None = None,
        decimal: str | None = None,
        smooth: bool | float = False,
    ) -> Self:
        """The profile in a text table of at most 200 MB, as people really save one.

        The encoding, the separator and the decimal mark are found from the file. Titles,
        units, comments and empty rows are passed over. An error names its line.

        Parameters
        ----------
        path : str or Path
            The file.
        columns : pair of str or int, optional
            The columns of x and of the values, by heading or by number from 0. They are
            needed if the file has more columns of numbers, and its headings do not tell.
        decimal : {".", ","}, optional
            The decimal mark, for a file in which 1,234 could be read either way.
        smooth : bool or float
            As for `Profile`.
        """
        return cls(*read_columns(path, columns, decimal), smooth=smooth)

    def __repr__(self) -> str:
        return f"Profile of {len(self.x)} points on {_span(self.x[0], self.x[-1])}"

    def __call__(self, x: ArrayLike) -> Array:
        """The spline at x, and zero beyond the measurements."""
        x = checks.reals("x", x)
        nearest = x.clip(self.x[0], self.x[-1])
        inside = np.abs(x - nearest) <= 1e-9 * np.ptp(self.x)  # up to round-off
        return np.where(inside, self._spline(nearest), 0.0)


@placed.register
def _on_grid(profile: Profile, grid: Grid, name: str) -> Callable[[Any], Array]:
    """A plain function to sample on this grid, after saying what does not fit."""
    (a, b), first, last = grid.interval, profile.x[0], profile.x[-1]
    ranges = f"the measurements lie on {_span(first, last)} and the grid on {_span(a, b)}"
    if last <= a or first >= b:
        raise ValueError(
            f"The profile is zero on the whole grid: {ranges}. "
            f"Use bo.{type(grid).__name__}.between(a, b, N)."
        )
    x, heights = profile._knots, profile._heights
    if (share := _noise(x, heights) * len(x) ** 0.5) > 0.005 * length(heights):
        warn(
            f"The measurements are rough: about {share / length(heights):.1%} of them "
            "is noise, or is too sparsely sampled, and sheds ripples that no grid "
            "follows. To smooth them, give the Profile smooth=True, or a length."
        )
    reach = 1.5 * np.diff(profile.x).max()
    if isinstance(grid, PeriodicGrid) and -reach / 10 < b - a - (last - first) < reach:
        return _periodic(x, heights, b - a)
    notable = np.abs(heights) > NOTABLE * np.abs(heights).max()
    if (notable & ((x < a - grid.dx) | (x > b + grid.dx))).any():
        warn(f"The grid cuts off part of the wave: {ranges}.")
    for end, within in ((0, first > grid.x[0]), (-1, last < grid.x[-1])):
        if notable[end] and within:
            warn(
                f"The profile jumps from {heights[end]:.3g} to zero at x = "
                f"{profile.x[end]:g}, where the measurements end, and the jump sheds "
                "ripples. Subtract the level at rest, or measure further out."
            )
    return profile.__call__


def _span(a: float, b: float) -> str:
    return f"[{a:.10g}, {b:.10g}]"


def _sorted(x: Any, values: Any) -> tuple[Array, Array]:
    if values is None:
        x, values = labels(x), x
        if x is None:
            raise TypeError(
                "Profile needs x and values, or a Series or DataArray with a numeric x. "
                "For a file, use Profile.read(path)."
            )
    x, values = checks.vector("x", x), checks.vector("values", values)
    if len(x) != len(values) or len(x) < 2:
        raise ValueError(
            f"x and values must have one length, at least 2; got {len(x)} and {len(values)}"
        )
    order = np.argsort(x, kind="stable")
    if (repeats := np.flatnonzero(np.diff(x[order]) == 0)).size:
        i, j = order[repeats[0] : repeats[0] + 2]
        raise ValueError(f"x = {x[i]:g} is repeated, at indices {i} and {j}")
    return x[order], values[order]


def _periodic(x: Array, heights: Array, period: float) -> Callable[[Any], Array]:
    from scipy.interpolate import CubicSpline

    once = x < x[0] + period - np.diff(x).min() / 2  # without a repeated endpoint
    knots, heights = np.append(x[once], x[0] + period), np.append(heights[once], heights[0])
    return CubicSpline(knots, heights, bc_type="periodic")  # type: ignore[no-any-return]


def _noise(x: Array, values: Array) -> float:
    """The noise's standard deviation, from how well every other point predicts the rest."""
    from scipy.interpolate import CubicSpline

    if len(x) < 12:
        return 0.0
    misses = CubicSpline(x[::2], values[::2])(x[1:-1:2]) - values[1:-1:2]
    return 1.12 * float(np.median(np.abs(misses)))  # the factor for Gaussian noise


def _smoothed(profile: Profile, width: float | None) -> tuple[Array, Array]:
    """Knots and heights of the smoothing spline of this width.

    Without one, take the widest whose residual the noise still accounts for.
    """
    from scipy.interpolate import make_smoothing_spline

    if (count := len(profile.x)) < 5:
        raise ValueError(f"smoothing needs at least 5 points; got {count}")
    starts = np.arange(0, count, -(-count // MOST_TO_SMOOTH))
    sizes = np.diff(starts, append=count)
    x, values = (np.add.reduceat(v, starts) / sizes for v in (profile.x, profile.values))
    spacing = np.ptp(x) / (len(x) - 1)
    steps = (x - x[0]) / spacing

    def fit(points: float) -> Array:
        heights: Array = make_smoothing_spline(steps, values, lam=points**4)(steps)
        return heights

    if width is not None:
        return x, fit(min(width / spacing, 1000))
    best, allowed = values, _noise(x, values) * len(x) ** 0.5
    for points in 0.5 * 1.4 ** np.arange(20):
        if length((heights := fit(points)) - values) > 1.05 * allowed:
            break
        best = heights
    return x, best
