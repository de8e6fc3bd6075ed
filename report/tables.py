"""Tables. Cells are plain text, never markup."""

import shutil
import sys
from collections.abc import Iterable, Sequence
from typing import TypeAlias

from rich import box
from rich.console import Console
from rich.table import Table
from rich.text import Text

from ..problem.errors import printable

Cell: TypeAlias = str | tuple[str, str]
"""Text, or text with a style."""

_PIPED_WIDTH = 10_000
"""A pipe has no width, so a table that goes into one is never narrowed."""


def judged(text: str, is_good: bool) -> Cell:
    return text, "green" if is_good else "red"


def width() -> int:
    return shutil.get_terminal_size().columns if sys.stdout.isatty() else _PIPED_WIDTH


def show_table(heading: Sequence[str], rows: Iterable[Sequence[Cell]]) -> None:
    """The first column holds names, and the others figures."""
    table = Table(box=box.SIMPLE_HEAD, show_edge=False, pad_edge=False, collapse_padding=True)
    for index, name in enumerate(heading):
        lines = Text("\n".join(map(printable, name.split("\n"))))
        table.add_column(lines, justify="right" if index else "left", overflow="fold")
    for row in rows:
        table.add_row(*map(_text, row))
    Console(width=width()).print(table)


def _text(cell: Cell) -> Text:
    text, style = (cell, "") if isinstance(cell, str) else cell
    return Text(printable(text), style)
