"""The pool of candidates from which one file's cases are chosen."""

from collections.abc import Iterator, Sequence
from itertools import islice

from ..extremes.extreme import Extreme
from ..extremes.workload import LP_BUDGET
from ..gen.dice import Dice
from ..gen.families import families_of
from ..gen.generating import Bounds, random_case, stream
from ..problem.limits import MINES
from .targets import Candidate, Target, extreme_target

_MAX_WEIGHT, _MAX_EXTREME_WEIGHT = LP_BUDGET // 8, LP_BUDGET // 3

_GENERAL_DRAWS = 60
_PER_EXTREME = 2
"""But just one of full size, as those take most of a build's time."""
_MAX_DRAWS_PER_EXTREME = 400
_MAX_DRAWS_FOR_SECOND_CATCH = 40
_MAX_DRAWS_FOR_FIRST_CATCH = 3000


def candidates(dice: Dice, bounds: Bounds) -> Iterator[Candidate]:
    """Endless cases of every family, without those that would eat up the budget."""
    families = families_of(bounds.group, bounds.group.max_mines)
    generated = (Candidate(case, family.name) for family, case in stream(dice, families, bounds))
    return (candidate for candidate in generated if candidate.weight <= _MAX_WEIGHT)


def gather(
    dice: Dice, bounds: Bounds, extremes: Sequence[Extreme], mistakes: Sequence[Target]
) -> list[Candidate]:
    """Cases made for each extreme, cases of every family, and more for what is still missed."""
    general = candidates(dice, bounds)
    pool = [found for extreme in extremes for found in _made_for(dice, bounds, extreme)]
    pool += islice(general, _GENERAL_DRAWS)
    catches = {target: len(hitters(pool, target, target.wanted)) for target in mistakes}
    for draws in range(_MAX_DRAWS_FOR_FIRST_CATCH):
        patient = draws < _MAX_DRAWS_FOR_SECOND_CATCH
        catches = {t: n for t, n in catches.items() if n < (t.wanted if patient else 1)}
        if not catches:
            break
        candidate = next(general)
        if caught := [target for target in catches if candidate.hits(target)]:
            pool.append(candidate)
            catches |= {target: catches[target] + 1 for target in caught}
    return pool


def hitters(candidates: Sequence[Candidate], target: Target, most: int) -> list[Candidate]:
    return list(islice((candidate for candidate in candidates if candidate.hits(target)), most))


def _made_for(dice: Dice, bounds: Bounds, extreme: Extreme) -> list[Candidate]:
    source, target = extreme.source, extreme_target(extreme)
    sized = bounds._replace(mines=extreme.mines)
    generated = (
        Candidate(random_case(dice, source, sized), source.name)
        for _ in range(_MAX_DRAWS_PER_EXTREME)
    )
    useful = (
        found for found in generated if found.weight <= _MAX_EXTREME_WEIGHT and found.hits(target)
    )
    return list(islice(useful, 1 if extreme.mines == MINES.high else _PER_EXTREME))
