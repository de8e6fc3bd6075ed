"""Finding a submission's program among several candidates, by trying each on the task's sample.

Only the form of the output counts, never whether it is right: a student gets one attempt.
"""

from dataclasses import replace
from typing import NamedTuple

from ..corpora.shipped import SAMPLE_FILE
from ..problem.errors import MachineError
from ..problem.text import is_answer, listed
from ..submissions.faults import CompileError, Note, RefusedError, Review
from ..submissions.preference import has_main_name, is_spare
from ..submissions.solution import Solution, starting_at
from .run_result import Verdict, try_solution
from .settings import Settings


class _Trial(NamedTuple):
    """How a candidate behaved on the sample. A trial that is greater looks more like a solution."""

    answered_each_case: bool = False
    read_the_input: bool = False
    printed_only_answers: bool = False
    broke: bool = True
    """It did not build or run to its end, so it may be a solution with a fault."""

    @property
    def shows_any_sign(self) -> bool:
        return self.read_the_input or self.printed_only_answers

    def __str__(self) -> str:
        if self.answered_each_case:
            return "answers the sample"
        if self.broke:
            return "does not build, or fails on the sample"
        return "prints no answers" if self.read_the_input else "does not read the input"


def with_entry_chosen(solution: Solution, settings: Settings) -> Solution:
    """Raises `RefusedError` if the program is likely one that cannot be tried."""
    trials: dict[str, _Trial] = {}
    untried = list(solution.untried)
    for entry in solution.candidates:
        try:
            trials[entry] = _trial_of(starting_at(solution, entry), settings)
        except (MachineError, RefusedError) as error:
            untried.append(f"{entry} cannot be run: {error}")
    # Among equals, `max` takes the first, and the candidates are in the order of preference.
    chosen = max(trials, key=trials.__getitem__, default=None)
    if chosen is None or (untried and not trials[chosen].shows_any_sign):
        tried = [f"{entry} {trial}" for entry, trial in trials.items()]
        raise RefusedError("; ".join([*untried, *tried]))
    notes = [*solution.notes, *_notes(chosen, trials, untried)]
    return replace(starting_at(solution, chosen), notes=notes)


def _trial_of(candidate: Solution, settings: Settings) -> _Trial:
    answers = SAMPLE_FILE.with_suffix(".out").read_text().split()
    try:
        result = try_solution(candidate, settings, SAMPLE_FILE.read_text(), answers)
    except CompileError:
        return _Trial()
    broke = result.verdict not in (Verdict.ACCEPTED, Verdict.WRONG_ANSWER)
    only_answers = 0 < len(result.tokens) <= len(answers) and all(map(is_answer, result.tokens))
    return _Trial(
        answered_each_case=only_answers and len(result.tokens) == len(answers) and not broke,
        read_the_input=result.has_read_input,
        printed_only_answers=only_answers,
        broke=broke,
    )


def _notes(chosen: str, trials: dict[str, _Trial], untried: list[str]) -> list[Note]:
    others = {entry: trial for entry, trial in trials.items() if entry != chosen}
    rivals = [entry for entry, trial in others.items() if trial.answered_each_case]
    dropped = listed(
        [f"{entry} ({trial})" for entry, trial in others.items() if entry not in rivals]
    )
    notes: list[Note] = []
    if rivals:
        text = f"Several programs answer the sample. Judged {chosen}, and not {', '.join(rivals)}."
        notes.append(Note(text, Review.ALWAYS))
    if not trials[chosen].answered_each_case:
        text = f"No program answers the sample. Judged {chosen}, which comes closest"
        notes.append(Note(f"{text}, and not {dropped}." if dropped else f"{text}.", Review.ALWAYS))
    elif dropped:
        broken = [entry for entry, trial in others.items() if trial.broke]
        review = Review.IF_IT_FAILS if broken else Review.NEVER
        # The real solution may have a fault, so that an old copy or a brute force took its place.
        if any(
            (is_spare(chosen) or has_main_name(entry)) and not is_spare(entry) for entry in broken
        ):
            review = Review.ALWAYS
        notes.append(Note(f"Judged {chosen}, and not {dropped}.", review))
    return notes + [Note(f"Not tried: {reason}.", Review.IF_IT_FAILS) for reason in untried]
