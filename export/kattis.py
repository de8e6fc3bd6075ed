"""A scoring problem in the legacy Kattis format."""

from ..problem import limits
from ..problem.groups import GROUPS
from ..problem.templates import rendered
from .examples import scored_examples
from .source import (
    AUTHOR,
    CASE_SENSITIVE,
    TITLE,
    Entries,
    Source,
    as_yaml,
    data_entries,
)
from .statement import latex_statement

# The format has no time limit, only a multiple of the slowest accepted solution's time. That is
# the Python example here, and an exact LP solver is many times slower than it.
_PYTHON_EXAMPLE_S = 0.2


def standalone_validator() -> bytes:
    declared = {
        name: value for name, value in vars(limits).items() if isinstance(value, limits.Limit)
    }
    values = {"limits": declared, "safe": limits.SAFE, "groups": GROUPS}
    return rendered(__file__, "validator.py.jinja", **values).encode()


def kattis_entries(source: Source) -> Entries:
    yield "problem.yaml", as_yaml(_metadata(source))
    yield "problem_statement/problem.en.tex", latex_statement(source, scored=True)
    yield "input_validators/validate.py", standalone_validator()
    yield from _data(source)
    yield from scored_examples(source)


def _metadata(source: Source) -> dict[str, object]:
    return {
        "type": "scoring",
        "name": TITLE,
        "uuid": source.uuid,
        "author": AUTHOR,
        "license": "educational",
        "validator_flags": CASE_SENSITIVE,
        "limits": {
            "memory": source.memory_mib,
            "time_multiplier": max(2, round(source.time_s / _PYTHON_EXAMPLE_S)),
        },
        "grading": {"show_test_data_groups": True},
    }


def _data(source: Source) -> Entries:
    whole = {"on_reject": "continue", "range": f"0 {sum(part.points for part in source.parts)}"}
    configs: dict[str, dict[str, object]] = {
        "data": {**whole, "grader_flags": "ignore_sample"},
        "data/secret": {**whole, "grader_flags": "first_error accept_if_any_accepted"},
        "data/sample": {"accept_score": 0, "range": "0 0", "grader_flags": "first_error"},
    }
    yield from data_entries("data/sample", source.samples)
    for part, files in source.parts.items():
        folder = f"data/secret/group{part.group.number}-{'hidden' if part.hidden else 'public'}"
        yield from data_entries(folder, files)
        configs[folder] = {
            "on_reject": "break",
            "accept_score": part.points,
            "range": f"0 {part.points}",
            "grader_flags": "min",
            "input_validator_flags": f"--group {part.group.number}",
        }
    for folder, config in configs.items():
        yield f"{folder}/testdata.yaml", as_yaml(config)
