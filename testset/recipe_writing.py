"""From a `Recipe` to the fields that a manifest keeps, and to a commented TOML file."""

import json
import re
from collections.abc import Iterator, Mapping, Sequence
from typing import Any, cast

from ..problem.limits import DEFAULT_TIME_S
from ..problem.parts import POINTS
from ..problem.text import format_cases
from ..submissions.encodings import text_of
from .recipe import Recipe

_ABOUT = {
    "seed": "It gives away the hidden files, so keep this recipe from contestants.",
    "time_limit": "The CPU seconds for a file that the set is made for.",
    "max_answer_bits": "Every generated answer is below 2 to this power.",
    "files": "Generated files for each part.",
    "uuid": "By this a judge knows the problem, however the set changes.",
    "corpus": "Findings that go into every part that they fit.",
    "points": "For passing all files of the part.",
    "cases": "These go, unchanged, into the part's files. Each is a path, or an input's text.",
    "found": "Searches found these against solutions that would have kept the part.",
    "keep": "These files join the part byte for byte.",
    "groups": "It must earn these groups, and lose all others.",
}


def starter_text(seed: int) -> str:
    return f"""\
# A recipe for `schneewittchen build DIR --recipe FILE`.
# Every key is optional, and paths are relative to this file.

# {_ABOUT["seed"]}
seed = {seed}
# {_ABOUT["time_limit"]} The course's judge allows 1.
time_limit = {DEFAULT_TIME_S:g}
# {_ABOUT["max_answer_bits"]} 31 lets a 32-bit integer hold them.
# max_answer_bits = 31
# {_ABOUT["files"]}
files = 1
# {_ABOUT["corpus"]} `fuzz` and `hack` save theirs in such a folder.
# corpus = "corpus"

# The parts are {", ".join(POINTS)}.
# [parts.hidden3]
# points = {POINTS["hidden3"]}
# files = 2
# cases = ["own/ring.in"]          # these cases go, unchanged, into this part's files
# keep = ["last-year/hidden3.in"]  # these files join this part, byte for byte

# The groups that each solution must earn. It must lose all others.
# [solutions]
# "solutions/model.cpp" = [1, 2, 3, 4, 5]
# "solutions/path_only.py" = [1]
"""


def fields_of(recipe: Recipe) -> dict[str, Any]:
    """What `recipe_from` reads. It names no other file but the kept ones."""
    parts = {
        name: _given(
            points=part.points,
            files=part.files,
            keep=[str(kept.path) for kept in part.keep],
            cases=list(map(format_cases, part.cases)),
            found=list(map(format_cases, part.found)),
        )
        for name, part in ((name, recipe.part(name)) for name in POINTS)
    }
    solutions = {
        solution.name: {
            "groups": list(groups),
            "sources": {path: text_of(content) for path, content in solution.files.items()},
        }
        for solution, groups in recipe.solutions
        if solution.language
    }
    return _given(
        seed=recipe.seed,
        time_limit=recipe.time_limit,
        max_answer_bits=recipe.max_answer_bits,
        files=recipe.files,
        uuid=recipe.uuid,
        corpus=[
            _given(hidden=entry.is_hidden or None, input=format_cases(entry.cases))
            for entry in recipe.corpus
        ],
        parts=_given(**parts),
        solutions=solutions,
    )


def _given(**fields: object) -> dict[str, Any]:
    return {key: value for key, value in fields.items() if value not in (None, [], {})}


def recipe_text(recipe: Recipe, remarks: Sequence[str]) -> str:
    lines = [*(f"# {remark}" for remark in remarks), *_table_lines("", fields_of(recipe))]
    return "\n".join(lines) + "\n"


def _table_lines(name: str, table: Mapping[str, Any], *, is_item: bool = False) -> Iterator[str]:
    tables: dict[str, Any] = {
        key: x for key, x in table.items() if isinstance(x, dict) or key == "corpus"
    }
    if len(tables) < len(table):
        yield f"\n[[{name}]]" if is_item else f"\n[{name}]" if name else ""
    for key in (key for key in table if key not in tables):
        yield from [f"# {_ABOUT[key]}"] if key in _ABOUT else []
        yield f"{_key(key)} = {_value(table[key])}"
    for key, inner in tables.items():
        if isinstance(inner, dict):
            yield from _table_lines(f"{name}.{_key(key)}".lstrip("."), table[key])
        else:
            yield f"\n# {_ABOUT[key]}"
            yield from (line for x in inner for line in _table_lines(key, x, is_item=True))


def _key(key: str) -> str:
    return key if re.fullmatch("[A-Za-z0-9_]+", key) else _value(key)


def _value(value: object) -> str:
    """Apart from text of several lines, TOML writes these as JSON does."""
    if isinstance(value, list):
        return f"[{', '.join(map(_value, cast('list[object]', value)))}]"
    if isinstance(value, str) and "\n" in value and not re.search("'''|[^\n\t -~]", value):
        return f"'''\n{value}'''"
    return json.dumps(value, ensure_ascii=False).replace("\x7f", "\\u007f")
