"""What the explicit formula gives with a limited number of modes, on either domain."""

from collections.abc import Callable, Sequence
from typing import NamedTuple

from .._internal.checks import Array

MAX_MODES = 2048  # the cost is cubic in the modes, and is half a minute by then


class Approximation(NamedTuple):
    """One member of a sequence in which the number of modes doubles."""

    modes: int
    u: Array  # on the grid, with a row for each time
    doubt: float  # the last change, or what the modes miss of the data, over ‖u0‖
    seconds: float  # what it cost. The next costs about eight times as much.
    anywhere: Sequence[Callable[[Array], Array]] = ()  # on the line: each row at any x
