"""Which commands there are, and how errors become exit statuses."""

import atexit
import gc
import os
import sys
from collections.abc import Sequence
from importlib import import_module
from typing import Annotated

import typer

from ..problem.assumptions import require_workable_limits
from ..problem.errors import Error, ProofError
from ..problem.stored import tool_version
from ..problem.system import is_closed_pipe, require_programs_can_run, set_up_streams
from ..report.output import FINDING, MISUSE, tell, tell_line

COMMANDS = (
    "build",
    "recipe",
    "gen",
    "validate",
    "solve",
    "judge",
    "hack",
    "audit",
    "fuzz",
    "repair",
    "shrink",
    "slowest",
    "explain",
    "export",
    "mistakes",
)
"""Each is a module here with a function `command` and a line `EXAMPLE`."""
RUNNING_COMMANDS = ("judge", "hack", "fuzz", "repair", "shrink", "slowest")
"""These run somebody's program, which Windows cannot do for us. Their help works there too."""

_HELP_OPTIONS = ["-h", "--help"]
_ALLOCATIONS_PER_COLLECTION = 200_000
"""Cases are millions of small tuples without cycles, so scanning them often is wasted time."""


def _show_version(wanted: bool) -> None:
    if wanted:
        print(f"schneewittchen {tool_version()}")
        raise typer.Exit


def _root(
    context: typer.Context,
    version: Annotated[
        bool, typer.Option("--version", callback=_show_version, help="Print the version.")
    ] = False,
) -> None:
    """Proved test sets, a validator, a judge and a shrinking fuzzer for one contest task.

    Exit status: 0 all is well, 1 a finding, 2 a wrong call or environment, 130 interrupted.
    """
    wants_help = any(word in _HELP_OPTIONS for word in sys.argv[1:])
    if context.invoked_subcommand in RUNNING_COMMANDS and not wants_help:
        require_programs_can_run()


def _app(names: Sequence[str]) -> typer.Typer:
    app = typer.Typer(
        name="schneewittchen",
        callback=_root,
        no_args_is_help=True,
        pretty_exceptions_enable=False,
        rich_markup_mode=None,
        add_completion=len(names) > 1,
        context_settings={"help_option_names": _HELP_OPTIONS, "max_content_width": 100},
    )
    for name in names:
        module = import_module(f".{name}", __package__)
        app.command(name, epilog=f"\b\nExample:\n  {module.EXAMPLE}")(module.command)
    return app


def _commands_to_load(words: Sequence[str]) -> Sequence[str]:
    """Choose as few as the call needs, since start-up is mostly imports."""
    if words and words[0] in COMMANDS:
        return words[:1]
    return () if words == ["--version"] else COMMANDS


def run() -> None:
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")  # starting SciPy's idle threads takes time
    gc.set_threshold(_ALLOCATIONS_PER_COLLECTION)
    atexit.register(gc.freeze)  # or the last collection scans all of SciPy
    set_up_streams()
    try:
        require_workable_limits()
        _app(_commands_to_load(sys.argv[1:]))()
    except ProofError as error:  # it quotes an input
        tell(f"error: {error}")
        sys.exit(MISUSE)
    except Error as error:
        from ..validate.diagnostic import InvalidInputError  # late, as some commands read no input

        if isinstance(error, InvalidInputError):
            tell(str(error))
            sys.exit(FINDING)
        tell_line(f"error: {error}")
        sys.exit(MISUSE)
    except OSError as error:
        if is_closed_pipe(error):  # end as Typer does where it knows the error
            os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())  # for the last flush
            sys.exit(FINDING)
        place = f": {error.filename}" if error.filename else ""
        tell_line(f"error: {error.strerror or error}{place}")
        sys.exit(MISUSE)
