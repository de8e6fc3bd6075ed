"""A solution that makes one mistake of the catalogue."""

import sys

from ..problem.errors import Error
from ..validate.reading import STDIN, read_cases
from .catalogue import BY_NAME, CATALOGUE
from .facts import Facts
from .mistake import outputs_of


def main() -> int:
    mistake = BY_NAME.get(" ".join(sys.argv[1:]))
    if mistake is None:
        print("usage: python -m schneewittchen.mistakes NAME < FILE\n", file=sys.stderr)
        print(*(f"{m.name:30} as if {m.summary}" for m in CATALOGUE), sep="\n")
        return 2
    try:
        print(*outputs_of(mistake, [Facts(case) for case in read_cases(STDIN)]), sep="\n")
    except Error as error:
        print(error, file=sys.stderr)
        return 1
    return 0


sys.exit(main())
