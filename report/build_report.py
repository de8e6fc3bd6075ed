"""What `build` says: what it wrote or would change, and what the setter should act on."""

from collections.abc import Sequence
from pathlib import Path
from textwrap import fill
from typing import cast

from ..problem.errors import printable
from ..problem.parts import POINTS, SAMPLE
from ..problem.text import counted, joined, listed
from ..selection.measuring import by_group
from ..testset.building import Built, uuid_from_seed
from ..testset.differences import Differences, Setting
from ..testset.draft import SetDraft
from ..testset.ingredients import found_folder
from ..testset.planning import Fate
from .output import show, show_moved_aside
from .summary import show_summary

_NAMED = 12
"""The most files or lost targets that a line names."""
_WIDTH = 100
_VALUE_CHARS = 60
"""A longer value of the recipe is not quoted."""
_WHY_LEFT_OUT: dict[Fate, str] = {
    "secret": "it is meant for hidden parts",
    "too-dear": "its answer is too large",
    "only-kept-files": "those parts hold only the files that you keep",
}


def show_checked(folder: Path, built: Built) -> None:
    name = printable(folder.as_posix())
    if built.differences.are_none:
        show(f"{name} is what the recipe gives.")
    else:
        show(f"{name} is not what the recipe gives. A build into an empty folder would differ:")
        _show_differences(built)
    _show_solutions(built, with_range=False)


def show_built(folder: Path, built: Built, recipe_file: Path | None) -> None:
    draft, recipe = built.draft, built.manifest.recipe
    files = [made.strength for made in draft.files.values()]
    cases = counted(sum(len(file.answers) for file in files), "case")
    name = printable(folder.as_posix())
    show(f"Wrote {name} with seed {draft.seed}: {cases}, every answer proved.")
    made_for = f"The set is made for a time limit of {recipe.scope.time_s:g} s a file"
    if recipe.time_limit == recipe.scope.time_s:
        show(f"{made_for}.")
    else:
        show(f"{made_for}, and is judged with {recipe.time_limit:g} s.")
    show("Keep the seed and manifest.json secret.")
    if built.earlier and built.differences.are_none:
        show("Nothing differs from the earlier set.")
    elif built.earlier:
        show("\nChanged from the earlier set:")
        _show_differences(built)
    show_moved_aside(built.moved_aside)
    show()
    show_summary(files, by_group(files, recipe.scope), recipe.scope)
    _show_paragraphs([*_corpus_lines(draft), *_file_lines(draft), *_points_lines(draft)])
    _show_solutions(built, with_range=True)
    if any(tried.added for tried in built.tried):
        _show_where_found_cases_are(recipe_file)
    if recipe_file:
        _show_lines_to_add(built, recipe_file)


def _show_paragraphs(lines: Sequence[str]) -> None:
    if lines:
        show()
    for line in lines:
        show(fill(line, _WIDTH, subsequent_indent="  ", break_on_hyphens=False))


def _show_solutions(built: Built, *, with_range: bool) -> None:
    if built.tried:
        from .trial_report import show_trial  # most builds need none of the judge

        show_trial(built.tried, built.manifest.recipe, with_range=with_range)


def _show_differences(built: Built) -> None:
    for setting in built.differences.settings:
        show(f"  {printable(_setting_line(setting))}")
    for line in _lines_on_files(built.differences):
        show(f"  {printable(line)}")
    earlier, version = built.earlier, built.manifest.tool_version
    if earlier and earlier.tool_version != version and built.differences.rewritten_files:
        show(
            f"  The earlier set is from version {printable(earlier.tool_version)}, and this is "
            f"{version}: another version generates other cases from a seed."
        )


def _lines_on_files(differences: Differences) -> list[str]:
    lines: list[str] = []
    for label, names in (
        ("new", differences.new_files),
        ("rewritten", differences.rewritten_files),
        ("removed", differences.removed_files),
    ):
        # Answers are named only where their input is not.
        shown = [name for name in names if name.removesuffix(".out") + ".in" not in names]
        if shown:
            lines.append(f"files {label}: {listed(shown, _NAMED)}")
    return lines


def _setting_line(setting: Setting) -> str:
    old, new = _value_text(setting.old), _value_text(setting.new)
    if old == new:
        return f"{setting.key}: changed"
    return f"{setting.key}: {new}, where it was {old}"


def _value_text(value: object) -> str:
    if value is None:
        return "not set"
    if isinstance(value, float):
        return f"{value:.12g}"
    if isinstance(value, dict):
        verdicts = cast("dict[str, str]", value)
        return listed([f"{verdict} on {file}" for file, verdict in verdicts.items()]) or "accepted"
    if isinstance(value, tuple):
        items = [str(item) for item in cast("tuple[object, ...]", value)]
        if all(map(_is_short, items)):
            return f"[{listed(items, _NAMED)}]"
        return counted(len(items), "input")
    return str(value) if _is_short(str(value)) else "a text"


def _is_short(text: str) -> bool:
    return len(text) <= _VALUE_CHARS and "\n" not in text and "\\n" not in text


def _corpus_lines(draft: SetDraft) -> list[str]:
    corpus = draft.ingredients.corpus
    if not corpus:
        return []
    unchanged = {placing.entry for placing in draft.placings if placing.fate == "unchanged"}
    lines = [f"Folded in {counted(len(unchanged), 'finding')} of the corpus's {len(corpus)}."]
    repriced = [placing.part for placing in draft.placings if placing.fate == "repriced"]
    if repriced:
        lines.append(
            f"A hidden part shares no case with a public one, so {joined(_once(repriced))} got "
            "copies with one price changed. Nothing was run on those, and a copy may not show "
            "the bug: `--against SOLUTION` makes sure."
        )
    left_out: dict[tuple[str, Fate], list[str]] = {}
    for placing in draft.placings:
        if not placing.cases:
            left_out.setdefault((placing.entry, placing.fate), []).append(placing.part)
    for (entry, fate), parts in left_out.items():
        lines.append(f"Left {printable(entry)} out of {joined(parts)}: {_WHY_LEFT_OUT[fate]}.")
    return lines


def _once(names: Sequence[str]) -> list[str]:
    return list(dict.fromkeys(names))


def _file_lines(draft: SetDraft) -> list[str]:
    lines: list[str] = []
    bits = draft.ingredients.recipe.max_answer_bits
    for plan, made in draft.files.items():
        if plan.part == SAMPLE:
            continue
        if plan.given and not plan.is_generated:
            cases = counted(len(made.families), "given case")
            lines.append(f"{plan.stem} is a file of its own for {cases}.")
        if made.lost:
            lines.append(
                f"To make room for given cases, {plan.stem} no longer catches: "
                f"{listed(made.lost, _NAMED)}."
            )
        if made.is_too_slow:
            lines.append(f"With its given cases, {plan.stem} may be too slow for the time limit.")
        if bits and any(answer and answer >> bits for answer in made.strength.answers):
            lines.append(
                f"{plan.stem} has a given case whose answer is not below 2^{bits}, so the "
                "statement of a package will not promise that bound."
            )
    return lines


def _points_lines(draft: SetDraft) -> list[str]:
    total, usual = sum(part.points for part in draft.parts), sum(POINTS.values())
    return [] if total == usual else [f"The points add up to {total}, not {usual}."]


def _show_where_found_cases_are(recipe_file: Path | None) -> None:
    if recipe_file:
        folder = printable(found_folder(recipe_file).as_posix())
        show(f"Stored the added cases in {folder}. Keep that beside the recipe.")
    else:
        show("The added cases are recorded in manifest.json. A build by a recipe drops them,")
        show("unless it is the one that `schneewittchen recipe DIR -o FILE` writes now.")


def _show_lines_to_add(built: Built, recipe_file: Path) -> None:
    unnamed, name = built.unnamed, printable(recipe_file.as_posix())
    if unnamed.seed is not None or unnamed.uuid is not None:
        show(f"\nSo that the recipe alone gives this set, add at the top of {name}:")
    if unnamed.seed is not None:
        show(f"  seed = {unnamed.seed}")
    if unnamed.uuid is not None:
        show(f'  uuid = "{unnamed.uuid}"')
        if unnamed.seed is None and unnamed.uuid == uuid_from_seed(built.draft.seed):
            show("Everybody with your seed gets that uuid. If you copied the seed, take both")
            show("lines from `schneewittchen recipe` instead.")
    for part_name, part in unnamed.parts.items():
        show(f"\nThe manifest's edited points stay, but fail --check until {name} has them:")
        show(f"  [parts.{part_name}]\n  points = {part.points}")
