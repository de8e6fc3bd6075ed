"""The recipe: all that a setter wants of a set.

Each key is declared once, as a field below, with its type, range, default and comment. Everything
else follows from those fields: how a TOML file, a flag or a manifest is checked, the text of
`schneewittchen recipe`, what the manifest records, and what a build or `--check` compares.

A recipe is plain data. `ingredients.py` reads the files that it names.
"""

import re
import tomllib
from collections.abc import Collection, Mapping
from difflib import get_close_matches
from pathlib import Path
from typing import Annotated, Any, NamedTuple, TypeVar, cast
from uuid import UUID

import msgspec
from msgspec import Meta, Struct

from ..extremes.extreme import Scope
from ..problem import limits
from ..problem.errors import Error, printable
from ..problem.parts import POINTS
from ..validate.reading import read_bounded
from ..validate.saving import decode

MAX_FILES = 1000
"""The most files of a part. A larger number is taken for a slip of the keyboard."""
_MAX_NUMBER = 10**9
"""Likewise for points and bits."""
_SHOWN_CHARS = 40
"""A faulty key or value is quoted up to this length."""
BACKSLASH_ADVICE = "write a path with /, not with backslashes, on Windows too"


def _key(comment: str, example: object, **bounds: Any) -> Meta:
    return Meta(description=comment, examples=[example], **bounds)


class _Table(Struct, frozen=True, kw_only=True, omit_defaults=True, forbid_unknown_fields=True):
    pass


class PartRecipe(_Table, frozen=True, kw_only=True):
    points: (
        Annotated[int, _key("The points for passing all its files.", 5, ge=0, le=_MAX_NUMBER)]
        | None
    ) = None
    files: (
        Annotated[int, _key("Its own number of generated files.", 3, ge=0, le=MAX_FILES)] | None
    ) = None
    cases: Annotated[
        tuple[str, ...],
        _key("Inputs whose cases go into its files: paths, or their text.", ["own/ring.in"]),
    ] = ()
    keep: Annotated[
        tuple[str, ...], _key("Files that join it byte for byte.", ["last-year/hidden3.in"])
    ] = ()
    found: Annotated[
        tuple[str, ...],
        _key("Inputs that break solutions. They replace no case.", ["own/breaks.in"]),
    ] = ()


class CorpusInput(_Table, frozen=True, kw_only=True):
    """An entry of a corpus, written out."""

    input: str
    hidden: bool = False


class WrittenSolution(_Table, frozen=True, kw_only=True):
    """A solution that is written out, with its first source as the program."""

    groups: tuple[int | str, ...]
    sources: dict[str, str] = {}
    latin1: tuple[str, ...] = ()
    """The sources that are not UTF-8. Each of their characters stands for one byte."""


class Recipe(_Table, frozen=True, kw_only=True):
    """The same recipe, with a seed, gives the same bytes in one version on any machine."""

    seed: (
        Annotated[int, _key("It gives away the hidden files: keep it from contestants.", 1)] | None
    ) = None
    uuid: (
        Annotated[UUID, _key("By this a judge knows the problem, however the set changes.", "")]
        | None
    ) = None
    time_limit: Annotated[
        float,
        _key("CPU seconds for a file. The course allows 1.", 1, gt=0, le=limits.MAX_TIME_S),
    ] = limits.DEFAULT_TIME_S
    made_for: (
        Annotated[
            float,
            _key(
                "The cases are chosen for this limit, not for time_limit.",
                1,
                gt=0,
                le=limits.MAX_TIME_S,
            ),
        ]
        | None
    ) = None
    memory_limit: Annotated[
        int,
        _key("MiB, for judge and export.", 256, ge=limits.MIN_MEMORY_MIB, le=limits.MAX_MEMORY_MIB),
    ] = limits.DEFAULT_MEMORY_MIB
    max_answer_bits: (
        Annotated[
            int, _key("Generated answers stay below 2 to this power.", 31, ge=1, le=_MAX_NUMBER)
        ]
        | None
    ) = None
    files: Annotated[
        int, _key("Generated files for each part. Two catch more than one.", 2, ge=0, le=MAX_FILES)
    ] = 1
    corpus: Annotated[
        str | tuple[CorpusInput, ...],
        _key("A folder of findings, as `fuzz` and `hack` save them.", "corpus"),
    ] = ()
    parts: Annotated[
        dict[str, PartRecipe], _key(f"The parts are {', '.join(POINTS)}.", {"hidden3": {}})
    ] = {}
    solutions: Annotated[
        dict[str, tuple[int | str, ...] | WrittenSolution],
        _key(
            "The groups or parts that each solution must earn. It must lose all others.",
            {"solutions/model.cpp": [1, 2, 3, 4, 5], "solutions/last_year.cpp": [1, "test2"]},
        ),
    ] = {}

    @property
    def scope(self) -> Scope:
        return Scope(self.max_answer_bits, self.made_for or self.time_limit)

    @property
    def points(self) -> dict[str, int]:
        points = dict(POINTS)
        for name, part in self.parts.items():
            if part.points is not None:
                points[name] = part.points
        return points

    def part(self, name: str) -> PartRecipe:
        return self.parts.get(name, PartRecipe())

    def files_of(self, name: str) -> int:
        files = self.part(name).files
        return self.files if files is None else files

    def but(self, **changes: Any) -> "Recipe":
        """Return a copy in which these keys are changed."""
        return msgspec.structs.replace(self, **changes)

    def with_part(self, name: str, **changes: Any) -> "Recipe":
        """Return a copy in which these keys of a part are changed."""
        part = msgspec.structs.replace(self.part(name), **changes)
        return self.but(parts={**self.parts, name: part})


Table = TypeVar("Table", bound=_Table)


class Key(NamedTuple):
    """What the declaration of a field says of it."""

    name: str
    annotation: Any
    comment: str
    example: object
    demand: str
    """What its value must be, in words."""


class RecipeError(Error):
    """The message starts with the key at fault."""


def keys_of(table: type[Table]) -> list[Key]:
    keys: list[Key] = []
    for field in msgspec.structs.fields(table):
        schema = msgspec.json.schema(field.type)
        if "description" not in schema:  # the key is optional: its type, or null
            schema = schema["anyOf"][0]
        example = schema["examples"][0]
        demand = _demand_in(schema, example)
        keys.append(Key(field.name, field.type, schema["description"], example, demand))
    return keys


def _demand_in(schema: Mapping[str, Any], example: object) -> str:
    match schema.get("type"):
        case "integer" if "minimum" in schema:
            return f"a whole number from {schema['minimum']} to {schema['maximum']}"
        case "integer":
            return "a whole number"
        case "number":
            return f"a number above {schema['exclusiveMinimum']} and at most {schema['maximum']}"
        case "string" if schema.get("format") == "uuid":
            return "a UUID"
        case "object":
            return "a table"
        case "array":
            return f"a list, such as {msgspec.json.encode(example).decode()}"
        case _:
            return f"like {msgspec.json.encode(example).decode()}"


def fields_of(table: _Table) -> dict[str, Any]:
    """Return the keys that differ from their defaults, as JSON and TOML hold them."""
    # msgspec leaves out only the default object itself, and not an equal number that was read.
    fields: dict[str, Any] = msgspec.json.decode(msgspec.json.encode(table))
    for field in msgspec.structs.fields(table):
        if getattr(table, field.name) == field.default:
            fields.pop(field.name, None)
    return fields


def read_recipe(path: Path) -> Recipe:
    text = decode(read_bounded(path))[0]
    if re.search("^[^#\n]*[\udc80-\udcff]", text, re.M):  # a stray byte, not in a comment
        raise Error(f"{path} is not saved as UTF-8; save it so, in place of ANSI or a code page")
    try:
        return recipe_from(tomllib.loads(text))
    except tomllib.TOMLDecodeError as error:
        advice = f"; {BACKSLASH_ADVICE}" if re.search(r'"[^"\n]*\w\\\w', text) else ""
        raise Error(f"{path} is not valid TOML: {error}{advice}") from error
    except RecursionError as error:
        raise Error(f"{path} nests its lists or tables too deeply") from error
    except ValueError as error:  # Python refuses to read thousands of digits
        raise Error(f"{path} holds a number with too many digits") from error
    except RecipeError as error:
        raise Error(f"{path}: {error}") from error


def recipe_from(fields: Mapping[str, Any]) -> Recipe:
    """Check the keys one by one, so that an error can name the key and say what it takes."""
    fields = dict(fields)
    if isinstance(fields.get("parts"), dict):
        parts: dict[str, Any] = fields["parts"]
        fields["parts"] = {name: _part_from(name, parts[name]) for name in parts}
    if isinstance(fields.get("solutions"), dict):
        for name, value in fields["solutions"].items():
            _require_solution(name, value)
    if isinstance(fields.get("uuid"), str):  # 1.3.0 also read braces and `urn:uuid:`
        fields["uuid"] = fields["uuid"].strip("{}").removeprefix("urn:uuid:")
    return _table_from(Recipe, fields, "")


def with_flags(recipe: Recipe, flags: Mapping[str, object]) -> Recipe:
    """Override keys of the recipe. The values are checked as if they stood in it."""
    checked = _table_from(Recipe, flags, "")
    return recipe.but(**{name: getattr(checked, name) for name in flags})


def _part_from(name: str, value: object) -> PartRecipe:
    if not isinstance(value, dict):
        raise RecipeError(f"parts.{printable(name)} must be a table, as in [parts.hidden3]")
    return _table_from(PartRecipe, cast("dict[str, Any]", value), f"parts.{printable(name)}.")


def _require_solution(name: str, value: object) -> None:
    try:
        msgspec.convert(value, tuple[int | str, ...] | WrittenSolution)
    except msgspec.ValidationError as error:
        raise RecipeError(
            f'solutions."{printable(name)}" must be a list of groups or parts, as in [1, "test2"]'
            f"; a path with a dot needs quotes ({error})"
        ) from None


def _table_from(table: type[Table], fields: Mapping[str, Any], prefix: str) -> Table:
    keys = {key.name: key for key in keys_of(table)}
    require_known(prefix, fields, keys)
    values: dict[str, Any] = {}
    for name, value in fields.items():
        try:
            shown = printable(repr(value), _SHOWN_CHARS)
        except ValueError:  # Python refuses to write thousands of digits
            raise RecipeError(f"{prefix}{name} has too many digits") from None
        try:
            values[name] = msgspec.convert(value, keys[name].annotation)
        except (msgspec.ValidationError, OverflowError):
            raise RecipeError(f"{prefix}{name} must be {keys[name].demand}, not {shown}") from None
    return table(**values)


def require_known(prefix: str, names: Collection[str], known: Collection[str]) -> None:
    for name in names:
        if name in known:
            continue
        likely = get_close_matches(name.lower().replace("-", "_"), known, 1)
        if prefix and name in Recipe.__struct_fields__:
            advice = "it belongs at the top, before any [table]"
        elif likely:
            advice = f"did you mean {likely[0]}?"
        else:
            advice = f"the keys are {', '.join(known)}"
        raise RecipeError(f"{prefix}{printable(name, _SHOWN_CHARS)} is no known key; {advice}")
