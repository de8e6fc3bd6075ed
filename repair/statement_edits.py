"""Small changes to statements, in any language: one is dropped, moved, guarded or added."""

import re
from collections.abc import Iterator

from .edit import Change, Splice, Tier, called_name, in_place_of, replacing, spliced, swapping
from .scope import Scopes
from .syntax import STATEMENTS, Kind, Node, Role, Source, Span

_OPPOSITES = {"+=": "-=", "-=": "+="}
_NEAR_VALUES = 5
"""How many of the nearest values an added statement or guard may use."""
_FARTHEST_MOVE = 3
"""A statement is moved past at most this many others."""


def statement_changes(node: Node, source: Source, scopes: Scopes) -> Iterator[Change]:
    if node.kind not in STATEMENTS or node.parent is None:
        return
    if node.kind != Kind.DECLARATION:
        yield _dropped(node, source)
    if node.kind == Kind.JUMP and node.inside(Kind.LOOP):
        for jump in ("break", "continue"):
            yield replacing(node.span, jump + _ending(source))
    if node.kind == Kind.IF:
        yield from _other_branching(node, source)
    if node.kind == Kind.ACTION and node.children:
        yield from _other_assignments(node.children[0], source)
        yield from _applied_to_the_sum(node.children[0], source)
    if node.parent.kind == Kind.BLOCK and node.indentation is not None:
        yield from _moved(node, source)
        if node.kind != Kind.DECLARATION:
            yield from _added_statements(node, source, scopes)
    if node.kind == Kind.ACTION and node.inside(Kind.LOOP, Kind.FUNCTION):
        yield from _guarded(node, source, scopes)


def _ending(source: Source) -> str:
    return "" if source.is_python else ";"


def _dropped(node: Node, source: Source) -> Change:
    """Drop a statement. The patch later removes the line that this leaves empty."""
    block = node.parent
    if block and block.kind == Kind.BLOCK and len(block.children) > 1:
        return replacing(node.span, "")
    return replacing(node.span, "pass" if source.is_python else "{}")


def _other_branching(node: Node, source: Source) -> Iterator[Change]:
    body = next((child for child in node.children if child.role == Role.BODY), None)
    if body is None:
        return
    keyword = Span(node.span.start, node.span.start + len("if"))
    if node.text.startswith("elif"):
        yield replacing(Span(node.span.start, node.span.start + len("elif")), "if")
    elif body is node.children[-1]:
        yield replacing(keyword, "while")
        yield replacing(node.span, _indented_like(node, body))
    elif not source.is_python:
        otherwise = node.children[-1]
        if otherwise.children:
            yield replacing(otherwise.span, otherwise.children[0].text)


def _indented_like(place: Node, node: Node) -> str:
    """Return a node's text, with its further lines indented for another place."""
    if place.indentation is None or node.indentation is None:
        return node.text
    return node.text.replace(f"\n{node.indentation}", f"\n{place.indentation}")


def _other_assignments(node: Node, source: Source) -> Iterator[Change]:
    """Keep the smallest or the largest value, where the program keeps the last."""
    if node.kind != Kind.ASSIGNMENT or node.operator != "=" or not node.inside(Kind.LOOP):
        return
    if source.language == "c":  # it has no `min` and `max`
        return
    target, value = node.children
    prefix = "" if source.is_python or "using namespace std" in source.text else "std::"
    for function in ("min", "max"):
        yield replacing(value.span, f"{prefix}{function}({target.text}, {value.text})", Tier.MIX_UP)


def _applied_to_the_sum(node: Node, source: Source) -> Iterator[Change]:
    """Round or divide a sum once where it is used, and not each of its terms."""
    if node.kind != Kind.ASSIGNMENT or node.operator != "+=":
        return
    (total, term), loop = node.children, node.inside(Kind.LOOP)
    if loop is None:
        return
    if term.kind == Kind.CAST or (term.kind == Kind.CALL and len(term.children) == 2):
        inner = term.children[1]
    elif term.kind == Kind.BINARY and term.operator in ("/", "//", ">>"):
        inner = term.children[0]
    else:
        return
    splices = [Splice(term.span, inner.text)]
    before = source.text[term.span.start : inner.span.start]
    whole = before + total.text + source.text[inner.span.end : term.span.end]
    for use in (node.inside(Kind.FUNCTION) or source.root).walk():
        is_later = use.span.start >= loop.span.end and use.role != Role.TARGET
        if is_later and use.kind == total.kind and use.text == total.text:
            text = in_place_of(use, whole, term.operator) if term.operator else whole
            splices.append(Splice(use.span, text))
    yield Change(Tier.SLIP, tuple(splices))


def _moved(node: Node, source: Source) -> Iterator[Change]:
    """Move a statement past its neighbours, or out of the loop or the `if` that it ends."""
    block = node.parent
    assert block is not None
    position = block.children.index(node)
    for distance, other in enumerate(block.children[position + 1 :][:_FARTHEST_MOVE]):
        if other.kind not in STATEMENTS or not _words_in(node) & _words_in(other):
            continue
        if distance == 0:
            yield swapping(node, other, Tier.MIX_UP)
        elif Kind.DECLARATION not in (node.kind, other.kind):
            yield _moved_beside(node, other, source, is_before=False)
            yield _moved_beside(other, node, source, is_before=True)
    owner = block.parent
    if node.kind == Kind.DECLARATION or owner is None or owner.indentation is None:
        return
    if owner.kind in (Kind.LOOP, Kind.IF) and len(block.children) > 1:
        inner = spliced(source.text, [Splice(node.span, "")], owner.span).rstrip()
        moved, gap = _indented_like(owner, node), source.newline + owner.indentation
        if node is block.children[-1]:
            yield replacing(owner.span, inner + gap + moved, Tier.MIX_UP)
        if node is block.children[0]:
            yield replacing(owner.span, moved + gap + inner, Tier.MIX_UP)
    yield from _moved_into_next_loop(node, source)


def _moved_into_next_loop(node: Node, source: Source) -> Iterator[Change]:
    """Repeat in each round of a loop what is done only once before it, such as a reset."""
    assert node.parent is not None
    later = node.parent.children[node.parent.children.index(node) + 1 :]
    loop = next((other for other in later if other.kind == Kind.LOOP), None)
    if node.kind != Kind.ACTION or loop is None or not node.names() & loop.names():
        return
    for body in loop.children:
        if body.kind == Kind.BLOCK and body.children and body.children[0].indentation is not None:
            yield _moved_beside(node, body.children[0], source, is_before=True)


def _moved_beside(node: Node, anchor: Node, source: Source, *, is_before: bool) -> Change:
    added = _beside(anchor, _indented_like(anchor, node), source, is_before=is_before)
    return Change(Tier.MIX_UP, (Splice(node.span, ""), added))


def _beside(anchor: Node, statement: str, source: Source, *, is_before: bool) -> Splice:
    gap = source.newline + (anchor.indentation or "")
    parts = (statement, anchor.text) if is_before else (anchor.text, statement)
    return Splice(anchor.span, gap.join(parts))


def _words_in(node: Node) -> set[str]:
    """Return the names that a statement uses or declares."""
    return {
        part.text for part in node.walk() if part.kind == Kind.NAME or part.slot == "declarator"
    }


def _added_statements(node: Node, source: Source, scopes: Scopes) -> Iterator[Change]:
    for reset in _resets(node, source, scopes):
        yield Change(Tier.SLIP, (_beside(node, reset, source, is_before=True),))
    if node.kind == Kind.JUMP:
        return
    added: list[str] = []
    block = node.parent
    if block and node is block.children[-1] and block.parent and block.parent.kind == Kind.IF:
        added += ["break", "continue"] if node.inside(Kind.LOOP) else []
        added += ["return"] if node.inside(Kind.FUNCTION) else []
    if node.kind == Kind.ACTION and node.children:
        added += _mirrored(node.children[0], source)
    for statement in added:
        splice = _beside(node, statement + _ending(source), source, is_before=False)
        yield Change(Tier.MIX_UP, (splice,))
    if node.inside(Kind.LOOP, Kind.FUNCTION):
        for statement in _updates(node, scopes):
            splice = _beside(node, statement + _ending(source), source, is_before=False)
            yield Change(Tier.OMISSION, (splice,))


def _resets(node: Node, source: Source, scopes: Scopes) -> Iterator[str]:
    """Yield statements that empty a global variable, which may hold what an earlier case left."""
    if node.inside(Kind.FUNCTION, Kind.LOOP) is None:
        return
    owner = node.inside(Kind.FUNCTION) or source.root
    is_first = node.parent is not None and node is _first_plain_statement(node.parent)
    is_outermost = node.parent is not None and node.parent.parent is owner
    for use in scopes.global_uses.values():
        if use.text not in node.names() and not (is_first and is_outermost):
            continue
        depth = scopes.depth_of(use)
        if depth == 0:
            yield f"{use.text} = 0{_ending(source)}"
            continue
        if source.language != "c":
            yield f"{use.text}.clear(){_ending(source)}"
        if source.language == "cpp":
            yield f"for (auto &item : {use.text}) item = {{}};"
        if not source.is_python and re.search(r"string\.h|cstring|stdc\+\+", source.text):
            yield f"memset({use.text}, 0, sizeof({use.text}));"


def _first_plain_statement(block: Node) -> Node | None:
    return next((child for child in block.children if child.kind != Kind.DECLARATION), None)


def _mirrored(node: Node, source: Source) -> list[str]:
    """Return the counterpart of an update: the same with two indices swapped, or on a partner."""
    if node.kind != Kind.ASSIGNMENT or node.operator not in _OPPOSITES:
        return []
    opposite = Splice(node.operator_span, _OPPOSITES[node.operator])
    target = node.children[0]
    while target.kind == Kind.FIELD:
        target = target.children[0]
    if target.kind != Kind.INDEX:
        return []
    container, index = target.children
    options = [[Splice(index.span, f"{index.text} ^ 1")]]
    if container.kind == Kind.INDEX:
        options.append(list(swapping(container.children[1], index).splices))
    return [spliced(source.text, [*splices, opposite], node.span) for splices in options]


def _updates(node: Node, scopes: Scopes) -> Iterator[str]:
    values = [
        value for value in scopes.values_near(node, 0, _NEAR_VALUES) if not called_name(value)
    ]
    for target in values:
        for operator in ("=", "+=", "-="):
            for value in ("0" if operator == "=" else "1", *(other.text for other in values)):
                if value != target.text:
                    yield f"{target.text} {operator} {value}"


def _guarded(node: Node, source: Source, scopes: Scopes) -> Iterator[Change]:
    tests = [test.text for test in scopes.tests_near(node, _NEAR_VALUES)]
    for value in scopes.values_near(node, 0, _NEAR_VALUES):
        tests += [f"{value.text} {test}" for test in ("> 0", ">= 0", "< 0", "== 0")]
    for test in tests:
        if not source.is_python:
            yield replacing(node.span, f"if ({test}) {node.text}", Tier.OMISSION)
        elif node.indentation is not None:
            step = "\t" if "\t" in node.indentation else "    "
            text = f"if {test}:{source.newline}{node.indentation}{step}{node.text}"
            yield replacing(node.span, text, Tier.OMISSION)
