"""The changes that only C and C++ need: wider types, first values, and orders of sorting.

A wider type seldom helps alone. The products that are stored in the variable must be computed in
that type too, and `printf` must be told of it. So these go together as one edit.
"""

import re
from collections.abc import Iterator

from .edit import Change, Splice, Tier, as_operand, called_name, replacing
from .native_syntax import DECLARED
from .syntax import Kind, Node, Source, Span

_WIDER = {
    "char|signed char|unsigned char|bool|u?int8_t|(unsigned )?short( int)?|u?int16_t": ["int"],
    "int|signed|u?int32_t|unsigned( int)?": ["long long", "long double"],
    "long( long)?( int)?|int64_t": ["__int128", "long double"],
    "unsigned long( long)?( int)?|uint64_t|size_t": ["long long", "__int128"],
    "float": ["double", "long double"],
    "double": ["long double", "long long", "__int128"],
    "long double": ["__int128"],
}
"""For the types that match a pattern, the types that hold more, or hold it more exactly."""
_FORMATS = {"int": "d", "long long": "lld", "long": "ld", "double": "lf", "long double": "Lf"}
_CONVERSION = re.compile(r"%[-+ #0-9.]*([hlLzj]*[diufgesc])")
_DECLARATIONS = ("declaration", "field_declaration", "parameter_declaration", "for_range_loop")


class NativeEdits:
    def __init__(self, source: Source) -> None:
        self._source = source
        self._aliases: dict[str, str] = {}
        self._sizes: set[str] = set()
        """The names that stand in the size of an array."""
        self._indices: set[str] = set()
        """The variables that serve as an index. Their type is wide enough."""
        for node in source.root.walk():
            if node.label in ("type_definition", "alias_declaration", "preproc_def"):
                self._note_alias(node)
            elif node.slot == "size":
                self._sizes |= node.names()
            elif node.kind == Kind.INDEX and node.children[1].kind == Kind.NAME:
                self._indices.add(node.children[1].text)

    def decides_a_size(self, node: Node) -> bool:
        for outer in (node, *node.ancestors()):
            is_definition = outer.label in ("init_declarator", "preproc_def")
            if outer.slot == "size" or (is_definition and outer.children[0].text in self._sizes):
                return True
        return False

    def changes(self, node: Node) -> Iterator[Change]:
        if node.kind == Kind.TYPE:
            yield from self._wider_types(node)
        elif node.kind == Kind.BINARY and node.operator in ("*", "<<", "+", "/"):
            yield from self._wider_operations(node)
        elif node.kind == Kind.CALL:
            yield from _other_calls(node)
        elif node.kind == Kind.DECLARATION and node.inside(Kind.BLOCK):
            yield from _other_declarations(node)
        elif node.label == "stream" and node.operator == "<<":
            item = node.children[-1]
            if "literal" not in item.label and not item.text.endswith("endl"):
                yield replacing(item.span, _cast("long long", item))

    def whole_file_changes(self) -> Iterator[Change]:
        """Widen a type wherever it stands, for a value that passes through several variables."""
        uses: dict[str, list[Node]] = {}
        for node in self._source.root.walk():
            is_counter = node.parent is not None and node.parent.slot == "initializer"
            is_of_main = node.parent is not None and re.match(r"\w+\s+main\b", node.parent.text)
            is_plain_type = node.kind == Kind.TYPE and node.text not in self._aliases
            if is_plain_type and not is_counter and not is_of_main:
                uses.setdefault(node.text, []).append(node)
        for name, nodes in uses.items():
            wider_types = self._wider_than(name)
            if wider_types:
                splices = [Splice(node.span, wider_types[0]) for node in nodes]
                yield Change(Tier.OMISSION, tuple(splices))

    def _note_alias(self, definition: Node) -> None:
        name = definition.child_in("name") or definition.child_in("declarator")
        meaning = definition.child_in("type") or definition.child_in("value")
        if name and meaning:
            self._aliases[name.text] = self._aliases.get(meaning.text, meaning.text.strip())

    def _wider_than(self, name: str) -> list[str]:
        name = " ".join(self._aliases.get(name, name).split())
        for pattern, types in _WIDER.items():
            if re.fullmatch(pattern, name):
                if "CGAL" in self._source.text:  # its numbers cannot be made from a `long long`
                    return [wider.replace("long long", "long") for wider in types]
                return types
        return []

    def _wider_types(self, node: Node) -> Iterator[Change]:
        if node.slot in ("declarator", "name") or node.parent is None:
            return
        owner = next((outer for outer in node.ancestors() if _has_a_type(outer)), None)
        if owner and (owner.slot == "initializer" or re.match(r"\w+\s+main\b", owner.text)):
            return
        is_plain_int = node.text == "int" and node.parent is owner and node.parent.kind != Kind.CAST
        if owner and is_plain_int and _declared_by(owner) <= self._indices | self._sizes:
            return
        for wider in self._wider_than(node.text):
            tier = (
                Tier.OMISSION if wider == "long double" and "double" not in node.text else Tier.SLIP
            )
            splices = [Splice(node.span, wider)]
            if owner and owner.kind == Kind.CAST:
                splices += _format_for(owner, wider)
            elif owner:
                splices += self._twins(node, owner, wider) + self._transfers(owner, wider)
            yield Change(tier, tuple(splices))
            casts = self._products_stored(owner, wider) if owner else []
            if casts:
                yield Change(tier, (*splices, *casts))

    def _twins(self, node: Node, owner: Node, wider: str) -> list[Splice]:
        """Change the inner type too, in `vector<vector<int>> rows(n, vector<int>(m))`."""
        if owner.kind == Kind.FUNCTION or node.parent is owner:
            return []
        splices: list[Splice] = []
        names = _declared_by(owner)
        for other in self._source.root.walk():
            is_argument = other.parent is not None and other.parent.label == "type_descriptor"
            if other.kind == Kind.TYPE and other.text == node.text and other is not node:
                statement = other.inside(Kind.ACTION, Kind.DECLARATION)
                is_filling = (
                    statement and statement.kind == Kind.ACTION and statement.names() & names
                )
                if is_argument and (statement is owner or is_filling):
                    splices.append(Splice(other.span, wider))
        return splices

    def _uses(self, owner: Node) -> Iterator[Node]:
        """Yield the nodes that lie where a declaration holds."""
        is_local = owner.kind != Kind.FUNCTION and owner.label != "field_declaration"
        scope = owner.inside(Kind.BLOCK, Kind.FUNCTION) if is_local else None
        return (scope or self._source.root).walk()

    def _transfers(self, owner: Node, wider: str) -> list[Splice]:
        """Keep the reading and the printing of the widened variables right."""
        names, splices = _declared_by(owner), list[Splice]()
        for node in self._uses(owner):
            is_printed = node.label == "stream" and node.operator == "<<"
            if not is_printed and called_name(node) not in ("printf", "scanf"):
                continue
            for item in node.children:
                if not _is_computed_from(item, names):
                    continue
                if wider in ("__int128", "long double") and called_name(node) != "scanf":
                    splices.append(Splice(item.span, _cast("long long", item)))
                    splices += _format_for(item, "long long")
                else:
                    splices += _format_for(item, wider)
        return splices

    def _products_stored(self, owner: Node, wider: str) -> list[Splice]:
        names, splices = _declared_by(owner), list[Splice]()
        for node in self._uses(owner):
            is_store = node.kind == Kind.ASSIGNMENT or node.label == "init_declarator"
            if is_store and re.split(r"\W", node.children[0].text)[0] in names:
                value = node.children[-1]
                while value.kind == Kind.BINARY and value.children[0].kind == Kind.BINARY:
                    value = value.children[0]
                is_product = value.kind == Kind.BINARY and value.operator in ("*", "<<")
                if is_product and value.children[0].kind != Kind.CAST:
                    first = value.children[0]
                    splices.append(Splice(first.span, _cast(wider, first)))
        return splices

    def _wider_operations(self, node: Node) -> Iterator[Change]:
        first = node.children[0]
        if first.kind == Kind.CAST or node.inside(Kind.INDEX):
            return
        if first.text.isdigit():
            yield replacing(first.span, f"{first.text}LL")
        else:
            yield replacing(first.span, _cast("long long", first))
        if node.operator in ("*", "<<"):
            yield replacing(first.span, _cast("__int128", first))
        if node.operator in ("*", "/"):
            yield replacing(first.span, _cast("long double", first))


def _has_a_type(node: Node) -> bool:
    return node.label in _DECLARATIONS or node.kind in (Kind.CAST, Kind.FUNCTION)


def _declared_by(owner: Node) -> set[str]:
    names: set[str] = set()
    for declarator in owner.children:
        if declarator.slot == "declarator":
            declared = (node.text for node in declarator.walk() if node.label == DECLARED)
            names.add(next(declared, ""))
    return names


def _is_computed_from(item: Node, names: set[str]) -> bool:
    """Tell whether an expression takes its type from one of these variables or functions."""
    if item.kind == Kind.NAME:
        return item.text in names
    if item.kind == Kind.FIELD:
        return item.operator in names
    if item.kind in (Kind.INDEX, Kind.CALL):
        return _is_computed_from(item.children[0], names)
    return item.kind != Kind.CAST and any(_is_computed_from(part, names) for part in item.children)


def _cast(name: str, node: Node) -> str:
    return f"({name}){as_operand(node)}"


def _format_for(argument: Node, type_name: str) -> list[Splice]:
    """Change the conversion that an argument of `printf` or `scanf` has, to suit a type."""
    call = argument.parent
    if call is None or called_name(call) not in ("printf", "scanf") or type_name not in _FORMATS:
        return []
    template, position = call.children[1], call.children.index(argument) - 2
    conversions = list(_CONVERSION.finditer(call.file_text, *template.span))
    if not 0 <= position < len(conversions):
        return []
    return [Splice(Span(*conversions[position].span(1)), _FORMATS[type_name])]


def _other_calls(node: Node) -> Iterator[Change]:
    name, arguments = called_name(node), node.children[1:]
    if name in ("printf", "scanf"):
        for argument in arguments[1:]:
            splices = _format_for(argument, "long long")
            if splices:
                yield Change(Tier.SLIP, tuple(splices))
    elif name in ("sort", "stable_sort") and ".begin()" in node.text:
        backwards = node.text.replace(".begin()", ".rbegin()").replace(".end()", ".rend()")
        yield replacing(node.span, backwards)
    elif name == "resize" and len(arguments) == 1:
        renamed = Splice(node.children[0].operator_span, "assign")
        yield Change(Tier.SLIP, (renamed, Splice(arguments[0].span, f"{arguments[0].text}, {{}}")))


def _other_declarations(node: Node) -> Iterator[Change]:
    if node.text.startswith("static "):
        yield replacing(Span(node.span.start, node.span.start + len("static ")), "")
    type_node = node.child_in("type")
    if type_node is None or type_node.kind != Kind.TYPE:
        return
    for declarator in node.children:
        if declarator.label == DECLARED:
            yield replacing(declarator.span, f"{declarator.text} = 0")
        elif declarator.label == "array_declarator":
            yield replacing(declarator.span, f"{declarator.text} = {{0}}")
