"""Reading a canonical, valid file quickly. It says nothing about why another file is not one.

It must accept exactly the files in which the slow reader finds no fault.
"""

import msgspec

from ..problem.case import Case, Mineral, dangerous_mines
from ..problem.limits import (
    CASES,
    DEMAND,
    ENTRY,
    MAX_DANGEROUS,
    MINERALS,
    MINES,
    PRICE,
    SAFE,
    STOCK,
    SUPPLY,
    THRESHOLD,
    Limit,
)
from ..problem.regions import chain_ends

_DECODER = msgspec.json.Decoder(list[int])
_COMMAS = bytes.maketrans(b" \n", b",,")
_MAX_NUMBERS = 1 + CASES.high * (MINES.high * (MINERALS.high + 3) + 3 * MINERALS.high)
"""The largest valid file has no more numbers, so a longer one is not even parsed."""


def read_canonical(data: bytes) -> list[Case] | None:
    separators = data.translate(None, b"-0123456789")
    numbers = _numbers(data, separators)
    if not numbers or not _within(CASES, numbers[0]):
        return None
    cases: list[Case] = []
    layout, start, safe_mines = [b"\n"], 1, 0
    for _ in range(numbers[0]):
        case = _case_at(numbers, start)
        if case is None:
            return None
        cases.append(case)
        layout.append(_separators_of(case))
        start += len(layout[-1])
        safe_mines += case.thresholds.count(SAFE)
    # One minus sign for each safe mine: so no other number is negative, and none is "-0".
    if b"".join(layout) != separators or data.count(b"-") != safe_mines:
        return None
    return cases


def _numbers(data: bytes, separators: bytes) -> list[int] | None:
    """Parse with a JSON reader, which is fast and refuses plus signs and leading zeros."""
    if separators.strip(b" \n") or len(separators) > _MAX_NUMBERS or not data.endswith(b"\n"):
        return None
    try:
        return _DECODER.decode(b"[%s]" % data[:-1].translate(_COMMAS))
    except msgspec.DecodeError:
        return None


def _within(limit: Limit, value: int) -> bool:
    return limit.low <= value <= limit.high


def _separators_of(case: Case) -> bytes:
    mines, minerals = len(case.thresholds), len(case.minerals)
    return b" \n" + (b" " * minerals + b"\n") * mines + b" \n" * (mines - 1) + b"  \n" * minerals


def _case_at(numbers: list[int], start: int) -> Case | None:
    if start + 2 > len(numbers):
        return None
    mines, minerals = numbers[start : start + 2]
    rows_at, width = start + 2, minerals + 1
    tracks_at = rows_at + mines * width
    shop_at = tracks_at + 2 * (mines - 1)
    end = shop_at + 3 * minerals
    if not (_within(MINES, mines) and _within(MINERALS, minerals)) or end > len(numbers):
        return None
    thresholds, *stocks = (numbers[rows_at + k : tracks_at : width] for k in range(width))
    starts, ends = numbers[tracks_at:shop_at:2], numbers[tracks_at + 1 : shop_at : 2]
    if max(map(max, stocks)) > STOCK.high or not _is_tree(starts, ends):
        return None
    case = Case(
        tuple(thresholds),
        tuple(zip(*stocks, strict=True)),
        tuple(zip(starts, ends, strict=True)),
        tuple(Mineral(*numbers[at : at + 3]) for at in range(shop_at, end, 3)),
    )
    return case if _shop_is_valid(case) and _dangers_are_valid(case) else None


def _is_tree(starts: list[int], ends: list[int]) -> bool:
    # A mine that no track leaves keeps a link to itself, and so never reaches the entry.
    links = list(range(len(starts) + 1))
    try:
        for mine, parent in zip(starts, ends, strict=True):
            links[mine] = parent
        return ENTRY not in starts and not any(chain_ends(links))
    except IndexError:
        return False


def _shop_is_valid(case: Case) -> bool:
    return all(all(map(_within, (DEMAND, SUPPLY, PRICE), line)) for line in case.minerals)


def _dangers_are_valid(case: Case) -> bool:
    dangerous = dangerous_mines(case)
    return len(dangerous) <= MAX_DANGEROUS and all(
        mine != ENTRY and case.thresholds[mine] <= THRESHOLD.high and not any(case.stocks[mine])
        for mine in dangerous
    )
