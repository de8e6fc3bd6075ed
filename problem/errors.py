"""The errors that a user can cause, and how to quote a user's text safely."""

import unicodedata


class Error(Exception):
    """The call or the environment is wrong. The message names the cause."""


class ProofError(Error):
    """An answer could not be proved, so none is given."""


class MachineError(Error):
    """This machine cannot build or run a solution, through no fault of the solution."""


def printable(text: str, width: int | None = None) -> str:
    """Somebody's text with control characters escaped, cut to `width` characters."""
    if width is not None and len(text) > width:
        return printable(text[:width]) + "..."
    return "".join(char if _is_harmless(char) else _escape(char) for char in text)


def spelled_out(text: str, width: int | None = None) -> str:
    """Like `printable`, but unusual spaces are escaped too, since in data they may be the fault."""
    return "".join(char if char.isprintable() else _escape(char) for char in printable(text, width))


def _is_harmless(char: str) -> bool:
    """Spaces of other widths are let through, since many people's names have them."""
    return char.isprintable() or unicodedata.category(char) == "Zs"


def _escape(char: str) -> str:
    if "\udc80" <= char <= "\udcff":  # a byte that was not UTF-8
        return f"\\x{ord(char) - 0xDC00:02x}"
    return char.encode("unicode_escape").decode()
