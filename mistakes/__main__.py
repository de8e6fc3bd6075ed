"""`python -m schneewittchen.mistakes [NAME]`: the command `mistakes`, but quicker to start."""

import sys

from ..problem.errors import Error
from ..problem.system import set_up_streams
from ..validate.diagnostic import InvalidInputError
from ..workers.interrupts import end_like_a_c_program
from .as_program import listing, output_of


def main() -> int:
    end_like_a_c_program()
    set_up_streams()
    try:
        print(output_of(" ".join(sys.argv[1:])) if sys.argv[1:] else listing())
    except Error as error:
        print(error, file=sys.stderr)
        return 1 if isinstance(error, InvalidInputError) else 2
    return 0


sys.exit(main())
