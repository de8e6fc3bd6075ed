"""Every fault of a file that the fast reader refused."""

import heapq
import re
from bisect import bisect_right
from dataclasses import replace
from itertools import chain
from operator import attrgetter

from ..problem.groups import Group
from .content import content_faults
from .diagnostic import MAX_DIAGNOSTICS, Diagnostic, quoting
from .pasting import ambiguity, paste_faults, unpasted
from .saving import decode, fault_at, spacing_faults

_POSITION = attrgetter("line", "column")
_SNIFFED_CHARS = 1000
"""The characters at a file's start that tell whether it is text at all."""
_NOT_TEXT = re.compile("[\0-\x08\x0e-\x1f\ufffd\udc80-\udc90\udc98-\udc9f\udca1-\udcff]")


def find_faults(
    data: bytes, group: Group | None, max_bytes: int, *, lenient: bool
) -> list[Diagnostic]:
    too_large = len(data) > max_bytes
    text, saving = decode(data[:_SNIFFED_CHARS] if too_large else data)
    if refusal := _refusal(text, max_bytes if too_large else None):
        return [refusal]
    cleaned, additions = unpasted(text)
    if doubt := ambiguity(text, cleaned):
        return [doubt]
    content, case_starts = content_faults(cleaned, group)
    if additions:
        lines = text.split("\n")
        content = [quoting(found, lines[found.line - 1]) for found in content]
    if lenient:
        return content
    saving += [
        replace(found, case=bisect_right(case_starts, found.line) or None)
        for found in chain(spacing_faults(text), paste_faults(text, additions))
    ]
    # Merged, not sorted: the faults of content come with each cause before its effects.
    merged = heapq.merge(sorted(saving, key=_POSITION), content, key=_POSITION)
    return list(merged)[:MAX_DIAGNOSTICS]


def _refusal(text: str, passed_limit: int | None) -> Diagnostic | None:
    """Why the data is not worth reading line by line."""
    head = text[:_SNIFFED_CHARS]
    if len(_NOT_TEXT.findall(head)) > max(2, len(head) // 10):
        return fault_at(head[:12], 0, "binary-data", "this is binary data", "", "a text file")
    if passed_limit:
        found = f"the input is longer than {passed_limit:,} bytes"
        return fault_at(head, 0, "file-too-large", found, "", "a file within the task's limits")
    if not text or text.isspace():
        return fault_at(head, 0, "empty-file", "the file is empty", "", "the case count t")
    return None
