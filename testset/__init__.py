"""Test sets: choosing cases, writing a set with its manifest, and auditing anybody's set."""

from .building import build

__all__ = ["build"]
