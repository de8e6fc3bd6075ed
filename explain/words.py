"""An explanation in words, for the terminal and for the drawing."""

from collections.abc import Iterator, Sequence
from fractions import Fraction

from ..problem.limits import ENTRY
from ..problem.text import IMPOSSIBLE, counted, joined
from .explanation import Explanation, Stop

_LINE_CHARS = 100
"""A mine's amounts stand on one line if that fits a usual terminal, and else in a table."""


def exact(amount: Fraction | int) -> str:
    """`3`, `1/4` or `3+5/1024`. Nothing is rounded, and decimals would be up to 20 digits long."""
    whole, part = divmod(Fraction(amount), 1)
    if not part:
        return str(whole)
    return f"{whole}+{part}" if whole else str(part)


def title_of(stop: Stop) -> str:
    name = f"{'dangerous ' if stop.is_dangerous else ''}mine {stop.mine}"
    name += " (entry)" if stop.mine == ENTRY else ""
    return name + (f" + {counted(stop.merged, 'safe mine')}" if stop.merged else "")


def load_of(stop: Stop) -> str:
    """How much of a dangerous mine's threshold is used."""
    state = ""
    if stop.is_bottleneck:
        state = ": BOTTLENECK"
    elif stop.is_full:
        state = ": FULL"
    return f"{exact(sum(stop.entering))} of threshold {stop.threshold}{state}"


def rows_of(stop: Stop) -> list[tuple[str, list[str]]]:
    """Labelled amounts, one for each mineral."""
    rows: list[tuple[str, Sequence[Fraction] | Sequence[int]]] = []
    if stop.merged or not stop.is_dangerous:
        rows.append(("holds", stop.stock))
        if any(stop.stock):
            rows.append(("gives", stop.taken))
    if stop.is_dangerous:
        rows += [("enters", stop.entering), ("leaves", stop.leaving)]
    elif stop.mine == ENTRY and stop.below:
        rows.append(("in all", stop.entering))
    return [(label, [exact(amount) for amount in amounts]) for label, amounts in rows]


def ledger_of(explanation: Explanation) -> list[list[str]]:
    """A table with its heading, and a line for each mineral."""
    possible = explanation.answer is not None
    table = [["mineral", "demand", "hauled", "bought", "supply"]]
    table[0] += ["price", "cost"] if possible else ["missing"]
    for index, (demand, supply, price) in enumerate(explanation.case.minerals):
        hauled, bought = explanation.hauled[index], explanation.bought[index]
        rest = [price, explanation.costs[index]] if possible else [demand - hauled - bought]
        table.append([exact(figure) for figure in (index, demand, hauled, bought, supply, *rest)])
    return table


def conclusion_of(explanation: Explanation) -> list[str]:
    if explanation.answer is None:
        return _why_impossible(explanation)
    if not any(explanation.bought):
        return ["The mines meet every demand, so the answer is 0."]
    price = sum(explanation.costs, Fraction(0))
    if price == explanation.answer:
        return [f"No plan costs less than {explanation.answer}, which is the answer."]
    return [
        f"No plan costs less than {exact(price)}. Rounded down, the answer is {explanation.answer}."
    ]


def _why_impossible(explanation: Explanation) -> list[str]:
    short, needed, most = explanation.short, explanation.needed, explanation.deliverable
    who = (
        f"Minerals {joined(short)} together need" if len(short) > 1 else f"Mineral {short[0]} needs"
    )
    narrow = [stop.mine for stop in explanation.stops if stop.is_bottleneck]
    if narrow:
        where = (
            f"thresholds of mines {joined(sorted(narrow))}"
            if len(narrow) > 1
            else f"threshold of mine {narrow[0]}"
        )
        cause = f"The bottleneck is the {where}; any other stock of use is taken already."
    else:
        cause = "No threshold is to blame: all such stock is taken already."
    return [
        f"{who} {needed} from the mines, but at most {exact(most)} can arrive: "
        f"{exact(needed - most)} short.",
        cause,
        f"So the answer is {IMPOSSIBLE}",
    ]


def aligned(table: Sequence[Sequence[str]]) -> list[str]:
    widths = [max(map(len, column)) for column in zip(*table, strict=True)]
    return ["  ".join(map(str.rjust, row, widths)) for row in table]


def as_text(explanation: Explanation, *, brief: bool = False) -> str:
    """With `brief`, rows of zeros are left out, and so is the table unless something is paid."""
    tree = _outline(explanation.stops[0], "", "", has_zeros=not brief)
    if brief and (explanation.answer is None or not any(explanation.costs)):
        return "\n".join([*tree, *conclusion_of(explanation)])
    return "\n".join([*tree, "", *aligned(ledger_of(explanation)), "", *conclusion_of(explanation)])


def _outline(stop: Stop, lead: str, indent: str, *, has_zeros: bool) -> Iterator[str]:
    """A stop on one line if it fits, and else with its amounts in a table under it."""
    title = title_of(stop) + (f" [{load_of(stop)}]" if stop.is_dangerous else "")
    rows = [row for row in rows_of(stop) if has_zeros or set(row[1]) != {"0"}]
    brief = ", ".join(f"{label} {' '.join(amounts)}" for label, amounts in rows)
    line = f"{lead}{title}: {brief}"
    if not rows:
        yield lead + title
    elif len(line) <= _LINE_CHARS:
        yield line
    else:
        yield lead + title
        table = aligned([[label, *amounts] for label, amounts in rows])
        yield from (f"{indent}{'│' if stop.below else ' '}   {row}" for row in table)
    for lower in stop.below:
        is_last = lower is stop.below[-1]
        yield from _outline(
            lower,
            indent + ("└ " if is_last else "├ "),
            indent + ("  " if is_last else "│ "),
            has_zeros=has_zeros,
        )
