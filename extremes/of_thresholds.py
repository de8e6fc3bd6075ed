"""Thresholds at their limits, and those that decide by one unit."""

from collections.abc import Iterator

from ..gen import dangers, needs, oddities, shapes, stocks, thresholds
from ..gen.choices import BUSHY, NEEDED, POSSIBLE, Choices, at_least
from ..mistakes.models import ONE, Choice, solved
from ..problem.groups import BRANCHED, GROUPS, LARGE, LARGE_BRANCHED, NESTED, Group
from ..problem.limits import MAX_DANGEROUS, MINERALS, MINES, THRESHOLD
from ..problem.regions import inflows_of
from ..solve.facts import Facts
from .deciding import (
    Condition,
    needs_mines,
    some_threshold_matters,
    threshold_matters,
    thresholds_matter,
)
from .extreme import FILLING_MINES, SOME_DANGER, Extreme, deepest_nesting, lacking, widest_row


def extremes(group: Group) -> Iterator[Extreme]:
    yield from _closed(group)
    yield from _narrow_and_equal(group)
    yield from _largest(group)
    yield from _every_one(group)
    yield from _almost_useless(group)
    yield from _deep(group)


def _regions_with(threshold: int, least_level: int = 1) -> Choice:
    return lambda f: [
        r
        for r in f.dangerous
        if f.regions.thresholds[r] == threshold and f.regions.levels[r] >= least_level
    ]


def _has(regions: Choice) -> Condition:
    return lambda facts: bool(list(regions(facts)))


def _under_closed(facts: Facts) -> list[int]:
    _, parents, _, limits, _ = facts.regions
    return [region for region in facts.dangerous if not limits[parents[region]]]


def _closed_cuts_off_others(facts: Facts) -> bool:
    """The answer changes if the regions under a closed mine deliver past it."""
    parents = list(facts.regions.parents)
    for region in _under_closed(facts):
        parents[region] = parents[parents[region]]
    return solved(facts, facts.regions._replace(parents=parents)) != facts.answer


def _beside_closed(step: int) -> Choice:
    """The mines whose tracks join a closed mine's and are listed after it, or before it."""

    def mines(facts: Facts) -> Iterator[int]:
        for region in _regions_with(0)(facts):
            head = facts.regions.heads[region]
            siblings = facts.children[facts.parents[head]][::step]
            yield from siblings[siblings.index(head) + 1 :]

    return mines


def _closed(group: Group) -> Iterator[Extreme]:
    closed, below = _regions_with(0), _regions_with(0, least_level=2)
    short = lacking(group)._replace(oddities=[oddities.closed_mines], dangerous=SOME_DANGER)
    possible = POSSIBLE._replace(
        shape=BUSHY, oddities=short.oddities, dangerous=range(3, MAX_DANGEROUS + 1)
    )
    nested = short._replace(
        shape=BUSHY,
        dangerous=possible.dangerous,
        layout=(dangers.top, dangers.crown),
        binding=[thresholds.none],
    )
    yield Extreme(
        name="least-threshold",
        summary="a threshold of 0",
        reached=_has(closed),
        is_vital=True,
        decides=threshold_matters(0, 2),
        source=short,
        mines=at_least(4),
    )
    for name, step in (("before", 1), ("after", -1)):
        yield Extreme(
            name=f"closed-{name}-sibling",
            summary=f"a threshold of 0, listed {name} a needed mine on the same junction",
            reached=_has(_beside_closed(step)),
            decides=needs_mines(_beside_closed(step)),
            source=possible,
            mines=at_least(8),
            groups=BRANCHED,
        )
    yield Extreme(
        name="closed-below",
        summary="a threshold of 0 below another, where more would change the answer",
        reached=_has(below),
        decides=some_threshold_matters(below, 1),
        source=nested,
        mines=at_least(8),
        groups=NESTED,
    )
    yield Extreme(
        name="closed-below-needed",
        summary="a threshold of 0 below a dangerous mine that is needed",
        reached=_has(below),
        decides=needs_mines(lambda f: [f.regions.heads[f.regions.parents[r]] for r in below(f)]),
        source=possible,
        mines=at_least(8),
        groups=NESTED,
    )
    yield Extreme(
        name="closed-above",
        summary="a threshold of 0 that cuts off other dangerous mines",
        reached=_has(_under_closed),
        decides=_closed_cuts_off_others,
        source=nested,
        mines=at_least(8),
        groups=NESTED,
    )


def _repeated(facts: Facts) -> list[int]:
    limits = facts.regions.thresholds
    return [r for r in facts.dangerous if limits[r] and limits.count(limits[r]) > 1]


def _narrow_and_equal(group: Group) -> Iterator[Extreme]:
    for name, step, source in (("less", -1, POSSIBLE), ("more", 1, lacking(group))):
        several = source._replace(shape=BUSHY, dangerous=range(2, MAX_DANGEROUS + 1))
        yield Extreme(
            name=f"threshold-one-{name}",
            summary=f"a threshold of 1, where one unit {name} changes the answer",
            reached=_has(_regions_with(1)),
            decides=some_threshold_matters(_regions_with(1), step),
            source=(several if step < 0 else source._replace(dangerous=SOME_DANGER))._replace(
                oddities=[oddities.narrow_mine]
            ),
            mines=at_least(6),
            groups=BRANCHED if step < 0 else GROUPS,
        )
        yield Extreme(
            name=f"equal-thresholds-{name}",
            summary=f"two equal thresholds, where one unit {name} changes the answer",
            reached=_has(_repeated),
            decides=some_threshold_matters(_repeated, step),
            source=several._replace(oddities=[oddities.twin_regions]),
            mines=at_least(6),
            groups=BRANCHED,
        )


def _largest(group: Group) -> Iterator[Extreme]:
    top, below = THRESHOLD.high, _regions_with(THRESHOLD.high, least_level=2)
    full = Choices(
        size=[stocks.maximal],
        placing=[stocks.everywhere],
        binding=[thresholds.none],
        critical=[needs.all_minerals],
        layout=[dangers.top],
        dangerous=(1, 2, 3),
        shape=(shapes.path, shapes.tangle, shapes.fork(1, MINES.high)),
        minerals=range(2, MINERALS.high + 1),
        more_oddities=(0, 1, 2),
    )
    widest = POSSIBLE._replace(room=[thresholds.most_room], dangerous=SOME_DANGER)
    # Two units make one after halving. Where the stock cannot fill it, it only has to be open.
    yield Extreme(
        name="largest-threshold",
        summary=f"a threshold of {top}",
        reached=_has(_regions_with(top)),
        decides=threshold_matters(top, top - 2 if group in LARGE else 0),
        source=full._replace(margin=POSSIBLE.margin) if group in LARGE else widest,
        mines=at_least(FILLING_MINES if group in LARGE else 6),
    )
    yield Extreme(
        name="largest-threshold-more",
        summary=f"a threshold of {top} that holds something back",
        reached=_has(_regions_with(top)),
        is_vital=True,
        decides=threshold_matters(top, top + 2),
        source=full._replace(
            margin=lacking(group).margin,
            offer=lacking(group).offer,
            critical=(needs.all_minerals, *map(needs.so_many, range(2, MINERALS.high))),
        ),
        mines=at_least(FILLING_MINES * 4 // 3),
        groups=LARGE,
    )
    yield Extreme(
        name="largest-threshold-below",
        summary="the largest threshold is full, below another dangerous mine",
        reached=_has(below),
        decides=some_threshold_matters(below, -8),
        source=full._replace(shape=[shapes.path], dangerous=(2, 3), margin=POSSIBLE.margin),
        mines=at_least(FILLING_MINES),
        groups=[nesting for nesting in NESTED if nesting in LARGE],
    )
    for bits, counts in ((31, range(9, 16)), (32, range(18, MAX_DANGEROUS + 1))):
        yield Extreme(
            name=f"thresholds-past-{bits}-bits",
            summary=f"thresholds that add up to between 2^{bits} and 2^{bits + 1}",
            reached=lambda f, bits=bits: sum(f.regions.thresholds) >> bits == 1,
            decides=needs_mines(lambda f: f.regions.heads[1:]),
            source=widest._replace(dangerous=counts),
            mines=at_least(MAX_DANGEROUS + 8),
            groups=BRANCHED,
        )


def _barely_binding(forks: int) -> Choice:
    """Regions with this many others directly below, whose threshold holds back a unit at most."""

    def regions(facts: Facts) -> Iterator[int]:
        _, parents, _, limits, _ = facts.regions
        coming = inflows_of(facts.regions, ONE)
        for region in facts.dangerous:
            if (
                0 < coming[region] - limits[region] * ONE <= ONE
                and limits[region] > 1
                and parents[1:].count(region) >= forks
            ):
                yield region

    return regions


def _almost_useless(group: Group) -> Iterator[Extreme]:
    source = lacking(group)._replace(
        margin=[needs.short_at_a_threshold],
        critical=(needs.all_minerals, needs.only(0)),
        dangerous=SOME_DANGER,
    )
    forked = source._replace(shape=BUSHY, dangerous=range(4, MAX_DANGEROUS + 1))
    for name, words, forks in (
        ("barely-binding", "", 0),
        ("barely-binding-fork", " above two others", 2),
    ):
        yield Extreme(
            name=name,
            summary=f"a threshold{words} that holds back one unit at most, which decides",
            reached=_has(_barely_binding(forks)),
            decides=some_threshold_matters(_barely_binding(forks), 1),
            source=forked if forks else source,
            mines=at_least(8),
            groups=NESTED if forks else GROUPS,
        )


def _every_one(group: Group) -> Iterator[Extreme]:
    row = widest_row(
        Choices(
            size=(stocks.moderate, stocks.large),
            placing=[stocks.everywhere],
            binding=[thresholds.every],
            critical=(needs.all_minerals, needs.one_mineral),
            more_oddities=(0, 1),
        )
    )
    for name, step, source in (("less", -1, POSSIBLE), ("more", 1, lacking(group))):
        margin = source.margin
        if margin and step > 0:  # with one hauled mineral, it can have all minerals at little cost
            margin = (*margin, needs.short_alone)
        yield Extreme(
            name=f"every-threshold-{name}",
            summary=f"one unit {name} through any of {MAX_DANGEROUS} mines changes the answer",
            reached=lambda f: len(f.dangerous) == MAX_DANGEROUS,
            is_vital=step > 0,  # for one unit less, the vital every-level-less stands in
            decides=thresholds_matter(lambda f: f.dangerous, step),
            source=row._replace(margin=margin, offer=source.offer),
            mines=at_least(2 * MAX_DANGEROUS + 1),
            groups=LARGE_BRANCHED,
        )
    tight = [needs.just_possible]
    if group.max_supply:  # a price shows a loss even where the mines fall short
        tight.append(needs.short_by_the_least)
    yield Extreme(
        name="every-level-less",
        summary=f"one unit less through any of {MAX_DANGEROUS} nested mines changes the answer",
        reached=lambda f: max(f.regions.levels) == MAX_DANGEROUS,
        is_vital=True,
        decides=thresholds_matter(lambda f: f.dangerous, -1),
        source=deepest_nesting(NEEDED, group)._replace(
            room=[thresholds.no_room], size=(stocks.moderate, stocks.large), margin=tight
        ),
        mines=at_least(MAX_DANGEROUS + 5),
        groups=NESTED,
    )


def _deep(group: Group) -> Iterator[Extreme]:
    deepest = group.max_level

    def lowest(facts: Facts) -> list[int]:
        return [region for region in facts.dangerous if facts.regions.levels[region] == deepest]

    room = at_least(deepest + 5)
    for name, step, source in (("less", -1, POSSIBLE), ("more", 1, lacking(group))):
        yield Extreme(
            name=f"deepest-threshold-{name}",
            summary=f"one unit {name} through a mine of level {deepest} changes the answer",
            reached=_has(lowest),
            decides=some_threshold_matters(lowest, step),
            source=deepest_nesting(source, group)._replace(binding=[thresholds.deepest])
            if step > 0
            else deepest_nesting(source, group),
            mines=room,
        )
    buried = deepest_nesting(lacking(group), group)._replace(
        placing=[stocks.buried],
        size=[stocks.maximal],
        shape=[shapes.path],
        layout=(dangers.top, dangers.adjacent),
        allowed_oddities=oddities.other_than([oddities.rich_region]),
    )
    for level in (1, MAX_DANGEROUS // 2):
        yield Extreme(
            name=f"level-{level}-holds-back",
            summary=f"level {level} holds back stock that lies {MAX_DANGEROUS} levels down",
            reached=lambda f: (
                max(f.regions.levels) == deepest and not any(map(any, f.regions.stocks[:-1]))
            ),
            decides=thresholds_matter(lambda _, level=level: [level], THRESHOLD.high),
            source=buried._replace(binding=[thresholds.at_level(level)]),
            mines=room,
            groups=NESTED,
        )
