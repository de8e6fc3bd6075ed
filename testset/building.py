"""Building a set by a recipe. It is drafted in a folder of its own, and moved into place whole."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import replace
from functools import partial
from importlib import import_module
from math import inf
from os import PathLike
from pathlib import Path

from ..corpora.shipped import SAMPLE_FILE
from ..problem.assumptions import require_workable_limits
from ..problem.errors import Error
from ..problem.limits import DEFAULT_TIME_S
from ..problem.parts import SAMPLE
from ..problem.text import format_answers
from ..validate.reading import read_cases
from ..workers.starting import parallel_map
from .making import MadeFile, batches, make_batch
from .manifest import MANIFEST, file_entry, manifest_text
from .planning import Given, LeftOut, Plan, plan_part
from .rebuilding import Settled, settled
from .recipe import Kept, Recipe
from .recipe_writing import fields_of
from .replacing import replacing
from .set_files import TestFile, answer_fault


def build(
    folder: str | PathLike[str],
    *,
    seed: int | None = None,
    files: int = 1,
    max_answer_bits: int | None = None,
    jobs: int | None = 1,
    time_limit: float = DEFAULT_TIME_S,
) -> int:
    """Write a test set, as the command does, and return its seed. `jobs=None` uses all cores."""
    require_workable_limits()
    if files < 1 or (max_answer_bits is not None and max_answer_bits < 1):
        raise Error("files and max_answer_bits must be at least 1")
    if not 0 < time_limit < inf:
        raise Error("time_limit must be a number of seconds above 0")
    flags = {"files": files, "max_answer_bits": max_answer_bits, "time_limit": float(time_limit)}
    start = settled(Path(folder), None, flags if seed is None else {**flags, "seed": seed})
    with replacing(Path(folder), start.adopted) as staging:
        SetDraft(staging, start, jobs)
    return start.seed


class SetDraft:
    """A whole set, with its manifest, in a folder that nobody else uses.

    `revise` brings it in line with a changed recipe, and makes only the files whose plan changed.
    """

    def __init__(
        self,
        folder: Path,
        start: Settled,
        jobs: int | None,
        progress: Callable[[int, int], None] = lambda _done, _total: None,
    ) -> None:
        self.folder, self.recipe, self.seed = folder, start.recipe, start.seed
        self.files: dict[Plan, MadeFile] = {}
        """In the order of the set."""
        self.left_out: list[LeftOut] = []
        self.wrong_answers: dict[Kept, str] = {}
        """For a kept file, what is wrong with the answers that lie beside it."""
        self._start, self._jobs, self._progress = start, jobs, progress
        self.revise(start.recipe)

    def revise(self, recipe: Recipe) -> None:
        self.recipe, parts = recipe, recipe.scored_parts
        planned = {part: plan_part(recipe, part) for part in parts}
        if recipe.corpus:  # it may hold a case of a hidden file, so those are made first
            hidden = [plan for part in parts if part.hidden for plan in planned[part][0]]
            self._make(hidden)
            secret = {x for plan in hidden for x in self.files[plan].strength.fingerprints}
            planned |= {x: plan_part(recipe, x, secret) for x in parts if not x.hidden}
        plans = [plan for own, _ in planned.values() for plan in own]
        if not plans:
            raise Error("files is 0 and no part keeps a file, so the set would be empty")
        sample = Given(tuple(read_cases(SAMPLE_FILE)), "sample")
        plans.insert(0, Plan(SAMPLE.name, SAMPLE, (sample,)))
        self._make(plans)
        self.files = {plan: self.files[plan] for plan in plans}
        merged: dict[tuple[str, str], LeftOut] = {}
        for each in (each for _, left_out in planned.values() for each in left_out):
            merged.setdefault(each[:2], each._replace(parts=[])).parts.extend(each.parts)
        self.left_out = list(merged.values())
        self.write_manifest({})

    @property
    def findings(self) -> int:
        """The entries of the corpus that are not too dear for the set."""
        return len(self.recipe.corpus) - sum(x.reason == "too-dear" for x in self.left_out)

    def _make(self, plans: Sequence[Plan]) -> None:
        # The slowest first, so that no core is left alone with one at the end.
        parts = sorted(
            {plan.part for plan in plans}, key=lambda x: (x.group.max_mines, x.group), reverse=True
        )
        jobs = [batch for part in parts for batch in batches([x for x in plans if x.part == part])]
        jobs = [batch for batch in jobs if any(plan not in self.files for plan in batch)]
        new = [plan for batch in jobs for plan in batch]
        import_module("..solve.highs", __package__)  # once, and not again in every worker
        make = partial(make_batch, self.seed, self.recipe.scope)
        self._progress(0, len(new))
        for at, (data, answers, made) in enumerate(
            x for y in parallel_map(make, jobs, self._jobs) for x in y
        ):
            plan = new[at]
            (self.folder / f"{plan.stem}.in").write_bytes(data)
            (self.folder / f"{plan.stem}.out").write_bytes(format_answers(answers).encode())
            self.files[plan] = made
            if plan.kept:
                file = TestFile(plan.kept.path, plan.part, plan.stem)
                if file.output.exists() and (fault := answer_fault(file, answers)):
                    self.wrong_answers[plan.kept] = fault
            self._progress(at + 1, len(new))

    def write_manifest(self, verdicts: Mapping[str, Sequence[str]]) -> None:
        """`verdicts` has those that each of the recipe's solutions got, for an export."""
        recipe, kept = self.recipe, [plan for plan in self.files if plan.kept]
        in_the_set = {
            name: replace(
                part, keep=[Kept(Path(f"{x.stem}.in"), b"") for x in kept if x.part.name == name]
            )
            for name, part in recipe.parts.items()
        }
        fields = {
            "seed": recipe.seed,
            "options": {
                "files": recipe.files,
                "max_answer_bits": recipe.max_answer_bits,
                "time_limit": recipe.time_limit,
                "findings": self.findings,
            },
            "points": recipe.points | self._start.edited_points,
            "files": [
                file_entry(self.folder, plan.stem, plan.part, made.families)
                for plan, made in self.files.items()
            ],
            "recipe": fields_of(recipe.with_parts(in_the_set)),
            "verdicts": verdicts,
            "earlier_seeds": self._start.earlier_seeds,
        }
        (self.folder / MANIFEST).write_bytes(manifest_text(fields).encode())
