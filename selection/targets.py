"""What is asked of a file, and in which order its places are given out."""

from dataclasses import dataclass
from enum import IntEnum, auto
from functools import cache
from typing import TypeAlias

from ..extremes.extreme import Extreme, Scope
from ..extremes.features import MINE_COUNT
from ..extremes.guesses import Guess, guesses_of
from ..extremes.listing import extremes_of
from ..gen.choices import Choices, can_be_met, large_sizes
from ..mistakes.catalogue import mistakes_of
from ..mistakes.mistake import Mistake
from ..problem.groups import LARGE, Group


@dataclass(frozen=True, eq=False)
class OnLarge:
    """A wrong algorithm that is used only where a right method would be too slow."""

    mistake: Mistake
    source: Choices
    least_mines: int

    @property
    def mines(self) -> range:
        return self.mistake.mines

    @property
    def name(self) -> str:
        return f"large:{self.mistake.name}"

    @property
    def summary(self) -> str:
        """Completes "A solution that ..."."""
        return f"from {self.least_mines} mines on behaves as if {self.mistake.summary}"


Target: TypeAlias = Extreme | Mistake | Guess | OnLarge
"""Some case of a file should have this extreme, or refute this wrong solution."""


class Tier(IntEnum):
    """A target's priority; lower is more important."""

    SIZE = auto()
    """The guesses that go by the count of mines alone. They are the first that anybody tries."""
    ALGORITHM = auto()
    OWN_CASE = auto()
    """The mistakes that need a case of their own, and the vital extremes."""
    GUESS = auto()
    OTHER_MISTAKE = auto()
    """Cases that were made for other targets catch nearly all of these."""
    OTHER_EXTREME = auto()


@cache
def tier_of(target: Target) -> Tier:
    match target:
        case Guess():
            (feature, _), *others = target.within.bands
            is_size = feature is MINE_COUNT and not others
            if is_size:
                return Tier.SIZE
            return Tier.OWN_CASE if target.source.critical else Tier.GUESS
        case OnLarge():
            return Tier.ALGORITHM
        case Extreme():
            return Tier.OWN_CASE if target.is_vital else Tier.OTHER_EXTREME
        case Mistake() if target.is_algorithm:
            return Tier.ALGORITHM
        case Mistake():
            return Tier.OWN_CASE if target.source else Tier.OTHER_MISTAKE


@cache
def is_major(target: Target) -> bool:
    """Whether a wrong solution can earn points, or a vital limit goes untested, without it."""
    return tier_of(target) < Tier.OTHER_EXTREME


def is_essential(target: Target) -> bool:
    """A major target that is more than a guess in a narrow class."""
    return is_major(target) and tier_of(target) != Tier.GUESS


@cache
def on_large_cases(group: Group, scope: Scope) -> tuple[OnLarge, ...]:
    """List the wrong algorithms as opponents. Where mines are few, no right method is too slow."""
    if group not in LARGE:
        return ()
    sizes, opponents = large_sizes(group), list[OnLarge]()
    for mistake in mistakes_of(group, scope.answer_bits):
        if mistake.is_algorithm and mistake.source:
            opponents.append(OnLarge(mistake, mistake.source._replace(total=sizes), sizes.start))
    return tuple(opponents)


@cache
def targets_of(group: Group, scope: Scope) -> tuple[Target, ...]:
    """List all that single cases can hit. Mistakes between cases depend on the order, too."""
    on_large = on_large_cases(group, scope)
    implied = {opponent.mistake for opponent in on_large}
    targets: list[Target] = [*on_large, *extremes_of(group, scope)]
    for mistake in mistakes_of(group, scope.answer_bits):
        if not mistake.between_cases and mistake not in implied:
            targets.append(mistake)
    targets += guesses_of(group)
    return tuple(
        target for target in targets if can_be_met(target.source or Choices(), target.mines, group)
    )


@cache
def guessers_of(group: Group, scope: Scope) -> list[Guess | OnLarge]:
    """List the opponents that a single case can refute."""
    opponents: list[Guess | OnLarge] = []
    for guess in guesses_of(group):
        opponents += guess.one_by_one()
    return [*opponents, *on_large_cases(group, scope)]
