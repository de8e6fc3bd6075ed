"""Building a solution in the cache, with its compiler under limits and in the sandbox."""

import json
import re
from collections.abc import Sequence
from functools import partial
from pathlib import Path
from typing import NamedTuple

from ..problem.errors import MachineError
from ..submissions.faults import CompilerLimitError, Note, Review
from ..submissions.languages import language_named
from ..submissions.languages.language import Language
from ..submissions.languages.native_outline import HEADER_SUFFIXES
from ..submissions.search_paths import compiler_environment, searched_folders
from ..submissions.solution import Solution
from ..submissions.toolchain import installation_of, tool_for
from ..submissions.workshop import SOURCES, CompilerWarning, Start, Workshop, missing_header
from .limited_process import Limits, run
from .sandbox import may_be_shown, sandboxed, status_inside
from .settings import Settings

RECORD = "built.json"
"""The last file to be written, so its presence shows that the folder is whole."""

_LIMITS = Limits(
    time_s=90,  # a checked build with CGAL takes up to a third of this
    memory_mib=4096,  # and about a quarter of this
    stderr_bytes=2**22,  # the first error must survive a flood of warnings
    patience_s=3600,  # a busy machine must not turn into a compile error
)
_MACHINE_TROUBLE = re.compile(
    "No space left on device|Disk quota exceeded|File size limit exceeded|File too large"
    "|Killed signal terminated program|Input/output error"
)


class Record(NamedTuple):
    start: Start
    notes: Sequence[Note]
    warnings: Sequence[CompilerWarning]


def record_in(folder: Path) -> Record:
    start, notes, warnings = json.loads((folder / RECORD).read_bytes())
    notes = [Note(text, Review(review)) for text, review in notes]
    return Record(Start(*start), notes, [CompilerWarning(*fields) for fields in warnings])


def copy_into(solution: Solution, folder: Path) -> list[str]:
    """Fill a folder for a solution that needs no build. It depends on no other file."""
    _unpack(solution, folder)
    (folder / RECORD).write_text("{}")
    return []


def compile_into(
    solution: Solution, language: Language, settings: Settings, folder: Path
) -> list[str]:
    """Build a solution, and return the files outside the folder that the compiler read."""
    _unpack(solution, folder)
    shop = Workshop(
        files=solution.files,
        entry=solution.entry or "",
        folder=folder,
        compiler=tool_for(settings.compiler_for(language)),
        attempt=partial(_attempt, solution, settings, folder),
        flags_for=lambda name: settings.flags_for(language_named(name) or language),
        has_own_flags=language.name in settings.flags,
        flag_paths=settings.flag_paths,
        memory_mib=settings.memory_mib,
        is_checked=settings.has_checks,
        has_rubbish=settings.has_rubbish,
    )
    start = language.build(shop)
    notes, warnings = list(dict.fromkeys(shop.notes)), list(dict.fromkeys(shop.warnings))
    (folder / RECORD).write_text(json.dumps(Record(start, notes, warnings)))
    return [path for path in shop.read if path.startswith("/")]


def _unpack(solution: Solution, folder: Path) -> None:
    """On a disk that ignores case, two names may be one file. The earlier one is kept."""
    for name, content in solution.files.items():
        path = folder / SOURCES / name
        path.parent.mkdir(parents=True, exist_ok=True)
        if not path.exists():
            path.write_bytes(content)
            path.chmod(0o755)


def _attempt(
    solution: Solution, settings: Settings, folder: Path, tool: Path, words: Sequence[str]
) -> tuple[bool, str]:
    argv = [str(tool), *words]
    if settings.sandbox:  # a source can include any file that the compiler can read
        shown = [*installation_of(tool), *settings.flag_paths]
        argv = sandboxed(argv, shown, settings.secrets, folder / SOURCES)
    ending = run(argv, "", _LIMITS, folder=folder / SOURCES, env=compiler_environment())
    if ending.exceeded:
        limit = "time" if ending.exceeded == "wall" else ending.exceeded
        raise CompilerLimitError(f"the compiler passed its {limit} limit")
    said = ending.stderr + ending.stdout.decode(errors="replace")
    status = status_inside(ending.status) if settings.sandbox else ending.status
    if status < 0:
        raise MachineError(f"{tool.name} was killed by signal {-status}")
    trouble = _MACHINE_TROUBLE.search(said) if status else None
    if trouble and not any(trouble[0].encode() in content for content in solution.files.values()):
        raise MachineError(f"{tool.name} failed for a reason of the machine's: {trouble[0]}")
    if status and settings.sandbox:
        _require_not_hidden(missing_header(said), settings.secrets)
    return status == 0, said


def _require_not_hidden(header: str | None, secrets: Sequence[Path]) -> None:
    """Do not blame a solution for a library that the sandbox keeps from the compiler."""
    if header is None or header.startswith("/") or ".." in header:
        return
    if not header.endswith(HEADER_SUFFIXES):
        return
    for folder in searched_folders():
        if (folder / header).is_file() and not may_be_shown(folder, secrets):
            raise MachineError(
                f"it needs {header}, but the sandbox hides {folder} along with your own files; "
                "move the library to a folder of its own"
            )
