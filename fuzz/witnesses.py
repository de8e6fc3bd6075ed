"""`python -m schneewittchen.fuzz.witnesses DIR` writes a least witness for each mistake."""

import sys
from collections.abc import Iterator, Sequence
from functools import partial
from itertools import count, islice
from pathlib import Path

from ..mistakes.catalogue import BY_NAME
from ..mistakes.facts import Facts
from ..mistakes.mistake import Mistake, outputs_of
from ..problem.case import Case
from ..problem.groups import groups_fitting
from ..problem.text import format_answer, format_cases
from ..solve.answers import agreed_answers
from ..workers.pool import spread
from .corpus import write_entry
from .failure import Failure, Runner, Space
from .inprocess import NO_LIMIT_S, first_failure, runner_of
from .rounds import round_file
from .shrinking import Shrinker, size_of

_STARTS = 3
"""Shrinking ends in a local minimum, so the best of several is kept."""


def model_runner(mistake: Mistake) -> Runner:
    return runner_of(lambda cases: outputs_of(mistake, [Facts(case) for case in cases]))


def shrunk_failures(mistake: Mistake, seed: int) -> Iterator[Failure]:
    """In a group with no shop if the mistake shows there, as that serves more groups."""
    runner = model_runner(mistake)
    space = Space(max(mistake.groups, key=lambda group: (not group.max_supply, group.number)))
    files = (round_file(space, seed, number)[0] for number in count())
    while failure := first_failure(runner, files):
        shrinker = Shrinker(failure, runner, space, NO_LIMIT_S)
        shrinker.isolate()
        shrinker.shrink()
        yield shrinker.best


def witness_of(mistake: Mistake) -> Sequence[Case]:
    return min((found.cases for found in islice(shrunk_failures(mistake, 0), _STARTS)), key=size_of)


def _write(folder: Path, name: str) -> str:
    mistake = BY_NAME[name]
    cases = witness_of(mistake)
    answers = [format_answer(answer) for answer in agreed_answers(cases)]
    note = {"mistake": mistake.name, "groups": [group.number for group in groups_fitting(cases)]}
    write_entry(folder / f"{mistake.name}.in", format_cases(cases), answers, note)
    return mistake.name


def main(folder: Path) -> None:
    folder.mkdir(parents=True, exist_ok=True)
    for name in spread(partial(_write, folder), list(BY_NAME)):
        print(name, file=sys.stderr)


if __name__ == "__main__":
    main(Path(sys.argv[1]))
