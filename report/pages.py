"""Writing a self-contained page from a template."""

from pathlib import Path

from ..problem import files
from ..problem.errors import printable
from ..problem.files import require_replaceable
from ..problem.templates import rendered
from .output import tell_line

PAGE_MARK = b"<!DOCTYPE html>\n<!-- schneewittchen -->"


def require_room_for_page(path: Path | None) -> None:
    if path:
        require_replaceable(path, PAGE_MARK)


def write_page(path: Path, template: str, **values: object) -> None:
    page = rendered(__file__, template, printable=printable, **values)
    require_replaceable(path, PAGE_MARK)
    copy = files.write_page(path, page.encode(errors="backslashreplace"))
    if copy:
        tell_line(f"{path} may hold your edits, so it is kept as {copy}.")
