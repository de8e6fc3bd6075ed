"""Test sets: building one by a recipe, recording it in a manifest, and auditing anybody's set."""

from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from .building import build

__all__ = ["build"]


def __getattr__(name: str) -> object:
    """Load the builder only when it is asked for, since most commands merely read a set."""
    if name != "build":
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
    from .building import build

    return build
