"""The command that shows a failure again, on a small case."""

import shlex

from ..judge.settings import Settings
from ..problem.errors import printable
from ..problem.groups import FULL, Group
from ..submissions.solution import Solution


def shrink_command(file: str, solution: Solution, settings: Settings, group: Group = FULL) -> str:
    named = (f"./{x}" if x.startswith("-") and x != "-" else x for x in (file, solution.name))
    words = ["schneewittchen", "shrink", *named, *["--submission"] * solution.is_whole]
    words += ["--group", str(group.number)] * (group.number != FULL.number)
    usual = Settings()
    for option, value, default in (
        ("--time-limit", settings.time_s, usual.time_s),
        ("--memory-limit", settings.memory_mib, usual.memory_mib),
        ("--output-limit", settings.output_mib, usual.output_mib),
    ):
        words += [option, f"{value:.12g}"] if value != default else []
    for option, given in (("--flags", settings.flags), ("--add-flags", settings.added_flags)):
        for language, flags in given.items():
            words += [option, f"{language}={shlex.join(flags)}"]
    words += ["--sanitize"] * settings.sanitize + ["--sandbox"] * settings.sandbox
    return printable(shlex.join(words))
