"""Mechanical changes that put bugs into a C program. No operator knows anything of the task.

These are kept apart from the edits of `repair`. Several only make sense as bugs, such as a narrower
type or an early exit, and a benchmark should not share its faults with what it measures.
"""

import subprocess
from collections.abc import Callable, Iterator
from importlib import import_module
from itertools import product
from pathlib import Path
from typing import Any, NamedTuple

_pycparser: Any = import_module("pycparser")
_ast: Any = import_module("pycparser.c_ast")
_text: Callable[[Any], str] = import_module("pycparser.c_generator").CGenerator().visit

_SWAPS = {
    **{"<": "<=", "<=": "<", ">": ">=", ">=": ">", "==": "<=", "!=": ">", "&&": "||", "||": "&&"},
    **{"+": "-", "-": "+", "*": "+", "<<": ">>", ">>": "<<", "/": "%", "%": "/"},
}
_NARROW_TYPES = ("int", "unsigned", "short", "unsigned char", "float", "double")
_INFINITIES = ("1L << 20", "1L << 28", "1000000000L", "1L << 40", "1000000000000000L")
_OPPOSITES = {"min": "max", "max": "min"}


class Change(NamedTuple):
    operator: str
    line: int
    old: str
    new: str
    source: str = ""
    """The whole program after the change."""


class _Place(NamedTuple):
    node: Any
    put: Callable[[Any], None]
    is_statement: bool
    in_loop: bool
    names: tuple[str, ...]
    """The function's own variables."""


def changes_of(path: Path) -> tuple[list[Change], Callable[[int], Change]]:
    """Return all changes, and a function that gives the one of an index with its `source`."""
    code = subprocess.check_output(["gcc", "-E", path], text=True)
    tree = _pycparser.CParser().parse(code)
    found: list[tuple[Change, _Place]] = []
    for function in tree.ext:
        if not isinstance(function, _ast.FuncDef):
            continue
        for place in _places(function.body, False, _plain_variables(function)):
            line = place.node.coord.line if place.node.coord else 0
            options = _statement_changes(place) if place.is_statement else _value_changes(place)
            old = _text(place.node).strip().partition("\n")[0]
            found += [(Change(operator, line, old, new), place) for operator, new in options]

    def applied(index: int) -> Change:
        change, place = found[index]
        place.put(_ast.ID(change.new if place.is_statement else f"({change.new})"))
        try:
            return change._replace(source=_text(tree))
        finally:
            place.put(place.node)

    return [change for change, _ in found], applied


def _plain_variables(function: Any) -> tuple[str, ...]:
    """Return the names of a function's variables that are neither arrays nor pointers."""
    names: set[str] = set()
    for place in _places(function, False, ()):
        if isinstance(place.node, _ast.Decl) and isinstance(place.node.type, _ast.TypeDecl):
            names.add(place.node.name)
    return tuple(sorted(names))


def _places(parent: Any, in_loop: bool, names: tuple[str, ...]) -> Iterator[_Place]:
    is_call = isinstance(parent, _ast.FuncCall)
    in_loop = in_loop or isinstance(parent, _ast.For | _ast.While)
    for label, node in parent.children():
        field, _, index = label.rstrip("]").partition("[")

        def put(new: Any, field: str = field, index: str = index) -> None:
            if index:
                getattr(parent, field)[int(index)] = new
            else:
                setattr(parent, field, new)

        is_statement = field in ("block_items", "stmt", "iftrue", "iffalse")
        if not (field == "name" or (is_call and _text(parent.name) == "scanf")):
            yield _Place(node, put, is_statement, in_loop, names)
            yield from _places(node, in_loop, names)


def _statement_changes(place: _Place) -> Iterator[tuple[str, str]]:
    node = place.node
    if isinstance(node, _ast.Decl | _ast.Compound):
        return
    whole = _text(node)
    yield "delete", "{}"
    if isinstance(node, _ast.Break | _ast.Continue):
        yield "other exit", "break" if isinstance(node, _ast.Continue) else "continue"
    if isinstance(node, _ast.Assignment):
        yield from _assignment_changes(node)
    if place.in_loop and isinstance(node, _ast.Assignment | _ast.FuncCall | _ast.If):
        parts = (inner.node for inner in _places(node, True, ()))
        elements = dict.fromkeys(_text(part) for part in parts if isinstance(part, _ast.ArrayRef))
        for element, value, leave in product(elements, (0, 1), ("break", "continue")):
            yield "early exit", f"{{ if ({element} == {value}) {leave}; {whole}; }}"


def _assignment_changes(node: Any) -> Iterator[tuple[str, str]]:
    whole, left = _text(node), _text(node.lvalue)
    if node.op != "=":
        yield "overwrite", f"{left} = {_text(node.rvalue)}"
    if not isinstance(node.rvalue, _ast.Constant):
        for kind in _NARROW_TYPES:
            yield "narrow", f"{{ {whole}; {left} = ({kind}){left}; }}"
        for most in _INFINITIES:
            yield "clamp", f"{{ {whole}; {left} = min({left}, {most}); }}"


def _value_changes(place: _Place) -> Iterator[tuple[str, str]]:
    node = place.node
    if isinstance(node, _ast.BinaryOp):
        left, right = f"({_text(node.left)})", f"({_text(node.right)})"
        if node.op in _SWAPS:
            yield "other operator", f"{left} {_SWAPS[node.op]} {right}"
        if node.op in ("&&", "||", "+", "-", "*", "<<", ">>", "/"):
            yield from (("drop operand", left), ("drop operand", right))
        if node.op in ("<", "<=", ">", ">=", "=="):
            for step in "+-":
                yield "off by one", f"{left} {node.op} {right} {step} 1"
    elif isinstance(node, _ast.Constant) and "int" in node.type:
        yield from (("off by one", f"{node.value} {step} 1") for step in "+-")
    elif isinstance(node, _ast.ID) and node.name in place.names:
        yield from (("other variable", name) for name in place.names if name != node.name)
    elif isinstance(node, _ast.FuncCall) and _text(node.name) in _OPPOSITES:
        yield "other operator", f"{_OPPOSITES[_text(node.name)]}({_text(node.args)})"
        for argument in node.args.exprs:
            yield "drop operand", _text(argument)
