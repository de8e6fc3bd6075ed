"""An extreme, and the families from which most are generated."""

from dataclasses import dataclass, replace

from ..gen import needs, stocks
from ..gen.families import Family, family_named
from ..problem.groups import Group
from ..problem.limits import (
    DEMAND,
    MINERALS,
    STOCK,
)
from .deciding import (
    Condition,
)


@dataclass(frozen=True, kw_only=True)
class Extreme:
    name: str
    summary: str
    reached: Condition
    decides: Condition
    """Asked only of a case that reaches the extreme."""
    source: Family
    """A family that is likely to give such a case, with so many mines if that is not None."""
    mines: int | None = None
    answer_bits: int = 0
    """It is out of reach unless answers may have so many bits."""
    only_group: int | None = None
    """A rare extreme is asked of this group alone."""


def only_in(group: int, *extremes: Extreme) -> list[Extreme]:
    return [replace(extreme, only_group=group) for extreme in extremes]


NEEDED = family_named("every-mine")._replace(dangerous=(1, 2, 3, 5))
"""Cases in which all stock is needed, so that whatever holds or carries it matters."""


SHORT = NEEDED._replace(margin=[needs.short_by_the_least])
"""The same with the least bit missing, so that anything more matters."""


ALL_MINERALS = (MINERALS.high,)


MAXIMAL, SPARSE = family_named("maximal"), NEEDED._replace(spread=[stocks.sparse])


def holds_largest_demand(group: Group) -> bool:
    return group.max_mines * STOCK.high >= DEMAND.high
