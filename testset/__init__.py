"""Test sets: building one by a recipe, recording it in a manifest, and auditing anybody's set."""

from .building import build

__all__ = ["build"]
