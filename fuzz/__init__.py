"""Searching for a solution's failures, shrinking them, and keeping them in a corpus."""

from .checking import check
from .strategies import cases

__all__ = ["cases", "check"]
