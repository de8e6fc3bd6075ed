"""Edits of C or C++ that cannot be chosen at run time: a type, a macro, the size of an array.

One source holds a whole copy of the program for each such edit, and `main` calls the chosen copy.
The copies share the headers, which are most of the work of compiling.
"""

import re
from collections.abc import Sequence

from .edit import Edit, Splice, spliced
from .native_syntax import DECLARED
from .switches import DECLARATIONS, Switched, Variant
from .syntax import Kind, Source, Span

_COPIES = 0
"""The site whose variants are whole copies."""


class Copies:
    """Whole copies of the entry file, each with one edit. They share the `#include` lines."""

    def __init__(self, source: Source) -> None:
        self._source = source
        top = source.root.children
        includes = [node for node in top if re.search(r"^\s*#\s*include", node.text, re.MULTILINE)]
        self._body = Span(includes[-1].span.end if includes else 0, len(source.text))
        self._end_of_main: int | None = None
        for node in top:
            if node.kind == Kind.FUNCTION and re.match(r"[\w\s]*\bmain\s*\(", node.text):
                self._end_of_main = node.span.end - 1
        self._own_names = self._names_to_change() if source.language == "c" else []

    def can_copy(self, edit: Edit) -> bool:
        if self._end_of_main is None or self._end_of_main < self._body.start:
            return False
        is_inside = all(self._body.holds(splice.span) for splice in edit.splices)
        return is_inside and edit.line.path == self._source.path

    def switched(self, edits: Sequence[Edit]) -> Switched:
        """Write the file. Its copy number 0 is unchanged, and runs if no other is chosen."""
        parts = [DECLARATIONS, self._source.text[: self._body.start], "\n", self._copy(0, ())]
        calls: list[str] = []
        variants: dict[Edit, list[Variant]] = {}
        for number, edit in enumerate(edits, 1):
            variant = Variant(_COPIES, number)
            variants[edit] = [variant]
            parts.append(variant.optional(self._copy(number, edit.splices)))
            calls.append(variant.optional(f"if (sw_variant[0] == {number}) {self._call(number)}"))
        parts.append('\n#line 1 "@"\nsigned main(signed count, char **words) { sw_choose(0);')
        parts += [*calls, self._call(0), "}\n"]
        return Switched({self._source.path: "".join(parts)}, variants)

    def _copy(self, number: int, splices: Sequence[Splice]) -> str:
        assert self._end_of_main is not None
        # Only the real `main` may end without a `return`.
        ending = Splice(Span(self._end_of_main, self._end_of_main), "\nreturn 0;")
        body = spliced(self._source.text, [*splices, ending], self._body)
        macros = re.findall(r"^[ \t]*#[ \t]*define[ \t]+(\w+)", body, re.MULTILINE)
        undone = "".join(f"#undef {name}\n" for name in (*macros, *self._own_names))
        if self._source.language == "cpp":
            return f"namespace sw_{number} {{\n{body}\n}}\n{undone}"
        renamed = "".join(f"#define {name} sw_{number}_{name}\n" for name in self._own_names)
        return f"{renamed}{body}\n{undone}"

    def _call(self, number: int) -> str:
        main = f"sw_{number}::main" if self._source.language == "cpp" else f"sw_{number}_main"
        return f"return ((signed (*)(signed, char **)){main})(count, words);"

    def _names_to_change(self) -> list[str]:
        """List what C declares outside its functions. It has no namespaces, so macros rename it."""
        names: dict[str, None] = {}
        for node in self._source.root.walk():
            parent = node.parent
            if parent is None or node.inside(Kind.BLOCK) or parent.label.startswith("preproc"):
                continue
            is_new_tag = node.slot == "name" and parent.child_in("body") is not None
            is_new_type = node.kind == Kind.TYPE and (node.slot == "declarator" or is_new_tag)
            is_field = any(outer.label == "field_declaration" for outer in node.ancestors())
            is_new = node.label == DECLARED or is_new_type
            if is_new and not is_field and self._body.holds(node.span):
                names[node.text] = None
        return list(names)
