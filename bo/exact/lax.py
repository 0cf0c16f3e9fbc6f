"""The solitons that data on the line hold, from the eigenvalues of the Lax operator."""

import numpy as np
import scipy.linalg

from .._internal.checks import Array, largest, length
from ..grids import Grid
from .line import Basis
from .support import Bulk, Function, sample_points

SCALES = (1, 4, 16)  # of the bases, over the data's width: slow solitons are wide
# A share of the slowest speed that is wanted: a smaller change counts as none.
MAX_SPEED_CHANGE = 0.01
# With less height times width, the data's soliton is exponentially slow.
MIN_HEIGHT_TIMES_WIDTH = 0.2


def fastest(bases: list[Basis], K: int) -> Array:
    """The K largest speeds -2λ that K functions find, each in the best of these bases.

    By the min–max principle each is at most the true one, so a positive one is a soliton.
    """
    speeds: Array = np.max([-2 * scipy.linalg.eigvalsh(b.lax(K)) for b in bases], axis=0)
    return speeds.clip(0)


def speeds(
    u0: Function, bulk: Bulk, grid: Grid, height: float, slowest: float, limit: int
) -> tuple[Array, float]:
    """The speeds, with up to `limit` functions, and by how much any may be too low."""
    bases = [Basis(u0, bulk.middle, scale * bulk.width, 2**16) for scale in SCALES]
    x = sample_points(grid)  # the reader's own points, and more
    data = u0(x)
    weights = np.sqrt(np.gradient(x))
    K = 64
    found = fastest(bases, K)
    while True:
        coarse = np.pad(found, (0, K))
        K *= 2
        found = fastest(bases, K)
        moved = largest(found - coarse)
        # A soliton of speed c has ‖u‖² = 8πc. That bounds any in what the bases leave out.
        unheld = min(length(b.gap(K, x, data) * weights) for b in bases) ** 2 / (8 * np.pi)
        too_wide = (
            1 / (4 * bulk.width * K) if height * bulk.width > MIN_HEIGHT_TIMES_WIDTH else 0
        )
        unseen = unheld + too_wide
        if (moved < MAX_SPEED_CHANGE * slowest and unseen < slowest) or 2 * K > limit:
            return found, max(moved, unseen)
