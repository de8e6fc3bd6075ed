"""An edit that mends some failures and breaks nothing, as with one of two bugs."""

from collections.abc import Sequence
from typing import NamedTuple

from ..judge.failure import Failure
from .patches import Patch
from .screening import Effect
from .searches import File, Searches
from .trial_runner import compared

_FRESH_FILES = 20
"""The files of new random cases that such an edit must not break, beside the known ones."""
_CHECKED_FILES = 4
"""The checked build gets so many of the first known files, and of the last."""
_LEAST_SHARE = 0.1
"""An edit that mends a smaller share of the failing cases may do so by chance."""


class PartialFix(NamedTuple):
    patch: Patch
    effect: Effect
    """As measured on the changed source, built afresh."""


def confirmed_partial_fix(
    patch: Patch, known: Sequence[File], searches: Searches
) -> PartialFix | None:
    """Measure an edit again in the usual and the checked build. None if it is no partial fix."""
    original = searches.prepared.solution
    files = [*known, *searches.shipped_and_saved(), *searches.random_files(_FRESH_FILES)]
    before = dict(searches.short_runs(original, files))
    after = dict(searches.short_runs(patch.solution, list(before)))
    effect = Effect()
    for file, failures in after.items():
        wrong_before, wrong_after = _wrong_cases(before[file]), _wrong_cases(failures)
        effect = effect.plus(compared(wrong_before, wrong_after, len(file)))
    if not effect.is_harmless_help or effect.mended < _LEAST_SHARE * effect.failing:
        return None

    checked = [*known[:_CHECKED_FILES], *known[_CHECKED_FILES:][-_CHECKED_FILES:]]
    reports = searches.is_undefined_on(patch.solution, checked)
    undefined = [file for file, is_reported in zip(checked, reports, strict=True) if is_reported]
    if not all(searches.is_undefined_on(original, undefined)):
        return None
    effect = effect.plus(Effect(failing=sum(not before.get(file) for file in undefined)))
    return None if effect.mends_all else PartialFix(patch, effect)


def _wrong_cases(failures: Sequence[Failure]) -> list[int] | None:
    """Return the cases with a wrong answer, or None if the run failed as a whole."""
    wrong = [failure.at for failure in failures if failure.at is not None]
    return wrong if len(wrong) == len(failures) else None
