"""The folder in which one solution is built, and running a compiler there."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, field
from pathlib import Path

from ..problem.errors import Error
from ..submissions.languages import Language
from ..submissions.solution import Solution
from ..submissions.toolchain import MachineError, installation_of
from .running import Limits, run
from .sandbox import sandboxed
from .settings import Settings

SOURCES = "source"
"""The subfolder with the solution's files. Compilers run in it, and write to the one above."""

_LIMITS = Limits(time_s=90, memory_mib=4096, stderr_bytes=2**22, patience_s=3600)
_SHOWN_LINES, _LINES_BEFORE_ERROR = 15, 2
_ERROR_LINE = re.compile(r"(?:^|: )(?:fatal )?error\b|undefined reference|multiple definition")
_MACHINE_TROUBLE = re.compile(
    "No space left on device|Disk quota exceeded|File size limit exceeded|File too large"
    "|Killed signal terminated program|Input/output error"
)


class CompileError(Error):
    """The compiler refused the source. The message is what it said."""


class CompilerLimitError(CompileError):
    """The compiler passed a limit, so no other way of building is worth trying."""


@dataclass(kw_only=True)
class Workshop:
    solution: Solution
    language: Language
    settings: Settings
    folder: Path
    notes: list[str] = field(default_factory=list[str])
    """What the report should say about the build."""
    read: list[str] = field(default_factory=list[str])
    """The files that the compiler read, as it lists them."""

    @property
    def entry(self) -> str:
        return self.solution.entry or ""

    def attempt(self, tool: Path, words: Sequence[str]) -> tuple[bool, str]:
        """Whether the tool succeeded, and what it said."""
        argv = [str(tool), *words]
        if self.settings.sandbox:  # a source can include any file that the compiler can read
            shown = [*installation_of(tool), *self.settings.flag_paths]
            argv = sandboxed(argv, shown, self.settings.secrets, self.folder / SOURCES)
        ending = run(argv, "", _LIMITS, folder=self.folder / SOURCES)
        if ending.exceeded:
            limit = "time" if ending.exceeded == "wall" else ending.exceeded
            raise CompilerLimitError(f"the compiler passed its {limit} limit")
        said = ending.stderr + ending.stdout.decode(errors="replace")
        if ending.status < 0:
            raise MachineError(f"{tool.name} was killed by signal {-ending.status}")
        trouble = _MACHINE_TROUBLE.search(said) if ending.status else None
        if trouble and not any(trouble[0].encode() in x for x in self.solution.files.values()):
            raise MachineError(f"{tool.name} failed for a reason of the machine's: {trouble[0]}")
        return ending.status == 0, said

    def require(self, tool: Path, words: Sequence[str]) -> str:
        succeeded, said = self.attempt(tool, words)
        if not succeeded:
            raise CompileError(first_errors(said))
        return said

    def under_any_standard(self, tool: Path, words: Sequence[str], flags: list[str]) -> list[str]:
        """The flags that work: those given, or else the same with an older standard."""
        options = [flags]
        if self.language.older_standards and self.language.name not in self.settings.flags:
            option = self.language.older_standards[0].partition("=")[0]
            if len(standards := [x for x in flags if x.startswith(option)]) == 1:
                older = self.language.older_standards
                options += [[each if x in standards else x for x in flags] for each in older]
        complaints: list[str] = []
        for chosen in options:
            succeeded, said = self.attempt(tool, [*words, *chosen])
            if succeeded:
                used = [x for x in chosen if x not in flags]
                self.notes += [f"Built with {x}, as a newer standard refuses it." for x in used]
                return chosen
            complaints.append(said)
            if "No such file or directory" in said:
                break
        # The standard with the fewest errors is likely the one that the source was written for.
        raise CompileError(first_errors(min(complaints, key=lambda x: len(_ERROR_LINE.findall(x)))))

    def note_dependencies(self, name: str) -> None:
        """From a file that the compiler wrote in the syntax of Make."""
        text = (self.folder / name).read_text(errors="surrogateescape").replace("\\\n", " ")
        for word in re.findall(r"(?:\\ |\S)+", text.partition("\n")[0].partition(": ")[2]):
            self.read.append(re.sub(r"\\([ #])", r"\1", word).replace("$$", "$"))


def unpack(solution: Solution, folder: Path) -> None:
    for name, content in solution.files.items():
        path = folder / SOURCES / name
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_bytes(content)
        path.chmod(0o755)


def as_argument(path: str) -> str:
    """A relative path that no compiler takes for an option."""
    return f"./{path}" if path.startswith(("-", "@")) else path


def first_errors(said: str) -> str:
    """What the compiler said, from its first error on. Warnings may come before that."""
    lines = said.strip().splitlines()
    first = next((at for at, line in enumerate(lines) if _ERROR_LINE.search(line[:2000])), 0)
    start = first
    while start > max(0, first - _LINES_BEFORE_ERROR) and _leads_in(lines[start - 1]):
        start -= 1
    return "\n".join(line[:400] for line in lines[start : start + _SHOWN_LINES])


def _leads_in(line: str) -> bool:
    return line.endswith(":") or "required from here" in line
