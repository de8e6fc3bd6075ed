"""An edit of one source file, and helpers for writing its text."""

import re
from collections.abc import Iterable
from difflib import SequenceMatcher
from enum import IntEnum
from typing import NamedTuple

from .syntax import ONE_CHARACTER_PER_BYTE, Kind, Line, Node, Role, Span

COMPARISONS = ("<", "<=", ">", ">=", "==", "!=")
LOGIC = ("&&", "||", "and", "or")
_STRENGTHS = {"*": 3, "/": 3, "//": 3, "%": 3, "+": 2, "-": 2, "<<": 1, ">>": 1}
"""How tightly the arithmetic operators bind. This much is the same in Python and in C."""
_TOKEN = re.compile(r"\d[\w.']*(?:(?<=[eE])[-+]\d+)?|long long|long double|\w+|[-+*/<>=!&|]+|\S")


class Tier(IntEnum):
    """Edits are tried tier by tier. A later tier has more edits, and each is less likely."""

    SLIP = 1
    """Another operator, constant or type; something dropped."""
    MIX_UP = 2
    """Another variable or index; a value that is off by one or by a factor of two."""
    OMISSION = 3
    """Something added: an operand, a bound, a condition or a statement."""


class Splice(NamedTuple):
    span: Span
    text: str
    """It takes the place of the span."""


class Change(NamedTuple):
    """An edit before it is given its file and line. The first splice is the main one."""

    tier: Tier
    splices: tuple[Splice, ...]
    shift: float | None = None
    """How far a constant moves, if the change is one of several values for it."""


class Edit(NamedTuple):
    line: Line
    tier: Tier
    splices: tuple[Splice, ...]
    shift: float | None = None


def replacing(span: Span, text: str, tier: Tier = Tier.SLIP) -> Change:
    return Change(tier, (Splice(span, text),))


def swapping(first: Node, second: Node, tier: Tier = Tier.SLIP) -> Change:
    return Change(tier, (Splice(first.span, second.text), Splice(second.span, first.text)))


def spliced(text: str, splices: Iterable[Splice], within: Span | None = None) -> str:
    """Return the text, or the part of it `within` a span, with the splices applied."""
    position, end = within or Span(0, len(text))
    pieces: list[str] = []
    for splice in sorted(splices):
        pieces += [text[position : splice.span.start], splice.text]
        position = splice.span.end
    return "".join([*pieces, text[position:end]])


def size_of(edit: Edit, content: bytes) -> int:
    """Count the tokens that an edit changes, adds or drops in its file."""
    text, size = content.decode(ONE_CHARACTER_PER_BYTE), 0
    for splice in edit.splices:
        old = _TOKEN.findall(text[splice.span.start : splice.span.end])
        matcher = SequenceMatcher(None, old, _TOKEN.findall(splice.text), autojunk=False)
        for action, old_start, old_end, new_start, new_end in matcher.get_opcodes():
            if action != "equal":
                size += max(old_end - old_start, new_end - new_start)
    return size


def moves_a_boundary(edit: Edit, content: bytes) -> bool:
    """Tell whether an edit only swaps `<` and `<=`, or `>` and `>=`: the commonest slip of all."""
    (start, end), text = edit.splices[0]
    return {content[start:end], text.encode()} in ({b"<", b"<="}, {b">", b">="})


def as_operand(node: Node, operator: str = "") -> str:
    """Return a node's text for use on the left of an operator, in parentheses if it needs them."""
    if node.kind not in (Kind.BINARY, Kind.CHOICE, Kind.ASSIGNMENT):
        return node.text
    binds_as_tightly = _STRENGTHS.get(node.operator, 0) >= _STRENGTHS.get(operator, 4)
    return node.text if binds_as_tightly else f"({node.text})"


def in_place_of(node: Node, text: str, operator: str) -> str:
    """Return a text whose outermost operator is given, in parentheses if that place needs them."""
    parent = node.parent
    if parent is None:
        return text
    if parent.kind == Kind.BINARY:
        own, outer = _STRENGTHS.get(operator, 0), _STRENGTHS.get(parent.operator, 4)
        is_left = parent.children[0] is node
        is_safe = own > outer or (own == outer and is_left)
        if parent.operator in COMPARISONS + LOGIC:
            is_safe = own > 0
        return text if is_safe else f"({text})"
    is_container = parent.kind in (Kind.INDEX, Kind.FIELD) and parent.children[0] is node
    is_shifted = parent.label == "stream" and _STRENGTHS.get(operator, 0) <= 1
    if parent.kind in (Kind.UNARY, Kind.CAST) or is_container or is_shifted:
        return f"({text})"
    return text


def with_operand(node: Node, operator: str, operand: str, tier: Tier) -> Change:
    """Change `node` into `node operator operand`."""
    text = f"{as_operand(node, operator)} {operator} {operand}"
    return replacing(node.span, in_place_of(node, text, operator), tier)


def is_test(node: Node) -> bool:
    """Tell whether an expression stands for true or false."""
    if node.role == Role.CONDITION or node.operator in (*COMPARISONS, *LOGIC, "!", "not"):
        return True
    return node.kind == Kind.PARENTHESES and is_test(node.children[0])


def called_name(node: Node) -> str:
    """Return the name of the function or method of a call, without its namespace."""
    if node.kind != Kind.CALL:
        return ""
    called = node.children[0]
    return called.operator if called.kind == Kind.FIELD else called.text.rpartition("::")[2]
