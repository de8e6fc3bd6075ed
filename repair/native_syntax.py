"""Parsing C and C++ into the common syntax tree, with tree-sitter.

The parser sees the source as it was written, without the preprocessor. What it cannot understand
is marked as broken, and the code around that can still be edited.
"""

import tree_sitter
import tree_sitter_c
import tree_sitter_cpp

from .syntax import ONE_CHARACTER_PER_BYTE, Kind, Node, Role, Source, Span, Variable

_GRAMMARS = {"c": tree_sitter_c.language, "cpp": tree_sitter_cpp.language}
_KINDS = {
    "identifier": Kind.NAME,
    "qualified_identifier": Kind.NAME,
    "number_literal": Kind.NUMBER,
    "binary_expression": Kind.BINARY,
    "unary_expression": Kind.UNARY,
    "update_expression": Kind.UNARY,
    "call_expression": Kind.CALL,
    "subscript_expression": Kind.INDEX,
    "field_expression": Kind.FIELD,
    "cast_expression": Kind.CAST,
    "parenthesized_expression": Kind.PARENTHESES,
    "conditional_expression": Kind.CHOICE,
    "initializer_list": Kind.SEQUENCE,
    "argument_list": Kind.SEQUENCE,
    "assignment_expression": Kind.ASSIGNMENT,
    "true": Kind.WORD,
    "false": Kind.WORD,
    "primitive_type": Kind.TYPE,
    "sized_type_specifier": Kind.TYPE,
    "type_identifier": Kind.TYPE,
    "expression_statement": Kind.ACTION,
    "break_statement": Kind.JUMP,
    "continue_statement": Kind.JUMP,
    "return_statement": Kind.JUMP,
    "declaration": Kind.DECLARATION,
    "if_statement": Kind.IF,
    "for_statement": Kind.LOOP,
    "for_range_loop": Kind.LOOP,
    "while_statement": Kind.LOOP,
    "do_statement": Kind.LOOP,
    "compound_statement": Kind.BLOCK,
    "function_definition": Kind.FUNCTION,
}
_ROLES = {
    "condition": Role.CONDITION,
    "function": Role.CALLED,
    "body": Role.BODY,
    "consequence": Role.BODY,
}
_STREAMS = ("cin", "cout", "cerr", "clog")
_SCOPES = (Kind.BLOCK, Kind.LOOP, Kind.IF, Kind.FUNCTION)
DECLARED = "declared_name"
"""The label of a name at the place where it is declared."""


def parse_native(path: str, content: bytes, language: str) -> Source:
    text = content.decode(ONE_CHARACTER_PER_BYTE)
    parser = tree_sitter.Parser(tree_sitter.Language(_GRAMMARS[language]()))
    root = _copy(parser.parse(content).root_node, text, "", 0)
    root.span = Span(0, len(text))
    for node in list(root.walk()):
        if node.label == "preproc_arg":
            _parse_macro(parser, node)
    return Source(path, language, root, _variables_in(root))


def _copy(tree: tree_sitter.Node, text: str, slot: str, offset: int) -> Node:
    span = Span(tree.start_byte + offset, tree.end_byte + offset)
    node = Node(_KINDS.get(tree.type, Kind.OTHER), span, text, tree.type, slot)
    node.role = _ROLES.get(slot, Role.OTHER)
    node.is_broken = tree.has_error
    if tree.type in ("identifier", "field_identifier") and slot in ("declarator", "name"):
        node.kind, node.label = Kind.OTHER, DECLARED
    if node.kind == Kind.TYPE or (node.kind == Kind.NAME and "<" not in node.text):
        return node
    for index, part in enumerate(tree.children):
        part_slot = tree.field_name_for_child(index) or ""
        if part_slot in ("operator", "field"):
            node.operator_span = Span(part.start_byte + offset, part.end_byte + offset)
        elif part.is_named and part.type != "comment":
            _add_part(node, _copy(part, text, part_slot, offset))
    _settle(node)
    return node


def _add_part(node: Node, part: Node) -> None:
    """Add a child, without the brackets that only the grammar of C needs."""
    is_bracket = part.slot in ("arguments", "indices") and node.kind in (Kind.CALL, Kind.INDEX)
    is_header = part.slot == "condition" and node.kind in (Kind.IF, Kind.LOOP)
    if is_header and node.label != "for_statement" and len(part.children) == 1:
        part = part.children[0]
        part.slot, part.role = "condition", Role.CONDITION
    if not is_bracket:
        node.add(part)
        return
    for child in part.children:
        node.add(child)


def _settle(node: Node) -> None:
    """Correct the kinds and roles that depend on a node's children."""
    wanted = {Kind.BINARY: 2, Kind.INDEX: 2, Kind.ASSIGNMENT: 2, Kind.CAST: 2, Kind.CHOICE: 3}
    count = len(node.children)
    is_empty = not count and node.kind in (Kind.UNARY, Kind.FIELD, Kind.PARENTHESES, Kind.CALL)
    is_template = node.kind == Kind.NAME and count > 0
    if count != wanted.get(node.kind, count) or is_empty or is_template:
        node.kind = Kind.OTHER
    elif node.kind == Kind.BINARY and node.operator in ("<<", ">>"):
        _flatten_stream(node)
    elif (
        node.kind == Kind.ASSIGNMENT
        or node.label == "update_expression"
        or (node.label == "pointer_expression" and node.operator == "&" and count)
    ):
        node.children[0].role = Role.TARGET
    elif node.label == "for_range_loop" and (container := node.child_in("right")):
        container.role = Role.ITERATED
    elif node.label in ("reference_declarator", "structured_binding_declarator"):
        for child in node.children:
            if child.kind == Kind.NAME:
                child.kind, child.label = Kind.OTHER, DECLARED


def _flatten_stream(node: Node) -> None:
    """Turn `cin >> a >> b` into the sequence of its items, since these are no shifts."""
    left, right = node.children
    if left.label != "stream" and left.text.removeprefix("std::") not in _STREAMS:
        return
    node.kind, node.label, node.children = Kind.SEQUENCE, "stream", []
    for item in (*left.children, right):
        if node.operator == ">>":
            item.role = Role.TARGET
        node.add(item)


def _parse_macro(parser: tree_sitter.Parser, body: Node) -> None:
    """Give the body of a `#define` a child, if it is an expression or a type."""
    code = body.text.partition("//")[0].encode(ONE_CHARACTER_PER_BYTE)
    for before, after, slot in ((b"int _ = ", b"\n;", "value"), (b"", b"\n_;", "type")):
        tree = parser.parse(before + code + after).root_node
        if tree.has_error:
            continue
        copied = _copy(tree, body.file_text, "", body.span.start - len(before))
        part = next((node for node in copied.walk() if node.slot == slot), None)
        if part and body.span.holds(part.span):
            body.add(part)
            return


def _variables_in(root: Node) -> list[Variable]:
    variables: list[Variable] = []
    for node in root.walk():
        parent = node.parent
        if parent is None:
            continue
        is_local = node.inside(Kind.BLOCK) is not None
        if node.label == "parameter_declaration" and is_local:
            _read_as_argument(node)
        is_function = parent.label == "function_declarator" and not is_local
        if node.label != DECLARED or is_function or parent.label == "preproc_function_def":
            continue
        scope = Span(node.span.end, root.span.end)
        for outer in node.ancestors():
            if outer.label == "field_declaration_list":
                scope = outer.span
                break
            is_prototype = outer.kind == Kind.DECLARATION and not is_local and _is_parameter(node)
            if outer.kind in _SCOPES or outer.label == "lambda_expression" or is_prototype:
                scope = Span(node.span.end, outer.span.end)
                break
        variables.append(Variable(node.text, scope, is_global=scope.end == root.span.end))
    return variables


def _is_parameter(name: Node) -> bool:
    return any(outer.label == "parameter_list" for outer in name.ancestors())


def _read_as_argument(parameter: Node) -> None:
    """The parser takes `vector<int> seen(n);` for a function with a parameter of the type `n`."""
    if len(parameter.children) == 1 and parameter.children[0].label == "type_identifier":
        parameter.kind, parameter.children = Kind.NAME, []
        if parameter.parent:
            parameter.parent.kind = Kind.SEQUENCE
