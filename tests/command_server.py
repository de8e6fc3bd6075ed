"""Forks one process for each command that a test runs, so that the imports are done only once.

It reads a request as a line of JSON, and answers with the exit status.
"""

import json
import os
import sys
from importlib import import_module

from schneewittchen.cli.app import COMMANDS
from schneewittchen.cli.main import main
from schneewittchen.diagnosis.samples import shipped_inputs
from schneewittchen.gen.families import MIXED
from schneewittchen.gen.generating import random_case
from schneewittchen.gen.space import Space
from schneewittchen.selection.candidates import Candidate
from schneewittchen.testset import making

ROUGH_CASES = 8


def rough_choice(dice, part, scope, earlier=()):
    """In place of the builder's choice, for tests of what happens around it."""
    space = Space(part.group, scope.answer_bits, mines=9)
    return [Candidate(random_case(dice, MIXED, space), "mixed") for _ in range(ROUGH_CASES)]


def become(request):
    os.chdir(request["cwd"])
    os.environ.clear()
    os.environ.update(request["env"])
    for number, path in enumerate(request["streams"]):
        os.dup2(os.open(path, os.O_WRONLY if number else os.O_RDONLY), number)
    sys.argv = ["schneewittchen", *request["words"]]
    if request["rough"]:
        making.choose = rough_choice
    main()


def serve(requests, answers):
    for name in (
        *(f"cli.{x}" for x in COMMANDS),
        "solve.highs",
        "shrink.lowering",
        "workers.local",
    ):
        import_module(f"schneewittchen.{name}")
    import_module("networkx")
    shipped_inputs()
    for line in requests:
        if (child := os.fork()) == 0:
            return json.loads(line)
        print(os.waitstatus_to_exitcode(os.waitpid(child, 0)[1]), file=answers, flush=True)
    return None


if __name__ == "__main__":
    with os.fdopen(os.dup(0)) as requests, os.fdopen(os.dup(1), "w") as answers:
        request = serve(requests, answers)
    if request:
        become(request)
