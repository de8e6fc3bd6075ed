"""Building a set, or checking one. The command and the Python API both call `build_set`.

A set is what its recipe says. A build settles on one recipe, reads what that names, makes a draft
from it alone, tries the solutions on the draft, and only then looks at the folder again: to say
what differs, and to move the draft in. `--check` takes the same steps but for the search and the
move, so it cannot disagree with a build.

With a recipe file, the folder's earlier set gives only the seed, the uuid and edited points, and
only where the recipe names none. Without one, the recipe that the earlier set records stands in.
"""

import tempfile
import uuid
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from os import PathLike
from pathlib import Path
from typing import TYPE_CHECKING, NamedTuple

from ..corpora.entries import load_corpus
from ..gen.dice import fresh_seed
from ..judge.settings import Settings, chosen_compilers
from ..problem.assumptions import require_workable_limits
from ..problem.errors import Error
from ..problem.files import MovedAside, is_half_replaced, replacing
from ..problem.limits import DEFAULT_TIME_S
from ..problem.system import require_programs_can_run
from ..submissions.solution import Solution
from ..validate.paths import inputs_in
from ..workers.interrupts import uninterrupted
from .differences import Differences, differences
from .draft import SetDraft
from .earlier_set import (
    journal_for,
    recorded_recipe,
    require_inputs_stay,
    require_only_ours,
    stored_recipe,
    uuid_of,
)
from .expected import solution_at
from .ingredients import Ingredients, Reader, found_folder, store_found
from .manifest import MANIFEST, Failures, Manifest, manifest_text, own_manifest
from .recipe import Recipe, RecipeError, read_recipe, with_flags
from .set_files import files_in

if TYPE_CHECKING:
    from .trial import Trial, Tried


def _say_nothing(*_: object) -> None:
    pass


@dataclass(frozen=True, kw_only=True)
class BuildOptions:
    recipe: Path | None = None
    flags: Mapping[str, object] = field(default_factory=dict[str, object])
    """Keys of the recipe, which override it."""
    corpus: Path | None = None
    """It overrides the recipe's too, but is relative to the working folder."""
    against: Sequence[str] = ()
    check: bool = False
    force: bool = False
    """Take nothing over from the earlier set, and move aside what is in the way."""
    jobs: int | None = 1
    settings: Settings = field(default_factory=Settings)
    """How solutions are run. The limits come from the recipe."""
    progress: Callable[[int, int, str], None] = _say_nothing
    warn: Callable[[str], None] = _say_nothing


class Built(NamedTuple):
    draft: SetDraft
    """Its folder is gone, but it still tells what the files hold."""
    manifest: Manifest
    earlier: Manifest | None
    differences: Differences
    tried: Sequence["Tried"]
    unnamed: Recipe
    """The seed, uuid and points of the set, where its recipe file does not name them."""
    moved_aside: Sequence[MovedAside] = ()

    @property
    def solutions_are_as_expected(self) -> bool:
        return all(tried.is_as_expected for tried in self.tried)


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
    if files < 1:
        raise Error("files must be at least 1")
    flags = {"files": files, "max_answer_bits": max_answer_bits, "time_limit": time_limit}
    if seed is not None:
        flags["seed"] = seed
    settings = Settings(compilers=chosen_compilers())
    return build_set(
        Path(folder), BuildOptions(flags=flags, jobs=jobs, settings=settings)
    ).draft.seed


def build_set(folder: Path, options: BuildOptions) -> Built:
    if options.check:
        return _check(folder, options)
    with replacing(folder) as replacement:
        start = _start(folder, options)
        read = start.ingredients.paths
        if not options.force:
            require_only_ours(folder, start.earlier, read)
        built = _draft(folder, replacement.draft, start, options)
        if options.recipe:
            require_inputs_stay(folder, built.manifest, read)
            # Before the set is replaced, so that the recipe is never behind it.
            for tried in built.tried:
                for part, cases in tried.added:
                    store_found(options.recipe, part, cases)
        replacement.write(MANIFEST, manifest_text(built.manifest).encode())
        with uninterrupted():
            replacement.commit(
                journal_for(folder, start.earlier, built.manifest, force=options.force)
            )
        return built._replace(moved_aside=replacement.moved_aside)


def _check(folder: Path, options: BuildOptions) -> Built:
    if options.against:
        raise Error("--check searches for nothing, so it cannot be combined with --against")
    if is_half_replaced(folder):
        options.warn(f"A build of {folder} was interrupted. Building again finishes it.")
    with tempfile.TemporaryDirectory(prefix="schneewittchen-") as scratch:
        return _draft(folder, Path(scratch), _start(folder, options), options)


class _Start(NamedTuple):
    ingredients: Ingredients
    """Its recipe has a seed and a uuid."""
    points: dict[str, int]
    earlier: Manifest | None
    earlier_seeds: Sequence[int]
    unnamed: Recipe
    settings: Settings


def _start(folder: Path, options: BuildOptions) -> _Start:
    earlier = _earlier_manifest(folder, options)
    inherited = None if options.force else earlier
    named = _recipe_to_build_by(folder, inherited, options)
    recipe = with_flags(named, options.flags)
    if options.corpus:
        recipe = recipe.but(corpus=())

    earlier_seeds = list(inherited.earlier_seeds) if inherited and not options.recipe else []
    if recipe.seed is None and inherited and inherited.recipe.seed is not None:
        if _keeps_the_seed(folder, options):
            recipe = recipe.but(seed=inherited.recipe.seed)
        else:
            earlier_seeds.append(inherited.recipe.seed)
    if recipe.seed is None:
        recipe = recipe.but(seed=fresh_seed())
    if recipe.uuid is None:
        recipe = recipe.but(uuid=_uuid_for(folder, recipe, inherited))

    unnamed = Recipe(
        seed=recipe.seed if named.seed is None else None,
        uuid=recipe.uuid if named.uuid is None else None,
    )
    points = recipe.points
    if inherited and not options.check:
        for name, edited in inherited.edited_points.items():
            if not options.recipe or recipe.part(name).points is None:
                points[name] = edited
                unnamed = unnamed.with_part(name, points=edited)

    secrets = [folder, *([options.recipe, found_folder(options.recipe)] if options.recipe else [])]
    settings = replace(
        options.settings,
        time_s=recipe.time_limit,
        memory_mib=recipe.memory_limit,
        secrets=[path.resolve() for path in secrets],
    )
    ingredients = _read(folder, recipe, settings, options)
    return _Start(ingredients, points, earlier, earlier_seeds, unnamed, settings)


def _earlier_manifest(folder: Path, options: BuildOptions) -> Manifest | None:
    if not folder.is_dir():
        return None
    try:
        return own_manifest(folder)
    except Error as error:
        if options.force:
            return None
        raise Error(
            f"{error}. Restore it; or else --force builds afresh, and moves the old set aside"
        ) from error


def _recipe_to_build_by(folder: Path, earlier: Manifest | None, options: BuildOptions) -> Recipe:
    if options.recipe:
        return read_recipe(options.recipe)
    if options.against and not options.force and inputs_in(folder):
        return stored_recipe(folder, options.warn).recipe  # hardening only adds to a set
    if earlier:
        return recorded_recipe(folder, earlier, options.warn).but(seed=None)
    return Recipe()


def _keeps_the_seed(folder: Path, options: BuildOptions) -> bool:
    """Only a plain `build DIR` over a set draws new cases."""
    return bool(options.recipe or options.check or options.against or not inputs_in(folder))


def _uuid_for(folder: Path, recipe: Recipe, earlier: Manifest | None) -> uuid.UUID:
    if earlier and earlier.recipe.uuid:
        return earlier.recipe.uuid
    if earlier and inputs_in(folder) and not is_half_replaced(folder):
        return uuid_of(earlier, files_in(folder, _say_nothing))
    return uuid_from_seed(recipe.seed)


def uuid_from_seed(seed: int | None) -> uuid.UUID:
    return uuid.uuid5(uuid.NAMESPACE_OID, f"schneewittchen {seed}")


def _read(folder: Path, recipe: Recipe, settings: Settings, options: BuildOptions) -> Ingredients:
    def load(path: Path, name: str) -> Solution:
        return solution_at(path, name, settings.secrets, sandbox=settings.sandbox)

    if recipe.solutions or options.against:
        require_programs_can_run()
    try:
        if options.recipe:
            reader = Reader(options.recipe.parent, load, options.warn)
            ingredients = reader.ingredients(recipe, found_folder(options.recipe))
        else:
            ingredients = Reader(folder, load, options.warn).ingredients(recipe)
    except RecipeError as error:
        raise Error(f"{options.recipe or folder / MANIFEST}: {error}") from error
    if options.corpus:
        ingredients = replace(ingredients, corpus=load_corpus(options.corpus))
    return ingredients


def _draft(folder: Path, scratch: Path, start: _Start, options: BuildOptions) -> Built:
    def progress(done: int, total: int) -> None:
        options.progress(done, total, "making the files")

    draft = SetDraft(scratch, start.ingredients, start.points, options.jobs, progress)
    tried: Sequence[Tried] = ()
    failures: Mapping[str, Failures] = {}
    if start.ingredients.solutions or options.against:
        trial = _try_solutions(draft, start.settings, options)
        draft.ingredients = replace(draft.ingredients, solutions=trial.solutions())
        tried, failures = trial.tried, trial.failures()
    manifest = draft.manifest(failures, start.earlier_seeds)
    found = differences(folder, start.earlier, manifest)
    return Built(draft, manifest, start.earlier, found, tried, start.unnamed)


def _try_solutions(draft: SetDraft, settings: Settings, options: BuildOptions) -> "Trial":
    from .trial import Trial, solutions_against  # most builds need none of the judge

    def progress(done: int, total: int) -> None:
        options.progress(done, total, "trying the solutions")

    settings = replace(settings, secrets=[*settings.secrets, draft.folder.resolve()])
    against = solutions_against(options.against, settings, options.warn)
    trial = Trial(draft, against, settings, options.jobs, progress)
    if not options.check:
        trial.harden()
        trial.time_the_slow()
    return trial
