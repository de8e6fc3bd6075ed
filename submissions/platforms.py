"""The learning platforms, and how each names what is in its download."""

import re
from collections.abc import Callable, Mapping, Sequence
from contextlib import suppress
from datetime import datetime
from typing import Any, NamedTuple, TypeAlias

from .encodings import text_of
from .faults import RefusedError
from .items import Item

Roster: TypeAlias = Mapping[str, tuple[str, str]]
"""A name and an ID, by the student's label."""

_MAX_ROSTER_BYTES = 64 * 2**20
"""Gradescope keeps every test result of every attempt in the file that has the names."""
_MAX_RECEIPT_BYTES = 1000
"""The name stands in the first line."""
_MAX_SERIAL_DIGITS = 20
"""This holds any ID of a database."""
_MAX_NAME_CHARS = 255
"""No file system has longer names."""
_TIME_FORMATS = (
    *("%Y %m %d %H %M %S", "%b %d %Y %I %M %p", "%B %d %Y %I %M %p", "%d %B %Y %I %M %p"),
    *("%d %b %Y %I %M %p", "%b %d %Y %H %M", "%d %B %Y %H %M", "%d %b %Y %H %M", "%d %m %Y %H %M"),
)
"""With a space for each run of punctuation."""


class Platform(NamedTuple):
    title: str
    pattern: str
    """It fits the name of each of a student's files or folders. Its groups, if they take part:

    `label` tells one student from the next, and `name` and `id` go into the grade book. `file` is
    the name that the student gave. `own` marks what the platform wrote, such as a receipt.
    `attempt` is the time of handing in, `serial` grows with every upload, and `late` says so.
    """
    page: str = "{label}.html"
    """The name of a page of feedback, made of those groups, as the platform's upload wants it."""
    only_folders: bool = False
    own_inside: str = "(?!)"
    """It fits what the platform or the staff put into a student's folder."""
    added_to_file: str = "(?!)"
    """It fits what the platform adds to the name of a file that is handed in again."""
    late_inside: str = "(?!)"
    """It fits what the platform puts before the name of a late file in a student's folder."""
    how_to_upload: str = ""
    roster: Callable[[Sequence[Item], Sequence[str]], Roster] = lambda _items, _labels: {}
    """Names and IDs that the pattern cannot give, from all items and the students' labels."""


def _blackboard_roster(items: Sequence[Item], labels: Sequence[str]) -> Roster:
    """A receipt has the name and the login. Without one, the login is what tells labels apart."""
    shared = labels[0].rpartition("_")[0]
    while not all(label.startswith(f"{shared}_") for label in labels) and shared:
        shared = shared.rpartition("_")[0]
    roster = {label: ("", label.removeprefix(f"{shared}_")) for label in labels}
    for item in items:
        named = re.fullmatch(BLACKBOARD.pattern, item.name)
        if named and named["own"] and not item.is_folder and not item.is_link:
            with suppress(OSError, RefusedError):
                line = re.match(r"\w+ ?: (.+) \((.+)\)", text_of(item.read(_MAX_RECEIPT_BYTES)))
                if line and named["label"].endswith(line[2]):
                    roster[named["label"]] = line[1], line[2]
    return roster


def _gradescope_roster(items: Sequence[Item], labels: Sequence[str]) -> Roster:
    """Without a readable list, the folders' numbers have to do."""
    import yaml

    roster: dict[str, tuple[str, str]] = {}
    for item in items:
        if item.name != "submission_metadata.yml" or item.is_folder or item.is_link:
            continue
        with suppress(OSError, RefusedError, yaml.YAMLError, LookupError, TypeError):
            # This loader keeps every value as text, so an ID keeps its leading zeros.
            loader = getattr(yaml, "CBaseLoader", yaml.BaseLoader)
            fields: Any = yaml.load(item.read(_MAX_ROSTER_BYTES), loader)
            for label in (label for label in labels if label in fields):
                people = [dict(person) for person in fields[label][":submitters"]]
                names = "; ".join(person.get(":name", "") for person in people)
                ids = "; ".join(person.get(":sid") or person.get(":email", "") for person in people)
                roster[label] = names, ids
    return roster


BLACKBOARD = Platform(
    "Blackboard",
    r"(?P<label>.+?)_[^\W\d_]+_(?P<attempt>\d{4}(-\d\d){5})((?P<own>\.txt)|_(?P<file>.+))",
    how_to_upload="We know of no way to upload pages to Blackboard in bulk. Attach each to its "
    "student's attempt.",
    roster=_blackboard_roster,
)
_CANVAS = Platform(
    "Canvas",
    r"(?P<name>.+?)_(?P<late>(LATE|late)_)?(?P<id>\d+)_"
    r"((?P<own>(text|link)\.html)|(?P<serial>\d{3,})_(?P<file>.+))",
    page="{label}_{serial}_feedback.html",
    how_to_upload="Zip the pages, and give them to Canvas's Re-Upload Submissions. Canvas shows "
    "a page under the name of the student's own file, so tell the students to save it as .html.",
    added_to_file=r"(?<=.)-\d{1,2}(?=(\.[A-Za-z+]\w*)+$)",
)
_SAKAI_STUDENT = r"(?P<label>(?P<name>.+, .+?) ?\((?P<id>[^()]+)\))"
_SAKAI = Platform(
    "Sakai",
    _SAKAI_STUDENT,
    only_folders=True,
    page="{label}/Feedback Attachment(s)/feedback.html",
    own_inside=r"Feedback Attachment\(s\)|(timestamp|comments)\.txt|.*[kn]Text\.html",
    how_to_upload="Sakai needs one top folder in the zip, so zip the folder itself, and give that "
    "to Upload All.",
)
_ILIAS = Platform(
    "ILIAS",
    r"(?P<label>(?P<name>.+_.+)_[^_]+_(?P<id>\d+))",
    only_folders=True,
    page="{label}/feedback.html",
    late_inside="(Late Submission|Versp\xe4tete Abgabe) - ",
    how_to_upload="ILIAS wants one top folder in the zip, so zip the folder itself. Older "
    "versions also want its name to start with multi_feedback.",
)
PLATFORMS = (
    Platform(
        "Moodle",
        r"(?P<label>(?P<name>.*?)_(?P<id>\d+))_assignsubmission_(file|(?P<own>[a-z]+))"
        r"(_(?P<file>.+)?)?",
        page="{label}_assignsubmission_file_feedback.html",
        how_to_upload="Do not upload the pages of teams to Moodle in bulk: it takes a team's ID "
        "for a participant's, so a page may reach another student.",
    ),
    BLACKBOARD,
    Platform(
        "Brightspace",
        r"(?P<label>(?P<id>\d+)-\d+ - (?P<name>.+?)) - (?P<attempt>[^-]*\d{4}[^-]*?)"
        r"( - (?P<file>.+))?",
        page="{label} - {attempt} - feedback.html",
        how_to_upload="Zip the pages, and give them to Brightspace's Add Feedback Files.",
    ),
    _CANVAS._replace(  # with anonymous grading
        pattern=r"(?P<late>LATE_)?(?P<label>anon_(?P<id>[^\W_]+))_"
        r"((?P<own>(text|link)\.html)|(?P<serial>\d{3,})_(?P<file>.+))"
    ),
    _CANVAS._replace(  # a quiz
        pattern=r"(?P<label>(?P<name>.*?\D)_?(?P<id>\d+))_question_\d+_(?P<serial>\d+)_(?P<file>.+)",
        how_to_upload="We know of no way to upload pages to a quiz of Canvas in bulk.",
    ),
    _CANVAS,
    Platform(
        "Gradescope",
        r"(?P<label>submission_(?P<id>\d+))",
        only_folders=True,
        own_inside=r"metadata\.yml",
        how_to_upload="We know of no way to upload pages to Gradescope in bulk. Send each to its "
        "student.",
        roster=_gradescope_roster,
    ),
    _SAKAI,
    _SAKAI._replace(  # without folders
        pattern=_SAKAI_STUDENT + r"_(Submission attachment\(s\)_(?P<file>.+)|(?P<own>.+))",
        only_folders=False,
    ),
    _SAKAI._replace(  # teams, whose ID is long unless they are called groups
        pattern=r"(?P<label>(?P<name>(?i:group|team).*?|.+?(?= \(.{30})) \((?P<id>[^()]+)\))"
    ),
    _ILIAS,
    _ILIAS._replace(
        pattern=r"(?P<label>(?P<name>Team (?P<id>\d+)))",
        how_to_upload="ILIAS drops a team's page from a bulk upload. Give each team its page "
        "by hand.",
    ),
)
"""If two fit equally many items, the earlier is taken."""


def attempt_number(fields: Mapping[str, str]) -> int:
    """Return a number that grows with each attempt, from the groups of a pattern; or else 0."""
    if fields.get("serial"):
        return int(fields["serial"][:_MAX_SERIAL_DIGITS])
    time = time_of(fields["attempt"]) if fields.get("attempt") else None
    return int(f"{time:%Y%m%d%H%M%S}") if time else 0


def attempt_number_in(name: str) -> int:
    """Return that number for the name of a file or folder in some platform's download."""
    for platform in PLATFORMS:
        if named := re.fullmatch(platform.pattern, name[:_MAX_NAME_CHARS]):
            return attempt_number(named.groupdict())
    return 0


def time_of(attempt: str) -> datetime | None:
    """None for a date in a form or a language that we do not know."""
    words = " ".join(re.findall(r"[^\W_]+", attempt))
    words = re.sub(r"(\d{4} \d{1,2})(\d\d)\b", r"\1 \2", words)  # the colon of 10:30 is dropped
    for form in _TIME_FORMATS:
        with suppress(ValueError):
            return datetime.strptime(words, form)
    return None
