"""Small changes to an expression, in any language. None of them knows anything of the task."""

import re
from collections.abc import Iterator
from itertools import combinations

from .edit import (
    COMPARISONS,
    LOGIC,
    Change,
    Splice,
    Tier,
    as_operand,
    called_name,
    in_place_of,
    is_test,
    replacing,
    swapping,
    with_operand,
)
from .scope import Scopes, are_siblings
from .syntax import PLACES, Kind, Node, Role, Source, Span

_ALIKE = (
    COMPARISONS,
    ("+", "-", "*"),
    ("*", "/", "%"),
    ("<<", ">>"),
    ("&", "|", "^"),
    ("&&", "||"),
    ("and", "or"),
    ("in", "not in"),
    ("is", "is not"),
    ("=", "+=", "-="),
    ("=", "*=", "/="),
    ("=", "|=", "&=", "^="),
    ("<<=", ">>="),
    ("++", "--"),
)
"""Operators that are written by mistake for one another."""
_ALIKE_IN_PYTHON = (("/", "//"), ("//", "*", "%"), ("/=", "//="), ("//=", "*="))
_ALIKE_WORDS = (
    ("true", "false"),
    ("True", "False"),
    ("min", "max"),
    ("fmin", "fmax"),
    ("any", "all"),
    ("floor", "ceil", "round"),
    ("floorl", "ceill", "roundl"),
    ("int", "round"),
    ("first", "second"),
    ("front", "back"),
    ("push_back", "push_front"),
    ("pop_back", "pop_front"),
    ("pop", "popleft"),
    ("append", "appendleft"),
    ("resize", "assign"),
    ("less", "greater"),
    ("min_element", "max_element"),
    ("lower_bound", "upper_bound"),
    ("INT_MAX", "LLONG_MAX"),
    ("INT_MIN", "LLONG_MIN"),
    ("abs", "llabs", "fabsl"),
    ("SMALLER", "LARGER", "EQUAL"),
    ("is_infeasible", "is_unbounded", "is_optimal"),
    ("solve_linear_program", "solve_nonnegative_linear_program"),
    ("numerator", "denominator"),
    ("set_l", "set_u"),
)
"""The same for the names in the languages' libraries, and in CGAL."""
_OTHER_VALUES = 10
"""How many of the nearest values are tried in the place of another."""
_ADDED_VALUES = 6
"""How many are tried as a further operand or bound. Each is tried in several ways."""
_MOST_SWAPPED = 6
"""A longer list is a table of data, and has too many pairs."""


def expression_changes(node: Node, source: Source, scopes: Scopes) -> Iterator[Change]:
    yield from _other_operators(node, source)
    yield from _other_words(node)
    yield from _dropped_parts(node, scopes)
    yield from _swapped_parts(node)
    yield from _swapped_index_and_value(node)
    yield from _regrouped(node)
    if scopes.is_value(node):
        yield from _other_values(node, scopes)
    if not source.is_python and node.inside(Kind.FUNCTION) is None:
        if node.slot == "size":  # of a global array. Each such edit costs a copy of the program.
            yield with_operand(node, "+", "1", Tier.MIX_UP)
            yield with_operand(node, "*", "2", Tier.MIX_UP)
        return
    if node.role == Role.CONDITION:
        yield from _other_conditions(node, source, scopes)
    if _is_computed_number(node, scopes):
        yield from _corrected_numbers(node, source, scopes)


def _other_operators(node: Node, source: Source) -> Iterator[Change]:
    if node.kind not in (Kind.BINARY, Kind.ASSIGNMENT) and node.operator not in ("++", "--"):
        return
    for operators in _ALIKE + (_ALIKE_IN_PYTHON if source.is_python else ()):
        if node.operator in operators:
            for operator in operators:
                yield replacing(node.operator_span, operator)
    if (
        node.operator in ("++", "--")
        and node.parent
        and node.parent.kind
        not in (
            Kind.ACTION,
            Kind.LOOP,
        )
    ):
        operand = node.children[0].text
        yield replacing(node.span, operand + node.operator)
        yield replacing(node.span, node.operator + operand)


def _other_words(node: Node) -> Iterator[Change]:
    if node.kind not in (Kind.NAME, Kind.WORD, Kind.FIELD, Kind.TYPE):
        return
    word = node.operator if node.kind == Kind.FIELD else node.text.rpartition("::")[2]
    for words in _ALIKE_WORDS:
        if word in words and not (node.kind == Kind.TYPE and word == "int"):
            for other in words:
                yield replacing(Span(node.span.end - len(word), node.span.end), other)


def _dropped_parts(node: Node, scopes: Scopes) -> Iterator[Change]:
    if node.kind == Kind.BINARY and node.operator not in COMPARISONS:
        for side in _sides_of(node):
            yield replacing(_with_parentheses(node, side), side)
    elif node.kind == Kind.UNARY and node.operator not in ("++", "--"):
        yield replacing(node.span, node.text.removeprefix(node.operator).lstrip())
    elif node.kind == Kind.CAST:
        yield replacing(node.span, node.children[1].text)
    elif node.kind == Kind.CHOICE:
        for branch in node.children[1:]:
            yield replacing(node.span, branch.text)
    elif node.kind == Kind.CALL and node.parent and node.parent.kind != Kind.ACTION:
        yield from _dropped_call(node)
    elif node.kind == Kind.INDEX:
        yield from _dropped_index(node, scopes)


def _dropped_call(call: Node) -> Iterator[Change]:
    for argument in call.children[1:]:
        if argument.kind in (Kind.BINARY, Kind.CHOICE):
            yield replacing(call.span, in_place_of(call, argument.text, argument.operator))
        elif argument.label != "keyword":
            yield replacing(call.span, argument.text)


def _dropped_index(node: Node, scopes: Scopes) -> Iterator[Change]:
    container, index = node.children
    if scopes.is_number(node) and node.role != Role.TARGET:
        yield replacing(node.span, as_operand(index))
    if not scopes.is_number(node) or index.kind == Kind.NUMBER or index.label == "Slice":
        yield replacing(node.span, container.text)


def _sides_of(node: Node) -> tuple[str, str]:
    """Return the two operands as they are written, with their parentheses."""
    left = node.file_text[node.span.start : node.operator_span.start]
    right = node.file_text[node.operator_span.end : node.span.end]
    return left.strip(), right.strip()


def _with_parentheses(node: Node, new_text: str) -> Span:
    """Return a node's span, and that of its parentheses if only a name is left in them."""
    parent = node.parent
    if parent is None or parent.kind != Kind.PARENTHESES or not re.fullmatch(r"\w+", new_text):
        return node.span
    return parent.span if parent.parent and parent.parent.kind == Kind.BINARY else node.span


def _swapped_parts(node: Node) -> Iterator[Change]:
    parts: list[Node] = []
    if node.kind == Kind.BINARY and node.operator in ("-", "/", "//", "%", "<<", ">>"):
        left, right = _sides_of(node)
        yield replacing(node.span, f"{right} {node.operator} {left}")
    elif node.kind in (Kind.CALL, Kind.CHOICE):
        parts = [part for part in node.children[1:] if part.label != "string_literal"]
    elif node.kind == Kind.SEQUENCE or node.label == "structured_binding_declarator":
        parts = node.children
    elif node.kind == Kind.INDEX and node.children[0].kind == Kind.INDEX:
        parts = [node.children[0].children[1], node.children[1]]
    elif node.kind == Kind.ASSIGNMENT and node.children[1].kind in PLACES:
        parts = node.children
    if len(parts) <= _MOST_SWAPPED and called_name(node) not in ("min", "max", "swap"):
        for first, second in combinations(parts, 2):
            yield swapping(first, second)


def _swapped_index_and_value(node: Node) -> Iterator[Change]:
    """Swap `u` and `v` in `children[u].append(v)` or in `parent[u] = v`."""
    if node.kind in (Kind.CALL, Kind.ASSIGNMENT) and len(node.children) == 2:
        target, value = node.children
        if target.kind == Kind.FIELD:
            target = target.children[0]
        if target.kind == Kind.INDEX and value.kind in PLACES:
            yield swapping(target.children[1], value)


def _regrouped(node: Node) -> Iterator[Change]:
    """Apply an operation earlier or later: across a call, or across a neighbouring operation."""
    if node.kind == Kind.PARENTHESES and node.parent and node.parent.kind == Kind.BINARY:
        yield replacing(node.span, node.children[0].text)
    if node.kind != Kind.BINARY or node.operator in COMPARISONS or node.parent is None:
        return
    left, right = _sides_of(node)
    inner, parent = node.children[0], node.parent
    if inner.kind == Kind.BINARY and inner.operator not in COMPARISONS:
        first, second = _sides_of(inner)
        yield replacing(node.span, f"{first} {inner.operator} ({second} {node.operator} {right})")
        yield replacing(node.span, f"{first} {node.operator} {right} {inner.operator} {second}")
    if parent.kind == Kind.BINARY and parent.children[1] is node:
        outer_left, _ = _sides_of(parent)
        yield replacing(
            parent.span, f"({outer_left} {parent.operator} {left}) {node.operator} {right}"
        )
    if parent.kind == Kind.CALL and parent.parent and parent.parent.kind != Kind.ACTION:
        before = parent.file_text[parent.span.start : node.span.start]
        after = parent.file_text[node.span.end : parent.span.end]
        moved = f"{before}{left}{after} {node.operator} {right}"
        yield replacing(parent.span, in_place_of(parent, moved, node.operator))
    if inner.kind == Kind.CALL:
        dropped = Splice(Span(inner.span.end, node.span.end), "")
        for argument in inner.children[1:]:
            moved = f"{as_operand(argument, node.operator)} {node.operator} {right}"
            yield Change(Tier.SLIP, (Splice(argument.span, moved), dropped))


def _other_values(node: Node, scopes: Scopes) -> Iterator[Change]:
    depth = scopes.depth_of(node)
    for other in scopes.values_near(node, depth, _OTHER_VALUES):
        if other.kind in PLACES or node.role != Role.TARGET:
            yield replacing(node.span, other.text, Tier.MIX_UP)
    if node.kind == Kind.FIELD:
        for name in scopes.fields_of(node.children[0]):
            yield replacing(node.operator_span, name, Tier.MIX_UP)
    if called_name(node) in ("back", "front"):
        container = node.children[0].children[0]
        for index in scopes.values_near(node, 0, _OTHER_VALUES):
            yield replacing(node.span, f"{container.text}[{index.text}]", Tier.MIX_UP)
    if node.kind == Kind.NAME and scopes.is_number(node) and node.role != Role.TARGET:
        yield from _looked_up(node, scopes)


def _looked_up(name: Node, scopes: Scopes) -> Iterator[Change]:
    """Mend a position that is used in the place of what stands at that position."""
    for table in scopes.values_near(name, 1, _ADDED_VALUES):
        item = f"{table.text}[{name.text}]"
        tier = Tier.MIX_UP if item in name.file_text else Tier.OMISSION
        for field in scopes.fields_of_items(table) or [""]:
            yield replacing(name.span, f"{item}.{field}" if field else item, tier)


def _other_conditions(node: Node, source: Source, scopes: Scopes) -> Iterator[Change]:
    negation, both, either = ("not ", "and", "or") if source.is_python else ("!", "&&", "||")
    if node.operator not in (*COMPARISONS, "!", "not"):
        yield replacing(node.span, negation + as_operand(node))
    old = f"({node.text})" if node.operator in ("or", "||") else node.text
    values = scopes.values_near(node, 0, _ADDED_VALUES)
    for value in values:
        for test in ("> 0", ">= 0", "< 0", "== 0"):
            yield replacing(node.span, f"{value.text} {test} {both} {old}", Tier.OMISSION)
            yield replacing(node.span, f"{value.text} {test} {either} {node.text}", Tier.OMISSION)
    for test in scopes.tests_near(node, _ADDED_VALUES):
        for text in (test.text, negation + as_operand(test)):
            yield replacing(node.span, f"{text} {both} {old}", Tier.OMISSION)
            yield replacing(node.span, f"{text} {either} {node.text}", Tier.OMISSION)


def _is_computed_number(node: Node, scopes: Scopes) -> bool:
    """Tell whether an expression gives a number that is then used, as far as one can see."""
    if node.role != Role.OTHER or is_test(node) or node.parent is None:
        return False
    if node.parent.kind in (Kind.ACTION, Kind.PARENTHESES) or node.parent.operator in LOGIC:
        return False
    if node.kind == Kind.CALL:
        is_operand = node.parent.kind in (Kind.BINARY, Kind.ASSIGNMENT)
        return is_operand or called_name(node) in ("min", "max", "len", "size", "sum")
    return node.kind in (Kind.BINARY, Kind.PARENTHESES) or scopes.is_number(node)


def _corrected_numbers(node: Node, source: Source, scopes: Scopes) -> Iterator[Change]:
    parent = node.parent
    assert parent is not None
    is_index = parent.kind == Kind.INDEX
    is_bound = parent.operator in COMPARISONS or called_name(parent) == "range"
    if parent.operator not in ("+", "-"):  # the whole sum gets these
        for operator in "+-":
            yield with_operand(node, operator, "1", Tier.SLIP if is_bound else Tier.MIX_UP)
    if is_index:
        yield replacing(node.span, "0", Tier.MIX_UP)
        return
    yield with_operand(node, "*", "2", Tier.MIX_UP)
    yield with_operand(node, "/", "2", Tier.MIX_UP)
    if source.is_python:
        yield with_operand(node, "//", "2", Tier.MIX_UP)
    yield replacing(node.span, in_place_of(node, f"-{as_operand(node)}", "*"), Tier.MIX_UP)
    yield replacing(node.span, "0", Tier.MIX_UP)
    if node.operator == "-" or parent.kind != Kind.BINARY:
        yield replacing(node.span, _bounded("max", node, "0", source), Tier.MIX_UP)
    for other in scopes.values_near(node, 0, _ADDED_VALUES):
        tier = Tier.MIX_UP if are_siblings(node, other) else Tier.OMISSION
        for function in ("min", "max"):
            yield replacing(node.span, _bounded(function, node, other.text, source), tier)
        for operator in ("+", "-", "*", "//" if source.is_python else "/"):
            yield with_operand(node, operator, other.text, Tier.OMISSION)
    for operator, operand in scopes.scalings:
        yield with_operand(node, operator, operand, Tier.OMISSION)


def _bounded(function: str, node: Node, bound: str, source: Source) -> str:
    """Write the `min` or `max` of a number and a bound. In C and C++, their types may differ."""
    if source.is_python:
        return f"{function}({node.text}, {bound})"
    comparison = "<" if function == "min" else ">"
    return f"({as_operand(node, '<<')} {comparison} {bound} ? {node.text} : {bound})"
