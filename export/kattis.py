"""A scoring problem in the legacy Kattis format."""

import uuid

from ..corpora.shipped import SOLUTIONS, WRONG_SOLUTIONS
from ..mistakes.catalogue import BY_NAME
from ..mistakes.facts import Facts
from ..mistakes.mistake import is_caught
from ..problem import limits
from ..problem.groups import GROUPS
from ..problem.templates import rendered
from ..testset.manifest import hash_of
from ..testset.set_files import TestFile
from ..validate.reading import read_cases
from .source import TITLE, Entries, Source, as_yaml, data_entries
from .statement import latex_statement

# The format has no time limit, only a multiple of the slowest accepted solution's time. That is
# the Python example here, and an exact LP solver is many times slower than it.
_PYTHON_EXAMPLE_S = 0.2
_WITHOUT_CGAL = ("cuts.cpp", "cuts.py")


def standalone_validator() -> bytes:
    declared = {
        name: value for name, value in vars(limits).items() if isinstance(value, limits.Limit)
    }
    values = {"limits": declared, "safe": limits.SAFE, "groups": GROUPS}
    return rendered(__file__, "validator.py.jinja", **values).encode()


def kattis_entries(source: Source) -> Entries:
    yield "problem.yaml", as_yaml(_metadata(source))
    yield "problem_statement/problem.en.tex", latex_statement(source)
    yield "input_validators/validate.py", standalone_validator()
    yield from _data(source)
    for name in _WITHOUT_CGAL:
        yield f"submissions/accepted/{name}", (SOLUTIONS / "right" / name).read_bytes()
    for path in sorted((SOLUTIONS / "partial").glob("group*.*")):
        yield f"submissions/partially_accepted/{path.name}", path.read_bytes()
    for name, mistake in WRONG_SOLUTIONS.items():
        verdict = _verdict_folder(source, mistake)
        # What earns points must be quicker than the accepted Python example, so it is compiled.
        if verdict == "wrong_answer" or (verdict and not name.endswith(".py")):
            yield f"submissions/{verdict}/{name}", (SOLUTIONS / "wrong" / name).read_bytes()


def _metadata(source: Source) -> dict[str, object]:
    hashes = (hash_of(file.input) for files in source.parts.values() for file in files)
    return {
        "type": "scoring",
        "name": TITLE,
        "uuid": str(uuid.uuid5(uuid.NAMESPACE_OID, "".join(hashes))),
        "author": "Algorithms Lab ETH Zürich",
        "license": "educational",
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


def _verdict_folder(source: Source, name: str) -> str | None:
    """The folder for a wrong example's verdict on this set; None if it passes every file."""
    mistake = BY_NAME[name]

    def fails(file: TestFile) -> bool:
        return any(is_caught(mistake, Facts(case)) for case in read_cases(file.input))

    failed = [any(map(fails, files)) for files in source.parts.values()]
    return "wrong_answer" if all(failed) else "partially_accepted" if any(failed) else None
