"""The order in which edits are tried. A round is built at once, and then run step by step."""

from collections.abc import Callable, Iterator, Sequence

from .edit import Edit, Tier
from .ranking import Ranking
from .syntax import Line
from .trial_builds import COPIES_IN_A_BUILD, Planner

_EDITS_IN_A_ROUND = 1100
"""Fewer would spend the time on compiling headers, and more on edits after the right one."""
_EDITS_IN_A_STEP = 300
"""After so many edits of a round, a candidate among them need not wait for the rest."""
_LINES_FOR_OMISSIONS = 12
"""Only so many of the likeliest lines get the last tier, which has hundreds of edits a line."""


def rounds(
    edits: Sequence[Edit], planner: Planner, ranking: Callable[[], Ranking], workers: int
) -> Iterator[list[Edit]]:
    """Yield the edits round by round. Each round is chosen by the ranking as it then stands."""

    def in_slices(waiting: Sequence[Edit], size: int) -> Iterator[list[Edit]]:
        while waiting := ranking().likeliest_first(waiting):
            yield waiting[:size]
            waiting = waiting[size:]

    for tier in Tier:
        cheap: list[Edit] = []
        dear: list[Edit] = []
        for edit in edits:
            if edit.tier == tier:
                (cheap if planner.is_cheap(edit) else dear).append(edit)
        if tier == Tier.OMISSION:
            lines = dict.fromkeys(edit.line for edit in ranking().likeliest_first(cheap))
            likeliest = list(lines)[:_LINES_FOR_OMISSIONS]
            cheap = [edit for edit in cheap if edit.line in likeliest]
        yield from in_slices(cheap, _EDITS_IN_A_ROUND)
        yield from in_slices(dear, COPIES_IN_A_BUILD * max(2, workers))


def steps(edits: Sequence[Edit]) -> Iterator[list[Edit]]:
    """Cut a round into steps. A line's edits stay together, so that its best one is chosen."""
    of_line: dict[Line, list[Edit]] = {}
    for edit in edits:
        of_line.setdefault(edit.line, []).append(edit)
    step: list[Edit] = []
    for line_edits in of_line.values():
        step += line_edits
        if len(step) >= _EDITS_IN_A_STEP:
            yield step
            step = []
    yield step
