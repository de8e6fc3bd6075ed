"""The problem archive that DOMjudge imports, as a pass-fail problem."""

from .examples import pass_fail_examples
from .portable import Judge
from .source import CASE_SENSITIVE, TITLE, Entries, Source, as_yaml, data_entries, public_entries
from .statement import pdf_statement


def domjudge_entries(source: Source) -> Entries:
    # Hydro imports these archives too, and misreads a limit in quotes.
    yield "domjudge-problem.ini", f"name='{TITLE}'\ntimelimit={source.time_s:g}\n".encode()
    limits = {"memory": source.memory_mib}
    yield (
        "problem.yaml",
        as_yaml({"name": TITLE, "validator_flags": CASE_SENSITIVE, "limits": limits}),
    )
    yield "problem.pdf", pdf_statement(source, scored=False)
    yield from data_entries("data/sample", source.samples)
    for files in source.parts.values():
        yield from data_entries("data/secret", files)
    yield from public_entries("attachments", source)
    yield from pass_fail_examples(source, Judge(takes_subfolders=False))
