"""What the rest of the project takes for granted about the limits and the groups.

Within these bounds, a limit can be changed in `limits.py` or `groups.py` alone.
"""

from collections.abc import Iterator

from .case import SMALL_MINES
from .errors import Error
from .groups import FULL, GROUPS
from .limits import (
    CASES,
    DEMAND,
    MAX_ANSWER,
    MAX_DANGEROUS,
    MINERALS,
    MINES,
    PRICE,
    STOCK,
    SUPPLY,
    THRESHOLD,
)

_MINERAL_COUNTS = range(3, 7)
"""Families need three minerals to choose a subset, and `gen/shop.py` has six kinds of price."""
_LEAST_DANGEROUS = 4
"""The dangerous mines that families and extremes need, to fork and to nest."""
_LEAST_CASES = 10
"""A file needs room for the findings of a corpus, and for both kinds of answer beside them."""
_LEAST_AMOUNT = 2**10
"""The generator draws small, moderate and large amounts, which must differ."""


def require_workable_limits() -> None:
    unmet = [consequence for holds, consequence in _assumptions() if not holds]
    if unmet:
        raise Error(f"the limits in problem/ were changed so that {'; and '.join(unmet)}")


def _assumptions() -> Iterator[tuple[bool, str]]:
    """Whether each holds, and what must change if it does not."""
    amounts = [limit.high for limit in (THRESHOLD, STOCK, DEMAND, SUPPLY, PRICE)]
    largest_sum = max(MINERALS.high * max(MINES.high * STOCK.high, DEMAND.high), THRESHOLD.high)
    yield (
        max(amounts) < 2**31 and max(largest_sum << MAX_DANGEROUS, MAX_ANSWER) < 2**63,
        "the C and C++ examples in corpora/solutions need wider integers",
    )
    path, single_danger = GROUPS[:2]
    yield (
        (path.path_only, path.max_dangerous, single_danger.max_level) == (True, 1, 1)
        and [group for group in GROUPS if group.max_supply] == [FULL],
        "the examples in corpora/solutions/partial must follow the new promises",
    )
    yield (
        (CASES.low, MINES.low, MINERALS.low, THRESHOLD.low) == (1, 1, 1, -1)
        and not any(limit.low for limit in (STOCK, DEMAND, SUPPLY, PRICE)),
        "gen/ and shrink/ must keep to the new lower ends",
    )
    yield (
        MINERALS.high in _MINERAL_COUNTS,
        f"gen/families.py and gen/shop.py must provide for {MINERALS.high} minerals",
    )
    yield (
        MAX_DANGEROUS >= _LEAST_DANGEROUS,
        f"gen/families.py and extremes/ must do with {MAX_DANGEROUS} dangerous mines",
    )
    yield (
        all(group.max_mines >= max(SMALL_MINES, MAX_DANGEROUS + 2) for group in GROUPS),
        "a group has too few mines to nest all dangerous ones: raise its max_mines in groups.py",
    )
    yield (
        CASES.high >= _LEAST_CASES,
        f"testset/ must fill a file of only {CASES.high} cases",
    )
    yield (
        min(amounts) >= _LEAST_AMOUNT and SUPPLY.high == DEMAND.high >= STOCK.high,
        "gen/stocks.py and gen/shop.py must keep to the new amounts",
    )
