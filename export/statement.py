"""The statement, written once for LaTeX and for PDF. Its numbers come from `problem`."""

import json
import re
from pathlib import Path

import typst

from ..problem import limits
from ..problem.groups import GROUPS, promises_of
from ..problem.limits import Limit
from ..problem.templates import rendered
from ..problem.text import IMPOSSIBLE
from .source import TITLE, Source, answer_bytes

CREDIT = "The task comes from the Algorithms Lab course at ETH Zürich."


def _range(limit: Limit, index: str = "") -> str:
    bits = limit.high.bit_length()
    upper = f"< 2^{{{bits}}}" if limit.high + 1 == 1 << bits else rf"\le {limit.high}"
    return rf"${limit.low} \le {limit.symbol}{index} {upper}$"


# Between dollar signs stands mathematics, and between backticks literal text.
_STORY = (
    "Snow White needs $m$ kinds of minerals, and the dwarfs own $n$ mines, numbered from $0$. "
    "Tracks join the mines into a tree whose root, mine $0$, is the entry. Every mine holds some "
    "amount of each mineral. The dwarfs may haul any part of it along the tracks to the entry, "
    "and leave the rest.",
    "Some mines are dangerous. Such a mine holds nothing, and half of all that is hauled through "
    "it is lost. It also has a threshold: the amount that enters it, summed over all minerals "
    "and all tracks, may reach the threshold but not exceed it.",
    "What the mines do not give can be bought. A shop sells up to $s_j$ units of mineral $j$ at "
    "$p_j$ a unit. Snow White needs $c_j$ units of mineral $j$ at the entry, and a surplus is "
    "worth nothing. All amounts are real numbers: half of $1$ is $0.5$, and the shop sells "
    "fractions too. What is the least that she has to pay?",
)
_INPUT_START = (
    "All numbers in the input are integers, separated by single spaces. "
    f"The first line holds the number of cases $t$ ({_range(limits.CASES)}). Each case has:"
)
_INPUT_ITEMS = (
    f"A line with $n$ and $m$ ({_range(limits.MINES)}, {_range(limits.MINERALS)}).",
    "One line for each mine, the entry first, with $d$ and then the amount $r_j$ of each mineral "
    f"({_range(limits.THRESHOLD)}, {_range(limits.STOCK, '_j')}). If $d = {limits.SAFE}$, the "
    "mine is safe. Otherwise it is dangerous, $d$ is its threshold, and every $r_j$ is $0$. "
    f"At most ${limits.MAX_DANGEROUS}$ mines are dangerous, and the entry is safe.",
    r"$n - 1$ lines with $u$ and $v$ ($0 \le u, v < n$), in any order: $v$ is the next mine on "
    "the way from $u$ to the entry.",
    "One line for each mineral with $c_j$, $s_j$ and $p_j$ "
    f"({_range(limits.DEMAND, '_j')}, {_range(limits.SUPPLY, '_j')}, "
    f"{_range(limits.PRICE, '_j')}).",
)
_OUTPUT = (
    "For each case print one line: the least total price, rounded down to a whole number, or "
    f"`{IMPOSSIBLE}` if the demands cannot be met."
)
_SCORED = (
    "Where a group shows two numbers, they are for its public and its hidden tests. "
    "You earn each by solving all of those tests."
)
_SOLD_OUT = (
    "The shop is sold out if every $s_j = 0$. It may still name prices, but the answer is then "
    f"$0$ or `{IMPOSSIBLE}`."
)
_PASS_FAIL = "There are no partial scores: a solution must pass every test."


def _output(source: Source) -> str:
    if source.answer_bits is None:
        return _OUTPUT
    return (
        f"{_OUTPUT} In all tests, the least total price is less than $2^{{{source.answer_bits}}}$."
    )


def _fields(source: Source, scored: bool, on_scoring: str = "") -> dict[str, object]:
    groups = [
        (
            group.number,
            " + ".join(str(part.points) for part in source.parts if part.group == group),
            ("; ".join(promises_of(group)) or "no further promises").capitalize() + ".",
        )
        for group in GROUPS
        if scored and any(part.group == group for part in source.parts)
    ]
    texts = {"story": _STORY, "input_start": _INPUT_START, "input_items": _INPUT_ITEMS}
    texts["output"] = _output(source)
    texts["scoring"] = f"{_SCORED} {_SOLD_OUT} {on_scoring}".strip() if scored else _PASS_FAIL
    return {"title": TITLE, "credit": CREDIT, "groups": groups, **texts}


def latex_statement(source: Source, *, scored: bool) -> bytes:
    return rendered(__file__, "statement.tex", **_fields(source, scored), typeset=_latex).encode()


def pdf_statement(source: Source, *, scored: bool, on_scoring: str = "") -> bytes:
    """The user's own, if there is one. Typst's built-in fonts give the same bytes everywhere.

    `on_scoring` is a further sentence, on how one judge shows the scores.
    """
    if source.statement_pdf:
        return source.statement_pdf
    fields = {
        **_fields(source, scored, on_scoring),
        "limits": f"{source.time_s:g} s and {source.memory_mib} MiB for each file",
        "samples": [
            (file.input.read_text(encoding="utf-8"), answer_bytes(file).decode())
            for file in source.samples
        ],
    }
    layout = (Path(__file__).parent / "templates/statement.typ").read_bytes()
    inputs = {"fields": json.dumps(fields)}
    return typst.compile(layout, format="pdf", sys_inputs=inputs, ignore_system_fonts=True)


def _latex(text: str) -> str:
    return re.sub("`(.*?)`", r"\\texttt{\1}", text)
