"""One syntax tree for Python, C and C++, so that most edits are written once.

Each language's own parser does the parsing, and its tree is then copied into these nodes. A text
holds one character for each byte of the file, so positions are exact in any encoding.
"""

from collections.abc import Iterator
from dataclasses import dataclass, field
from enum import Enum, auto
from typing import NamedTuple

ONE_CHARACTER_PER_BYTE = "latin-1"


class Kind(Enum):
    NAME = auto()
    """A variable or a function, where it is used."""
    NUMBER = auto()
    BINARY = auto()
    """Arithmetic, a comparison, or `and` and `or`. It has two children and an operator."""
    UNARY = auto()
    CALL = auto()
    """The first child is what is called, and the others are the arguments."""
    INDEX = auto()
    """The first child is the container, and the second the index."""
    FIELD = auto()
    """The only child is the object. The field's name stands in the place of the operator."""
    CAST = auto()
    PARENTHESES = auto()
    CHOICE = auto()
    """A conditional expression."""
    SEQUENCE = auto()
    """A tuple, a list, or the items of `cin >> a >> b`."""
    ASSIGNMENT = auto()
    """The children are the target and the value."""
    WORD = auto()
    """Any other single word, such as `true`."""
    TYPE = auto()
    ACTION = auto()
    """A statement that consists of an assignment or another expression."""
    JUMP = auto()
    """`break`, `continue` or `return`."""
    DECLARATION = auto()
    IF = auto()
    LOOP = auto()
    BLOCK = auto()
    FUNCTION = auto()
    OTHER = auto()


class Role(Enum):
    """What a node is to its parent."""

    CONDITION = auto()
    TARGET = auto()
    """It is assigned to, or read into."""
    CALLED = auto()
    ITERATED = auto()
    BODY = auto()
    OTHER = auto()


STATEMENTS = (Kind.ACTION, Kind.JUMP, Kind.DECLARATION, Kind.IF, Kind.LOOP)
PLACES = (Kind.NAME, Kind.INDEX, Kind.FIELD)
"""The expressions that name a stored value."""


class Span(NamedTuple):
    start: int
    end: int

    def holds(self, other: "Span") -> bool:
        return self.start <= other.start and other.end <= self.end


@dataclass(eq=False, repr=False)
class Node:
    kind: Kind
    span: Span
    file_text: str
    label: str = ""
    """The parser's own name for this kind of node."""
    slot: str = ""
    """The parser's own name for its place in the parent."""
    role: Role = Role.OTHER
    operator_span: Span = field(default=Span(0, 0))
    is_broken: bool = False
    """The parser did not understand all of it. A macro can cause that."""
    children: list["Node"] = field(default_factory=list["Node"])
    parent: "Node | None" = None

    @property
    def text(self) -> str:
        return self.file_text[self.span.start : self.span.end]

    @property
    def operator(self) -> str:
        return self.file_text[self.operator_span.start : self.operator_span.end]

    @property
    def indentation(self) -> str | None:
        """The white space before it, or None if it does not begin its line."""
        line_start = self.file_text.rfind("\n", 0, self.span.start) + 1
        before = self.file_text[line_start : self.span.start]
        return None if before.strip() else before

    def add(self, child: "Node") -> None:
        child.parent = self
        self.children.append(child)

    def child_in(self, slot: str) -> "Node | None":
        return next((child for child in self.children if child.slot == slot), None)

    def walk(self) -> Iterator["Node"]:
        """Yield this node and all below it, parents first."""
        waiting: list[Node] = [self]
        while waiting:
            node = waiting.pop()
            yield node
            waiting.extend(reversed(node.children))

    def ancestors(self) -> Iterator["Node"]:
        """Yield the nodes around this one, the nearest first."""
        node = self.parent
        while node is not None:
            yield node
            node = node.parent

    def inside(self, *kinds: Kind) -> "Node | None":
        """Return the nearest node of one of these kinds around this one."""
        return next((node for node in self.ancestors() if node.kind in kinds), None)

    def names(self) -> set[str]:
        return {node.text for node in self.walk() if node.kind == Kind.NAME}


class Variable(NamedTuple):
    name: str
    scope: Span
    """The part of the file in which it can be used."""
    is_global: bool


class Source(NamedTuple):
    """One parsed file of a solution."""

    path: str
    language: str
    root: Node
    variables: list[Variable]

    @property
    def text(self) -> str:
        return self.root.file_text

    @property
    def is_python(self) -> bool:
        return self.language == "python"

    @property
    def newline(self) -> str:
        return "\r\n" if "\r\n" in self.text else "\n"

    def line_at(self, position: int) -> int:
        return self.text.count("\n", 0, position) + 1


class Line(NamedTuple):
    path: str
    number: int
