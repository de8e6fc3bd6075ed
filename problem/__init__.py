"""The task, declared once: its limits, its groups, a case, and how cases are written."""

from .case import Case, Mineral
from .errors import Error
from .text import format_cases

__all__ = ["Case", "Error", "Mineral", "format_cases"]
