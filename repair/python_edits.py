"""The changes that only Python needs: exact numbers, orders, copies and the recursion limit."""

import re
from collections.abc import Iterator

from .edit import Change, Splice, Tier, as_operand, called_name, replacing
from .syntax import Kind, Node, Role, Source, Span

_RECURSION_LIMIT = 10**5
"""Far above Python's own 1,000, and still within the usual limit on memory."""


def python_changes(node: Node, source: Source) -> Iterator[Change]:
    if node.kind == Kind.FUNCTION and _calls_itself(node):
        if "setrecursionlimit" not in source.text:
            yield _with_recursion_limit(source)
    elif node.kind == Kind.CALL:
        yield from _other_calls(node, source)
    yield from _exact_numbers(node, source)
    yield from _copied_lists(node)
    if node.role == Role.ITERATED:
        yield replacing(node.span, f"reversed({node.text})")
        yield replacing(node.span, f"{as_operand(node)}[1:]", Tier.MIX_UP)


def _exact_numbers(node: Node, source: Source) -> Iterator[Change]:
    if node.operator in ("/", "//", "/=", "//="):
        is_update = node.kind == Kind.ASSIGNMENT
        operand = node.children[1 if is_update else 0]
        exact = Splice(operand.span, f"Fraction({operand.text})")
        yield _with_fractions(source, exact, Splice(node.operator_span, "/=" if is_update else "/"))
    elif node.kind == Kind.NUMBER and "." in node.text:
        yield _with_fractions(source, Splice(node.span, f'Fraction("{node.text}")'))


def _copied_lists(node: Node) -> Iterator[Change]:
    """Give a list of its own to what shares one by mistake."""
    if node.operator == "*" and node.children[0].label == "List":
        items, count = node.children
        if len(items.children) == 1 and items.children[0].kind != Kind.NUMBER:
            yield replacing(node.span, f"[{items.children[0].text} for _ in range({count.text})]")
    is_handed_on = node.parent is not None and node.parent.kind in (Kind.ASSIGNMENT, Kind.CALL)
    if is_handed_on and node.kind in (Kind.NAME, Kind.INDEX) and node.slot in ("value", "args"):
        yield replacing(node.span, f"{node.text}[:]", Tier.MIX_UP)


def _other_calls(node: Node, source: Source) -> Iterator[Change]:
    name, arguments = called_name(node), node.children[1:]
    closing = Span(node.span.end - 1, node.span.end - 1)
    if name in ("sort", "sorted") and "reverse" not in node.text:
        yield replacing(closing, ", reverse=True" if arguments else "reverse=True")
    elif name == "range" and len(arguments) == 1:
        yield replacing(arguments[0].span, f"1, {arguments[0].text}")
    elif name == "pop" and not arguments:
        yield replacing(closing, "0")
    elif name == "float":
        yield _with_fractions(source, Splice(node.children[0].span, "Fraction"))
    elif name == "print" and len(arguments) == 1:
        yield replacing(arguments[0].span, f"int({arguments[0].text})")


def _calls_itself(function: Node) -> bool:
    name = re.match(r"def\s+(\w+)", function.text)
    return name is not None and any(called_name(node) == name[1] for node in function.walk())


def _with_recursion_limit(source: Source) -> Change:

    lines = [f"sys.setrecursionlimit({_RECURSION_LIMIT})"]
    if not re.search(r"^import (\w+, *)*sys\b", source.text, re.MULTILINE):
        lines.insert(0, "import sys")
    return Change(Tier.SLIP, (_after_imports(source, lines),))


def _with_fractions(source: Source, *splices: Splice) -> Change:
    if not re.search(r"^from fractions import .*\bFraction\b(?! as)", source.text, re.MULTILINE):
        splices += (_after_imports(source, ["from fractions import Fraction"]),)
    return Change(Tier.SLIP, splices)


def _after_imports(source: Source, lines: list[str]) -> Splice:
    """Add lines after the file's docstring and its first imports."""
    statements = source.root.children[0].children
    position = source.text.rfind("\n", 0, statements[0].span.start) + 1
    for statement in statements:
        is_docstring = statement.label == "Expr" and statement.children[0].label == "Constant"
        if statement.label not in ("Import", "ImportFrom") and not is_docstring:
            break
        position = source.text.find("\n", statement.span.end) + 1
    if source.text.startswith("@") or "\n@" in source.text[:position]:
        position = 0  # a decorator stands before its function's own span
    return Splice(Span(position, position), "".join(line + source.newline for line in lines))
