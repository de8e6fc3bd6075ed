"""The command `explain`."""

from pathlib import Path
from typing import Annotated

import typer

from ..explain.drawing import SVG_MARK, as_svg
from ..explain.explanation import explain
from ..explain.words import as_text
from ..problem.errors import Error
from ..problem.files import require_replaceable, write_page
from ..problem.text import counted
from ..report.output import show, tell, tell_line
from ..validate.reading import name_of, read_cases

EXAMPLE = "schneewittchen explain my-set/sample.in --case 2 -o case.svg"


def command(
    file: Annotated[Path, typer.Argument(metavar="FILE", help="An input file, or -.")],
    case: Annotated[int, typer.Option(metavar="K", min=1, help="Which case, from 1.")] = 1,
    output: Annotated[
        Path | None, typer.Option("--output", "-o", metavar="FILE.svg", help="Also draw it.")
    ] = None,
) -> None:
    """Show why a case's answer is what it is."""
    if output and output.suffix.lower() != ".svg":
        raise Error(f"the drawing is an SVG file, so its name must end in .svg, unlike {output}")
    cases = read_cases(file, tell=tell_line)
    if case > len(cases):
        raise Error(f"there is no case {case}: {name_of(file)} has {counted(len(cases), 'case')}")
    chosen = cases[case - 1]
    explanation = explain(chosen)
    size = f"{counted(len(chosen.thresholds), 'mine')}, {counted(len(chosen.minerals), 'mineral')}"
    show(f"Case {case} of {len(cases)}: {size}. Amounts are listed mineral by mineral.\n")
    show(as_text(explanation))
    if output:
        require_replaceable(output, SVG_MARK)
        copy = write_page(output, as_svg(explanation).encode())
        if copy:
            tell_line(f"{output} may hold your edits, so it is kept as {copy}.")
        tell(f"Drew {output.as_posix()}.")
