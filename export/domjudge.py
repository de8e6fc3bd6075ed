"""The problem archive that DOMjudge imports. It judges pass or fail, so groups mean nothing."""

from .source import TITLE, Entries, Source, as_yaml, data_entries
from .statement import html_statement


def domjudge_entries(source: Source) -> Entries:
    yield "domjudge-problem.ini", f"name='{TITLE}'\ntimelimit='{source.time_s:g}'\n".encode()
    yield "problem.yaml", as_yaml({"name": TITLE, "limits": {"memory": source.memory_mib}})
    if source.statement_pdf:
        yield "problem.pdf", source.statement_pdf
    else:
        yield "problem.html", html_statement(source)
    yield from data_entries("data/sample", source.samples)
    for files in source.parts.values():
        yield from data_entries("data/secret", files)
