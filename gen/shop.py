"""The shop: demands and supplies around a mineral's need, and prices."""

from collections.abc import Callable
from typing import TypeAlias

from ..problem.case import Mineral
from ..problem.limits import DEMAND, PRICE, SUPPLY
from ..solve.cuts import Capacity, cost_of, least_price, purchase
from .dice import Dice

Offer: TypeAlias = Callable[[Dice, int, int], tuple[int, int]]
"""A demand and a supply, from a mineral's need and the largest need of the case."""
Prices: TypeAlias = Callable[[Dice, int], list[int]]


def sold_out(_dice: Dice, need: int, _scale: int) -> tuple[int, int]:
    return need, 0


def scarce(dice: Dice, need: int, scale: int) -> tuple[int, int]:
    """Add as much to the demand as to the supply, so a critical mineral must be bought up."""
    ordinary = dice.between(1, scale), dice.any_size(SUPPLY.high)
    supply = dice.pick((0, 1, *ordinary, *ordinary))
    supply = min(supply, DEMAND.high - need)
    return (need + supply if need or dice.one_in(2) else 0), supply


def scarce_or_sold_out(dice: Dice, need: int, scale: int) -> tuple[int, int]:
    return dice.pick((sold_out, scarce))(dice, need, scale)


def contested(dice: Dice, need: int, scale: int) -> tuple[int, int]:
    """Ask for more than the mines give, with supply to spare, so that the prices matter."""
    demand = min(DEMAND.high, need + dice.between(0, scale))
    spare = dice.pick((need, dice.between(0, need), need + dice.any_size(SUPPLY.high)))
    return demand, min(SUPPLY.high, demand - need + spare)


def plentiful(dice: Dice, need: int, scale: int) -> tuple[int, int]:
    """The shop has all that is wanted, or more."""
    demand = min(DEMAND.high, need + dice.pick((0, dice.between(0, scale))))
    return demand, min(SUPPLY.high, demand + dice.pick((0, 1, dice.any_size(SUPPLY.high))))


def vast(dice: Dice, need: int, _scale: int) -> tuple[int, int]:
    demand = dice.pick((DEMAND.high, dice.between(max(need, DEMAND.high // 2), DEMAND.high)))
    return demand, dice.pick((SUPPLY.high, demand - dice.between(0, need)))


def utmost(_dice: Dice, _need: int, _scale: int) -> tuple[int, int]:
    return DEMAND.high, SUPPLY.high


def mixed(dice: Dice, need: int, scale: int) -> tuple[int, int]:
    return dice.pick((sold_out, scarce, scarce, contested, contested, plentiful))(dice, need, scale)


def cheap(dice: Dice, minerals: int) -> list[int]:
    return dice.several(minerals, dice.between(0, 1), dice.pick((3, 9)))


def any_size(dice: Dice, minerals: int) -> list[int]:
    return [dice.any_size(PRICE.high) for _ in range(minerals)]


def free(_: Dice, minerals: int) -> list[int]:
    return [0] * minerals


def one_free(dice: Dice, minerals: int) -> list[int]:
    return dice.shuffled([0, *any_size(dice, minerals - 1)])


def tied(dice: Dice, minerals: int) -> list[int]:
    """There are only two prices, so that several minerals share one."""
    prices = dice.any_size(PRICE.high), dice.between(1, PRICE.high)
    return [dice.pick(prices) for _ in range(minerals)]


def rising(dice: Dice, minerals: int) -> list[int]:
    """Prices of which each has more digits than the one before."""
    leads = dice.shuffled(10**power for power in range(len(str(PRICE.high))))[:minerals]
    return [dice.between(lead, min(PRICE.high, 10 * lead - 1)) for lead in sorted(leads)]


def motley(dice: Dice, minerals: int) -> list[int]:
    """Some prices are 0, equal or nearly equal, and others are far larger."""
    base = dice.pick((2, dice.any_size(PRICE.high - 1), dice.between(1, PRICE.high - 1)))
    return dice.shuffled((0, 1, base, base, base + 1, dice.between(0, PRICE.high)))[:minerals]


def dear(dice: Dice, minerals: int) -> list[int]:
    return dice.several(minerals, 0, PRICE.high)


def close(dice: Dice, minerals: int) -> list[int]:
    """Large prices that differ only in their last bits."""
    top = dice.pick((PRICE.high, dice.between(PRICE.high // 2, PRICE.high)))
    return dice.shuffled(range(top, top - minerals, -1))


def dearest(_: Dice, minerals: int) -> list[int]:
    return [PRICE.high] * minerals


def with_fraction(capacity: Capacity, minerals: list[Mineral], fraction: int) -> list[Mineral]:
    """Change one price so that the total is `fraction` least steps from a whole number.

    The amount bought of that mineral must be odd in the least step, for then it has an inverse.
    """
    bought, unit = purchase(capacity, minerals), capacity.unit
    for index, amount in enumerate(bought or ()):
        if bought and amount % 2:
            step = (fraction - cost_of(bought, minerals)) * pow(amount, -1, unit) % unit
            price = minerals[index].price + step
            price = price if price <= PRICE.high else price - unit
            if price >= 0:
                changed = minerals[index]._replace(price=price)
                return [*minerals[:index], changed, *minerals[index + 1 :]]
    return minerals


def cheaper_than(capacity: Capacity, minerals: list[Mineral], bits: int) -> list[Mineral]:
    """Lower the prices until the answer is below 2^bits. Unequal ones stay so while they can."""
    while True:
        excess = (least_price(capacity, minerals) or 0).bit_length() - bits
        if excess <= 0:
            return minerals
        prices = sorted({mineral.price for mineral in minerals})
        step, least = int(prices[-1] > 2 * len(prices)), int(prices[-1] > 1)
        lowered: dict[int, int] = {}
        for rank, price in enumerate(prices):
            lowered[price] = min(price, max((price >> excess) + rank * step, least))
        minerals = [mineral._replace(price=lowered[mineral.price]) for mineral in minerals]
