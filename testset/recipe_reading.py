"""From a recipe's TOML file, or its copy in a manifest, to a `Recipe`.

Every fault is named with its key. An input may stand as a path, or as its own text.
"""

import tomllib
from collections.abc import Callable, Collection, Generator, Mapping
from contextlib import contextmanager
from dataclasses import replace
from difflib import get_close_matches
from hashlib import sha256
from math import inf
from pathlib import Path
from typing import Any, TypeAlias, cast
from uuid import UUID

from ..corpora.entries import Entry, load_corpus
from ..problem.errors import Error, printable
from ..problem.files import write_new
from ..problem.groups import GROUPS, group_named
from ..problem.limits import DEFAULT_TIME_S
from ..problem.parts import SCORED_PARTS, Part
from ..problem.text import format_cases
from ..submissions.solution import Solution, starting_at
from ..validate.diagnostic import InvalidInputError
from ..validate.paths import input_files, inputs_in
from ..validate.reading import STDIN, accept, parse, read_bounded
from ..validate.saving import decode
from .recipe import MAX_FILES, CaseRun, Expected, Kept, PartRecipe, Recipe

Loader: TypeAlias = Callable[[Path], Solution]

_KEYS = ("seed", "time_limit", "max_answer_bits", "files", "uuid", "corpus", "parts", "solutions")
_PART_KEYS = ("points", "files", "cases", "keep", "found")


class RecipeError(Error):
    """The message starts with the key at fault."""


def read_recipe(path: Path, load: Loader) -> Recipe:
    """The recipe in a file, with the cases that searches have stored beside it."""
    try:
        recipe = recipe_from(tomllib.loads(decode(read_bounded(path))[0]), path.parent, load)
    except tomllib.TOMLDecodeError as error:
        raise Error(f"{path} is not valid TOML: {error}") from error
    except RecipeError as error:
        raise Error(f"{path}: {error}") from error
    return recipe.with_parts(
        {
            part.name: recipe.part(part.name).with_found([_cases_in(x, part) for x in stored])
            for part in SCORED_PARTS
            if (stored := inputs_in(found_folder(path) / part.name))
        }
    )


def found_folder(recipe: Path) -> Path:
    return recipe.with_name(f"{recipe.stem}.found")


def store_found(recipe: Recipe, path: Path, known: Recipe) -> list[Path]:
    """Write the found cases that the recipe at `path` does not know yet. Returns their files."""
    written: list[Path] = []
    for name, part in recipe.parts.items():
        for cases in (each for each in part.found if each not in known.part(name).found):
            data = format_cases(cases).encode()
            written.append(found_folder(path) / name / f"{sha256(data).hexdigest()[:10]}.in")
            written[-1].parent.mkdir(parents=True, exist_ok=True)
            write_new(written[-1], data)
    return written


def recipe_from(fields: Mapping[str, Any], base: Path, load: Loader | None = None) -> Recipe:
    """Paths are relative to `base`. Without `load`, solutions must come with their sources."""
    _require_known("", fields, _KEYS)
    parts = _table("parts", fields.get("parts", {}))
    _require_known("parts.", parts, [part.name for part in SCORED_PARTS])
    limit, files = fields.get("time_limit", DEFAULT_TIME_S), _whole(fields, "files", 0, MAX_FILES)
    if type(limit) not in (int, float) or not 0 < limit < inf:
        raise RecipeError(f"time_limit must be a number of seconds above 0, not {limit!r}")
    return Recipe(
        seed=_whole(fields, "seed", -inf),
        time_limit=float(limit),
        max_answer_bits=_whole(fields, "max_answer_bits", 1),
        files=1 if files is None else files,
        uuid=_uuid(fields.get("uuid")),
        corpus=_corpus(fields.get("corpus", []), base),
        parts={x.name: _part(x, parts[x.name], base) for x in SCORED_PARTS if x.name in parts},
        solutions=[
            _expected(name, value, base, load)
            for name, value in _table("solutions", fields.get("solutions", {})).items()
        ],
    )


@contextmanager
def _under(key: str) -> Generator[None, None, None]:
    try:
        yield
    except InvalidInputError as error:
        first = error.diagnostics[0]
        place = f"{error.args[0]}:{first.line}:{first.column}"
        raise RecipeError(f"{key}: {place}: error[{first.rule}]: {first.message}") from error
    except RecipeError:
        raise
    except Error as error:
        raise RecipeError(f"{key}: {error}") from error


def _require_known(prefix: str, table: Collection[str], known: Collection[str]) -> None:
    for key in (key for key in table if key not in known):
        likely = get_close_matches(key.lower().replace("-", "_"), known, 1)
        advice = f"did you mean {likely[0]}?" if likely else f"the keys are {', '.join(known)}"
        if prefix.count(".") > 1 and key in _KEYS:
            advice = "it belongs at the top, before any [table]"
        raise RecipeError(f"{prefix}{printable(key, 40)} is no known key; {advice}")


def _table(key: str, value: object) -> Mapping[str, Any]:
    if not isinstance(value, dict):
        raise RecipeError(f"{key} must be a table, as in [{key}]")
    return cast("dict[str, Any]", value)


def _whole(
    table: Mapping[str, Any], key: str, low: float, high: float = inf, prefix: str = ""
) -> int | None:
    value = table.get(key)
    if value is None or (type(value) is int and low <= value <= high):
        return value
    bounds = f" from {low} to {high}" if high < inf else f", {low} or more" * (low > -inf)
    raise RecipeError(f"{prefix}{key} must be a whole number{bounds}, not {value!r}")


def _uuid(value: object) -> str | None:
    try:
        return None if value is None else str(UUID(str(value)))
    except ValueError:
        raise RecipeError(f"uuid must be a UUID, not {value!r}") from None


def _texts(key: str, value: object) -> list[str]:
    items = cast("list[object]", value) if isinstance(value, list) else [None]
    if not all(isinstance(item, str) and item for item in items):
        raise RecipeError(f'{key} must be a list of paths, as in ["own/ring.in"]')
    return cast("list[str]", items)


def _path(base: Path, text: str) -> Path:
    """In a recipe, `-` is a file's name like any other."""
    return (base / text).absolute() if base / text == STDIN else base / text


def _cases_in(path: Path, part: Part) -> CaseRun:
    return tuple(parse(read_bounded(path), group=part.group.number, name=str(path)))


def _runs(key: str, value: object, part: Part, base: Path) -> list[CaseRun]:
    runs: list[CaseRun] = []
    with _under(f"{key} (for group {part.group})"):
        for text in _texts(key, value):
            if "\n" in text:
                runs.append(tuple(parse(text, group=part.group.number)))
            else:
                runs += (_cases_in(path, part) for path in input_files([_path(base, text)]))
    return list(dict.fromkeys(runs))


def _kept(path: Path, part: Part) -> Kept:
    data = read_bounded(path)
    if not accept(data, part.group, lenient=False) and accept(data, part.group, lenient=True):
        raise Error(
            f"{path} is kept byte for byte, but is not in the strict form; "
            "`schneewittchen validate --fix` mends it"
        )
    parse(data, group=part.group.number, lenient=False, name=str(path))
    return Kept(path, data)


def _part(part: Part, value: object, base: Path) -> PartRecipe:
    prefix = f"parts.{part.name}."
    table = _table(prefix[:-1], value)
    _require_known(prefix, table, _PART_KEYS)
    with _under(f"{prefix}keep (for group {part.group})"):
        named = [_path(base, x) for x in _texts(f"{prefix}keep", table.get("keep", []))]
        keep = [_kept(path, part) for path in dict.fromkeys(input_files(named) if named else ())]
    return PartRecipe(
        points=_whole(table, "points", 0, prefix=prefix),
        files=_whole(table, "files", 0, MAX_FILES, prefix),
        cases=_runs(f"{prefix}cases", table.get("cases", []), part, base),
        keep=keep,
    ).with_found(_runs(f"{prefix}found", table.get("found", []), part, base))


def _corpus(value: object, base: Path) -> list[Entry]:
    """A folder; or a list of tables with an `input`, and `hidden = true` if it is secret."""
    with _under("corpus"):
        if isinstance(value, str):
            return load_corpus(base / value)
        entries = cast("list[Any]", value if isinstance(value, list) else [None])
        if not all(isinstance(x, dict) and "input" in x for x in entries):
            raise RecipeError('corpus must be the path of a folder, as in corpus = "corpus"')
        return [
            Entry(f"entry {number}", tuple(parse(str(x["input"]))), bool(x.get("hidden")))
            for number, x in enumerate(entries, 1)
        ]


def _expected(name: str, value: object, base: Path, load: Loader | None) -> Expected:
    """The value lists the groups; or it is a table of `groups` and the `sources` by their names."""
    key = f'solutions."{printable(name)}"'
    table = cast("dict[str, Any]", value if isinstance(value, dict) else {"groups": value})
    _require_known(f"{key}.", table, ("groups", "sources"))
    if not isinstance(groups := table.get("groups"), list):
        raise RecipeError(f"{key} must be a list of groups from 1 to {len(GROUPS)}, as in [1, 3]")
    with _under(key):
        numbers = sorted({group_named(str(x)).number for x in cast("list[object]", groups)})
        if sources := _table(f"{key}.sources", table.get("sources", {})):
            if any(Path(path).is_absolute() or ".." in Path(path).parts for path in sources):
                raise Error("the names of its sources must be plain relative paths")
            files = {path: str(text).encode() for path, text in sources.items()}
            solution = starting_at(Solution(name=name, files=files), next(iter(files)))
        elif load and (base / name).exists():
            solution = replace(load(base / name), name=name)
        else:
            raise Error(f"there is no file {base / name}")
    return Expected(solution, numbers)
