"""Recognising a mistake of the catalogue in a solution's answers."""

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

Probed: TypeAlias = list[tuple[list[Facts], Sequence[str]]]
"""Files, each with the solution's output."""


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
    witnesses = (read_cases(WITNESSES / f"{mistake.name}.in")[-1] for mistake in suspects)
    near = (case for each in witnesses for case in (each, *islice(_relatives(each), 9)))
    probed += _probe(runner, filter(space.holds, near), time_s)
    probed += _probe(runner, _disputed(suspects, pool), time_s)
    if len(tied := _closest(suspects, probed)) > 1:  # one may be a special case of another
        more = map(Facts, islice(samples, _TIE_PROBES))
        probed += _probe(runner, _disputed(tied, more), time_s)
    return next(iter(_closest(tied, probed)), None)


def hint_from_answer_edge(failure: Failure, edge: int | None) -> Mistake | None:
    """A type too small for the price shows in more ways than a model has, such as a hang."""
    name = {2**31: "price-int32", 2**32: "price-uint32", 2**53: "price-double"}.get(edge or 0)
    if edge == 2**53 and (failure.is_timeout or failure.way.kind == Kind.PRICE_TOO_LOW):
        name = "price-double-loop"
    return BY_NAME[name] if name else None


def is_borne_out(
    mistake: Mistake, ways: Mapping[Case, Way | None], passed: Iterable[Case], needs_evidence: bool
) -> bool:
    """Whether the solution failed where the mistake's model does, on the cases that were tried.

    `passed` are those that a boundary cites. A model that fails one of them contradicts it.
    """
    if mistake.between_cases:
        return True
    wrong = {case for case in ways if is_caught(mistake, Facts(case))}
    failed = sum(ways[case] is not None for case in wrong)
    if needs_evidence and failed < _LEAST_EVIDENCE:
        return False
    return wrong.isdisjoint(passed) and failed >= _LEAST_AGREEMENT * len(wrong)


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
    if any((answer_by_cuts(case) or 0) >> _INT_BITS for case in failure.cases):
        return small
    return small._replace(answer_bits=min(_INT_BITS, space.answer_bits or _INT_BITS))


def _probe(runner: Runner, cases: Iterable[Case], time_s: float) -> Probed:
    probed: Probed = []
    for file in packed(dict.fromkeys(cases)):
        facts = [Facts(case) for case in file]
        tokens = runner(file, [format_answer(each.answer) for each in facts], time_s).tokens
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
                each._replace(price=min(PRICE.high, each.price + step)) for each in case.minerals
            )
            yield replace(case, minerals=tuple(shop))


def _agreement(mistake: Mistake, probed: Probed) -> Fraction:
    """The least share of equal answers among three kinds of case.

    The model is wrong on the first kind. On the others, possible and impossible ones, it is right:
    so a solution that always prints the same resembles no mistake.
    """
    wrong, possible, impossible = kinds = list[bool](), list[bool](), list[bool]()
    for facts, tokens in probed:
        for each, modelled, token in zip(facts, outputs_of(mistake, facts), tokens, strict=True):
            right = impossible if each.answer is None else possible
            (right if modelled == format_answer(each.answer) else wrong).append(modelled == token)
    if sum(wrong) < _LEAST_EVIDENCE:
        return Fraction(0)
    return min(Fraction(sum(same), len(same)) for same in kinds if same)
