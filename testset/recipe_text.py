"""A recipe as a commented TOML file."""

import json
import re
from collections.abc import Sequence
from uuid import uuid4

import tomli_w

from ..gen.dice import fresh_seed
from .recipe import Key, PartRecipe, Recipe, fields_of, keys_of

_STARTER_REMARKS = (
    "A recipe for `schneewittchen build DIR --recipe FILE`.",
    "Every key is optional, and paths are relative to this file.",
)
_RECOMMENDED_FILES = 2
"""A second file goes for what the first lacks. The default stays 1, as on the course's judge."""


def starter_text() -> str:
    """Write a recipe with a fresh seed and uuid, and with an example of every other key."""
    recipe = Recipe(seed=fresh_seed(), uuid=uuid4(), files=_RECOMMENDED_FILES)
    return recipe_text(recipe, _STARTER_REMARKS, with_examples=True)


def recipe_text(recipe: Recipe, remarks: Sequence[str], *, with_examples: bool = False) -> str:
    fields = fields_of(recipe)
    plain_keys: list[str] = []
    tables: list[str] = []
    for key in keys_of(Recipe):
        value = getattr(recipe, key.name)
        if isinstance(value, int | float):  # a number is shown even if it is the default
            fields[key.name] = int(value) if value == int(value) else value
        if key.name in fields:
            text = toml_of({key.name: fields[key.name]})
        elif with_examples:
            text = _example_text(key)
        else:
            continue
        is_table = text.startswith("[")
        if key.name not in fields:
            text = _commented(text.splitlines())
            if key.name == "parts":
                text += _examples_of_a_part()
        if is_table:  # in TOML, every key that follows a table belongs to it
            tables.append(_commented([key.comment]) + text)
        else:
            plain_keys.append(_commented([key.comment]) + text)
    return "\n".join([_commented(remarks), *plain_keys, *tables])


def toml_of(fields: dict[str, object]) -> str:
    return tomli_w.dumps(fields, multiline_strings=not _has_crlf(fields))


def _has_crlf(fields: dict[str, object]) -> bool:
    """Tell whether some text has CRLF, which TOML's strings of several lines do not keep."""
    return "\\r\\n" in json.dumps(fields)


def _example_text(key: Key) -> str:
    """Write the key with its example, each list on one line."""
    text = toml_of({key.name: key.example})
    return re.sub(r",\n +", ", ", re.sub(r"\[\n +", "[", text)).replace(",\n]", "]")


def _examples_of_a_part() -> str:
    text = ""
    for key in keys_of(PartRecipe):
        text += _commented([f"{_example_text(key).strip()}  # {key.comment}"])
    return text


def _commented(lines: Sequence[str]) -> str:
    return "".join(f"# {line}\n" for line in lines)
