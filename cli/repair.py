"""The command `repair`."""

from ..problem.errors import Error

EXAMPLE = "schneewittchen repair mine.cpp"


def command() -> None:
    """Find the faulty line of a solution. Not built yet."""
    raise Error("repair is not built yet")
