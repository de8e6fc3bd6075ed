"""All extremes of a group."""

from functools import cache

from ..problem.groups import Group
from . import of_dangers, of_shapes, of_shop, of_shortfalls, of_sizes, of_stocks, of_thresholds
from .extreme import Extreme

_SUBJECTS = (of_sizes, of_shapes, of_dangers, of_thresholds, of_stocks, of_shortfalls, of_shop)
_ORDER: str = """
fewest-mines fewest-mines-short most-mines fewest-minerals most-minerals largest-case deepest
last-mine-dangerous widest widest-danger no-danger dangerous-leaf danger-at-entry side-by-side
fork nested in-a-row least-threshold largest-threshold least-stock largest-stock least-demand
largest-demand least-supply largest-supply least-price largest-price least-miss least-miss-large
deepest-threshold-less deepest-threshold-more short-early short-set-1 short-set-2 short-set-3
short-set-4 short-set-5 most-stock-below-danger most-stock-at-entry most-hauled heavy-possible
heavy-impossible large-price-below-whole price-below-whole large-price-on-whole price-on-whole
large-price-above-whole largest-answer least-answer price-order fractions-add-up short-mineral-0
short-mineral-1 short-mineral-2 short-mineral-3 short-mineral-4 one-track mines-up-to-99
mines-up-to-999 deepest-danger longest-region entry-past-32-bits inflow-past-32-bits short-all-2
short-all-3 short-all-4 nothing-at-all only-deep-stock all-dangerous every-threshold-less
every-threshold-more largest-case-short every-level-less level-1-holds-back level-10-holds-back
closed-below closed-below-needed closed-above deep-fork widest-fork largest-threshold-below
partly-sold-out price-order-rising
"""
"""Cases are generated in this order, so it decides what a seed builds."""


@cache
def extremes_within(group: Group) -> tuple[Extreme, ...]:
    """Those of narrower groups too."""
    listed = (extreme for subject in _SUBJECTS for extreme in subject.extremes(group))
    allowed = (extreme for extreme in listed if (extreme.only_group or 0) <= group.number)
    return tuple(sorted(allowed, key=lambda extreme: str(_ORDER).split().index(extreme.name)))


@cache
def extremes_of(group: Group, answer_bits: int | None = None) -> tuple[Extreme, ...]:
    own = (e for e in extremes_within(group) if e.only_group in (None, group.number))
    return tuple(e for e in own if answer_bits is None or e.answer_bits <= answer_bits)
