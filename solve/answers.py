"""Answers by either method, and their proofs.

No solver is trusted. HiGHS proposes a flow, from which a certificate is made, and only the exact
checker turns that into an answer. If the checker refuses, an exact but slow simplex proposes
another flow. An answer that goes into a set must also agree with the independent cut method.
"""

from collections.abc import Iterable, Sequence
from contextlib import suppress
from typing import Literal, NamedTuple, TypeAlias

from ..problem.case import Answer, Case
from ..problem.errors import Error, ProofError
from ..problem.limits import CASES
from ..problem.text import format_answer, format_cases
from ..validate.reading import require_valid
from .certificate import Certificate, check
from .cuts import answer_by_cuts
from .network import Flow, Network, certificate_of, network_of

Method: TypeAlias = Literal["lp", "cuts"]


class Proof(NamedTuple):
    answer: Answer
    certificate: Certificate


def solve(cases: Iterable[Case], *, method: Method = "lp") -> list[Answer]:
    """Each case's least price, rounded down, or None for `Impossible!`.

    Raises `InvalidInputError` for a case outside the task's rules.
    """
    if method not in ("lp", "cuts"):
        raise Error(f"there is no method {method!r}; the methods are 'lp' and 'cuts'")
    listed = list(cases)
    for case in listed:
        require_valid(case)
    return answers_of(listed, method)


def answers_of(cases: Sequence[Case], method: Method) -> list[Answer]:
    if method == "cuts":
        return [answer_by_cuts(case) for case in cases]
    return [proof.answer for proof in prove(cases)]


def agreed_answers(cases: Sequence[Case]) -> list[Answer]:
    """Prove the answers, and raise `ProofError` unless the cut method gives the same."""
    answers = answers_of(cases, "lp")
    for case, proved in zip(cases, answers, strict=True):
        by_cuts = answer_by_cuts(case)
        if by_cuts != proved:
            raise ProofError(
                f"the LP proves {format_answer(proved)} but the cut method gives "
                f"{format_answer(by_cuts)}. Please report this input:\n{format_cases([case])}"
            )
    return answers


def prove(cases: Sequence[Case]) -> list[Proof]:
    from .highs import flows_by_highs

    proofs: list[Proof] = []
    for start in range(0, len(cases), CASES.high):
        batch = cases[start : start + CASES.high]
        networks = [network_of(case) for case in batch]
        flows = flows_by_highs(networks)
        for index, case in enumerate(batch):
            proofs.append(_proof(case, networks[index], flows[index] if flows else None))
    return proofs


def _proof(case: Case, network: Network, flow: Flow | None) -> Proof:
    if flow is not None:
        with suppress(ProofError):
            return _checked(case, certificate_of(network, flow))
    from .simplex import flow_by_simplex

    return _checked(case, certificate_of(network, flow_by_simplex(network)))


def _checked(case: Case, certificate: Certificate) -> Proof:
    return Proof(check(case, certificate), certificate)
