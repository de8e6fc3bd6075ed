"""What students may have: the statement and the public files."""

from ..testset.set_files import input_bytes
from .source import Entries, Source, answer_bytes, public_entries
from .statement import pdf_statement


def handout_entries(source: Source) -> Entries:
    """As in the course, `user_test` is the student's to edit. It starts as the sample."""
    yield "statement.pdf", pdf_statement(source, scored=True)
    yield from public_entries("public", source)
    yield "public/user_test.in", input_bytes(source.samples[0])
    yield "public/user_test.out", answer_bytes(source.samples[0])
