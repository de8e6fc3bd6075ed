"""Other values for a constant: a little larger or smaller, and far larger or smaller."""

import math
import re
from collections.abc import Iterator, Sequence

from .edit import Change, Edit, Splice, Tier, called_name, replacing
from .syntax import Kind, Node, Source

_LITERAL = re.compile(
    r"(0[xX][\da-fA-F]{1,30}|[-+]?(?:\d{1,30}\.?\d*|\.\d+)(?:[eE][-+]?\d+)?)([uUlLfF]*)"
)
_PLAIN = 4
"""Up to this size a number is an index or a step. A larger one is likely a size or a limit."""
_LARGEST_EXPONENT = 64
"""A number up to this may count bits, so that its near neighbours are worth trying."""
_STEPS = (2, 3, 4, 6, 8, 12)
_FACTORS = (2, 10, 100, 10**3, 10**4, 10**5, 10**6, 10**9, 10**12)
_INT_MAX = 2**31 - 1
_LONG_MAX = 2**63 - 1


def constant_changes(node: Node, source: Source) -> Iterator[Change]:
    """Yield other values for a number, or for a power such as `10 ** 6`."""
    if node.operator == "**" and all(child.text.isdigit() for child in node.children):
        base, exponent = (int(child.text) for child in node.children)
        if base > 2 and 0 < exponent < _LARGEST_EXPONENT:
            yield replacing(node.span, f"2 ** {math.ceil(exponent * math.log2(base))}")
    is_base = node.parent is not None and node.parent.operator == "**" and node.slot == "left"
    if node.kind != Kind.NUMBER or is_base:
        return
    literal = _LITERAL.fullmatch(node.text.replace("'", "").replace("_", ""))
    if literal and _is_decimal(literal[1]):
        yield from _other_decimals(node, float(literal[1]), literal[2])
    elif literal:
        base = 16 if "x" in literal[1].lower() else 10
        yield from _other_integers(node, int(literal[1], base), literal[2], source)


def size_changes(node: Node) -> Iterator[Change]:
    """Yield a few larger values for a number that decides the size of an array.

    Each costs a copy of the program, and a far larger array would not even link.
    """
    if node.kind != Kind.NUMBER or not re.fullmatch(r"\d+(e\d)?", node.text):
        return
    value = int(float(node.text))
    values = [value + 1, value + 2, value - 1]
    if value > _LARGEST_EXPONENT:
        values = [value + 1, value * 2, value * 10]
    elif value > _PLAIN:
        values += [value + 4, value + 8]
    for other in values:
        yield Change(Tier.SLIP, (Splice(node.span, str(other)),), other - value)


def with_a_margin(chosen: Edit, passing: Sequence[Edit]) -> Edit:
    """If an edit moves a constant, return the one that moves it one step further than is needed.

    The nearest value that passes the tests may be only just enough, and then fails on a rarer
    input. A far one may overflow on a larger input. Any other edit is returned as it is.
    """
    if chosen.shift is None:
        return chosen
    place, rivals = (chosen.line, chosen.splices[0].span), list[Edit]()
    for edit in passing:
        if (edit.line, edit.splices[0].span) == place and (edit.shift or 0) * chosen.shift > 0:
            rivals.append(edit)
    rivals.sort(key=lambda edit: abs(edit.shift or 0))
    return rivals[1] if len(rivals) > 1 else chosen


def _is_decimal(digits: str) -> bool:
    return "x" not in digits.lower() and ("." in digits or "e" in digits.lower())


def _other_decimals(node: Node, value: float, suffix: str) -> Iterator[Change]:
    values = [0.0, 1.0, 0.5, 2.0]
    for factor in _FACTORS:
        values += [value * factor, value / factor]
    for other in dict.fromkeys(values):
        text = re.sub(r"e\+?(-?)0*(?=\d)", r"e\1", f"{other:.12g}")
        if other != value and math.isfinite(other):
            text += "" if _is_decimal(text) else ".0"
            yield Change(Tier.SLIP, (Splice(node.span, text + suffix),), other - value)


def _other_integers(node: Node, value: int, suffix: str, source: Source) -> Iterator[Change]:
    is_setting = node.inside(Kind.FUNCTION, Kind.LOOP) is None
    for other in dict.fromkeys(_values_for(value, is_setting=is_setting)):
        if other == value or (other > _LONG_MAX and not source.is_python):
            continue
        needs_suffix = other > _INT_MAX and not source.is_python and "l" not in suffix.lower()
        text = f"{other}{suffix}{'LL' if needs_suffix else ''}"
        if other < 0 and node.parent and node.parent.kind == Kind.UNARY:
            text = f"({text})"
        is_limit = value > _PLAIN or is_setting
        yield Change(Tier.SLIP, (Splice(node.span, text),), other - value if is_limit else None)
    if not source.is_python and not suffix and node.parent and called_name(node.parent):
        yield replacing(node.span, f"{value}LL")  # it may decide a type, as in `accumulate`


def _values_for(value: int, *, is_setting: bool) -> list[int]:
    """A setting stands outside all functions and loops, so even a small one may be a limit."""
    values = [value + 1, value - 1]
    if abs(value) <= _PLAIN:
        values += [0, 1]
    if _PLAIN < value <= _LARGEST_EXPONENT or (is_setting and 1 < value <= _PLAIN):
        for step in _STEPS:
            values += [value + step, max(0, value - step)]
    if value > _PLAIN:
        for factor in _FACTORS:
            values += [value * factor, max(1, value // factor)]
    if value > _LARGEST_EXPONENT:
        values.append(1 << value.bit_length())
    return values
