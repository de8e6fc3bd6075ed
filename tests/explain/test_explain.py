import re
from fractions import Fraction
from math import floor
from pathlib import Path
from xml.etree import ElementTree

import pytest

from harness import SAMPLE, run, write
from schneewittchen.explain.drawing import as_svg
from schneewittchen.explain.explanation import explain
from schneewittchen.explain.outline import outline_of
from schneewittchen.explain.words import as_text, exact, rows_of
from schneewittchen.gen import generate
from schneewittchen.solve.cuts import answer_by_cuts

DRAWN = [case for mines in (3, 9, 30, 1000) for case in generate(5, seed=mines, mines=mines)]


def number(text):
    return sum(map(Fraction, text.split("+")))


@pytest.mark.parametrize(
    ("amount", "text"),
    [
        (10, "10"),
        (Fraction(41, 4), "10+1/4"),
        (Fraction(1, 16), "1/16"),
        (Fraction(97, 32), "3+1/32"),
    ],
)
def test_amounts_are_printed_exactly(amount, text):
    assert exact(amount) == text


@pytest.mark.slow
def test_the_printed_ledger_adds_up_to_the_answer():
    for case in DRAWN:
        answer = answer_by_cuts(case)
        _, ledger, conclusion = as_text(explain(case)).split("\n\n")
        rows = [list(map(number, line.split())) for line in ledger.splitlines()[1:]]
        assert all(0 <= row[3] <= row[4] for row in rows)
        if answer is None:
            needed, most, short = map(
                number,
                re.search(r"needs? (\S+) .* most (\S+) .*: (\S+) short", conclusion).groups(),
            )
            assert needed - most == short == sum(row[5] for row in rows) > 0
            assert all(
                demand == hauled + bought + missing
                for _, demand, hauled, bought, _, missing in rows
            )
            continue
        for _, demand, hauled, bought, _, price, cost in rows:
            assert (hauled + bought, bought * price) == (demand, cost)
        assert floor(sum(row[6] for row in rows)) == answer
        assert re.search(rf"\b{answer}\b", conclusion)


@pytest.mark.slow
def test_the_printed_tree_adds_up_to_what_is_hauled():
    def arriving(stop):
        shown = {label: list(map(number, amounts)) for label, amounts in rows_of(stop)}
        own = shown.get("gives", [0] * len(stop.stock))
        assert all(0 <= x <= held for x, held in zip(own, stop.stock, strict=True))
        total = [sum(parts) for parts in zip(own, *map(arriving, stop.below), strict=True)]
        if not stop.is_dangerous:
            return total
        assert shown["enters"] == total == [2 * x for x in shown["leaves"]]
        assert sum(total) <= stop.threshold
        assert stop.is_full == (sum(total) == stop.threshold) >= stop.is_bottleneck
        return shown["leaves"]

    for case in DRAWN:
        explanation = explain(case)
        assert arriving(explanation.stops[0]) == list(explanation.hauled)
        assert sum(1 + stop.merged for stop in explanation.stops) == len(case.thresholds)


@pytest.mark.slow
def test_no_boxes_overlap_or_leave_the_drawing():
    for case in DRAWN[::3] + generate(4, seed=1, family="nested", cases=2):
        svg = ElementTree.fromstring(as_svg(explain(case)))
        boxes = [
            [int(g[0].get(k)) for k in ("x", "y", "width", "height")] for g in svg.findall("{*}g")
        ]
        for at, (x, y, width, height) in enumerate(boxes):
            assert 0 < x < x + width < int(svg.get("width")) and y + height < int(svg.get("height"))
            assert not any(
                x < a + w and a < x + width and y < b + h and b < y + height
                for a, b, w, h in boxes[:at]
            )


@pytest.mark.slow
def test_the_sample_is_explained():
    write("a.in", SAMPLE)
    shown = run("explain", "a.in", "-o", "a.svg").stdout
    assert "Minerals 0 and 1 together need 11 from the mines, but at most 10 can arrive" in shown
    assert "The bottleneck is the threshold of mine 2" in shown
    assert "BOTTLENECK" in Path("a.svg").read_text()
    assert "[8 of threshold 8: FULL]" in run("explain", "a.in", "--case", 2, "-o", "a.svg").stdout
    assert "has 2 cases" in run("explain", "a.in", "--case", 3, status=2).stderr


@pytest.mark.slow
def test_somebody_elses_drawing_is_not_replaced():
    run("explain", write("a.in", SAMPLE), "-o", write("theirs.svg", "<svg/>"), status=2)
    assert Path("theirs.svg").read_text() == "<svg/>"


def test_a_large_case_is_outlined_in_a_sentence():
    nested = outline_of(generate(4, seed=1, cases=1, mines=60, minerals=2, family="nested")[0])
    assert re.fullmatch(
        r"a \w+ of 60 mines, 20 of them dangerous \(20 on one way\).*; 2 miner.*", nested
    )
    assert "up to 2 tracks into one mine" in outline_of(
        generate(4, seed=1, family="binary", mines=60)[0]
    )
