"""A pass-fail problem in version 2025-09 of the problem package format.

BAPCtools refuses a scoring problem, so the groups only decide how each file is validated.
"""

from ..problem.templates import rendered
from ..problem.text import IMPOSSIBLE
from ..submissions.solution import digest_of
from .examples import pass_fail_examples
from .kattis import standalone_validator
from .portable import Judge
from .source import (
    AUTHOR,
    CASE_SENSITIVE,
    TITLE,
    Entries,
    Source,
    as_yaml,
    data_entries,
    public_entries,
)
from .statement import latex_statement, pdf_statement

_VERSION_DIGITS = 10
"""Enough of a hash that two versions never look alike."""


def icpc_entries(source: Source) -> Entries:
    limits = {"time_limit": float(source.time_s), "memory": source.memory_mib}
    if source.time_s != round(source.time_s):  # the limit must be a multiple of this, by default 1
        limits["time_resolution"] = source.time_s
    content = dict(_content(source))
    # The version must change with anything that a judge or a contestant would notice.
    version = digest_of(as_yaml(limits), *content, *content.values())[:_VERSION_DIGITS]
    metadata = {
        "problem_format_version": "2025-09",
        "type": "pass-fail",
        "name": {"en": TITLE},
        "uuid": source.uuid,
        "version": f"tests-{version}",
        "credits": {"authors": AUTHOR},
        "license": "educational",
        "limits": limits,
    }
    yield "problem.yaml", as_yaml(metadata)
    yield from content.items()


def _content(source: Source) -> Entries:
    yield "statement/problem.en.tex", latex_statement(source, scored=False)
    yield "statement/problem.en.pdf", pdf_statement(source, scored=False)
    yield "input_validators/validate.py", standalone_validator()
    answer_validator = rendered(__file__, "answer_validator.py.jinja", impossible=IMPOSSIBLE)
    yield "answer_validators/validate.py", answer_validator.encode()
    for folder in ("sample", "secret"):
        yield f"data/{folder}/test_group.yaml", as_yaml({"output_validator_args": [CASE_SENSITIVE]})
    yield from data_entries("data/sample", source.samples)
    for part, files in source.parts.items():
        config = as_yaml({"input_validator_args": ["--group", str(part.group.number)]})
        for name, data in data_entries("data/secret", files):
            yield name, data
            if name.endswith(".in"):
                yield name.removesuffix(".in") + ".yaml", config
    yield from public_entries("attachments", source)
    yield from pass_fail_examples(source, Judge(python_main="__main__.py"), mixed="rejected")
