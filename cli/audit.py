"""The command `audit`."""

from collections.abc import Sequence
from typing import Annotated

import typer

from ..problem.stored import dump_json
from ..problem.text import counted
from ..report.audit_page import write_audit_page
from ..report.output import FINDING, progress, show, tell_line
from ..report.summary import purpose_line, show_summary
from ..selection.measuring import FileStrength, GroupStrength, by_group, survivors_of
from ..selection.opponents import played
from ..testset.auditing import Audit, audit_set
from ..testset.set_files import files_in
from .options import Html, Json, SetFolder

EXAMPLE = "schneewittchen audit my-set --html audit.html"


def command(
    folder: SetFolder,
    full: Annotated[
        bool, typer.Option("--full", help="List every gap, and what each case is for.")
    ] = False,
    json: Json = False,
    html: Html = None,
) -> None:
    """Check anybody's test set, and show its weak spots.

    The exit status is 1 for an invalid input, a wrong answer or a wrong hash; weakness is only
    reported.
    """
    files = files_in(folder, tell_line)
    with progress("Auditing") as update:
        audit = audit_set(folder, files, update, purposes=full or json or bool(html))
    groups = by_group(audit.files, audit.scope)
    if json:
        print(dump_json(_fields(audit, groups)), end="")
    else:
        for fault in audit.faults:
            show(fault.message)
        show(_soundness(audit))
        if groups:
            show_summary(audit.files, groups, audit.scope, full=full)
    if html:
        write_audit_page(html, folder, audit, groups, _soundness(audit))
    raise typer.Exit(FINDING if audit.faults else 0)


def _soundness(audit: Audit) -> str:
    if audit.faults:
        return f"The set is not sound: {counted(len(audit.faults), 'fault')}."
    hashes = "every hash matches" if audit.manifest else "there is no manifest to check"
    return f"Every input is valid, every answer is proved right, and {hashes}."


def _fields(audit: Audit, groups: Sequence[GroupStrength]) -> dict[str, object]:
    survivors, total = survivors_of(groups)
    return {
        "sound": not audit.faults,
        "faults": [fault._asdict() for fault in audit.faults],
        "mistakes": total,
        "survivors": survivors,
        "parts": [
            {
                "part": result.part.name,
                "opponents": result.opponents,
                "passing": [
                    {"name": opponent.name, "summary": opponent.summary}
                    for opponent in result.passing
                ],
            }
            for result in played(audit.files, audit.scope)
        ],
        "groups": [
            {
                "group": group.group.number,
                "name": group.group.name,
                "extremes": group.extremes,
                "of_the_answer": group.of_the_answer,
                "mistakes": len(group.catches),
                "survivors": group.survivors,
                "duplicates": group.duplicates,
                "files": list(map(_file_fields, group.files)),
            }
            for group in groups
        ],
    }


def _file_fields(file: FileStrength) -> dict[str, object]:
    return {
        "file": file.stem,
        "cases": len(file.answers),
        "impossible": file.answers.count(None),
        "hard_cores": file.hard_cores,
        "commonest_answer_percent": file.commonest_percent,
        "survivors": [name for name, count in file.catches.items() if not count],
        "purposes": [
            {
                "case": number,
                "purpose": purpose_line(purpose),
                "only": [hit.name for hit in purpose.only],
            }
            for number, purpose in enumerate(file.purposes, 1)
        ],
    }
