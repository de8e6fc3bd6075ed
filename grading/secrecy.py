"""Whether an example that was shrunk from a hidden file would give that file away.

Shrinking usually leaves nothing of a case: a few mines, and numbers like 0, 1 and 2^31. But it
keeps whatever the failure needs, and a program can make its failure need the whole case, or its
numbers, or its tree. So the example is compared with the hidden cases, detail by detail.
"""

from collections.abc import Hashable, Sequence
from pathlib import Path

from ..corpora.entries import load_corpus
from ..problem.case import SMALL_MINES, Case
from ..problem.parts import Part
from ..problem.regions import regions_of
from ..testset.set_files import UNSCORED

_MAX_SHARED_DETAILS = 4
"""A bug of rounding may need a few odd numbers. So few are of no use in passing a hidden file."""
_LEAST_TELLING_NUMBER = 10
"""Smaller numbers are what shrinking ends in, whatever it began with."""


def is_public(part: Part) -> bool:
    """Tell whether the students have this part's files. A file of no part is in no handout."""
    return not part.hidden and part.name != UNSCORED.name


def hidden_cases_in(corpus: Path) -> list[Case]:
    """Return the cases of a corpus's files that are named like a hidden part."""
    entries = load_corpus(corpus) if corpus.is_dir() else []
    return [case for entry in entries if entry.is_hidden for case in entry.cases]


def gives_away(example: Sequence[Case], hidden: Sequence[Case]) -> bool:
    """Tell whether the example is a hidden case, or has kept the core or many details of one."""
    details = set[Hashable]().union(*map(_details_of, example))
    large_cores = [regions_of(case)[1:] for case in example if len(case.stocks) > SMALL_MINES]
    for case in hidden:
        if case in example or (large_cores and regions_of(case)[1:] in large_cores):
            return True
        own = _details_of(case)
        shared = len(own & details)
        if shared > _MAX_SHARED_DETAILS or (shared > 1 and 2 * shared >= len(own)):
            return True
    return False


def _details_of(case: Case) -> set[Hashable]:
    """Collect the numbers, rows and tracks that a fully shrunk case would hardly have."""
    details: set[Hashable] = set()
    for row in (case.thresholds, *case.stocks, *case.minerals):
        details.update(number for number in row if _is_telling(number))
    for mine, stocks in enumerate(case.stocks):
        if 1 < max(stocks) < _LEAST_TELLING_NUMBER:
            details.add(("stocks", mine, stocks))
    for start, end in case.tracks:
        if end != 0 and abs(start - end) != 1:  # it is no track of a plain star or path
            details.add(("track", start, end))
    return details


def _is_telling(number: int) -> bool:
    """A power of two and its neighbours are the limits of the task and of integer types."""
    if number < _LEAST_TELLING_NUMBER:
        return False
    return all(near.bit_count() != 1 for near in (number - 1, number, number + 1))
