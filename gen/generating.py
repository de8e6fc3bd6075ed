"""Generating a case: the tree, then stocks, thresholds, demands, the shop and the numbering."""

from collections.abc import Iterator
from itertools import cycle, islice

from ..problem.assumptions import require_workable_limits
from ..problem.case import Case, Mineral
from ..problem.errors import Error
from ..problem.groups import FULL, group_named
from ..problem.limits import CASES, MINERALS, MINES, Limit
from ..solve.cuts import Capacity
from . import dangers, shapes, shop, stocks, thresholds
from .choices import Choices
from .dice import Dice
from .draft import Draft
from .families import NESTING_LAYOUTS, Family, families_of, family_named, why_unfit
from .fine_tuning import make_whole
from .hard_cores import hard_draft
from .needs import SHORT_MARGINS, short_beside_others
from .oddities import build_in
from .space import Space
from .spreading import spread


def generate(
    group: int | str,
    *,
    seed: int,
    cases: int = CASES.high,
    family: str | None = None,
    mines: int | None = None,
    minerals: int | None = None,
    max_answer_bits: int | None = None,
) -> list[Case]:
    """The cases of one valid file. Without `family`, the group's families take turns."""
    require_workable_limits()
    if max_answer_bits is not None and max_answer_bits < 1:
        raise Error("max_answer_bits must be at least 1")
    space = Space(group_named(group), max_answer_bits, mines, minerals)
    _require(CASES, cases)
    _require(MINERALS, minerals)
    _require(MINES._replace(high=space.group.max_mines), mines, f" in group {space.group}")
    families = families_of(space.group, mines or MINES.high, minerals or MINERALS.high)
    if family is not None:
        families = [_usable(family_named(family), space)]
    generated = stream(Dice(seed, "gen", space.group.number), families, space)
    return [case for _, case in islice(generated, cases)]


def _require(limit: Limit, value: int | None, where: str = "") -> None:
    if value is not None and not limit.low <= value <= limit.high:
        raise Error(f"the {limit.name}{where} is from {limit.low} to {limit.high}, not {value}")


def _usable(family: Family, space: Space) -> Family:
    reason = why_unfit(family, space.group)
    if reason:
        raise Error(f"the family {family.name} does not fit group {space.group}: {reason}")
    if (space.mines or MINES.high) < family.min_mines:
        raise Error(f"the family {family.name} needs at least {family.min_mines} mines")
    if (space.minerals or MINERALS.high) < family.min_minerals:
        raise Error(f"the family {family.name} needs at least {family.min_minerals} minerals")
    return family


def stream(dice: Dice, families: list[Family], space: Space) -> Iterator[tuple[Family, Case]]:
    """Endless cases, from each family in turn."""
    for family in cycle(dice.shuffled(families)):
        yield family, random_case(dice, family, space)


def random_case(dice: Dice, family: Family, space: Space) -> Case:
    return next(variations(dice, family, space))


def variations(dice: Dice, family: Family, space: Space) -> Iterator[Case]:
    """Endless cases on one tree of mines, each with its own demands, shop and numbering."""
    if family.is_hard:
        return _hard_variations(dice, family, space)
    return _drawn_variations(dice, family, space)


def hard_core(dice: Dice, family: Family, space: Space) -> Case:
    """Make a case of a hard family that has no more mines than its regions need."""
    draft, critical = _hard_skeleton(dice, family, space, space.group.max_mines)
    return _finished(dice, family, space, draft, dice.pick(family.margin)(dice, draft, critical))


def _hard_variations(dice: Dice, family: Family, space: Space) -> Iterator[Case]:
    mines = space.mines or max(family.min_mines, _mine_count(dice, space.group.max_mines))
    draft, critical = _hard_skeleton(dice, family, space, mines)
    while True:
        needs = dice.pick(family.margin)(dice, draft, critical)
        core = _finished(dice, family, space, draft, needs)
        yield spread(dice, core, space.group, Choices().spread(dice, FULL)._replace(mines=mines))


def _hard_skeleton(dice: Dice, family: Family, space: Space, mines: int) -> tuple[Draft, list[int]]:
    """Return the draft of a hard core of at most this many mines, and its critical minerals."""
    minerals = min(MINERALS.high, space.minerals or dice.pick(family.minerals))
    critical = dice.pick(family.critical)(dice, minerals)
    dangerous = min(space.group.max_dangerous, dice.pick(family.dangerous))
    draft = hard_draft(
        dice,
        mines=mines,
        dangerous=dangerous,
        minerals=minerals,
        critical=critical,
        has_traces=family.has_traces,
        may_nest=space.group.max_level > 1 and set(family.layout) != {dangers.side_by_side},
    )
    make_whole(dice, draft, critical)
    return draft, critical


def _drawn_variations(dice: Dice, family: Family, space: Space) -> Iterator[Case]:
    draft = _skeleton(dice, family, space)
    critical, margin = dice.pick(family.critical)(dice, draft.minerals), dice.pick(family.margin)
    stocks.fill(dice, draft, dice.pick(family.size)(dice), dice.pick(family.placing))
    build_in(
        dice,
        draft,
        family.oddities,
        dice.shuffled(family.allowed_oddities)[: dice.pick(family.more_oddities)],
    )
    stocks.trim(dice, draft, critical)
    if len(draft.heads) > 1:
        _set_thresholds(
            dice, family, draft, critical, is_short=margin in (*SHORT_MARGINS, short_beside_others)
        )
    while True:
        yield _finished(dice, family, space, draft, margin(dice, draft, critical))
        margin = dice.pick(family.margin)


def _finished(dice: Dice, family: Family, space: Space, draft: Draft, needs: list[int]) -> Case:
    offer = dice.pick(family.offer) if space.group.max_supply else shop.sold_out
    prices, scale = dice.pick(family.prices)(dice, draft.minerals), max(2, *needs)
    minerals = [
        Mineral(*offer(dice, need, scale), price) for need, price in zip(needs, prices, strict=True)
    ]
    fraction = dice.pick(family.fraction) if draft.unit > 1 else None
    if space.group.max_supply and (fraction is not None or space.answer_bits):
        minerals = _priced(draft.capacity(), minerals, fraction, space.answer_bits)
    return draft.finished(dice, dice.pick(family.order), minerals)


def _skeleton(dice: Dice, family: Family, space: Space) -> Draft:
    group = space.group
    mines = space.mines or max(family.min_mines, _mine_count(dice, group.max_mines))
    minerals = space.minerals or max(family.min_minerals, dice.pick(family.minerals))
    minerals = min(minerals, MINERALS.high)
    parents = (shapes.path if group.path_only else dice.pick(family.shape))(dice, mines)
    count = min(group.max_dangerous, dice.pick(family.dangerous))
    if not count:
        return Draft(parents, (), minerals)
    # In a small tree, leave safe mines between the dangerous ones at least half the time.
    if count > max(1, mines - 2) and dice.one_in(2):
        count = dice.between(1, max(1, mines // 2))
    layout = dice.pick(family.layout)
    may_nest = group.max_level > 1 or count == 1
    if not may_nest and layout in (*NESTING_LAYOUTS, dangers.clustered):
        layout = dangers.side_by_side
    chosen = layout(dice, parents, count)
    return Draft(parents, chosen if may_nest else dangers.apart(chosen, parents, count), minerals)


def _mine_count(dice: Dice, most: int) -> int:
    high = dice.pick((1, 3, 8, 8, 30, 30, 100, most, *(None,) * 5))
    return most if high is None else dice.between(1, min(high, most))


def _set_thresholds(
    dice: Dice, family: Family, draft: Draft, critical: list[int], *, is_short: bool
) -> None:
    bound = [r for r in dice.pick(family.binding)(dice, draft) if r not in draft.fixed]
    thresholds.bind(dice, draft, bound, critical, dice.pick(family.surplus))
    if bound or any(draft.thresholds[region] for region in draft.fixed):
        make_whole(dice, draft, critical)
    else:
        for mineral in critical:
            make_whole(dice, draft, [mineral])
    # A possible case shows a solver that loses something, and best if nothing is to spare.
    # An impossible one shows a solver that gains something, but only if the gain can get through.
    rooms = (thresholds.some_room,) if is_short else (thresholds.no_room, thresholds.any_room)
    passing = dice.pick((critical, range(draft.minerals)))
    thresholds.narrow_the_rest(
        dice, draft, bound + draft.fixed, passing, dice.pick(family.room or rooms)
    )


def _priced(
    capacity: Capacity, minerals: list[Mineral], fraction: int | None, bits: int | None
) -> list[Mineral]:
    # Lowered before the fraction is set, which then usually lasts; and again in case it rose.
    if bits:
        minerals = shop.cheaper_than(capacity, minerals, bits)
    if fraction is not None:
        minerals = shop.with_fraction(capacity, minerals, fraction)
    return shop.cheaper_than(capacity, minerals, bits) if bits else minerals
