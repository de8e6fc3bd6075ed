"""How strong files are: the extremes that they reach and the mistakes that they catch."""

from collections import Counter
from collections.abc import Sequence
from itertools import islice
from typing import NamedTuple

from ..extremes.extreme import Scope
from ..extremes.listing import extremes_of
from ..mistakes.catalogue import CATALOGUE, mistakes_of
from ..mistakes.mistake import in_file, is_caught
from ..problem.case import Answer
from ..problem.groups import GROUPS, Group
from ..problem.limits import ENTRY
from ..problem.parts import SAMPLE, Part
from .candidates import Candidate
from .purposes import Purpose
from .targets import guessers_of

ENOUGH_CATCHES = 2
"""Catches of a mistake are counted no further, since one may be luck and counting is slow."""


class FileStrength(NamedTuple):
    stem: str
    part: Part
    answers: list[Answer]
    fingerprints: list[int]
    """Equal for equal cases."""
    starts: list[tuple[int, ...]]
    """The first two lines of each case."""
    sizes: list[int]
    """The mines of each case."""
    reached: set[str]
    decisive: set[str]
    """The extremes on which some answer depends."""
    catches: dict[str, int]
    """For each mistake that can show here, how many cases catch it, up to `ENOUGH_CATCHES`."""
    refuted: set[str]
    """The names of the guesses that some case refutes."""
    purposes: Sequence[Purpose] = ()
    """One for each case, if they were asked for."""

    @property
    def commonest_percent(self) -> int:
        return 100 * max(Counter(self.answers).values()) // len(self.answers)


class GroupStrength(NamedTuple):
    group: Group
    files: list[FileStrength]
    extremes: dict[str, str]
    """For each extreme: `decisive`, `reached` or `missing`."""
    of_the_answer: list[str]
    """The extremes that are properties of the answer itself. These are at best `reached`."""
    catches: dict[str, int]
    duplicates: int
    """Cases that came before, in this group or an earlier one."""

    @property
    def answers(self) -> list[Answer]:
        return [answer for file in self.files for answer in file.answers]

    @property
    def lacking(self) -> list[str]:
        """The extremes that are not in the best state that they can have."""
        best = dict.fromkeys(self.of_the_answer, "reached")
        return [
            name for name, state in self.extremes.items() if state != best.get(name, "decisive")
        ]

    @property
    def survivors(self) -> list[str]:
        return [name for name, count in self.catches.items() if not count]


def measure(stem: str, part: Part, cases: Sequence[Candidate], scope: Scope) -> FileStrength:
    facts = [candidate.facts for candidate in cases]
    placed, smallest_first = in_file(facts), sorted(cases, key=lambda each: each.facts.mines)
    catches: dict[str, int] = {}
    for mistake in mistakes_of(part.group, scope.answer_bits):
        if mistake.between_cases:
            caught = (is_caught(mistake, each) for each in placed)
        else:
            caught = (each.hits(mistake) for each in smallest_first)
        catches[mistake.name] = sum(islice(filter(None, caught), ENOUGH_CATCHES))
    extremes = extremes_of(part.group, scope)
    decisive = {e.name for e in extremes if e.decides and any(x.hits(e) for x in smallest_first)}
    reached = {e.name for e in extremes if e.name in decisive or any(map(e.reached, facts))}
    guessers = guessers_of(part.group, scope)
    return FileStrength(
        stem=stem,
        part=part,
        answers=[each.answer for each in facts],
        fingerprints=[hash(each.case) for each in facts],
        starts=[(each.mines, *each.case.stocks[ENTRY]) for each in facts],
        sizes=[each.mines for each in facts],
        reached=reached,
        decisive=decisive,
        catches=catches,
        refuted={each.name for each in guessers if any(x.hits(each) for x in cases)},
    )


def by_group(files: Sequence[FileStrength], scope: Scope) -> list[GroupStrength]:
    """The groups that have files. The sample earns no points, and so belongs to none."""
    groups: list[GroupStrength] = []
    seen: set[int] = set()
    for group in GROUPS:
        own = [file for file in files if file.part.group == group and file.part != SAMPLE]
        if not own:
            continue
        prints, known = [each for file in own for each in file.fingerprints], len(seen)
        seen.update(prints)
        extremes = {e.name: _state(e.name, own) for e in extremes_of(group, scope)}
        catches = {
            name: min(ENOUGH_CATCHES, sum(file.catches[name] for file in own))
            for name in own[0].catches
        }
        groups.append(
            GroupStrength(
                group=group,
                files=own,
                extremes=extremes,
                of_the_answer=[e.name for e in extremes_of(group, scope) if not e.decides],
                catches=catches,
                duplicates=len(prints) + known - len(seen),
            )
        )
    return groups


def _state(extreme: str, files: Sequence[FileStrength]) -> str:
    if any(extreme in file.decisive for file in files):
        return "decisive"
    return "reached" if any(extreme in file.reached for file in files) else "missing"


def survivors_of(groups: Sequence[GroupStrength]) -> tuple[list[str], int]:
    """The mistakes that no group catches, and how many could show at all."""
    shown = [m.name for m in CATALOGUE if any(m.name in group.catches for group in groups)]
    caught = {name for group in groups for name, count in group.catches.items() if count}
    return [name for name in shown if name not in caught], len(shown)
