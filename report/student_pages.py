"""A page for each student. It is made from `grading/student_view.py`, which holds no secret."""

from collections.abc import Iterable, Sequence
from decimal import Decimal
from functools import partial
from pathlib import Path

from ..fuzz.finding import Finding
from ..fuzz.jobs import Outcome
from ..fuzz.searching import SearchOptions
from ..fuzz.sentences import clues_of, is_large
from ..grading.cells import number_text
from ..grading.feedback import fails_visibly
from ..grading.grades import Grade, Held, student_key
from ..grading.record import short_hash
from ..grading.student_view import PublicFailure, StudentView, view_of_search
from ..judge.failure import Kind
from ..problem import files
from ..problem.case import Case
from ..problem.errors import Error, printable
from ..problem.groups import promises_of
from ..problem.limits import CASES
from ..problem.system import locked
from ..problem.templates import rendered
from ..problem.text import counted, format_cases, listed
from ..submissions.solution import Solution, digest_of
from .fuzz_page import OF_A_FINDING, of_search
from .grades import parts_text, slowness_lines
from .output import tell_line
from .page_folder import Place, Standing, places_in
from .solutions import row_name
from .verdicts import name_of

_KIND_WITHOUT_AN_EXAMPLE = {
    Kind.TIME_LIMIT: "no end within the time limit",
    Kind.MEMORY_LIMIT: "memory limit",
    Kind.OUTPUT_LIMIT: "output limit",
    Kind.CRASH: "run-time error",
    Kind.UNDEFINED: "undefined behaviour",
    Kind.DEPENDS_ON_THE_BUILD: "undefined behaviour",
}
"""Every other kind is a wrong answer. Which one would tell something of the hidden answer."""


_OF_AN_EXAMPLE = {"clues_of": partial(clues_of, statistics=False), "fails_visibly": fails_visibly}


def write_grade_pages(folder: Path, views: Sequence[StudentView]) -> dict[str, Path]:
    """Write the pages, and say which were left alone. Returns each solution's page, if any."""
    pages: dict[str, Path] = {}
    written: list[Solution] = []
    copies: list[str] = []
    _make_folder(folder)
    with locked(folder, wait=True):
        places = places_in(folder, [view.solution for view in views])
        for view in views:
            place, name = places[view.solution.name], view.solution.name
            if _stays(view, place):
                if place.present:
                    pages[name] = place.present
                continue
            if view.grade.held and place.present:  # the name must stay that of the later attempt
                place = place._replace(path=place.present, outdated=())
            examples = [bug.example for bug in view.bugs if bug.example]
            values = _values_of(view)
            if copy := _write(place, "grade.html", view.solution, examples, values):
                copies.append(str(copy))
            pages[name] = place.path
            written.append(view.solution)
    if copies:
        tell_line(
            f"An earlier release wrote {counted(len(copies), 'page')} there, which may hold your "
            f"edits. Take the copies out before you upload: {listed(copies, 3)}."
        )
    tell_line(f"Wrote {counted(len(written), 'page')} into {folder}.")
    _tell_of_platforms(written)
    return pages


def _stays(view: StudentView, place: Place) -> bool:
    """Tell whether the student's page is to be left alone, and say why."""
    who, grade = row_name(view.solution), view.grade
    agrees = place.present_grade == _hash_of(grade)
    if place.standing == Standing.EDITED:
        text = f"Left {place.path} as it is, since it was edited."
        if not agrees and grade.score is not None:
            text += f" Check that it agrees with the score of {who}, {number_text(grade.score)}."
        tell_line(f"{text} Move it away to get a new page.")
        return True
    if grade.held == Held.SEVERAL_ROWS:
        tell_line(f"Wrote no page for {who}, since the grade book has no single score for it.")
        return True
    if grade.held and place.present and (agrees or not place.present_grade):
        tell_line(f"Left {place.present} as it is, like the row of {who}.")
        return True
    return False


def _hash_of(grade: Grade) -> str:
    points = [f"{part} {_shown(grade.points[part])}" for part in sorted(grade.points)]
    return short_hash(_shown(grade.score), *points)


def _shown(points: Decimal | None) -> str:
    return "?" if points is None else number_text(points)


def _failure_text(failure: PublicFailure) -> str:
    text = f"The first public file that it fails is {printable(failure.file)}.in"
    if failure.case is None:
        return f"{text}: {name_of(failure.verdict)}."
    if failure.expected is None:
        return f"{text}: it prints more than one answer for each case."
    return f"{text}, in case {failure.case} (the right answer is {failure.expected})."


def _values_of(view: StudentView) -> dict[str, object]:
    causes = len(view.bugs) + bool(view.slow_parts)
    is_only_cause = causes == 1 and not (view.grade.is_adjusted or view.is_cut_short)
    return {
        **OF_A_FINDING,
        **_OF_AN_EXAMPLE,
        "view": view,
        "grade": view.grade,
        "grade_hash": _hash_of(view.grade),
        "shown": _shown,
        "name_of": name_of,
        "promises_of": promises_of,
        "kinds": _KIND_WITHOUT_AN_EXAMPLE,
        "most_cases": CASES.high,
        "first_failure": view.first_failure and _failure_text(view.first_failure),
        "parts_text": partial(parts_text, is_only_cause=is_only_cause),
        "slowness": slowness_lines(view.growths, view.start_s, view.limit_s),
    }


def feedback_paths(folder: Path, solutions: Sequence[Solution]) -> dict[str, Place]:
    """Decide where the page of each solution's search goes, by the solution's name."""
    return places_in(folder, solutions)


def write_fuzz_feedback(
    place: Place, outcome: Outcome, options: SearchOptions, hidden: Sequence[Case] = ()
) -> None:
    """Write the page of one search. `hidden` are the hidden cases in its corpus."""
    if place.standing == Standing.EDITED:
        tell_line(f"Left {place.path} as it is, since it was edited. Move it away for a new page.")
        return
    view, withheld = view_of_search(outcome, hidden)
    values = {
        **of_search(options),
        **_OF_AN_EXAMPLE,
        "outcome": view,
        "withheld": withheld,
        "limit_s": options.limit_s,
    }
    if copy := _write(place, "feedback.html", view.solution, view.findings, values):
        tell_line(f"{place.path} may hold your edits, so it is kept as {copy}.")


def tell_how_to_upload(folder: Path, solutions: Sequence[Solution]) -> None:
    tell_line(f"The pages of {counted(len(solutions), 'solution')} are in {folder}.")
    _tell_of_platforms(solutions)


def _tell_of_platforms(solutions: Sequence[Solution]) -> None:
    advice = {solution.student.how_to_upload for solution in solutions if solution.student}
    for sentence in sorted(advice - {""}):
        tell_line(sentence)


def input_beside(page: Path, finding: Finding) -> Path | None:
    """Return the file of an input that is too long for the page."""
    name = f"{page.stem}-{digest_of(format_cases(finding.cases))[:6]}.in"
    return page.with_name(name) if is_large(finding) else None


def _make_folder(folder: Path) -> None:
    try:
        folder.mkdir(parents=True, exist_ok=True)
    except OSError as error:
        raise Error(f"cannot make the folder {folder}: {error.strerror}") from error


def _write(
    place: Place,
    template: str,
    solution: Solution,
    examples: Iterable[Finding],
    values: dict[str, object],
) -> Path | None:
    """Write one page, and remove those that it outdates. Returns the copy of what lay there."""
    student = solution.student
    name = (student.name or student.id or student.label) if student else solution.name
    page = rendered(
        __file__,
        template,
        title=f"Feedback for {printable(name)}",
        owner=student_key(solution),
        solution=solution,
        printable=printable,
        **values,
    )
    _make_folder(place.path.parent)
    for example in examples:
        if file := input_beside(place.path, example):
            files.write_new(file, format_cases(example.cases).encode())
    copy = files.write_page(place.path, page.encode(errors="backslashreplace"))
    for path in place.outdated:
        files.remove_page(path)
    return copy
