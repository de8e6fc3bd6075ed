"""Recognising a mistake of the catalogue in a solution's answers.

A hint says that the solution answers like a mistake's model. Many models differ from real bugs only
in a number, such as a tolerance or the size of an array. An author would search their code for that
number, so such a model must fit without exception, and a number that no run could pin down is left
out of the words.
"""

import re
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import replace
from fractions import Fraction
from itertools import islice
from typing import TypeAlias

from ..corpora.shipped import WITNESSES
from ..extremes.workload import packed
from ..gen.dice import Dice
from ..gen.space import Space
from ..judge.failure import Failure, Inquiry, Kind, Runner, Way
from ..mistakes.catalogue import BY_NAME, CATALOGUE
from ..mistakes.mistake import Mistake, is_caught, outputs_of
from ..problem.case import SMALL_MINES, Case
from ..problem.limits import CASES, PRICE, STOCK
from ..problem.text import format_answer
from ..shrink.refit import refits
from ..solve.cuts import answer_by_cuts
from ..solve.facts import Facts
from ..validate.reading import read_cases
from .samples import sample_cases

_PROBES = 300
"""The random cases among which a few that catch each suspect are looked for."""
_TIE_PROBES = 2400
"""The cases among which to look for those that tell the closest suspects apart."""
_SIZES = (4, 6, SMALL_MINES, SMALL_MINES)
"""The most mines of the cases that tell mistakes apart. Small ones run quickly, and suffice."""
_INT_BITS = 31
"""Answers stay below 2^31, so that an overflow does not spoil the likeness to another mistake."""
_PROBES_PER_MISTAKE = 5
"""With the failure itself, these are enough to tell a likeness from chance."""
_LEAST_EVIDENCE = 3
"""The fewest cases on which a solution and a model must be wrong together."""
_LEAST_AGREEMENT = Fraction(3, 4)
"""A hint must predict this share of the outputs. Not all, as a solution may have a second bug."""
_LEAST_BORNE_OUT = Fraction(9, 10)
"""Of the further cases on which a model is wrong, the solution must fail this share."""
_LEAST_EXPLAINED = Fraction(9, 10)
"""Of the further cases that the solution fails, the models of its hints must fail this share."""
_NUMBER = re.compile(r"\d\d|[2-9]")
"""A number in a mistake's summary, other than 0 or 1."""
_WITHOUT_THE_NUMBER = {
    "tolerance-": "a demand could be missed by a small amount",
    "relative-tolerance-": "a demand could be missed by a small share of it",
    "price-nudged-up": "a little were added to the price before rounding",
    "steps-": "a fixed number of steps were always enough",
    "phases-": "a fixed number of steps were always enough",
    "safe-limit-": "safe mines had a threshold too, which is large but not large enough",
    "dropped-from-round-limit": "a very large threshold never mattered",
    "no-price-": "a very high price meant Impossible!",
}
"""By the start of a mistake's name. A somewhat different number would answer the same here."""

Probed: TypeAlias = list[tuple[list[Facts], Sequence[str]]]
"""Files, each with the solution's output."""


def summary_without_number(name: str) -> str | None:
    """Return other words for a mistake whose summary says more than runs can tell."""
    for start, words in _WITHOUT_THE_NUMBER.items():
        if name.startswith(start):
            return words
    return None


def explains(mistake: Mistake, failure: Failure) -> bool:
    at = failure.at
    if at is None:
        return False
    cases = failure.cases[: at + 1] if mistake.between_cases else failure.cases[at : at + 1]
    return outputs_of(mistake, [Facts(case) for case in cases])[-1] == failure.result.tokens[at]


def hint_for(failure: Failure, inquiry: Inquiry) -> Mistake | None:
    """The mistake whose model answers most like the solution, if it is close enough."""
    suspects = [mistake for mistake in CATALOGUE if explains(mistake, failure)]
    if not suspects:
        return None
    runner, space, time_s = inquiry.runner, inquiry.space, inquiry.time_s
    samples = sample_cases(Dice("hint"), _probe_space(failure, space), _SIZES)
    ordinary = list(islice(samples, _PROBES))
    related = filter(space.holds, _relatives(failure.cases[failure.at or 0]))
    pool = [Facts(case) for case in dict.fromkeys([*ordinary, *related])]
    telling = ordinary[::10]
    for mistake in suspects:
        telling += islice((f.case for f in pool if is_caught(mistake, f)), _PROBES_PER_MISTAKE)
    probed = _probe(runner, telling, time_s)
    suspects = [mistake for mistake in suspects if _agreement(mistake, probed) >= _LEAST_AGREEMENT]
    # A large failure fits every mistake about size. Their least witnesses tell them apart.
    witnesses = map(_witness_of, suspects)
    near = (case for witness in witnesses for case in (witness, *islice(_relatives(witness), 9)))
    probed += _probe(runner, filter(space.holds, near), time_s)
    probed += _probe(runner, _disputed(suspects, pool), time_s)
    suspects = [mistake for mistake in suspects if _is_pinned_down(mistake, probed, space)]
    tied = _closest(suspects, probed)
    if len(tied) > 1:  # one may be a special case of another
        more = map(Facts, islice(samples, _TIE_PROBES))
        probed += _probe(runner, _disputed(tied, more), time_s)
    return next(iter(_closest(tied, probed)), None)


def hint_from_answer_edge(failure: Failure, edge: int | None) -> Mistake | None:
    """Name a type too small for the price. It shows in more ways than a model has, as in a hang."""
    name = {2**31: "price-int32", 2**32: "price-uint32", 2**53: "price-double"}.get(edge or 0)
    if edge == 2**53 and failure.is_timeout:
        name = "price-double-loop"
    return BY_NAME[name] if name else None


def without_unseen_loop(mistake: Mistake, ways: Iterable[Way | None]) -> Mistake:
    """Speak of a loop only if one was seen not to end. A cast can lose the same last digit."""
    has_hung = any(way and way.kind == Kind.TIME_LIMIT for way in ways)
    if mistake.name == "price-double-loop" and not has_hung:
        return BY_NAME["price-double"]
    return mistake


def is_borne_out(mistake: Mistake, ways: Mapping[Case, Way | None], *, is_guess: bool) -> bool:
    """Tell whether the solution failed where the mistake's model does, on these cases.

    A guess from a boundary has no other evidence, but its number is the boundary's own.
    """
    if mistake.between_cases:
        return True
    wrong = [case for case in ways if is_caught(mistake, Facts(case))]
    failed = sum(ways[case] is not None for case in wrong)
    if is_guess:
        return failed >= max(_LEAST_EVIDENCE, _LEAST_AGREEMENT * len(wrong))
    return failed >= len(wrong) * (1 if _has_number(mistake) else _LEAST_BORNE_OUT)


def accounts_for(
    mistakes: Sequence[Mistake], failure: Failure, ways: Mapping[Case, Way | None]
) -> bool:
    """Tell whether these mistakes explain most of the cases that failed much like this one.

    A narrow mistake is wrong only where a broad bug is wrong too, and is still not that bug. Large
    answers are left out unless the failure has one, since an overflow is a common second bug.
    """
    if not failure.way.is_miscalculation or any(mistake.between_cases for mistake in mistakes):
        return True
    takes_large = _has_a_large_answer(failure.cases)
    failed = explained = 0
    for case, way in ways.items():
        is_alike = way is not None and way.direction == failure.way.direction
        if is_alike and (takes_large or not _has_a_large_answer([case])):
            facts = Facts(case)
            failed += 1
            explained += any(is_caught(mistake, facts) for mistake in mistakes)
    return explained >= _LEAST_EXPLAINED * failed


def _has_a_large_answer(cases: Sequence[Case]) -> bool:
    return any((answer_by_cuts(case) or 0) >> _INT_BITS for case in cases)


def _has_number(mistake: Mistake) -> bool:
    return _NUMBER.search(mistake.summary) is not None


def _is_pinned_down(mistake: Mistake, probed: Probed, space: Space) -> bool:
    """Tell whether a mistake's number, if it has one, is the solution's own.

    The model fails the solution's least failure, so its number is not too generous. It is not too
    strict either if the solution fails wherever the model does, on the model's least failure too.
    """
    if not _has_number(mistake) or mistake.between_cases:
        return True
    if not space.holds(_witness_of(mistake)):
        return False
    for facts, tokens in probed:
        for case_facts, token in zip(facts, tokens, strict=True):
            if token == format_answer(case_facts.answer) and is_caught(mistake, case_facts):
                return False
    return True


def _witness_of(mistake: Mistake) -> Case:
    return read_cases(WITNESSES / f"{mistake.name}.in")[-1]


def _disputed(suspects: Sequence[Mistake], pool: Iterable[Facts]) -> Iterator[Case]:
    cases = (f.case for f in pool if len({mistake.model(f) for mistake in suspects}) > 1)
    return islice(cases, 2 * CASES.high)


def _closest(suspects: Sequence[Mistake], probed: Probed) -> list[Mistake]:
    """The mistakes that agree best with the solution, if they agree well enough."""
    shares = [_agreement(mistake, probed) for mistake in suspects]
    best = max([_LEAST_AGREEMENT, *shares])
    return [mistake for mistake, share in zip(suspects, shares, strict=True) if share == best]


def _probe_space(failure: Failure, space: Space) -> Space:
    """Small cases to compare on. Answers stay small unless the failure's is large."""
    small = space._replace(group=space.group._replace(max_mines=SMALL_MINES))
    if _has_a_large_answer(failure.cases):
        return small
    return small._replace(answer_bits=min(_INT_BITS, space.answer_bits or _INT_BITS))


def _probe(runner: Runner, cases: Iterable[Case], time_s: float) -> Probed:
    probed: Probed = []
    for file in packed(dict.fromkeys(cases)):
        facts = [Facts(case) for case in file]
        tokens = runner(file, [format_answer(known.answer) for known in facts], time_s).tokens
        probed += [(facts, tokens)] if len(tokens) == len(file) else []
    return probed


def _relatives(case: Case) -> Iterator[Case]:
    """Variants of the failing case, for a mistake that is too rare to show on random ones."""
    for more in range(1, _PROBES_PER_MISTAKE + 1):
        entry = tuple(min(STOCK.high, amount + more) for amount in case.stocks[0])
        richer = replace(case, stocks=(entry, *case.stocks[1:]))
        yield from refits(richer)
        for step in (more, more << 20):
            shop = (
                mineral._replace(price=min(PRICE.high, mineral.price + step))
                for mineral in case.minerals
            )
            yield replace(case, minerals=tuple(shop))


def _agreement(mistake: Mistake, probed: Probed) -> Fraction:
    """The least share of equal answers among three kinds of case.

    The model is wrong on the first kind. On the others, possible and impossible ones, it is right:
    so a solution that always prints the same resembles no mistake.
    """
    wrong, possible, impossible = kinds = list[bool](), list[bool](), list[bool]()
    for facts, tokens in probed:
        for case_facts, modelled, token in zip(
            facts, outputs_of(mistake, facts), tokens, strict=True
        ):
            right = impossible if case_facts.answer is None else possible
            (right if modelled == format_answer(case_facts.answer) else wrong).append(
                modelled == token
            )
    if sum(wrong) < _LEAST_EVIDENCE:
        return Fraction(0)
    return min(Fraction(sum(same), len(same)) for same in kinds if same)
