"""How strong files, parts and groups are: the mistakes that they catch, and what else they test."""

from collections import Counter
from collections.abc import Iterable, Sequence
from itertools import islice
from typing import NamedTuple

from ..extremes.extreme import Scope
from ..extremes.hardness import is_hard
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
    hard_cores: int
    reached: set[str]
    decisive: set[str]
    """The extremes on which some answer depends."""
    catches: dict[str, int]
    """For each mistake that can show here, how many cases catch it, up to `ENOUGH_CATCHES`."""
    refuted: set[str]
    """The names of the guesses that some case refutes."""
    is_generated: bool | None = None
    """Whether the builder chose its cases. It is None if the set does not tell."""
    purposes: Sequence[Purpose] = ()
    """One for each case, if they were asked for."""

    @property
    def commonest_percent(self) -> int:
        return 100 * max(Counter(self.answers).values()) // len(self.answers)


class PartStrength(NamedTuple):
    part: Part
    files: list[FileStrength]
    survivors: list[str]
    """The mistakes that can show in the part's group, and that none of its files catches."""

    @property
    def generated_files(self) -> int:
        return sum(bool(file.is_generated) for file in self.files)


class GroupStrength(NamedTuple):
    group: Group
    files: list[FileStrength]
    parts: list[PartStrength]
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
        names: list[str] = []
        for name, state in self.extremes.items():
            if state != ("reached" if name in self.of_the_answer else "decisive"):
                names.append(name)
        return names

    @property
    def survivors(self) -> list[str]:
        return [name for name, count in self.catches.items() if not count]


def measure(stem: str, part: Part, cases: Sequence[Candidate], scope: Scope) -> FileStrength:
    all_facts = [case.facts for case in cases]
    smallest_first = sorted(cases, key=lambda case: case.facts.mines)  # they are quicker to try
    placed, catches = in_file(all_facts), dict[str, int]()
    for mistake in mistakes_of(part.group, scope.answer_bits):
        if mistake.between_cases:
            catches[mistake.name] = _count(is_caught(mistake, facts) for facts in placed)
        else:
            catches[mistake.name] = _count(case.hits(mistake) for case in smallest_first)
    reached, decisive, refuted = set[str](), set[str](), set[str]()
    for extreme in extremes_of(part.group, scope):
        if extreme.decides and any(case.hits(extreme) for case in smallest_first):
            decisive.add(extreme.name)
        if extreme.name in decisive or any(map(extreme.reached, all_facts)):
            reached.add(extreme.name)
    for guesser in guessers_of(part.group, scope):
        if any(case.hits(guesser) for case in cases):
            refuted.add(guesser.name)
    return FileStrength(
        stem=stem,
        part=part,
        answers=[facts.answer for facts in all_facts],
        fingerprints=[hash(facts.case) for facts in all_facts],
        starts=[(facts.mines, *facts.case.stocks[ENTRY]) for facts in all_facts],
        sizes=[facts.mines for facts in all_facts],
        hard_cores=sum(map(is_hard, all_facts)),
        reached=reached,
        decisive=decisive,
        catches=catches,
        refuted=refuted,
    )


def _count(catches: Iterable[bool]) -> int:
    return sum(islice(filter(None, catches), ENOUGH_CATCHES))


def by_part(files: Sequence[FileStrength]) -> list[PartStrength]:
    """Gather the files of each part, in the order in which the parts first come."""
    files_of: dict[Part, list[FileStrength]] = {}
    for file in files:
        files_of.setdefault(file.part, []).append(file)
    parts: list[PartStrength] = []
    for part, own in files_of.items():
        survivors = [name for name, count in _catches_of(own).items() if not count]
        parts.append(PartStrength(part, own, survivors))
    return parts


def by_group(files: Sequence[FileStrength], scope: Scope) -> list[GroupStrength]:
    """Gather the groups that have files. The sample earns no points, and so belongs to none."""
    groups: list[GroupStrength] = []
    seen: set[int] = set()
    for group in GROUPS:
        own = [file for file in files if file.part.group == group and file.part != SAMPLE]
        if not own:
            continue
        duplicates = 0
        for file in own:
            for fingerprint in file.fingerprints:
                duplicates += fingerprint in seen
                seen.add(fingerprint)
        extremes = extremes_of(group, scope)
        groups.append(
            GroupStrength(
                group=group,
                files=own,
                parts=by_part(own),
                extremes={extreme.name: _state(extreme.name, own) for extreme in extremes},
                of_the_answer=[extreme.name for extreme in extremes if not extreme.decides],
                catches=_catches_of(own),
                duplicates=duplicates,
            )
        )
    return groups


def _catches_of(files: Sequence[FileStrength]) -> dict[str, int]:
    """Add up the catches of files of one group."""
    catches: dict[str, int] = {}
    for name in files[0].catches:
        catches[name] = min(ENOUGH_CATCHES, sum(file.catches[name] for file in files))
    return catches


def _state(extreme: str, files: Sequence[FileStrength]) -> str:
    if any(extreme in file.decisive for file in files):
        return "decisive"
    return "reached" if any(extreme in file.reached for file in files) else "missing"


def survivors_of(groups: Sequence[GroupStrength]) -> tuple[list[str], int]:
    """Return the mistakes that no group catches, and how many could show at all."""
    survivors, total = list[str](), 0
    for mistake in CATALOGUE:
        counts = [group.catches[mistake.name] for group in groups if mistake.name in group.catches]
        if counts:
            total += 1
            if not any(counts):
                survivors.append(mistake.name)
    return survivors, total
