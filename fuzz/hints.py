"""Recognising a mistake of the catalogue in a solution's answers."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from fractions import Fraction
from itertools import islice

from ..mistakes.catalogue import CATALOGUE
from ..mistakes.facts import Facts
from ..mistakes.mistake import Mistake, is_caught, outputs_of
from ..problem.case import Case
from ..problem.limits import PRICE, STOCK
from ..problem.text import format_answer
from .failure import Failure, Runner, Space
from .refit import refits
from .rounds import SMALL_MINES, packed, round_file

_PROBE_ROUNDS = 10
_PROBES_PER_MISTAKE = 5
_LEAST_EVIDENCE = 3
"""Further cases on which the solution must give the very wrong answer that the model gives."""
_LEAST_AGREEMENT = Fraction(9, 10)


def explains(mistake: Mistake, failure: Failure) -> bool:
    at = failure.at
    if at is None:
        return False
    cases = failure.cases[: at + 1] if mistake.between_cases else failure.cases[at : at + 1]
    return outputs_of(mistake, [Facts(case) for case in cases])[-1] == failure.result.tokens[at]


def hint_for(failure: Failure, runner: Runner, space: Space, time_s: float) -> Mistake | None:
    """The mistake whose model answers most like the solution, if it is close enough."""
    suspects = [mistake for mistake in CATALOGUE if explains(mistake, failure)]
    if not suspects:
        return None
    probes: list[tuple[list[Facts], list[str]]] = []
    for cases in packed(_probes(failure, suspects, space)):
        facts = [Facts(case) for case in cases]
        tokens = runner(cases, [format_answer(each.answer) for each in facts], time_s).tokens
        probes += [(facts, tokens)] if len(tokens) == len(cases) else []
    best = max(suspects, key=lambda mistake: _agreement(mistake, probes))
    return best if _agreement(best, probes) >= _LEAST_AGREEMENT else None


def _probes(failure: Failure, suspects: Sequence[Mistake], space: Space) -> list[Case]:
    """Ordinary cases, and for each suspect some on which it shows."""
    small = space._replace(group=space.group._replace(max_mines=SMALL_MINES))
    ordinary = [case for n in range(_PROBE_ROUNDS) for case in round_file(small, 0, n)[0]]
    related = dict.fromkeys(_relatives(failure.cases[failure.at or 0]))
    pool = [Facts(case) for case in (*ordinary, *filter(space.holds, related))]
    probes = ordinary[::10]
    for mistake in suspects:
        probes += islice((f.case for f in pool if is_caught(mistake, f)), _PROBES_PER_MISTAKE)
    return list(dict.fromkeys(probes))


def _relatives(case: Case) -> Iterator[Case]:
    """For a mistake that is too rare to show on ordinary cases."""
    for more in range(1, _PROBES_PER_MISTAKE + 1):
        entry = tuple(min(STOCK.high, amount + more) for amount in case.stocks[0])
        richer = replace(case, stocks=(entry, *case.stocks[1:]))
        yield from refits(richer)
        for step in (more, more << 20):
            shop = (
                each._replace(price=min(PRICE.high, each.price + step)) for each in case.minerals
            )
            yield replace(case, minerals=tuple(shop))


def _agreement(mistake: Mistake, probes: list[tuple[list[Facts], list[str]]]) -> Fraction:
    """The share of equal answers, over all cases or over those where the model is wrong."""
    same: list[bool] = []
    same_where_wrong: list[bool] = []
    for facts, tokens in probes:
        for each, modelled, token in zip(facts, outputs_of(mistake, facts), tokens, strict=True):
            same.append(modelled == token)
            if modelled != format_answer(each.answer):
                same_where_wrong.append(modelled == token)
    if sum(same_where_wrong) < _LEAST_EVIDENCE:
        return Fraction(0)
    return min(Fraction(sum(flags), len(flags)) for flags in (same, same_where_wrong))


def hint_text(name: str) -> str:
    summary = next(mistake.summary for mistake in CATALOGUE if mistake.name == name)
    return f"It behaves as if {summary} ({name})."
