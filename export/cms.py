"""A task in the `italy_yaml` layout of CMS."""

from ..problem.errors import Error
from ..problem.parts import SAMPLE
from ..testset.set_files import input_bytes
from .examples import unjudged_examples
from .source import TITLE, Entries, Source, answer_bytes, as_yaml, public_entries
from .statement import pdf_statement

_MAX_TESTS = 1000
"""CMS names tests with three digits and sorts them by name, so `1000` comes before `101`."""
_SUBTASKS = (
    "The judge's subtasks are not numbered as the groups are: the first is the sample, then come "
    "the public tests of each group, and then the hidden ones."
)
"""Versions of CMS differ in the number of the first subtask, so none is named."""


def cms_entries(source: Source) -> Entries:
    """CMS gives each group a run of consecutive tests, so the sample is a group worth nothing."""
    parts = {SAMPLE: source.samples, **source.parts}
    tests = [(part, file) for part, files in parts.items() for file in files]
    if len(tests) > _MAX_TESTS:
        raise Error(f"CMS mixes up the groups past {_MAX_TESTS} files; this set has {len(tests)}")
    public = [str(number) for number, (part, _) in enumerate(tests) if not part.hidden]
    task = {
        "name": source.name,
        "title": TITLE,
        "primary_language": "en",
        "time_limit": source.time_s,
        "memory_limit": source.memory_mib,
        "infile": "",
        "outfile": "",
        "n_input": len(tests),
        "public_testcases": ",".join(public),
        "token_mode": "disabled",
        "score_mode": "max",
        "score_type": "GroupMin",
        "score_type_parameters": [[part.points, len(files)] for part, files in parts.items()],
    }
    yield "task.yaml", as_yaml(task)
    yield "statement/statement.pdf", pdf_statement(source, scored=True, on_scoring=_SUBTASKS)
    yield from public_entries("att", source)
    yield from unjudged_examples(source, "sol")
    for number, (_, file) in enumerate(tests):
        yield f"input/input{number}.txt", input_bytes(file)
        yield f"output/output{number}.txt", answer_bytes(file)
