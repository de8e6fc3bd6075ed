"""Text to cases, or to diagnostics with a position."""

from .diagnostic import Diagnostic, InvalidInputError
from .reading import diagnose, parse

__all__ = ["Diagnostic", "InvalidInputError", "diagnose", "parse"]
