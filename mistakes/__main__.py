"""`python -m schneewittchen.mistakes [NAME]`: the command `mistakes`, but quicker to start."""

import signal
import sys

from ..problem.errors import Error
from ..validate.diagnostic import InvalidInputError
from .as_program import listing, output_of


def main() -> int:
    for number in (signal.SIGPIPE, signal.SIGINT):  # end quietly, as a C program would
        signal.signal(number, signal.SIG_DFL)
    try:
        print(output_of(" ".join(sys.argv[1:])) if sys.argv[1:] else listing())
    except Error as error:
        print(error, file=sys.stderr)
        return 1 if isinstance(error, InvalidInputError) else 2
    return 0


sys.exit(main())
