"""A first guess at G from its past, often good enough for one solve a step."""

from functools import cache

import numpy as np

from ..checks import Array

MEMORY = 14  # how many steps are remembered


class Predictor:
    """Extrapolates a sequence of vectors by a least-squares cubic through the last few.

    Interpolating them all would amplify fast ripples; a fit damps them.
    """

    def __init__(self, first: Array) -> None:
        self.past = np.tile(first, (MEMORY, 1))  # value n overwrites row n % MEMORY
        self.count = 0

    def record(self, value: Array) -> None:
        self.past[self.count % MEMORY] = value
        self.count += 1

    def guess(self) -> Array:
        """The next value; `first` until one has been recorded."""
        guess: Array = _weights(min(self.count, MEMORY), self.count % MEMORY).dot(self.past)
        return guess


@cache
def _weights(known: int, next_row: int) -> Array:
    """The weight of each row, when the `known` rows before `next_row` are in use."""
    ages = np.arange(1, max(known, 1) + 1)
    weights = np.zeros(MEMORY)
    weights[next_row - ages] = np.linalg.pinv(np.vander(ages, min(len(ages), 4)))[-1]
    return weights
