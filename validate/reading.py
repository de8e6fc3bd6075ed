"""The one way from bytes to cases: the fast reader first, the diagnostics if it refuses."""

import sys
from collections.abc import Callable
from pathlib import Path

from ..problem.case import Case
from ..problem.errors import Error
from ..problem.groups import Group, fits, group_named
from ..problem.limits import CASES, MINERALS, MINES, STOCK
from ..problem.text import format_cases, joined
from .diagnostic import Diagnostic, InvalidInputError
from .fast import read_canonical

_MINE_BYTES = len(f"-1{f' {STOCK.high}' * MINERALS.high}\n{MINES.high} {MINES.high}\n")
"""The longest lines of a mine and its track."""
MAX_FILE_BYTES = max(8 * 2**20, 4 * CASES.high * MINES.high * _MINE_BYTES)
"""At least four times the largest valid file: room for it in UTF-16 with CRLF and stray spaces."""
STDIN = Path("-")


def parse(
    data: bytes | str,
    *,
    group: int | str | None = None,
    lenient: bool = True,
    name: str = "<input>",
) -> list[Case]:
    """The cases in a file's content. Raises `InvalidInputError`, which calls the file `name`."""
    raw = data.encode(errors="replace") if isinstance(data, str) else data
    promised = None if group is None else group_named(group)
    cases = accept(raw, promised, lenient=lenient)
    if cases is None:
        from .slow import find_faults

        faults = find_faults(raw, promised, MAX_FILE_BYTES, lenient=lenient)
        raise InvalidInputError(name, faults)
    return cases


def diagnose(
    data: bytes | str, *, group: int | str | None = None, lenient: bool = False
) -> list[Diagnostic]:
    """The faults in a file's content, up to a cap; none if it is valid."""
    try:
        parse(data, group=group, lenient=lenient)
    except InvalidInputError as error:
        return list(error.diagnostics)
    return []


def accept(data: bytes, group: Group | None, *, lenient: bool) -> list[Case] | None:
    if len(data) > MAX_FILE_BYTES:
        return None
    cases = read_canonical(data)
    if cases is None and lenient:
        from .pasting import has_line_numbers, unpasted
        from .saving import canonical_bytes, decode

        text = unpasted(decode(data)[0]).text
        cases = None if has_line_numbers(text) else read_canonical(canonical_bytes(text))
    if cases and group and not all(fits(group, case) for case in cases):
        return None
    return cases


def require_valid(case: Case) -> None:
    """Raise unless a case that a program built is valid."""
    try:
        text = format_cases([case])
    except (TypeError, ValueError) as error:
        raise Error("a case needs one threshold and one stock of each mineral per mine") from error
    parse(text, lenient=False, name="<case>")


def read_bounded(path: Path) -> bytes:
    """The content, cut off just past the size limit, so that endless input ends."""
    try:
        if path == STDIN:
            return sys.stdin.buffer.read(MAX_FILE_BYTES + 1) if sys.stdin else b""
        with path.open("rb") as file:
            return file.read(MAX_FILE_BYTES + 1)
    except OSError as error:
        raise Error(f"cannot read {path}: {error.strerror}") from error


def name_of(path: Path) -> str:
    return "<stdin>" if path == STDIN else path.as_posix()


def paste_note(data: bytes) -> str | None:
    """What lenient reading takes off this input, beyond spacing and line ends."""
    if not data.translate(None, b"-0123456789 \t\r\n"):
        return None
    from .pasting import unpasted
    from .saving import decode

    kinds = dict.fromkeys(addition.words for addition, _ in unpasted(decode(data)[0]).additions)
    return f"read past what a paste adds: {joined(list(kinds))}" if kinds else None


def read_cases(
    path: Path, group: Group | None = None, tell: Callable[[str], None] | None = None
) -> list[Case]:
    """`tell` gets a note if the input was pasted."""
    data = read_bounded(path)
    cases = parse(data, group=group and group.number, name=name_of(path))
    if tell and (note := paste_note(data)):
        tell(f"{name_of(path)}: note: {note}")
    return cases
