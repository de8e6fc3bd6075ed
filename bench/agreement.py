"""The LP, with its certificates, against the cut method on many cases. A difference raises."""

from schneewittchen.fuzz.rounds import round_file
from schneewittchen.gen.space import Space
from schneewittchen.problem.groups import FULL, GROUPS
from schneewittchen.solve import ProofError
from schneewittchen.solve.answers import agreed_answers
from schneewittchen.solve.certificate import check
from schneewittchen.solve.highs import flows_by_highs
from schneewittchen.solve.network import certificate_of, network_of
from schneewittchen.workers.starting import parallel_map

from .timing import heading, row

_CASES = 100_000
"""Enough to meet a disagreement of one in ten thousand several times."""
_ROUNDS = 5000
"""More rounds of `fuzz` than these cases need."""


def _round(number: int) -> tuple[int, int]:
    """How many cases agreed, and on how many HiGHS's own flow failed the check."""
    group = (*GROUPS, FULL, FULL)[number % (len(GROUPS) + 2)]
    cases, _ = round_file(Space(group), 1, number)
    networks = [network_of(case) for case in cases]
    proved = 0
    for case, network, flow in zip(cases, networks, flows_by_highs(networks) or (), strict=False):
        try:
            check(case, certificate_of(network, flow))
        except ProofError:
            continue
        proved += 1
    return len(agreed_answers(cases)), len(cases) - proved


def agreement() -> None:
    agreed = recovered = 0
    for cases, failed in parallel_map(_round, range(_ROUNDS)):
        agreed, recovered = agreed + cases, recovered + failed
        if agreed >= _CASES:
            break
    heading("Cases on which both methods agree", "Of them, solved again in integers")
    row(f"{agreed:,}", recovered)
