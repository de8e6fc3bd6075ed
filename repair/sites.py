"""The places in C or C++ at which code can be chosen while the program runs."""

import re

from .native_syntax import DECLARED
from .syntax import PLACES, Kind, Node, Role, Source

SWITCHED_STATEMENTS = (Kind.ACTION, Kind.JUMP, Kind.IF, Kind.LOOP)
_NEEDING_A_CONSTANT = (
    "array_declarator",
    "template_argument_list",
    "enumerator",
    "static_assert_declaration",
    "bitfield_clause",
    "preproc_arg",
)
"""What stands inside such a node must be known to the compiler."""


def sites_in(source: Source) -> list[Node]:
    """Return the sites of a file. Each comes before those inside it."""
    constants = _needed_by_the_compiler(source)
    sites: list[Node] = []
    for node in source.root.walk():
        parent = node.parent
        if parent is None or node.is_broken or _is_in_constexpr(node):
            continue
        if node.kind in SWITCHED_STATEMENTS:
            is_site = node.inside(Kind.BLOCK) is not None
        elif parent.kind in (Kind.IF, Kind.LOOP):
            is_header = node.role == Role.CONDITION or node.slot in ("update", "initializer")
            is_site = is_header and node.label not in ("declaration", "condition_clause")
        else:
            is_site = _is_initial_value(node, source, constants)
        if is_site:
            sites.append(node)
    return sites


def _is_in_constexpr(node: Node) -> bool:
    for outer in node.ancestors():
        is_definition = outer.kind in (Kind.FUNCTION, Kind.DECLARATION)
        if is_definition and any(part.text == "constexpr" for part in outer.children):
            return True
    return False


def _needed_by_the_compiler(source: Source) -> set[str]:
    """Return the names whose values decide sizes and types, directly or through other names."""
    needed: set[str] = set()
    made_from: dict[str, set[str]] = {}
    for node in source.root.walk():
        is_case = node.slot == "value" and node.parent and node.parent.label == "case_statement"
        is_constexpr = node.kind == Kind.DECLARATION and node.text.startswith("constexpr")
        if node.label in _NEEDING_A_CONSTANT or is_case or is_constexpr:
            needed.update(re.findall(r"\w+", node.text))
        elif node.label == "init_declarator":
            made_from[node.children[0].text] = node.children[-1].names()
    for name in reversed(made_from):
        if name in needed:
            needed |= made_from[name]
    return needed


def _is_initial_value(node: Node, source: Source, constants: set[str]) -> bool:
    """Tell whether a variable or a field is made from this expression when the program runs."""
    if node.kind == Kind.SEQUENCE or node.label in ("lambda_expression", "string_literal"):
        return False
    outer = node
    while outer.parent and outer.parent.kind == Kind.SEQUENCE:
        outer = outer.parent
    declarator, declaration = outer.parent, node.inside(Kind.DECLARATION)
    if declarator and declarator.label == "field_initializer":
        return outer is not node
    is_argument = outer.slot == "parameters" and node.kind == Kind.NAME
    if declarator is None or declaration is None:
        return False
    if not is_argument and not (outer.slot == "value" and declarator.label == "init_declarator"):
        return False
    words = [part.text for part in declaration.children]
    is_global = declaration.inside(Kind.BLOCK) is None
    if source.language == "c" and (is_global or "static" in words):
        return False
    return "const" not in words or declarator.children[0].text not in constants


def cast_for(node: Node) -> str:
    """Return the cast that gives all variants of an expression the type that its place asks for."""
    parent = node.parent
    assert parent is not None
    if parent.kind in (Kind.IF, Kind.LOOP):
        return "!!" if node.role == Role.CONDITION else "(void)"
    if parent.label == "init_declarator":
        name, declaration = parent.children[0], parent.parent
        if name.label == "reference_declarator":
            return ""
        if name.label == DECLARED and declaration and not re.search(r"\bauto\b", declaration.text):
            return f"(__typeof__({name.text}))"
    if node.kind in PLACES:  # a cast would copy what may be meant to be bound to a reference
        return ""
    return f"(__typeof__({node.text}))"
