"""How a file was saved or typed: the faults that lenient reading forgives."""

import codecs
import re
from collections.abc import Iterator
from itertools import islice

from ..problem.limits import MINES
from .diagnostic import Diagnostic, Line, fault

_UNUSUAL_SPACES = "\v\f\xa0\u1680\u2000-\u200a\u202f\u205f\u3000\udca0"
SPACES = " \t" + _UNUSUAL_SPACES
"""For use inside a character class. The last is a code page's no-break space."""

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32-le"),
    (codecs.BOM_UTF32_BE, "utf-32-be"),
    (codecs.BOM_UTF16_LE, "utf-16-le"),
    (codecs.BOM_UTF16_BE, "utf-16-be"),
    (codecs.BOM_UTF8, "utf-8"),
)
_COUNT_DIGITS = len(str(MINES.high))
"""A longer number is no count of mines, and is not used to lay the file out."""
_INK = f"[^{SPACES}\n]"
_SPACING_RULES = (
    ("tab", "\t+", "a tab", "one space between numbers"),
    ("unusual-space", f"[{_UNUSUAL_SPACES}]+", "the space character '{}'", "a plain space"),
    ("leading-space", f"^ ++(?={_INK})", "a space before the first number", "none"),
    ("double-space", f"(?<={_INK} ) ++(?={_INK})", "more than one space", "one between numbers"),
    ("trailing-space", f"(?<={_INK}) ++$", "a space after the last number", "the line to end"),
    ("blank-line", f"^(?!\\Z)[{SPACES}]*+$[\n]*", "a blank line", "none"),
)
# One habit repeated on every line must not crowd out the faults of content.
MAX_REPEATS = 3


def decode(data: bytes) -> tuple[str, list[Diagnostic]]:
    """The text with `\\n` line ends, and what had to be undone to get it."""
    mark, encoding = next(
        (pair for pair in _MARKS if data.startswith(pair[0])), (b"", _unmarked_encoding(data))
    )
    errors = "surrogateescape" if encoding == "utf-8" else "replace"
    saved = data[len(mark) :].decode(encoding, errors)
    text = saved.replace("\r\n", "\n").replace("\r", "\n")
    faults: list[Diagnostic] = []
    if encoding != "utf-8":
        name = encoding[:6]
        faults.append(fault_at(text, 0, name, "the file is saved as {}", name.upper(), "ASCII"))
    elif mark:
        faults.append(fault_at(text, 0, "byte-order-mark", "a byte-order mark", "\ufeff", "none"))
    for rule, pattern in (("crlf", "\r\n"), ("cr", "\r(?!\n)")):
        if match := re.search(pattern, saved):
            offset = match.start() - saved.count("\r\n", 0, match.start())
            found = f"{rule.upper()} line ends, the first one here"
            faults.append(fault_at(text, offset, rule, found, match[0], "LF alone"))
    if text.rstrip("\n ").endswith("\x1a"):
        end = len(text.rstrip("\n \x1a"))
        offset = text.index("\x1a", end)
        faults.append(fault_at(text, offset, "end-of-file-mark", "a Ctrl-Z", "\x1a", "none"))
        text = text[:offset]
    return text, faults


def _unmarked_encoding(data: bytes) -> str:
    head = data[:64]
    even, odd = head[0::2], head[1::2]
    if len(head) >= 4 and all(even) and not any(odd):
        return "utf-16-le"
    if len(head) >= 4 and all(odd) and not any(even):
        return "utf-16-be"
    return "utf-8"


def spacing_faults(text: str) -> Iterator[Diagnostic]:
    for rule, pattern, found, expected in _SPACING_RULES:
        matches = list(islice(re.finditer(pattern, text, re.MULTILINE), MAX_REPEATS + 1))
        for match in matches[:MAX_REPEATS]:
            more = len(matches) > MAX_REPEATS and match is matches[-2]
            words = found + (", and more further on" if more else "")
            yield fault_at(text, match.start(), rule, words, match[0][:1], expected)
    if text and not text.endswith("\n"):
        yield fault_at(text, len(text), "final-newline", "the last line is not ended", "", "LF")


def canonical_bytes(text: str) -> bytes:
    """The same words, with the spaces and line breaks that their own counts call for."""
    spaced = re.sub(f"[{_UNUSUAL_SPACES}]", " ", text)
    words = iter(spaced.encode(errors="replace").split())
    lines = [b"".join(islice(words, 1))]
    while header := list(islice(words, 2)):
        if len(header) < 2 or not all(
            word.isdigit() and len(word) <= _COUNT_DIGITS for word in header
        ):
            return b""
        mines, minerals = map(int, header)
        lines.append(b" ".join(header))
        for count, width in ((mines, minerals + 1), (mines - 1, 2), (minerals, 3)):
            row = list(islice(words, max(0, count) * width))
            lines += (b" ".join(row[at : at + width]) for at in range(0, len(row), width))
    return b"\n".join(lines) + b"\n"


def fault_at(
    text: str, offset: int, rule: str, found: str, value: str, expected: str
) -> Diagnostic:
    start, end = text.rfind("\n", 0, offset) + 1, text.find("\n", offset)
    line = Line(text.count("\n", 0, offset) + 1, text[start : end if end >= 0 else None])
    return fault(rule, line, offset - start + 1, found, value, expected, None)
