"""A random source that is the same on every machine and Python version.

Python promises a stable stream only for `random()`, so everything is derived from it.
Generation must draw from no other source.
"""

import os
from collections.abc import Callable, Iterable, Sequence
from functools import partial
from hashlib import sha256
from math import floor
from random import Random
from typing import Any, TypeVar

Item = TypeVar("Item")

SECRET_SEED_BITS = 53
"""A seed of this size cannot be guessed, and JSON readers that use doubles keep it exactly."""
SHORT_SEED_BITS = 30
"""For a seed that is no secret, and should be easy to type."""


def fresh_seed(bits: int = SECRET_SEED_BITS) -> int:
    return int.from_bytes(os.urandom(8)) >> (64 - bits)


class Dice:
    """A random stream that depends only on its labels, such as a seed and a file's name."""

    def __init__(self, *labels: int | str) -> None:
        digest = sha256("/".join(map(str, labels)).encode()).digest()
        self._random = Random(int.from_bytes(digest)).random
        self._key: Callable[[object], Any] = partial(next, iter(self._random, None))

    def between(self, low: int, high: int) -> int:
        """A whole number from `low` to `high`, both included."""
        return low + floor(self._random() * (high - low + 1))

    def several(self, count: int, low: int, high: int) -> list[int]:
        random, span = self._random, high - low + 1
        if span == 1:
            return [low] * count
        return [low + floor(random() * span) for _ in range(count)]

    def any_size(self, high: int) -> int:
        """A number from 0 to `high`. Small numbers are about as likely as large ones."""
        return self.between(0, high >> self.between(0, max(0, high.bit_length() - 1)))

    def one_in(self, count: int) -> bool:
        return self._random() * count < 1

    def pick(self, options: Sequence[Item]) -> Item:
        return options[floor(self._random() * len(options))]

    def shuffled(self, items: Iterable[Item]) -> list[Item]:
        # Sorted by random keys. `next` takes the item for a default, which it never needs.
        return sorted(items, key=self._key)
