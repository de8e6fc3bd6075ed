"""Results on standard output, messages and progress on standard error."""

import os
import sys
from collections.abc import Generator, Sequence
from contextlib import contextmanager
from pathlib import Path
from typing import Protocol

from ..problem.errors import printable
from ..problem.files import MovedAside

FINDING = 1
"""The exit status when a check has found a fault."""
MISUSE = 2
"""The exit status when the command could not do its job."""
_MOVES_NAMED = 8
"""The most files that are named one by one as they are moved aside."""


_bars: list[object] = []
"""The progress bars that are on the screen."""


def _harmless(text: str) -> str:
    """File names and programs' output must not steer the terminal."""
    return "\n".join(line if line.isprintable() else printable(line) for line in text.split("\n"))


def show(text: str = "") -> None:
    if _bars:
        print("\r\x1b[2K", end="", file=sys.stderr, flush=True)
    print(_harmless(text), flush=True)


def tell(text: str) -> None:
    start = "\r\x1b[2K" if _bars else ""  # in place of the bar, which is then drawn again below
    print(start + _harmless(text), file=sys.stderr)


def tell_line(text: str) -> None:
    """A newline in a file's name must not start a line of its own."""
    tell(printable(text))


def show_moved_aside(moved: Sequence[MovedAside]) -> None:
    """Say where the files went that were in the way, and that we may not delete."""
    for path, target in moved[:_MOVES_NAMED]:
        show(printable(f"Moved {path.as_posix()} aside, to {target.as_posix()}."))
    if len(moved) > _MOVES_NAMED:
        home = os.path.commonpath([move.to.parent for move in moved[_MOVES_NAMED:]])
        show(printable(f"Moved {len(moved) - _MOVES_NAMED:,} more into {Path(home).as_posix()}."))


class Update(Protocol):
    def __call__(self, done: float, total: float | None, note: str = "", /) -> None: ...


@contextmanager
def progress(label: str) -> Generator[Update, None, None]:
    """A bar, if somebody is watching. It starts no thread, so workers can still be forked."""
    if not sys.stderr.isatty():
        yield lambda _done, _total, _note="": None
        return
    from rich.console import Console
    from rich.progress import BarColumn, Progress, TaskProgressColumn, TextColumn
    from rich.table import Column

    note = TextColumn("{task.fields[note]}", markup=False, table_column=Column(no_wrap=True))
    with Progress(
        *(label, BarColumn(20), TaskProgressColumn(), note),
        console=Console(stderr=True),
        auto_refresh=False,
        transient=True,
        redirect_stdout=False,
        redirect_stderr=False,
    ) as bar:
        task = bar.add_task(label, total=None, note="")

        def update(done: float, total: float | None, note: str = "", /) -> None:
            bar.update(task, completed=done, total=total, note=printable(note), refresh=True)

        _bars.append(bar)
        try:
            yield update
        finally:
            _bars.remove(bar)
