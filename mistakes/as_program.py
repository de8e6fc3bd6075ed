"""The catalogue as a program: its listing, and a solution that makes one mistake."""

from ..problem.errors import Error, printable
from ..solve.facts import Facts
from ..validate.reading import STDIN, read_cases
from .catalogue import BY_NAME, CATALOGUE
from .mistake import outputs_of


def listing() -> str:
    return "\n".join(f"{mistake.name:30} as if {mistake.summary}" for mistake in CATALOGUE)


def output_of(name: str) -> str:
    """What a solution with that mistake prints for standard input."""
    if name not in BY_NAME:
        from difflib import get_close_matches

        close = get_close_matches(name[:100], BY_NAME, 1)
        advice = f"did you mean {close[0]}?" if close else "`schneewittchen mistakes` lists them"
        raise Error(f"there is no mistake '{printable(name, 40)}'; {advice}")
    return "\n".join(outputs_of(BY_NAME[name], [Facts(case) for case in read_cases(STDIN)]))
