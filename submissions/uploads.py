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
    """Return the items that bear the platform's names."""
    found: list[_Named] = []
    for item in items:
        match = re.fullmatch(platform.pattern, item.name, re.DOTALL)
        if match and (item.is_folder or not platform.only_folders):
            fields = {key: text for key, text in match.groupdict().items() if text}
            found.append(_Named(item, fields))
    serials = [named.fields["serial"] for named in found if "serial" in named.fields]
    return found if len(set(serials)) == len(serials) else []


def uploads_of(platform: Platform, items: Sequence[Item]) -> tuple[list[Upload], list[str]]:
    """Return one upload per student, and the names of the platform's own files among theirs."""
    by_label: dict[str, list[_Named]] = {}
    for named in recognised(platform, items):
        label = named.fields.get("label") or f"{named.fields['name']}_{named.fields['id']}"
        by_label.setdefault(label, []).append(named)
    roster = platform.roster(items, list(by_label))
    uploads: list[Upload] = []
    platforms_own: list[str] = []
    for label, own in by_label.items():
        latest, notes = _latest_attempt(own)
        fields = defaultdict(str, latest[0].fields, label=label)
        name, number = roster.get(label, (fields["name"], fields["id"]))
        page = platform.page.format_map(fields)
        attempt = max(attempt_number(named.fields) for named in latest)
        student = Student(label, name, number, page, platform.how_to_upload, attempt)
        handed_in = [named for named in own if "own" not in named.fields]
        parts = _under_own_names(platform, [named for named in handed_in if named in latest], notes)
        if any("late" in named.fields for named in latest):
            notes.append(Note(f"{platform.title} marks it as late."))
        earlier: list[tuple[str, Item]] = []
        for named in handed_in:
            if named not in latest:
                earlier.append((named.fields.get("file", ""), named.item))
        uploads.append(Upload(student, parts, notes, earlier))
        platforms_own += [named.item.name for named in own if "own" in named.fields]
    return uploads, platforms_own


def _latest_attempt(own: list[_Named]) -> tuple[list[_Named], list[Note]]:
    attempts = [named.fields["attempt"] for named in own if "attempt" in named.fields]
    times = {attempt: time_of(attempt) for attempt in attempts}
    if len(times) < 2:
        return own, []
    latest = max(times, key=lambda attempt: (times[attempt] or datetime.min, attempt))
    note = Note(f"Of {counted(len(times), 'attempt')} the latest counts, from {latest}.")
    if None in times.values():
        text = f"Judged the attempt from {latest}, but cannot tell which is the latest of these: "
        note = Note(f"{text}{'; '.join(times)}.", Review.ALWAYS)
    return [named for named in own if named.fields["attempt"] == latest], [note]


def _under_own_names(
    platform: Platform, own: list[_Named], notes: list[Note]
) -> list[tuple[str, Item]]:
    """Of several uploads of one file, the latest counts."""
    versions: dict[str, list[_Named]] = {}
    for named in sorted(own, key=lambda upload: int(upload.fields.get("serial", 0))):
        given = named.fields.get("file", "")
        plain = re.sub(platform.added_to_file, "", given)
        is_own_name = plain != given and _is_mentioned(given, own)
        versions.setdefault(given if is_own_name else plain, []).append(named)
    for *earlier, latest in versions.values():
        if earlier:
            names = listed([named.fields.get("file", named.item.name) for named in earlier])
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
