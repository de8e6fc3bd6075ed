"""What built sets leave to contestants who guess, or who use a wrong algorithm on large cases."""

import os
from collections import Counter, defaultdict
from collections.abc import Callable, Iterable, Iterator, Sequence
from functools import cache
from itertools import combinations
from pathlib import Path
from statistics import fmean
from typing import NamedTuple

from schneewittchen.gen.choices import TOGETHER
from schneewittchen.gen.dice import Dice
from schneewittchen.gen.generating import random_case
from schneewittchen.gen.space import Space
from schneewittchen.mistakes.greedy import COMPETING
from schneewittchen.mistakes.hauling_orders import CONTEST
from schneewittchen.mistakes.mistake import Model
from schneewittchen.problem.groups import LARGE, Group
from schneewittchen.problem.parts import SAMPLE, part_of
from schneewittchen.solve.facts import Facts
from schneewittchen.validate import parse

from .algorithms import unseen_algorithms
from .inputs import built_set, course_folder
from .timing import heading, row

_SEEDS = range(1, 6)
_SOLVED_MINES = 600
"""The cheat solves cases up to this size rightly."""
_AIMS = (0.97, 0.93)
"""The share of wrong algorithms that each part should refute: at the default limit, and at 1 s."""
_PROBES = 150
"""An algorithm counts as wrong in a group if one of these many cases of each source refutes it."""

_SIZES: dict[str, Callable[[Facts], bool]] = {
    **{f"n <= {x}": lambda f, x=x: f.mines <= x for x in (1, 10, 30)},
    **{f"n > {x}": lambda f, x=x: f.mines > x for x in (10, 20, 30, 100, 300, 600, 900, 999)},
    "30 < n <= 600": lambda f: 30 < f.mines <= 600,
}
_OTHERS: dict[str, Callable[[Facts], bool]] = {
    **{f"m = {x}": lambda f, x=x: len(f.case.minerals) == x for x in range(1, 6)},
    **{f"{x} dangerous": lambda f, x=x: len(f.dangerous) == x for x in (0, 1, 20)},
    **{f"over {x} dangerous": lambda f, x=x: len(f.dangerous) > x for x in (1, 5, 12)},
    **{f"nested over {x}": lambda f, x=x: max(f.regions.levels) > x for x in (1, 4, 12, 19)},
    **{f"way over {x}": lambda f, x=x: max(f.depths) > x for x in (20, 200, 900)},
    "way up to 3": lambda f: max(f.depths) <= 3,
    **{
        f"demand over 10^{x}": lambda f, x=x: max(f.case.minerals).demand > 10**x for x in (4, 6, 8)
    },
    "demand up to 100": lambda f: max(f.case.minerals).demand <= 100,
    "a threshold of 0": lambda f: 0 in f.regions.thresholds,
}
"""These edges are not the builder's, on purpose."""
_PAIRED = ("n > 600", "m = 5", "m = 1", "20 dangerous", "over 1 dangerous", "nested over 1")


def _classes() -> dict[str, Callable[[Facts], bool]]:
    single = _SIZES | _OTHERS

    def both(one: str, other: str) -> Callable[[Facts], bool]:
        return lambda facts: single[one](facts) and single[other](facts)

    return single | {f"{a}, {b}": both(a, b) for a, b in combinations(_PAIRED, 2)}


@cache
def _wrong_in(group: Group) -> list[tuple[str, Model]]:
    dice, space = Dice("probes"), Space(group, mines=30)
    families = (source.family() for source in (COMPETING, TOGETHER, CONTEST))
    probes = [Facts(random_case(dice, x, space)) for x in families for _ in range(_PROBES)]
    return [(name, model) for name, model in unseen_algorithms() if _is_refuted(model, probes)]


def _is_refuted(model: Model, cases: Sequence[Facts]) -> bool:
    return any(model(facts) != facts.answer for facts in cases)


class _Trial(NamedTuple):
    """One cheat against one part."""

    kind: str
    name: str
    path: Path
    is_refuted: bool


def _trials(folder: Path) -> Iterator[_Trial]:
    """A class that a part does not have at all offers no guess to refute."""
    for path in sorted(folder.glob("*.in")):
        part = part_of(path.stem)
        if part is None or part == SAMPLE:
            continue
        cases = [Facts(case) for case in parse(path.read_bytes())]
        for name, holds in _classes().items():
            if name == "demand over 10^8" and part.group not in LARGE:
                continue  # so few mines cannot meet it, so "always impossible" is no guess
            answers = {facts.answer is None for facts in cases if holds(facts)}
            kind = "size" if name in _SIZES else "guess"
            yield from (_Trial(kind, name, path, x in answers) for x in (True, False) if answers)
        large = [facts for facts in cases if facts.mines > _SOLVED_MINES]
        for name, model in _wrong_in(part.group) if part.group in LARGE else ():
            yield _Trial("algorithm", name, path, _is_refuted(model, large))


def _shares(trials: Iterable[_Trial], unit: Callable[[Path], Path]) -> list[float]:
    """The share that each set, or each part, refutes."""
    outcomes = defaultdict[Path, list[bool]](list)
    for trial in trials:
        outcomes[unit(trial.path)].append(trial.is_refuted)
    return sorted(map(fmean, outcomes.values()))


def cheating() -> None:
    """`BENCH_SETS` names further sets to compare, separated by colons."""
    sets = {
        f"{limit} s": [built_set(seed, limit, course_bound=True) for seed in _SEEDS]
        for limit in (10, 1)
    }
    sets |= {"The course's": [course]} if (course := course_folder()) else {}
    sets |= {name: [Path(name)] for name in os.environ.get("BENCH_SETS", "").split(":") if name}
    heading("Files", "By size", "All guesses", "Algorithms", "Parts by algorithms", "Left most")
    for label, folders in sets.items():
        trials = [trial for folder in folders for trial in _trials(folder)]
        cells: list[str] = []
        for kinds in (["size"], ["size", "guess"], ["algorithm"]):
            shares = _shares((x for x in trials if x.kind in kinds), lambda path: path.parent)
            cells.append(f"{fmean(shares):.1%} (least {shares[0]:.1%})")
        parts = _shares((x for x in trials if x.kind == "algorithm"), lambda path: path)
        reaching = (f"{sum(x >= aim for x in parts)} reach {aim:.0%}" for aim in _AIMS)
        cells.append(f"Of {len(parts)}, {', '.join(reaching)}; least {parts[0]:.0%}")
        left = Counter(trial.name for trial in trials if not trial.is_refuted)
        row(label, *cells, "; ".join(f"{name} ({count})" for name, count in left.most_common(8)))
