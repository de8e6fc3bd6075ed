"""The solutions that go into a package, each in the folder of the verdict that it will get.

The setter's own were judged when the set was built, and the manifest has their verdicts. Ours are
not run: one goes in only if the cases themselves show its verdict.
"""

from collections.abc import Callable, Mapping, Sequence
from pathlib import Path, PurePosixPath

from ..corpora.shipped import SOLUTIONS, WRONG_SOLUTIONS
from ..judge.run_result import Verdict
from ..mistakes.catalogue import BY_NAME
from ..mistakes.mistake import is_caught
from ..problem.case import Case
from ..problem.groups import fits, group_named
from ..problem.parts import Part
from ..problem.text import IMPOSSIBLE
from ..solve.facts import Facts
from ..submissions.solution import Solution
from ..testset.manifest import Failures
from ..testset.set_files import stated_answers
from ..validate.reading import read_cases
from .portable import Judge, LeftOutError, Sources, laid_out, plain_name
from .source import Entries, Source

_FOLDERS = {
    Verdict.WRONG_ANSWER.value: "wrong_answer",
    Verdict.TIME_LIMIT.value: "time_limit_exceeded",
    Verdict.RUNTIME_ERROR.value: "run_time_error",
    Verdict.MEMORY_LIMIT.value: "run_time_error",
}
_PARTIAL_EXAMPLES = {"group1_path.cpp": 1, "group2_single_danger.cpp": 2, "group4_no_shop.cpp": 4}
"""Those that need no CGAL, with their groups. They print only 0 or `Impossible!`."""


def scored_examples(source: Source) -> Entries:
    """For a judge that scores each part, and reports the first failure of one that earns none."""

    def folder_of(failures: Failures) -> str:
        parts = sorted(source.parts, key=lambda part: (part.group.number, not part.hidden))
        lost = [part for part in parts if _verdicts_in(source, [part], failures)]
        if not lost or (len(lost) < len(parts) and not any(part.points for part in lost)):
            raise LeftOutError("it fails a file, and yet would get all points")
        if len(lost) < len(parts):
            return "partially_accepted"
        return _folder_of(_verdicts_in(source, parts, failures)[0])

    yield from _merged(_shipped_scored(source), _own(source, Judge(), folder_of))


def pass_fail_examples(source: Source, judge: Judge, mixed: str | None = None) -> Entries:
    """`mixed` is the folder for a solution that fails in several ways, if the format has one."""

    def folder_of(failures: Failures) -> str:
        # The sample is run first, and then the other files in the order of their names.
        samples = [file.name for file in source.samples]
        order = sorted(failures, key=lambda stem: (stem not in samples, f"{stem}.in"))
        folders = [_folder_of(failures[stem]) for stem in order]
        return mixed if mixed and len(set(folders)) > 1 else folders[0]

    yield from _merged(_shipped_pass_fail(source), _own(source, judge, folder_of))


def unjudged_examples(source: Source, folder: str) -> Entries:
    """The setter's solutions as they are, for a judge that only stores them."""
    taken: set[str] = set()
    for solution in source.solutions:
        yield from _placed(folder, solution, solution.files, taken)


def _verdicts_in(source: Source, parts: Sequence[Part], failures: Failures) -> list[str]:
    stems = [file.name for part in parts for file in source.parts[part]]
    return [failures[stem] for stem in stems if stem in failures]


def _folder_of(verdict: str) -> str:
    if verdict not in _FOLDERS:
        raise LeftOutError(f"the format has no folder for its verdict, {verdict}")
    return _FOLDERS[verdict]


def _merged(shipped: Entries, own: Entries) -> Entries:
    """Let a solution of the setter's take the place of an example with its name."""
    yield from {**dict(shipped), **dict(own)}.items()


def _own(source: Source, judge: Judge, folder_of: Callable[[Failures], str]) -> Entries:
    taken: set[str] = set()
    for solution in source.solutions:
        try:
            failures = _failures_of(solution, source)
            folder = folder_of(failures) if failures else "accepted"
            sources = laid_out(solution, judge)
        except LeftOutError as error:
            source.warn(f"Left the solution {solution.name} out of the package: {error}.")
        else:
            yield from _placed(f"submissions/{folder}", solution, sources, taken)


def _failures_of(solution: Solution, source: Source) -> Failures:
    if solution.name not in source.failures:
        raise LeftOutError("the set records no run of it with the usual compiler flags")
    failures = source.failures[solution.name]
    judged = source.judged_with
    has_more_time = source.time_s > judged.time_limit and Verdict.TIME_LIMIT in failures.values()
    has_more_memory = (
        source.memory_mib > judged.memory_limit and Verdict.MEMORY_LIMIT in failures.values()
    )
    if has_more_time or has_more_memory:
        raise LeftOutError(
            "it broke a limit that this package raises; set the limit in the recipe, and build "
            "again, to learn its verdict"
        )
    return failures


def _placed(folder: str, solution: Solution, sources: Sources, taken: set[str]) -> Entries:
    """Give a single file its own name, and several files, or a second of one name, a folder."""
    if len(sources) == 1:
        ((path, content),) = sources.items()
        name = plain_name(PurePosixPath(path).name)
        if name.lower() not in taken:
            taken.add(name.lower())
            yield f"{folder}/{name}", content
            return
    stem = PurePosixPath(plain_name(PurePosixPath(next(iter(solution.files))).name)).stem
    number = 1
    while f"{stem}-{number}".lower() in taken:
        number += 1
    taken.add(f"{stem}-{number}".lower())
    for path, content in sources.items():
        yield f"{folder}/{stem}-{number}/{path}", content


def _cases_by_part(source: Source) -> Mapping[Part, list[Case]]:
    return {
        part: [case for file in files for case in read_cases(file.input)]
        for part, files in source.parts.items()
    }


def _shipped_scored(source: Source) -> Entries:
    yield from _accepted()
    cases = _cases_by_part(source)
    has_a_price = any(
        set(stated_answers(file)) - {"0", IMPOSSIBLE}
        for part, files in source.parts.items()
        for file in files
        if part.points
    )
    for name, number in _PARTIAL_EXAMPLES.items():
        group = group_named(number)
        earns_a_part = any(all(fits(group, case) for case in own) for own in cases.values())
        if earns_a_part and has_a_price:
            yield _example("partially_accepted", SOLUTIONS / "partial" / name)
    for name, mistake in WRONG_SOLUTIONS.items():
        lost = [part for part in cases if _is_caught(mistake, cases[part])]
        if len(lost) == len(cases):
            yield _example("wrong_answer", SOLUTIONS / "wrong" / name)
        # What earns points must be quicker than the accepted Python example, so it is compiled.
        elif any(part.points for part in lost) and not name.endswith(".py"):
            yield _example("partially_accepted", SOLUTIONS / "wrong" / name)


def _shipped_pass_fail(source: Source) -> Entries:
    """Leave out a wrong example that this set does not catch."""
    yield from _accepted()
    cases = _cases_by_part(source)
    for name, mistake in WRONG_SOLUTIONS.items():
        if any(_is_caught(mistake, own) for own in cases.values()):
            yield _example("wrong_answer", SOLUTIONS / "wrong" / name)


def _accepted() -> Entries:
    """No package format can say that a submission is to be linked with CGAL's libraries."""
    for name in ("cuts.cpp", "cuts.py"):
        yield _example("accepted", SOLUTIONS / "right" / name)


def _example(verdict: str, path: Path) -> tuple[str, bytes]:
    return f"submissions/{verdict}/{path.name}", path.read_bytes()


def _is_caught(mistake: str, cases: Sequence[Case]) -> bool:
    return any(is_caught(BY_NAME[mistake], Facts(case)) for case in cases)
