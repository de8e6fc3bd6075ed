"""Parsing Python into the common syntax tree."""

import ast
import re
import warnings

from .syntax import ONE_CHARACTER_PER_BYTE, Kind, Node, Role, Source, Span, Variable

_KINDS: dict[type[ast.AST], Kind] = {
    ast.Name: Kind.NAME,
    ast.BinOp: Kind.BINARY,
    ast.BoolOp: Kind.BINARY,
    ast.Compare: Kind.BINARY,
    ast.UnaryOp: Kind.UNARY,
    ast.Call: Kind.CALL,
    ast.Subscript: Kind.INDEX,
    ast.Attribute: Kind.FIELD,
    ast.IfExp: Kind.CHOICE,
    ast.Tuple: Kind.SEQUENCE,
    ast.List: Kind.SEQUENCE,
    ast.Expr: Kind.ACTION,
    ast.Break: Kind.JUMP,
    ast.Continue: Kind.JUMP,
    ast.Return: Kind.JUMP,
    ast.If: Kind.IF,
    ast.For: Kind.LOOP,
    ast.While: Kind.LOOP,
    ast.FunctionDef: Kind.FUNCTION,
}
_ROLES = {"test": Role.CONDITION, "ifs": Role.CONDITION, "func": Role.CALLED, "iter": Role.ITERATED}
_NOT_RUN = ("annotation", "returns", "decorator_list")
_OWN_SCOPES = ("FunctionDef", "Lambda", "ListComp", "SetComp", "DictComp", "GeneratorExp")
_OPERATOR = re.compile(r"(?:[\s()\\]|#.*)*(not\s+in|is\s+not|\w+|[-+*/%@&|^<>=!]+)")
"""The operator between two operands, after any parentheses and comments."""


def parse_python(path: str, content: bytes) -> Source:
    text = content.decode(ONE_CHARACTER_PER_BYTE)
    # The parser counts columns in UTF-8. In plain ASCII they are the file's own bytes.
    with warnings.catch_warnings(action="ignore"):
        tree = ast.parse(re.sub(r"[^\x00-\x7f]", "_", text))
    root = Node(Kind.OTHER, Span(0, len(text)), text)
    _Copier(text).add_children(root, tree)
    return Source(path, "python", root, _variables_in(root))


class _Copier:
    def __init__(self, text: str) -> None:
        self._text = text
        self._line_starts = [0, *(found.end() for found in re.finditer(r"\r\n|\r|\n", text))]

    def add_children(self, parent: Node, tree: ast.AST) -> None:
        for slot, value in ast.iter_fields(tree):
            values: list[object] = value if isinstance(value, list) else [value]  # pyright: ignore[reportUnknownVariableType]
            parts = [part for part in values if isinstance(part, ast.AST)]
            if not parts or slot in _NOT_RUN:
                continue
            holder = parent
            if isinstance(parts[0], ast.stmt) and isinstance(parts[-1], ast.stmt):
                span = Span(self._span(parts[0]).start, self._span(parts[-1]).end)
                holder = Node(Kind.BLOCK, span, self._text, slot=slot, role=Role.BODY)
                parent.add(holder)
            for part in parts:
                if isinstance(part, ast.stmt | ast.expr | ast.arg | ast.keyword):
                    holder.add(self._copy(part, slot))
                else:  # such as the clause of a comprehension, which has no position
                    self.add_children(holder, part)

    def _copy(self, tree: ast.stmt | ast.expr | ast.arg | ast.keyword, slot: str) -> Node:
        node = Node(_kind_of(tree), self._span(tree), self._text, type(tree).__name__, slot)
        node.role = _ROLES.get(slot, Role.OTHER)
        if isinstance(getattr(tree, "ctx", None), ast.Store):
            node.role = Role.TARGET
        if isinstance(tree, ast.JoinedStr):  # before 3.12, its parts have no reliable positions
            return node
        self.add_children(node, tree)
        if isinstance(tree, ast.Attribute):
            node.operator_span = Span(node.span.end - len(tree.attr), node.span.end)
        elif isinstance(tree, ast.UnaryOp):
            length = len("not") if isinstance(tree.op, ast.Not) else 1
            node.operator_span = Span(node.span.start, node.span.start + length)
        elif node.kind == Kind.BINARY:
            self._nest_operands(node)
        elif isinstance(tree, ast.Assign | ast.AugAssign | ast.AnnAssign):
            return self._as_statement(node)
        return node

    def _nest_operands(self, node: Node) -> None:
        """Find the operator. `a and b and c` becomes `(a and b) and c`, as it is in C."""
        if len(node.children) > 2:
            *first, last = node.children
            span = Span(node.span.start, self._operator_after(first[-1]).start)
            length = len(self._text[span.start : span.end].rstrip())
            left = Node(Kind.BINARY, Span(span.start, span.start + length), self._text, node.label)
            for operand in first:
                left.add(operand)
            self._nest_operands(left)
            node.children = []
            node.add(left)
            node.add(last)
        node.operator_span = self._operator_after(node.children[0])

    def _as_statement(self, assignment: Node) -> Node:
        """Put an assignment inside a statement, as it is in C."""
        if len(assignment.children) == 2:
            assignment.kind = Kind.ASSIGNMENT
            if assignment.label != "AnnAssign":
                assignment.operator_span = self._operator_after(assignment.children[0])
        statement = Node(Kind.ACTION, assignment.span, self._text)
        statement.add(assignment)
        return statement

    def _operator_after(self, operand: Node) -> Span:
        found = _OPERATOR.match(self._text, operand.span.end)
        return Span(*found.span(1)) if found else Span(operand.span.end, operand.span.end)

    def _span(self, tree: ast.stmt | ast.expr | ast.arg | ast.keyword) -> Span:
        start = self._line_starts[tree.lineno - 1] + tree.col_offset
        end = self._line_starts[(tree.end_lineno or tree.lineno) - 1] + (tree.end_col_offset or 0)
        return Span(start, end)


def _kind_of(tree: ast.AST) -> Kind:
    if not isinstance(tree, ast.Constant):
        return _KINDS.get(type(tree), Kind.OTHER)
    if isinstance(tree.value, bool):
        return Kind.WORD
    return Kind.NUMBER if isinstance(tree.value, int | float) else Kind.OTHER


def _variables_in(root: Node) -> list[Variable]:
    variables: dict[tuple[str, Node], Variable] = {}
    for node in root.walk():
        if node.label != "arg" and not (node.kind == Kind.NAME and node.role == Role.TARGET):
            continue
        name = node.text.partition(":")[0].strip()
        owner = next((outer for outer in node.ancestors() if outer.label in _OWN_SCOPES), root)
        scope = owner.span
        if owner.kind == Kind.FUNCTION:
            scope = Span(node.span.start, owner.span.end)
        variables.setdefault((name, owner), Variable(name, scope, is_global=owner is root))
    return [variable for variable in variables.values() if variable.name != "_"]
