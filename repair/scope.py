"""Which other variable or expression could stand in a given place.

No types are known, so values are told apart by their use. A value's depth is the number of times
that the program indexes it: 0 for a number, 1 for a list of numbers, and so on. Only values of the
same depth replace one another. A wrong guess costs one failed trial, and nothing more.
"""

from collections import defaultdict
from itertools import islice

from .edit import COMPARISONS, called_name
from .syntax import PLACES, Kind, Node, Role, Source, Variable

_COUNTING = ("len", "size")
_SIBLING_FACTOR = 20
"""`need[j]` counts as this much nearer to `supply[j]` than it is, as they share their index."""
_SCALING = ("*", "/", "//", "<<", ">>")


def are_siblings(one: Node, other: Node) -> bool:
    """Tell whether two values stand at the same index, or are fields of the same object."""
    if one.kind != other.kind or one.kind not in (Kind.INDEX, Kind.FIELD):
        return False
    return one.children[-1].text == other.children[-1].text


class Scopes:
    def __init__(self, source: Source) -> None:
        self._variables: dict[str, list[Variable]] = defaultdict(list)
        for variable in source.variables:
            self._variables[variable.name].append(variable)
        self._ways: dict[Node, tuple[Variable, str] | None] = {}
        self._containers: set[tuple[Variable, str]] = set()
        """Each is a variable and a way into it, such as `[].price`, that leads to a container."""
        self._fields: dict[tuple[Variable, str], list[str]] = defaultdict(list)
        self._uses: list[Node] = []
        """All places at which a stored value, or the size of one, is used."""
        self._tests: list[Node] = []
        self.scalings: list[tuple[str, str]] = []
        """Each is an operator and a global constant that the program scales by, as in `<< BITS`."""
        for node in source.root.walk():
            self._note_use(node)
            self._note_operation(node)
        self.global_uses: dict[str, Node] = {}
        """One use of each global variable that is no named constant."""
        for use in self._uses:
            variable = self.variable_at(use.text, use)
            if variable and variable.is_global and not (use.text.isupper() and len(use.text) > 1):
                self.global_uses.setdefault(use.text, use)

    def variable_at(self, name: str, place: Node) -> Variable | None:
        """Return the innermost variable of this name that can be used at a place."""
        visible = [found for found in self._variables[name] if found.scope.holds(place.span)]
        return max(visible, key=lambda variable: variable.scope.start, default=None)

    def is_value(self, node: Node) -> bool:
        """Tell whether a node names one of the program's own variables, or a part of one."""
        return node.role != Role.CALLED and self._way_to(node) is not None

    def depth_of(self, node: Node) -> int:
        way = self._way_to(node)
        if way is None:
            return 0
        variable, steps = way
        depth = 0
        while (variable, steps + "[]" * depth) in self._containers:
            depth += 1
        return depth

    def is_number(self, node: Node) -> bool:
        return self.is_value(node) and self.depth_of(node) == 0 and not self.fields_of(node)

    def fields_of(self, node: Node) -> list[str]:
        """Return the fields that the program uses of such a value."""
        way = self._way_to(node)
        return self._fields.get(way, []) if way else []

    def fields_of_items(self, container: Node) -> list[str]:
        way = self._way_to(container)
        return self._fields.get((way[0], way[1] + "[]"), []) if way else []

    def tests_near(self, place: Node, most: int) -> list[Node]:
        """Return the program's other comparisons that are valid at a place, the nearest first."""
        tests = sorted(self._tests, key=lambda test: abs(test.span.start - place.span.start))
        usable = (test for test in tests if test.text not in place.text and self.fits(test, place))
        return list(islice(usable, most))

    def values_near(self, place: Node, depth: int, most: int) -> list[Node]:
        """Return other values of this depth that are valid at a place, the nearest first."""

        def distance(use: Node) -> float:
            gap = max(0, use.span.start - place.span.end, place.span.start - use.span.end)
            return gap / _SIBLING_FACTOR if are_siblings(use, place) else gap

        is_record, found = bool(self.fields_of(place)), dict[str, Node]()
        for use in sorted(self._uses, key=distance):
            if len(found) == most:
                break
            if use.text in found or use.text == place.text or self.depth_of(use) != depth:
                continue
            if bool(self.fields_of(use)) == is_record and self.fits(use, place):
                found[use.text] = use
        return list(found.values())

    def fits(self, expression: Node, place: Node) -> bool:
        """Tell whether all variables of an expression can be used at another place."""
        for name in expression.names():
            if self._variables[name] and self.variable_at(name, place) is None:
                return False
        return True

    def _way_to(self, node: Node) -> tuple[Variable, str] | None:
        if node not in self._ways:
            self._ways[node] = self._found_way_to(node)
        return self._ways[node]

    def _found_way_to(self, node: Node) -> tuple[Variable, str] | None:
        steps = ""
        while node.kind in (Kind.INDEX, Kind.FIELD) or called_name(node) in ("back", "front"):
            if node.kind == Kind.CALL:
                if node.children[0].kind != Kind.FIELD:
                    return None
                steps, node = "[]" + steps, node.children[0].children[0]
                continue
            steps = ("[]" if node.kind == Kind.INDEX else f".{node.operator}") + steps
            node = node.children[0]
        variable = self.variable_at(node.text, node) if node.kind == Kind.NAME else None
        return (variable, steps) if variable else None

    def _note_use(self, node: Node) -> None:
        parent, way = node.parent, self._way_to(node)
        if called_name(node) in _COUNTING and "\n" not in node.text:
            self._uses.append(node)
        if parent is None or way is None or node.role == Role.CALLED:
            return
        if node.kind in PLACES and "\n" not in node.text:
            self._uses.append(node)
        is_indexed = parent.kind == Kind.INDEX and parent.children[0] is node
        has_method = parent.kind == Kind.FIELD and parent.role == Role.CALLED
        if is_indexed or has_method or node.role == Role.ITERATED or called_name(parent) == "len":
            self._containers.add(way)
        elif parent.kind == Kind.FIELD and parent.operator not in self._fields[way]:
            self._fields[way].append(parent.operator)

    def _note_operation(self, node: Node) -> None:
        if node.kind != Kind.BINARY or "\n" in node.text:
            return
        if node.operator in COMPARISONS:
            self._tests.append(node)
        operand = node.children[1]
        variable = self.variable_at(operand.text, operand)
        is_constant = variable is not None and variable.is_global and operand.text.isupper()
        scaling = node.operator, operand.text
        if is_constant and node.operator in _SCALING and scaling not in self.scalings:
            self.scalings.append(scaling)
