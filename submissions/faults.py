"""What can be wrong with one submission, or doubtful about it. The others are not affected."""

from collections.abc import Sequence
from enum import StrEnum
from typing import NamedTuple

from ..problem.errors import Error


class RefusedError(Error):
    """The submission cannot be judged, and gets no score."""


class CompileError(Error):
    """The compiler refused the source. The message is what it said."""


class CompilerLimitError(CompileError):
    """The compiler passed a limit, so no other way of building is worth trying."""


class Review(StrEnum):
    """When a person should look at a submission because of a note."""

    NEVER = "never"
    IF_IT_FAILS = "if-it-fails"
    """We left something out, which may be what cost it points."""
    ALWAYS = "always"
    """We chose between several things, and another choice could change the score either way."""


class Note(NamedTuple):
    """A sentence for the report, about how a submission was read or built."""

    text: str
    review: Review = Review.NEVER


def needs_review(notes: Sequence[Note], *, has_failed: bool) -> bool:
    reasons = (Review.ALWAYS, Review.IF_IT_FAILS) if has_failed else (Review.ALWAYS,)
    return any(note.review in reasons for note in notes)
