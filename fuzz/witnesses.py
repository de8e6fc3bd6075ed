"""`python -m schneewittchen.fuzz.witnesses DIR` writes a small failing input for each mistake."""

import sys
from collections.abc import Iterator, Sequence
from functools import partial
from itertools import count, islice
from pathlib import Path

from ..gen.space import Space
from ..judge.failure import Failure, Inquiry, Runner
from ..mistakes.catalogue import BY_NAME
from ..mistakes.mistake import Mistake, outputs_of
from ..problem.case import Case
from ..problem.files import write_new
from ..problem.text import format_cases
from ..shrink.shrinker import Shrinker, size_of
from ..solve.facts import Facts
from ..workers.starting import spread
from .inprocess import NO_LIMIT_S, first_failure, runner_of
from .rounds import round_file

_STARTS = 3
"""Shrinking ends in a local minimum, so the best of several is kept."""


def model_runner(mistake: Mistake) -> Runner:
    return runner_of(lambda cases: outputs_of(mistake, [Facts(case) for case in cases]))


def shrunk_failures(mistake: Mistake, seed: int) -> Iterator[Failure]:
    """Endless shrunk failures, from a group without a shop if possible, to fit more groups."""
    runner = model_runner(mistake)
    space = Space(max(mistake.groups, key=lambda group: (not group.max_supply, group.number)))
    files = (round_file(space, seed, number)[0] for number in count())
    while failure := first_failure(runner, files):
        shrinker = Shrinker(failure, Inquiry(runner, space, NO_LIMIT_S))
        shrinker.isolate()
        shrinker.shrink()
        yield shrinker.best


def witness_of(mistake: Mistake) -> Sequence[Case]:
    return min((found.cases for found in islice(shrunk_failures(mistake, 0), _STARTS)), key=size_of)


def _write(folder: Path, name: str) -> str:
    write_new(folder / f"{name}.in", format_cases(witness_of(BY_NAME[name])).encode())
    return name


def main(folder: Path) -> None:
    folder.mkdir(parents=True, exist_ok=True)
    for name in spread(partial(_write, folder), list(BY_NAME)):
        print(name, file=sys.stderr)


if __name__ == "__main__":
    main(Path(sys.argv[1]))
