"""What a chat, a forum or a web page adds to a pasted input.

All that is added without doubt is overwritten with spaces, so every number keeps its line and
column. What could mean two things is only named.
"""

import re
from collections.abc import Callable, Iterator
from itertools import islice
from typing import NamedTuple

from .diagnostic import Diagnostic
from .saving import MAX_REPEATS, fault_at

_INVISIBLE = "\u200b-\u200f\u202a-\u202e\u2060-\u2069\ufeff"
_DASH = (
    "[\u2010-\u2015\u2212\ufe63\uff0d\udc96\udc97]"  # the last two are bytes of Windows-1252
    "|\xe2\u20ac[\u201c\u201d]|\xe2\u02c6\u2019"  # UTF-8 that was read as Windows-1252
    r"|&(?:minus|[nm]dash|#45|#8211|#8722|#x2212|#x2d);|\\-"
)
_QUOTES = "\"'`\u2018\u2019\u201c-\u201e\xab\xbb\udc91-\udc94"
_FENCE = re.compile(r"(?:```+|~~~+)(?:[A-Za-z][\w+-]*)?")
_UP_TO_A_COMMENT_MARK = r"(?:[^*/]++|\*(?!/)|/(?!\*))*+"
_BLOCK_COMMENT = rf"/\*(?:{_UP_TO_A_COMMENT_MARK}/\*){{0,2}}{_UP_TO_A_COMMENT_MARK}\*/"
"""The search for the end gives up at a third further `/*`, so a text full of them is read fast."""
_PLAIN = re.compile(r"[-0-9 \t\n]*+")
_NUMBERED = re.compile(r"^[ \t]*(\d{1,6})(?:[ \t]*[.:)|\u2502]|[ \t]|$)", re.MULTILINE)
_NUMBERED_LINES = 5
"""This many lines that count up from 1 are no chance: the shortest input has four lines."""


def _blanked(found: re.Match[str]) -> str:
    return re.sub("[^\n]", " ", found[0])


def _as_minus(found: re.Match[str]) -> str:
    return "-".rjust(len(found[0]))


def _closed_up(found: re.Match[str]) -> str:
    """The number reads as it looks, even with an invisible character among its digits."""
    return re.sub(f"[{_INVISIBLE}\xad]", "", found[0]).ljust(len(found[0]))


class Addition(NamedTuple):
    rule: str
    words: str
    pattern: str
    replacement: Callable[[re.Match[str]], str] = _blanked


_ADDITIONS = (
    Addition("code-fence", "a code fence", _FENCE.pattern),
    Addition("markup", "markup", r"(?i)</?(?:pre|code|br|p|div|span)\b[^<>\n]{0,200}>|\[/?code\]"),
    Addition("quoting", "a quoting mark", r"(?m)^[ \t]*+(?:(?:>|&gt;)[ \t]*+)+"),
    Addition("non-ascii", "a dash in place of the minus sign", _DASH, _as_minus),
    Addition(
        "html-space",
        "an HTML space",
        r"(?i)&(?:amp;)?(?:nbsp|ensp|emsp|thinsp|#160|#xa0|#32|#x20);|\xc2(?=\xa0)",
    ),
    Addition("comment", "a comment", rf"{_BLOCK_COMMENT}|(?:(?<!&)#|//).*"),
    Addition("quoting", "a quoting mark", f"(?<![0-9])[{_QUOTES}]|[{_QUOTES}](?![0-9])"),
    Addition(
        "escaped-line-end", "a line end that is written out", r"(?:\\r)?\\n|[\x85\u2028\u2029]"
    ),
    Addition(
        "invisible-character",
        "an invisible character",
        rf"(?<![-0-9])[-0-9]*+(?:[{_INVISIBLE}]|(?<=[0-9])\xad)[-0-9{_INVISIBLE}]*+",
        _closed_up,
    ),
)
_AROUND_A_FENCE = Addition("code-fence", "text around a code fence", "")


class Unpasted(NamedTuple):
    text: str
    """As long as before, with the same lines."""
    additions: list[tuple[Addition, int]]
    """The first few of each kind, with their offsets."""


def unpasted(text: str) -> Unpasted:
    found: list[tuple[Addition, int]] = []
    if _PLAIN.fullmatch(text):
        return Unpasted(text, found)
    fences = list(islice(_FENCE.finditer(text), 3))
    if len(fences) == 2:
        start, end = fences[0].start(), fences[1].end()
        if words := re.search(r"[^\W\d]", text[:start] + " " * (end - start) + text[end:]):
            found.append((_AROUND_A_FENCE, words.start()))
            blank = re.sub("[^\n]", " ", text)
            text = blank[:start] + text[start:end] + blank[end:]
    for addition in _ADDITIONS:
        for match in islice(re.finditer(addition.pattern, text), MAX_REPEATS):
            before = re.match("[-0-9]*", match[0])  # an invisible character is matched with digits
            found.append((addition, match.start() + (before.end() if before else 0)))
        text = re.sub(addition.pattern, addition.replacement, text)
    return Unpasted(text, found)


def paste_faults(text: str, additions: list[tuple[Addition, int]]) -> Iterator[Diagnostic]:
    for addition, offset in additions:
        is_title = addition.rule == "comment" and not text[:offset].strip()
        rule = "title-line" if is_title else addition.rule
        yield fault_at(text, offset, rule, addition.words, text[offset], "only the input's numbers")


def has_line_numbers(text: str) -> bool:
    lines = (line for line in text[: 2**12].split("\n") if line.strip())
    head = list(islice(lines, _NUMBERED_LINES))
    numbers: list[int | None] = []
    for line in head:
        found = _NUMBERED.match(line)
        numbers.append(int(found[1]) if found else None)
    first = numbers[0] if numbers else None
    counts_up = first is not None and numbers == list(range(first, first + len(head)))
    return counts_up and len(head) >= _NUMBERED_LINES - 1 and len(head[0].split()) > 1


def ambiguity(text: str, cleaned: str) -> Diagnostic | None:
    """What makes the input unreadable as a whole, though a person may guess what was meant."""
    if text.startswith("version https://git-lfs."):
        found = "this is a Git LFS pointer, not the file itself"
        return fault_at(text, 0, "lfs-pointer", found, "", "the input; `git lfs pull` fetches it")
    if has_line_numbers(cleaned):
        offset, found = (
            len(cleaned) - len(cleaned.lstrip()),
            "each line starts with its line number",
        )
        return fault_at(text, offset, "line-numbers", found, "", "the input without line numbers")
    if minus := re.search(r"(?<!\S)-[^\S\n]+(?=[-0-9])", cleaned):
        found = "a minus sign stands apart from its number, or is the bullet of a list"
        return fault_at(text, minus.start(), "detached-minus", found, "-", "-1, with no space")
    third = next(islice(_FENCE.finditer(text), 2, None), None)
    if third:
        found = "a second block of code starts here"
        return fault_at(text, third.start(), "several-blocks", found, "", "the input's block alone")
    return None
