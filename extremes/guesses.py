"""Guesses: a contestant solves every other case rightly, and guesses within one plain class."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from functools import cache
from typing import NamedTuple

from ..gen import needs
from ..gen.choices import SHORT, Choices, combined
from ..problem.groups import Group
from ..solve.facts import Facts
from .features import (
    DANGER_COUNT,
    MINE_COUNT,
    WAY,
    Feature,
    PlainClass,
    plain_classes,
)


class Shortcut(NamedTuple):
    """What a contestant does in place of solving a case."""

    name: str
    words: str
    is_wrong: Callable[[Facts], bool]
    least: Mapping[Feature, int] = {}
    """It is no guess but the right answer wherever a feature stays below this value."""


def _paying(bought: Callable[[Facts, int], int]) -> Callable[[Facts], bool]:
    """The contestant is given which cases are possible, and guesses what is bought in them."""

    def is_wrong(facts: Facts) -> bool:
        shelf = enumerate(facts.case.minerals)
        bill = sum(max(0, min(bought(facts, j), s)) * p for j, (_, s, p) in shelf)
        return facts.answer not in (None, bill)

    return is_wrong


def _missing(facts: Facts, mineral: int) -> int:
    return facts.case.minerals[mineral].demand - sum(row[mineral] for row in facts.regions.stocks)


_POSSIBLE = Choices(margin=(*(needs.just_possible,) * 4, needs.just_possible_alone))
_IMPOSSIBLE = SHORT._replace(margin=(*(SHORT.margin or ()), needs.short_alone))


def _is_possible(facts: Facts) -> bool:
    return facts.answer is not None


def _is_impossible(facts: Facts) -> bool:
    return facts.answer is None


_NEVER_IMPOSSIBLE = Shortcut("never-impossible", "never says Impossible!", _is_impossible)
_ALWAYS_IMPOSSIBLE = Shortcut("always-impossible", "always says Impossible!", _is_possible)
_ON_THE_PRICE = (
    Shortcut("buy-nothing", "buys nothing", _paying(lambda _facts, _j: 0)),
    Shortcut("buy-all", "buys all it can", _paying(lambda facts, j: facts.case.minerals[j].demand)),
    Shortcut(
        "buy-missing",
        "buys what the mines do not hold",
        _paying(_missing),
        least={DANGER_COUNT: 1, MINE_COUNT: 3, WAY: 2},  # stock must lie below a dangerous mine
    ),
)


@dataclass(frozen=True, eq=False)
class Guess:
    """A case refutes it if it lies in the class, and each of the shortcuts is wrong on it."""

    within: PlainClass
    shortcuts: tuple[Shortcut, ...]
    source: Choices

    @property
    def mines(self) -> range:
        return self.within.mines

    @property
    def name(self) -> str:
        return f"{self.shortcuts[0].name}:{self.within.name}"

    @property
    def summary(self) -> str:
        """Completes "A solution that ..."."""
        return f"{self.shortcuts[0].words} where {self.within.words}"

    def covers(self, values: Mapping[Feature, int]) -> bool:
        return all(values[feature] in band for feature, band in self.within.bands)

    def one_by_one(self) -> "list[Guess]":
        return [Guess(self.within, (shortcut,), self.source) for shortcut in self.shortcuts]


@cache
def guesses_of(group: Group) -> tuple[Guess, ...]:
    """Two for each class: an impossible case refutes one, and a possible case the other."""
    guesses: list[Guess] = []
    for within in plain_classes(group):
        on_price: list[Shortcut] = []
        if group.max_supply:
            on_price = [shortcut for shortcut in _ON_THE_PRICE if _can_be_wrong(shortcut, within)]
        for shortcuts, source in (
            ((_NEVER_IMPOSSIBLE,), _IMPOSSIBLE),
            ((_ALWAYS_IMPOSSIBLE, *on_price), _POSSIBLE),
        ):
            both = combined(within.source, source)
            if both:
                guesses.append(Guess(within, shortcuts, both))
    return tuple(guesses)


def _can_be_wrong(shortcut: Shortcut, within: PlainClass) -> bool:
    bounds = ((within.most(feature), least) for feature, least in shortcut.least.items())
    return all(most is None or most >= least for most, least in bounds)
