"""Exact solutions of $u_t = u u_x + H u_xx$. Solitons are negative and travel right.

They share no numerics with the scheme, so either is a test of the other.
"""

from .approximation import MAX_MODES as MAX_MODES
from .closed import periodic_wave, solitons, two_soliton
from .explicit import evolve_line, evolve_periodic, soliton_speeds

__all__ = [
    "evolve_line",
    "evolve_periodic",
    "periodic_wave",
    "soliton_speeds",
    "solitons",
    "two_soliton",
]
