"""A whole set, made from its ingredients in a folder that nobody else uses.

A draft knows nothing of the folder that it is meant for. That is why a build gives the same set
whatever that folder held, and why `--check` can build into a temporary one.
"""

from collections.abc import Callable, Mapping, Sequence
from functools import partial
from importlib import import_module
from pathlib import Path

from ..corpora.shipped import SAMPLE_FILE
from ..problem.errors import Error
from ..problem.parts import SAMPLE, Part, scored_parts
from ..problem.stored import tool_version
from ..problem.text import format_answers
from ..validate.reading import read_cases
from ..workers.starting import parallel_map
from .ingredients import Ingredients
from .making import MadeFile, batches, make_batch
from .manifest import Failures, Manifest, listed_file
from .planning import Given, Placing, Plan, plan_part


class SetDraft:
    """The inputs and answers of a set. `revise` makes again only the files whose plan changed."""

    def __init__(
        self,
        folder: Path,
        ingredients: Ingredients,
        points: Mapping[str, int],
        jobs: int | None,
        progress: Callable[[int, int], None],
    ) -> None:
        assert ingredients.recipe.seed is not None
        self.folder, self.seed, self.points = folder, ingredients.recipe.seed, points
        self.ingredients = ingredients
        self.files: dict[Plan, MadeFile] = {}
        """In the order of the set."""
        self.placings: list[Placing] = []
        self._jobs, self._progress = jobs, progress
        self.revise(ingredients)

    @property
    def parts(self) -> list[Part]:
        """The scored parts that have files."""
        return list(dict.fromkeys(plan.part for plan in self.files if plan.part != SAMPLE))

    def revise(self, ingredients: Ingredients) -> None:
        self.ingredients = ingredients
        parts = scored_parts(self.points)
        planned = {part: plan_part(ingredients, part) for part in parts}
        if ingredients.corpus:  # it may hold a case of a hidden file, so those are made first
            hidden = [plan for part in parts if part.hidden for plan in planned[part][0]]
            self._make(hidden)
            secret: set[int] = set()
            for plan in hidden:
                secret.update(self.files[plan].strength.fingerprints)
            for part in parts:
                planned[part] = plan_part(ingredients, part, secret)
        sample = Given(tuple(read_cases(SAMPLE_FILE)), "sample")
        plans = [Plan(SAMPLE.name, SAMPLE, (sample,))]
        self.placings = []
        for own_plans, placings in planned.values():
            plans += own_plans
            self.placings += placings
        if len(plans) == 1:
            raise Error("files is 0 and no part keeps a file, so the set would be empty")
        self._make(plans)
        self.files = {plan: self.files[plan] for plan in plans}

    def _make(self, plans: Sequence[Plan]) -> None:
        # The slowest come first, so that no core is left alone with one at the end.
        parts = dict.fromkeys(plan.part for plan in plans)
        work: list[list[Plan]] = []
        for part in sorted(parts, key=_cost_rank, reverse=True):
            for batch in batches([plan for plan in plans if plan.part == part]):
                if any(plan not in self.files for plan in batch):
                    work.append(batch)
        import_module("..solve.highs", __package__)  # once, and not again in every worker
        make = partial(make_batch, self.seed, self.ingredients.recipe.scope)
        self._progress(0, len(work))
        for index, made_files in enumerate(parallel_map(make, work, self._jobs)):
            for plan, (data, answers, made) in zip(work[index], made_files, strict=True):
                (self.folder / f"{plan.stem}.in").write_bytes(data)
                (self.folder / f"{plan.stem}.out").write_bytes(format_answers(answers).encode())
                self.files[plan] = made
            self._progress(index + 1, len(work))

    def manifest(self, failures: Mapping[str, Failures], earlier_seeds: Sequence[int]) -> Manifest:
        kept: dict[str, list[str]] = {}
        for plan in self.files:
            if plan.kept:
                kept.setdefault(plan.part.name, []).append(f"{plan.stem}.in")
        return Manifest(
            recipe=self.ingredients.written_out(kept),
            points=self.points,
            files=[
                listed_file(self.folder, plan.stem, plan.part, made.families)
                for plan, made in self.files.items()
            ],
            findings=len({placing.entry for placing in self.placings if placing.cases}),
            failures=failures,
            earlier_seeds=earlier_seeds,
            tool_version=tool_version(),
        )


def _cost_rank(part: Part) -> tuple[int, int]:
    return part.group.max_mines, part.group.number
