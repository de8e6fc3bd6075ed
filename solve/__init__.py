"""Exact answers: a linear program with a checked certificate, and an independent cut method."""

from ..problem.errors import ProofError
from .answers import solve

__all__ = ["ProofError", "solve"]
