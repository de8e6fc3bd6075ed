"""Building a program that holds many edits, and running it through the trial runner.

These functions are the tasks that workers get. A trial build only sorts out edits. It decides
nothing that a user is shown as a patch, since that is always built afresh in the usual way.
"""

import ast
import json
import platform
import sys
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from functools import partial
from pathlib import Path, PurePosixPath
from typing import Any, NamedTuple

from ..judge.built_program import env_for, limits_for
from ..judge.compiler_run import compile_into
from ..judge.limited_process import run
from ..judge.sandbox import sandboxed
from ..judge.settings import Settings
from ..submissions.faults import CompileError
from ..submissions.languages import language_named
from ..submissions.languages.language import Language, Outline
from ..submissions.solution import Solution
from ..submissions.toolchain import installation_of
from ..submissions.workshop import FOLDER, SOURCES, Start, Workshop
from .copies import Copies
from .edit import Edit, spliced
from .switches import SWITCH_LIBRARY, Sites, Switched, Variant, blamed_in
from .syntax import ONE_CHARACTER_PER_BYTE, STATEMENTS, Line, Source

_QUICK_FLAGS = ("-O0", "-g0", "-w")
"""Most edits run only once, on a tiny case. So the time goes into compiling, not into running."""
_LARGE_DATA_FLAGS = (
    ("-mcmodel=medium",) if (sys.platform, platform.machine()) == ("linux", "x86_64") else ()
)
"""Each copy of a program has its own global arrays, and together they may pass 2 GiB."""
_ATTEMPTS = 6
"""Each leaves out what the one before refused. A template shows its errors only one at a time."""
COPIES_IN_A_BUILD = 25
"""A copy takes about a tenth of a second to compile, so this many outweigh the shared headers."""
_RUNNER = "trial_runner.py"
_RUNNER_LIMIT_S = 3600
"""The runner limits each of its runs, and the command's own time ends it."""


class TrialProgram(NamedTuple):
    folder: Path
    solution: Solution
    settings: Settings
    start: Start
    choices: Mapping[Edit, object]
    """For each edit that compiled, what the runner needs to start it."""
    places: Mapping[str, Line]
    """The lines at which a run can be seen, by the names that its trace gives them."""
    modules: Mapping[str, str] = {}
    """For Python, the text of each file."""


class Planner:
    """Packs edits into as few builds as it can."""

    def __init__(self, sources: Sequence[Source]) -> None:
        self._sources = {source.path: source for source in sources}
        self._is_python = sources[0].is_python
        self._sites = Sites([] if self._is_python else sources)
        self._copies = Copies(sources[0])

    def is_cheap(self, edit: Edit) -> bool:
        """Tell whether an edit can be tried without compiling the whole program once more."""
        return self._is_python or self._sites.can_switch(edit)

    def plans(self, edits: Sequence[Edit]) -> Iterator[Switched]:
        """Yield the sources to build. That of the cheap edits can tell where a run goes."""
        if self._is_python:
            yield self._python_plan(edits)
            return
        cheap = [edit for edit in edits if self.is_cheap(edit)]
        others = [edit for edit in edits if not self.is_cheap(edit)]
        if cheap or not others:
            yield self._sites.switched(cheap)
        copied = [edit for edit in others if self._copies.can_copy(edit)]
        for first in range(0, len(copied), COPIES_IN_A_BUILD):
            yield self._copies.switched(copied[first : first + COPIES_IN_A_BUILD])
        for edit in others:
            if not self._copies.can_copy(edit):
                yield self.plan_for_one(edit)

    def plan_for_one(self, edit: Edit) -> Switched:
        """Give an edit a build of its own, in which it is always in force."""
        text = spliced(self._sources[edit.line.path].text, edit.splices)
        return Switched({edit.line.path: text}, {edit: ()})

    def _python_plan(self, edits: Sequence[Edit]) -> Switched:
        lines: list[Line] = []
        for path, source in self._sources.items():
            for node in source.root.walk():
                if node.kind in STATEMENTS:
                    lines.append(Line(path, source.line_at(node.span.start)))
        texts = {path: source.text for path, source in self._sources.items()}
        return Switched(texts, dict.fromkeys(edits, ()), dict(enumerate(lines)))


class _TrialLanguage(Language):
    """Builds as the solution's own language does, but leaves out variants that do not compile."""

    def __init__(self, language: Language, sites: int) -> None:
        self.name, self.compiler = language.name, language.compiler
        self._language, self._sites = language, sites
        self.refused: set[Variant] = set()
        self.start = Start([])

    def outline(self, text: str) -> Outline:
        return self._language.outline(text)

    def build(self, shop: Workshop) -> Start:
        if not self._language.is_script:
            shop = self._with_switch_library(shop)
        self.start = self._language.build(shop)
        return self.start

    def _with_switch_library(self, shop: Workshop) -> Workshop:
        (shop.folder / "switch.c").write_text(SWITCH_LIBRARY)
        words = ["-c", "-x", "c", f"-DSITES={self._sites}", "../switch.c", "-o", "../switch.o"]
        shop.require(shop.compiler, words)

        def flags_for(name: str) -> list[str]:
            return [*shop.flags_for(name), *_QUICK_FLAGS, *_LARGE_DATA_FLAGS]

        return replace(shop, attempt=partial(self._attempt, shop), flags_for=flags_for)

    def _attempt(self, shop: Workshop, tool: Path, words: Sequence[str]) -> tuple[bool, str]:
        if "../program" in words and tool == shop.compiler:
            return shop.attempt(tool, ["../switch.o", *words])
        more: list[str] = []
        for _ in range(_ATTEMPTS):
            left_out = [f"-D{variant.macro}" for variant in sorted(self.refused)]
            succeeded, said = shop.attempt(tool, [*words, *left_out, *more])
            blamed = blamed_in(said) - self.refused
            if succeeded or not blamed:
                return succeeded, said
            self.refused |= blamed
            if "-ferror-limit" in said:  # Clang stops after twenty errors
                more = ["-ferror-limit=0"]
        return False, "too many edits do not compile"


def build_trial(
    solution: Solution, settings: Settings, plan: Switched, folder: Path
) -> TrialProgram | None:
    """Build a plan in a new folder. Returns None if it does not compile."""
    language = language_named(solution.language)
    assert language is not None
    files = {path: text.encode(ONE_CHARACTER_PER_BYTE) for path, text in plan.texts.items()}
    builder = _TrialLanguage(language, len(plan.site_lines) + 1)
    try:
        compile_into(
            replace(solution, files={**solution.files, **files}), builder, settings, folder
        )
    except CompileError:
        return None
    (folder / _RUNNER).write_bytes(Path(__file__).with_name(_RUNNER).read_bytes())
    program = TrialProgram(folder, solution, settings, builder.start, {}, {})
    if language.is_script:
        return _with_python_edits(program, plan)
    choices: dict[Edit, object] = {}
    for edit, variants in plan.variants.items():
        sites = [Variant(variant.site, 0) for variant in variants]
        if builder.refused.isdisjoint([*variants, *sites]):
            choices[edit] = " ".join(f"{site} {number}" for site, number in variants)
    places: dict[str, Line] = {}
    for site, line in plan.site_lines.items():
        if Variant(site, 0) not in builder.refused:
            places[str(site)] = line
    return program._replace(choices=choices, places=places)


def _with_python_edits(program: TrialProgram, plan: Switched) -> TrialProgram:
    home = f"{program.folder}/{SOURCES}"
    return program._replace(
        choices={edit: (f"{home}/{edit.line.path}", edit.splices) for edit in plan.variants},
        places={f"{home}/{line.path}:{line.number}": line for line in plan.site_lines.values()},
        modules={f"{home}/{path}": text for path, text in plan.texts.items()},
    )


def ask_runner(program: TrialProgram, request: Mapping[str, object]) -> list[Any]:
    """Return the runner's results. They are fewer than were asked for if it was stopped."""
    folder, settings = program.folder, program.settings
    fields = {
        **request,
        "argv": [word.replace(FOLDER, str(folder)) for word in program.start.command],
        "modules": program.modules,
        "imports": _libraries_imported(program),
    }
    options = ["-B", "-W", "ignore"] if program.modules else ["-I", "-S"]
    argv = [sys.executable, *options, str(folder / _RUNNER)]
    if settings.sandbox:
        shown = [folder, *settings.flag_paths, *installation_of(Path(sys.executable))]
        argv = sandboxed(argv, shown, settings.secrets)
    env = {name: value.replace(FOLDER, str(folder)) for name, value in program.start.env.items()}
    env |= env_for(program.solution, settings)
    env["OPENBLAS_NUM_THREADS"] = "1"  # the threads of NumPy would not survive a fork
    limits = replace(limits_for(program.solution, settings), time_s=_RUNNER_LIMIT_S)
    ending = run(argv, json.dumps(fields), limits, env=env)
    return [json.loads(line) for line in ending.stdout.split(b"\n")[:-1]]


def run_unedited(
    program: TrialProgram, tests: Sequence[Mapping[str, object]], *, traces: bool
) -> list[Any]:
    """Return for each test the wrong cases, the CPU time and the trace of the unedited program."""
    results: list[Any] = []
    while len(results) < len(tests):
        results += ask_runner(program, {"tests": tests[len(results) :], "traces": traces})
        if len(results) < len(tests):  # the runner was killed, as for this test's use of memory
            results.append([None, tests[len(results)]["limit_s"], []])
    return results


def _libraries_imported(program: TrialProgram) -> list[str]:
    own: set[str] = set()
    for path in program.solution.files:
        own.update(PurePosixPath(path).with_suffix("").parts)
    names: list[str] = []
    for text in program.modules.values():
        for node in ast.walk(ast.parse(text.encode(ONE_CHARACTER_PER_BYTE))):
            if isinstance(node, ast.Import):
                names += [alias.name for alias in node.names]
            elif isinstance(node, ast.ImportFrom) and node.module and not node.level:
                names.append(node.module)
    return [name for name in names if name.partition(".")[0] not in own]
