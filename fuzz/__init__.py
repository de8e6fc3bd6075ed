"""Searching for a solution's failures, shrinking them, and keeping them in a corpus."""

from importlib import import_module
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from .checking import check
    from .strategies import cases

__all__ = ["cases", "check"]

_HOMES = {"cases": ".strategies", "check": ".checking"}


def __getattr__(name: str) -> object:
    """Load a public function only when it is asked for, since `judge` needs no search."""
    if name not in _HOMES:
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
    return getattr(import_module(_HOMES[name], __name__), name)
