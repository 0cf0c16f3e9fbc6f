"""How wrong a run is, and what to change."""

from .judge import assess
from .verdict import Assessment

__all__ = ["Assessment", "assess"]
