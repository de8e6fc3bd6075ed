"""From the items of a class's folder to what each student handed in."""

import re
from collections import defaultdict
from collections.abc import Sequence
from contextlib import suppress
from datetime import datetime
from typing import NamedTuple

from ..problem.text import counted, listed
from .contents import MAX_SOURCE_BYTES
from .faults import Note, RefusedError, Review
from .items import Item
from .languages import reader_of
from .platforms import Platform, attempt_number, time_of
from .solution import Student


class Upload(NamedTuple):
    student: Student
    parts: Sequence[tuple[str, Item]]
    """Each with the name that the student gave it; none for a folder that the platform made."""
    notes: Sequence[Note] = ()
    earlier: Sequence[tuple[str, Item]] = ()
    """The parts of attempts that do not count."""


class _Named(NamedTuple):
    item: Item
    fields: dict[str, str]
    """The groups of the platform's pattern that took part."""


def recognised(platform: Platform, items: Sequence[Item]) -> list[_Named]:
    """The items that bear the platform's names."""
    found = [
        _Named(item, {key: text for key, text in named.groupdict().items() if text})
        for item in items
        if (named := re.fullmatch(platform.pattern, item.name, re.DOTALL))
        and (item.is_folder or not platform.only_folders)
    ]
    serials = [each.fields["serial"] for each in found if "serial" in each.fields]
    return found if len(set(serials)) == len(serials) else []


def uploads_of(platform: Platform, items: Sequence[Item]) -> tuple[list[Upload], list[str]]:
    """One upload for each student, and the names of the platform's own files among theirs."""
    by_label: dict[str, list[_Named]] = {}
    for each in recognised(platform, items):
        label = each.fields.get("label") or f"{each.fields['name']}_{each.fields['id']}"
        by_label.setdefault(label, []).append(each)
    roster = platform.roster(items, list(by_label))
    uploads: list[Upload] = []
    for label, own in by_label.items():
        latest, notes = _latest_attempt(own)
        fields = defaultdict(str, latest[0].fields, label=label)
        name, number = roster.get(label, (fields["name"], fields["id"]))
        page = platform.page.format_map(fields)
        attempt = max(attempt_number(named.fields) for named in latest)
        student = Student(label, name, number, page, platform.how_to_upload, attempt)
        parts = _under_own_names(platform, [x for x in latest if "own" not in x.fields], notes)
        if any("late" in each.fields for each in latest):
            notes.append(Note(f"{platform.title} marks it as late."))
        earlier = [x for x in own if x not in latest and "own" not in x.fields]
        uploads.append(
            Upload(student, parts, notes, [(x.fields.get("file", ""), x.item) for x in earlier])
        )
    return uploads, [x.item.name for own in by_label.values() for x in own if "own" in x.fields]


def _latest_attempt(own: list[_Named]) -> tuple[list[_Named], list[Note]]:
    times = {
        x.fields["attempt"]: time_of(x.fields["attempt"]) for x in own if "attempt" in x.fields
    }
    if len(times) < 2:
        return own, []
    latest = max(times, key=lambda attempt: (times[attempt] or datetime.min, attempt))
    note = Note(f"Of {counted(len(times), 'attempt')} the latest counts, from {latest}.")
    if None in times.values():
        text = f"Judged the attempt from {latest}, but cannot tell which is the latest of these: "
        note = Note(f"{text}{'; '.join(times)}.", Review.ALWAYS)
    return [each for each in own if each.fields["attempt"] == latest], [note]


def _under_own_names(
    platform: Platform, own: list[_Named], notes: list[Note]
) -> list[tuple[str, Item]]:
    """Of several uploads of one file, the latest counts."""
    versions: dict[str, list[_Named]] = {}
    for each in sorted(own, key=lambda x: int(x.fields.get("serial", 0))):
        given = each.fields.get("file", "")
        plain = re.sub(platform.added_to_file, "", given)
        is_own_name = plain != given and _is_mentioned(given, own)
        versions.setdefault(given if is_own_name else plain, []).append(each)
    for *earlier, latest in versions.values():
        if earlier:
            names = listed([each.fields.get("file", each.item.name) for each in earlier])
            text = (
                f"Of several attempts the latest counts, {latest.fields.get('file')}; not {names}."
            )
            notes.append(Note(text, Review.IF_IT_FAILS))
    return [(name, uploads[-1].item) for name, uploads in versions.items()]


def _is_mentioned(name: str, own: list[_Named]) -> bool:
    """Whether a source includes the file as `part-1.h`, so that the number is the student's."""
    for item, _ in own:
        if reader_of(item.name) and not item.is_folder and not item.is_link:
            with suppress(OSError, RefusedError):
                if f'{name}"'.encode(errors="replace") in item.read(MAX_SOURCE_BYTES):
                    return True
    return False
