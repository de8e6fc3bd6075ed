"""Candidates for a place in a file: finished cases, and cores that are yet to be spread."""

from collections.abc import Collection
from dataclasses import replace
from functools import cached_property
from typing import Literal

from ..extremes.extreme import Extreme
from ..extremes.features import FEATURES, Feature
from ..extremes.guesses import Guess, Shortcut
from ..extremes.hardness import marks_of
from ..extremes.variety import Trait, band_traits, pairs_of, traits_of
from ..gen.choices import Choices
from ..gen.dice import Dice
from ..gen.spreading import Spread, spread
from ..mistakes.mistake import Mistake, is_caught
from ..problem.case import Case
from ..problem.limits import PRICE
from ..problem.parts import Part
from ..solve.facts import Facts
from .targets import OnLarge, Target


class Candidate:
    """A case that remembers which targets it hits."""

    def __init__(self, case: Case, family: str = "") -> None:
        self.facts = Facts(case)
        self.family = family
        self.reserved_for: Literal["hardness", "variety"] | None = None
        """What it was chosen for, if not for a target. It is needed though no target says so."""
        self._known: dict[Target | str, bool] = {}

    @cached_property
    def features(self) -> dict[Feature, int]:
        return {feature: feature.of(self.facts) for feature in FEATURES}

    @cached_property
    def core_traits(self) -> set[Trait]:
        """Its traits that spreading does not change."""
        return traits_of(self.facts)

    @cached_property
    def traits(self) -> set[Trait]:
        return self.core_traits | band_traits(self.features, self.facts.answer)

    @cached_property
    def hardness(self) -> frozenset[Trait]:
        """Its marks of hardness, alone and in pairs."""
        return pairs_of("hard", tuple(marks_of(self.facts)))

    def hits(self, target: Target) -> bool:
        known = self._known.get(target)
        if known is None:
            known = self._known[target] = self._try(target)
        return known

    def refutes(self, shortcut: Shortcut) -> bool:
        if shortcut.name not in self._known:
            self._known[shortcut.name] = shortcut.is_wrong(self.facts)
        return self._known[shortcut.name]

    def _try(self, target: Target) -> bool:
        facts = self.facts
        match target:
            case Guess():
                return target.covers(self.features) and all(map(self.refutes, target.shortcuts))
            case OnLarge():
                return facts.mines >= target.least_mines and self.hits(target.mistake)
            case Mistake():
                return is_caught(target, facts)
            case Extreme():
                return target.reached(facts) and (target.decides is None or target.decides(facts))


class Core:
    """A small case with the spread that it is to get.

    Spreading takes far longer than making a core. So cores are compared by what they promise, and
    only the best is spread.
    """

    def __init__(
        self, small: Candidate, how: Spread, source: Choices, aims: Collection[Target] = ()
    ) -> None:
        self.small = small
        self.how = how
        self.source = source
        """Any other spread must keep to these choices too."""
        self.aims = aims
        """The targets from whose choices it was made."""

    @cached_property
    def _features(self) -> dict[Feature, int]:
        """The values that the features are likely to have once it is spread."""
        facts, values = self.small.facts, dict[Feature, int]()
        for feature in FEATURES:
            values[feature] = feature.after(facts, self.how) if feature.after else feature.of(facts)
        return values

    @property
    def traits(self) -> set[Trait]:
        return self.small.core_traits | band_traits(self._features, self.small.facts.answer)

    def promises(self, target: Target) -> bool:
        """Tell whether the case is likely to hit the target once it is spread."""
        match target:
            case Guess():
                is_in_class = target.covers(self._features)
                return is_in_class and all(map(self.small.refutes, target.shortcuts))
            case OnLarge():
                return self.how.mines >= target.least_mines and self.small.hits(target.mistake)
            case Extreme() if target.source.total and self.how.mines > self.small.facts.mines:
                return target in self.aims
            case _:
                return self.small.hits(target)

    def spread(self, dice: Dice, part: Part) -> Candidate:
        """Finish the case for a part. Unless it has too few tracks, it ends on the part's side."""
        case = spread(dice, self.small.facts.case, part.group, self.how)
        if is_on_hidden_side(case) != part.hidden:
            tracks = (*case.tracks[:-2], *reversed(case.tracks[-2:]))
            case = replace(case, tracks=tracks)
        if case == self.small.facts.case:
            return self.small
        finished = Candidate(case, self.small.family)
        finished.core_traits = self.small.core_traits
        return finished


def is_on_hidden_side(case: Case) -> bool:
    """Divide all cases into two sides, one for public parts and one for hidden parts.

    Parts are chosen without sight of each other, and this keeps them from ever sharing a case.
    Swapping the last two tracks moves a case to the other side, and changes nothing else.
    """
    checksum = sum(map(sum, case.minerals))
    if len(case.tracks) >= 2 and case.tracks[-2] > case.tracks[-1]:
        checksum += 1
    return checksum % 2 == 1


def repriced(case: Case, step: int) -> Case:
    """Return nearly the same case: only the price that matters least is changed."""
    minerals = list(case.minerals)
    scarcest = min(range(len(minerals)), key=lambda index: minerals[index].supply)
    price = minerals[scarcest].price
    changed = price ^ step if price ^ step <= PRICE.high else price - step
    minerals[scarcest] = minerals[scarcest]._replace(price=changed)
    return replace(case, minerals=tuple(minerals))
