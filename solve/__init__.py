"""Exact answers: a linear program with a checked certificate, and an independent cut method."""

from .answers import solve
from .certificate import ProofError

__all__ = ["ProofError", "solve"]
