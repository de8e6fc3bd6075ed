"""`python -m schneewittchen.fuzz.witnesses DIR` adds a small failing input for each new mistake."""

import sys
from collections.abc import Iterator, Sequence
from functools import partial
from itertools import islice
from pathlib import Path

from ..gen.space import Space
from ..judge.failure import Failure, Inquiry, Runner
from ..mistakes.catalogue import BY_NAME
from ..mistakes.mistake import Mistake, outputs_of
from ..problem.case import Case
from ..problem.errors import Error
from ..problem.files import write_new
from ..problem.text import format_cases
from ..shrink.shrinker import shrunk, size_of
from ..solve.facts import Facts
from ..workers.starting import parallel_map
from .inprocess import NO_LIMIT_S, first_failure, runner_of
from .rounds import round_file

_MAX_ROUNDS = 1500
"""The most files of a search, which is many more than any mistake has needed."""
_STARTS = 3
"""Shrinking ends in a local minimum, so the best of several is kept."""


def model_runner(mistake: Mistake) -> Runner:
    return runner_of(lambda cases: outputs_of(mistake, [Facts(case) for case in cases]))


def shrunk_failures(mistake: Mistake, seed: int) -> Iterator[Failure]:
    """Shrunk failures, from a group without a shop if possible, so that they fit more groups."""
    runner = model_runner(mistake)
    space = Space(max(mistake.groups, key=lambda group: (not group.max_supply, group.number)))
    files = (round_file(space, seed, number)[0] for number in range(_MAX_ROUNDS))
    while failure := first_failure(runner, files):
        yield shrunk(failure, Inquiry(runner, space, NO_LIMIT_S))


def witness_of(mistake: Mistake) -> Sequence[Case]:
    found = [failure.cases for failure in islice(shrunk_failures(mistake, 0), _STARTS)]
    if not found:
        raise Error(
            f"no case in {_MAX_ROUNDS:,} files catches the mistake {mistake.name}. Check its model "
            "and its groups, or add an extreme whose cases catch it"
        )
    return min(found, key=size_of)


def _write(folder: Path, name: str) -> str:
    write_new(folder / f"{name}.in", format_cases(witness_of(BY_NAME[name])).encode())
    return name


def main(folder: Path) -> None:
    folder.mkdir(parents=True, exist_ok=True)
    lacking = [name for name in BY_NAME if not (folder / f"{name}.in").exists()]
    for name in parallel_map(partial(_write, folder), lacking):
        print(name, file=sys.stderr)


if __name__ == "__main__":
    try:
        main(Path(sys.argv[1]))
    except Error as error:
        sys.exit(f"error: {error}")
