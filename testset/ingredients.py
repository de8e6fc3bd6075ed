"""A recipe together with all that its paths lead to, read and checked.

The cases that searches have found lie in `RECIPE.found/PART/`. They count as if the recipe named
them, and nothing else remembers them, so deleting one undoes it.
"""

from collections.abc import Callable, Generator, Mapping, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, replace
from pathlib import Path
from typing import NamedTuple, TypeAlias

from msgspec import structs

from ..corpora.entries import Entry, load_corpus
from ..problem.case import Case
from ..problem.errors import Error, printable
from ..problem.files import hash_of, write_new
from ..problem.parts import POINTS, SCORED_PARTS, Part
from ..problem.text import format_cases, listed
from ..solve.answers import agreed_answers
from ..submissions.solution import Solution
from ..validate.diagnostic import InvalidInputError
from ..validate.paths import inputs_in
from ..validate.reading import accept, parse, read_bounded
from .expected import Expected, groups_and_parts, solution_from, written_out
from .named_paths import existing_path, inputs_at, is_written_out, visible_files
from .recipe import CorpusInput, PartRecipe, Recipe, RecipeError, WrittenSolution, require_known
from .set_files import TestFile, answer_fault

CaseRun: TypeAlias = tuple[Case, ...]
"""Cases that stay together and in their order, since a failure may need that."""

_NAME_DIGITS = 10
"""A found case is named by this many digits of its hash."""


class Kept(NamedTuple):
    """A file that joins a part byte for byte."""

    path: Path
    data: bytes


class PartInputs(NamedTuple):
    cases: Sequence[CaseRun] = ()
    """The setter's own."""
    found: Sequence[CaseRun] = ()
    """What searches have found against solutions that would have kept the part."""
    keep: Sequence[Kept] = ()


@dataclass(frozen=True, kw_only=True)
class Ingredients:
    recipe: Recipe
    parts: Mapping[str, PartInputs]
    corpus: Sequence[Entry] = ()
    solutions: Sequence[Expected] = ()
    paths: Sequence[Path] = ()
    """The inputs that were read."""

    def part(self, name: str) -> PartInputs:
        return self.parts.get(name, PartInputs())

    def with_found(self, name: str, cases: CaseRun) -> "Ingredients":
        part = self.part(name)
        found = _in_fixed_order([*part.found, cases])
        return replace(self, parts={**self.parts, name: part._replace(found=found)})

    def written_out(self, kept: Mapping[str, Sequence[str]]) -> Recipe:
        """Return the recipe with text in place of every path but those in `kept`, by part."""
        parts: dict[str, PartRecipe] = {}
        for name in POINTS:
            inputs = self.part(name)
            part = structs.replace(
                self.recipe.part(name),
                cases=tuple(map(format_cases, inputs.cases)),
                found=tuple(map(format_cases, inputs.found)),
                keep=tuple(kept.get(name, ())),
            )
            if part != PartRecipe():
                parts[name] = part
        corpus = tuple(
            CorpusInput(input=format_cases(entry.cases), hidden=entry.is_hidden)
            for entry in self.corpus
        )
        solutions = {expected.solution.name: written_out(expected) for expected in self.solutions}
        return self.recipe.but(parts=parts, corpus=corpus, solutions=solutions)


def _in_fixed_order(found: Sequence[CaseRun]) -> list[CaseRun]:
    """Sort found cases, so that the order of finding them changes no byte of the set."""
    return sorted(set(found), key=format_cases)


def found_folder(recipe: Path) -> Path:
    return recipe.with_name(f"{recipe.stem}.found")


def store_found(recipe: Path, part: Part, cases: CaseRun) -> None:
    data = format_cases(cases).encode()
    path = found_folder(recipe) / part.name / f"{hash_of(data)[:_NAME_DIGITS]}.in"
    path.parent.mkdir(parents=True, exist_ok=True)
    write_new(path, data)


@contextmanager
def _under(key: str) -> Generator[None, None, None]:
    """Put the key at fault before the message of an error."""
    try:
        yield
    except InvalidInputError as error:
        first = error.diagnostics[0]
        place = f"{error.args[0]}:{first.line}:{first.column}"
        raise RecipeError(f"{key}: {place}: error[{first.rule}]: {first.message}") from error
    except Error as error:
        raise RecipeError(f"{key}: {error}") from error


class Reader:
    """Reads what a recipe names. Its paths are relative to `base`."""

    def __init__(
        self, base: Path, load: Callable[[Path, str], Solution], warn: Callable[[str], None]
    ) -> None:
        self._base, self._load, self._warn = base, load, warn
        self._paths: list[Path] = []

    def ingredients(self, recipe: Recipe, found: Path | None = None) -> Ingredients:
        """Read all of the recipe. `found` is its folder of found cases, which need not exist."""
        require_known("parts.", recipe.parts, POINTS)
        parts = {part.name: self._part(part, recipe, found) for part in SCORED_PARTS}
        if found is not None and found.is_dir():
            unread = [path for path in visible_files(found) if path not in self._paths]
            names = [path.as_posix() for path in unread if path.suffix.lower() == ".in"]
            if names:
                self._warn(
                    f"Passed over {listed(names)}: found cases lie in a folder for each part."
                )
        with _under("corpus"):
            corpus = self._corpus(recipe.corpus)
        solutions: list[Expected] = []
        for name, value in recipe.solutions.items():
            with _under(f'solutions."{printable(name)}"'):
                solutions.append(self._expected(name, value))
        return Ingredients(
            recipe=recipe, parts=parts, corpus=corpus, solutions=solutions, paths=self._paths
        )

    def _part(self, part: Part, recipe: Recipe, found_in: Path | None) -> PartInputs:
        own = recipe.part(part.name)
        with _under(f"parts.{part.name}.cases (for group {part.group})"):
            cases = self._runs(own.cases, part)
        with _under(f"parts.{part.name}.found (for group {part.group})"):
            found = self._runs(own.found, part)
            if found_in is not None:
                found += [self._cases_in(path, part) for path in inputs_in(found_in / part.name)]
        with _under(f"parts.{part.name}.keep (for group {part.group})"):
            paths = [path for text in own.keep for path in self._inputs(text)]
            keep = [self._kept(path, part) for path in dict.fromkeys(paths)]
        return PartInputs(cases, _in_fixed_order(found), keep)

    def _inputs(self, text: str) -> list[Path]:
        return inputs_at(existing_path(self._base, text), self._warn)

    def _runs(self, texts: Sequence[str], part: Part) -> list[CaseRun]:
        runs: list[CaseRun] = []
        for text in texts:
            if is_written_out(text):
                runs.append(tuple(parse(text, group=part.group.number)))
            else:
                runs += [self._cases_in(path, part) for path in self._inputs(text)]
        return list(dict.fromkeys(runs))

    def _cases_in(self, path: Path, part: Part) -> CaseRun:
        cases = parse(read_bounded(path), group=part.group.number, name=str(path))
        self._paths.append(path)
        file = TestFile(path, part, path.stem)
        if file.output.exists():
            fault = answer_fault(file, agreed_answers(cases))
            if fault:
                self._warn(f"{fault}. The set gets the proved answers.")
        return tuple(cases)

    def _kept(self, path: Path, part: Part) -> Kept:
        self._cases_in(path, part)
        data = read_bounded(path).replace(b"\r\n", b"\n")  # as Git may have checked it out
        if not accept(data, part.group, lenient=False):
            raise Error(
                f"{path} is kept byte for byte, but is not in the strict form; "
                "`schneewittchen validate --fix` mends it"
            )
        return Kept(path, data)

    def _corpus(self, corpus: str | Sequence[CorpusInput]) -> list[Entry]:
        if not isinstance(corpus, str):
            return [
                Entry(f"entry {number}", tuple(parse(entry.input)), entry.hidden)
                for number, entry in enumerate(corpus, 1)
            ]
        folder = existing_path(self._base, corpus)
        entries = load_corpus(folder)
        read = inputs_in(folder)
        self._paths += read
        others = [
            path.relative_to(folder).as_posix()
            for path in visible_files(folder)
            if path.suffix.lower() in (".in", ".txt") and path not in read
        ]
        if others:
            self._warn(f"A corpus is the .in files of {folder}. Passed over {listed(others)}.")
        return entries

    def _expected(self, name: str, value: tuple[int | str, ...] | WrittenSolution) -> Expected:
        written = value if isinstance(value, WrittenSolution) else WrittenSolution(groups=value)
        earns = groups_and_parts(written.groups)
        if written.sources:
            return Expected(solution_from(name, written), earns)
        return Expected(self._load(existing_path(self._base, name), name), earns)
