"""The command `solve`."""

import sys
from functools import partial
from pathlib import Path
from typing import Annotated, Literal

import typer

from ..problem.errors import Error, printable
from ..problem.files import keep_copy, write_new
from ..problem.text import counted, format_answers
from ..report.output import FINDING, MISUSE, tell, tell_line
from ..solve.answers import Method, answers_of
from ..validate.diagnostic import InvalidInputError
from ..validate.paths import each_input, input_files
from ..validate.reading import STDIN, read_cases
from .options import Force, Inputs

EXAMPLE = "schneewittchen solve my-tests/ --write"


def command(
    paths: Inputs = None,
    method: Annotated[
        Literal["lp", "cuts"],
        typer.Option(
            help="lp proves each answer with a certificate; cuts is exact too, and faster."
        ),
    ] = "lp",
    write: Annotated[bool, typer.Option("--write", help="Put NAME.out beside NAME.in.")] = False,
    force: Force = False,
) -> None:
    """Print the exact answers of input files."""
    files = input_files(paths or [], tell_line)
    if write and any(file == STDIN or file.suffix == ".out" for file in files):
        raise Error("--write needs input files to write beside, not standard input or .out files")
    status = written = 0
    for result in each_input(partial(_solve_file, method, write, force), files):
        if isinstance(result, Error):
            invalid = isinstance(result, InvalidInputError)
            tell(str(result) if invalid else printable(f"error: {result}"))
            status = max(status, FINDING if invalid else MISUSE)
        elif write:
            written += 1
        else:
            sys.stdout.write(result)
    sys.stdout.flush()
    if written:
        tell(f"Wrote the answers of {counted(written, 'file')}.")
    raise typer.Exit(status)


def _solve_file(method: Method, write: bool, force: bool, file: Path) -> str | Error:
    """An error is returned, so that one bad file does not stop the others."""
    try:
        text = format_answers(answers_of(read_cases(file, tell=tell_line), method))
        if write:
            _write_answers(file.with_suffix(".out"), text.encode(), force=force)
    except Error as error:
        return error
    return text


def _write_answers(path: Path, answers: bytes, *, force: bool) -> None:
    """Keep a copy of other answers that are replaced, as the user has not named their file."""
    if force and path.is_file() and path.read_bytes() not in (b"", answers):
        tell_line(f"{path} held something else, which is now in {keep_copy(path)}.")
    write_new(path, answers, force=force)
