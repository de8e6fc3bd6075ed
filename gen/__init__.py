"""Seeded families of valid cases. The same arguments give the same cases everywhere."""

from .generating import generate

__all__ = ["generate"]
