"""Measured data, as a function of x."""

from .curve import Profile

__all__ = ["Profile"]
