"""How a solution's time grows: one quantity of a case is raised while the others stay small."""

from collections.abc import Iterator, Sequence
from enum import StrEnum, auto
from typing import NamedTuple

from ..gen import dangers, needs, shapes, shop, stocks
from ..gen.choices import POSSIBLE
from ..gen.dice import Dice
from ..gen.generating import random_case
from ..judge.failure import Inquiry, answer_words
from ..judge.run_result import Verdict
from ..problem.case import Case
from ..problem.limits import CASES, MINERALS, STOCK

_MEASURABLE_S = 0.05
"""A shorter run is mostly noise, so a quick case is repeated until it takes this long."""
_LONGEST_S = 2
"""A case is given up after this time beyond the start. It is then far too slow for any file."""
_LEAST_FACTOR = 1.6
"""A time that rises less in the last step is not said to grow."""
_SHARE_THAT_MATTERS = 0.2
"""A growth is named only if a file of its largest case would take this share of the limit."""
_POINTS_SHOWN = 3
_SMALL_STOCK = 2**4
"""The stock of a mine while another quantity is raised."""


class Grown(StrEnum):
    MINES = auto()
    DANGEROUS = auto()
    MINERALS = auto()
    STOCK = auto()


class Point(NamedTuple):
    value: int
    time_s: float
    """CPU seconds for one case, without the program's start."""
    was_stopped: bool


class Growth(NamedTuple):
    grown: Grown
    points: Sequence[Point]


def time_of(case: Case, inquiry: Inquiry) -> tuple[float, bool]:
    """The seconds that the case takes beyond the start, and whether it was stopped at the limit."""
    answers = answer_words([case])
    copies, result = 1, inquiry.runner([case], answers, inquiry.time_s)
    own_s = max(result.time_s - inquiry.start_s, _MEASURABLE_S / CASES.high)
    was_stopped = result.verdict == Verdict.TIME_LIMIT
    if own_s < _MEASURABLE_S and not was_stopped:
        copies = round(_MEASURABLE_S / own_s)
        result = inquiry.runner([case] * copies, answers * copies, inquiry.time_s)
    return max(0, result.time_s - inquiry.start_s) / copies, was_stopped


def growths_of(inquiry: Inquiry) -> list[Growth]:
    """The quantities with which the time grows enough to matter, the steepest first."""
    patient = inquiry._replace(time_s=inquiry.start_s + _LONGEST_S)
    growths: list[Growth] = []
    for grown in Grown:
        points: list[Point] = []
        for value, case in _series(grown, inquiry):
            points.append(Point(value, *time_of(case, patient)))
            if points[-1].was_stopped:
                break
        noise_s = inquiry.start_s / 2  # the start varies by that much from run to run
        if len(points) > 1 and points[-1].time_s >= _LEAST_FACTOR * points[-2].time_s + noise_s:
            growths.append(Growth(grown, points[-_POINTS_SHOWN:]))
    least_s = _SHARE_THAT_MATTERS * inquiry.time_s / CASES.high
    return sorted(
        (growth for growth in growths if growth.points[-1].time_s >= least_s),
        key=lambda growth: -growth.points[-1].time_s,
    )


def _halvings(most: int, least: int) -> list[int]:
    return [most >> steps for steps in reversed(range(most.bit_length())) if most >> steps >= least]


def _series(grown: Grown, inquiry: Inquiry) -> Iterator[tuple[int, Case]]:
    group = inquiry.space.group

    def case(mines: int, dangerous: int, minerals: int, stock: int = _SMALL_STOCK) -> Case:
        def size(_: Dice) -> tuple[int, int]:
            return stock // 2, stock

        source = POSSIBLE._replace(
            shape=[shapes.path if grown == Grown.MINES else shapes.bush],
            dangerous=[min(dangerous, group.max_dangerous)],
            layout=[dangers.scattered],
            size=[size],
            placing=[stocks.everywhere],
            more_oddities=[0],
            critical=[needs.all_minerals],
            offer=[shop.scarce],
        )
        space = inquiry.space._replace(mines=min(mines, group.max_mines), minerals=minerals)
        return random_case(Dice("growth"), source.family(), space)

    match grown:
        case Grown.MINES:
            return ((count, case(count, 1, 3)) for count in _halvings(group.max_mines, 4))
        case Grown.DANGEROUS:
            mines = 3 * group.max_dangerous
            return (
                (count, case(mines, count, MINERALS.high))
                for count in _halvings(group.max_dangerous, 1)
            )
        case Grown.MINERALS:
            return ((count, case(20, 6, count)) for count in _halvings(MINERALS.high, 1))
        case Grown.STOCK:
            values = _halvings(STOCK.high + 1, _SMALL_STOCK)[::2]
            return ((stock - 1, case(8, 2, 2, stock - 1)) for stock in values)
