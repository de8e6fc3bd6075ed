"""Cases and answers as the text of a file."""

import re
from collections.abc import Iterable, Sequence
from itertools import chain

from .case import Answer, Case

IMPOSSIBLE = "Impossible!"


def format_cases(cases: Sequence[Case]) -> str:
    """The canonical input file that holds these cases."""
    return f"{len(cases)}\n" + "".join(map(format_case, cases))


def format_case(case: Case) -> str:
    mines, minerals = len(case.thresholds), len(case.minerals)
    layout = (
        "%s %s\n"
        + ("%s" + " %s" * minerals + "\n") * mines
        + "%s %s\n" * len(case.tracks)
        + "%s %s %s\n" * minerals
    )
    rows = zip(case.thresholds, *zip(*case.stocks, strict=True), strict=True)
    return layout % (mines, minerals, *chain(*rows, *case.tracks, *case.minerals))


def format_answer(answer: Answer) -> str:
    return IMPOSSIBLE if answer is None else str(answer)


def format_answers(answers: Iterable[Answer]) -> str:
    return "".join(format_answer(answer) + "\n" for answer in answers)


def counted(count: int, noun: str) -> str:
    """A count with its noun, as in `1 mine` or `1,000 mines`."""
    return f"{count:,} {noun}{'' if count == 1 else 's'}"


def listed(names: Sequence[str], most: int = 5) -> str:
    """`a, b`; or `a, b and 3 more` if there are more than `most`."""
    more = f" and {len(names) - most:,} more" if len(names) > most else ""
    return ", ".join(names[:most]) + more


def joined(items: Sequence[object]) -> str:
    """`a, b and c`."""
    *others, last = map(str, items)
    return f"{', '.join(others)} and {last}" if others else last


def is_answer(word: str) -> bool:
    """Whether the word has the form of an answer, be it right or wrong."""
    return word == IMPOSSIBLE or re.fullmatch("0|-?[1-9][0-9]*", word) is not None
