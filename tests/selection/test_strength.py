import json
import os
import re
from collections import Counter
from dataclasses import replace
from hashlib import sha256
from itertools import product
from pathlib import Path

import pytest

from harness import (
    contents,
    run,
    run_json,
    write,
)
from schneewittchen.extremes.extreme import Scope
from schneewittchen.extremes.listing import extremes_of
from schneewittchen.extremes.workload import WHOLE_BUDGET, shares_in
from schneewittchen.gen.dice import Dice
from schneewittchen.mistakes.catalogue import mistakes_of
from schneewittchen.problem.case import dangerous_mines
from schneewittchen.problem.groups import GROUPS
from schneewittchen.problem.parts import SCORED_PARTS, part_of
from schneewittchen.selection.builder import choose
from schneewittchen.selection.candidates import Candidate
from schneewittchen.selection.measuring import measure
from schneewittchen.selection.targets import targets_of
from schneewittchen.solve.cuts import answer_by_cuts
from schneewittchen.solve.facts import Facts
from schneewittchen.validate import parse

pytestmark = pytest.mark.slow

STEMS = ["sample", *(f"test{g}" for g in range(1, 6)), *(f"hidden{g}" for g in range(2, 6))]


def manifest(folder):
    return json.loads(Path(folder, "manifest.json").read_text())


def cases_in(folder):
    return [case for path in Path(folder).glob("*.in") for case in parse(path.read_text())]


def test_answers_are_balanced_and_no_case_repeats(built):
    for stem in STEMS[1:]:
        answers = (built / f"{stem}.out").read_text().split()
        assert len(answers) == 30
        assert max(Counter(answers).values()) <= 21
    assert len(set(cases_in(built))) == 272


def test_every_file_catches_every_mistake_and_guessing_wins_next_to_nothing(built):
    audit = run_json("audit", built)
    assert audit["sound"]
    for group in audit["groups"]:
        vital = (x for x in extremes_of(GROUPS[group["group"] - 1], Scope()) if x.is_vital)
        best = {x.name: "decisive" if x.decides else "reached" for x in vital}
        assert {name: group["extremes"][name] for name in best} == best
        for file in group["files"]:
            assert file["survivors"] == [] and len(file["purposes"]) == 30
    passing = [each["name"] for part in audit["parts"] for each in part["passing"]]
    assert len(passing) <= 0.03 * sum(part["opponents"] for part in audit["parts"])
    assert [x for x in passing if re.fullmatch(r"\S+:mines=[\d.]+|large:.*|[^:]+", x)] == []


def test_most_cases_outside_group_3_are_large_and_some_are_tiny(built):
    for stem in (stem for stem in STEMS[1:] if not stem.endswith("3")):
        sizes = sorted(len(case.stocks) for case in parse((built / f"{stem}.in").read_text()))
        assert sizes[0] == 1 and sizes[14] > 600 and sizes.count(1000) >= 8


def test_every_file_past_group_1_hauls_all_minerals_through_twenty_mines(built):
    for stem in STEMS[2:]:
        (heavy,) = (
            x for x in extremes_of(part_of(stem).group, Scope()) if x.name == "heavy-possible"
        )
        assert any(
            Candidate(case).hits(heavy) for case in parse((built / f"{stem}.in").read_text())
        )


def test_each_of_twenty_thresholds_decides_an_answer_in_both_directions(built):
    crowded = [case for case in cases_in(built) if len(dangerous_mines(case)) == 20]

    def decides(case, rank, step):
        thresholds, mine = list(case.thresholds), dangerous_mines(case)[rank]
        thresholds[mine] = max(0, thresholds[mine] + step)
        return answer_by_cuts(replace(case, thresholds=tuple(thresholds))) != answer_by_cuts(case)

    for rank, step in product(range(20), (-1, 1)):
        assert any(decides(case, rank, step) for case in crowded), (rank, step)


def test_each_mineral_is_somewhere_the_only_one_that_falls_short(built):
    short = [Facts(case).short_sets for case in cases_in(built)]
    assert [mineral for mineral in range(5) if [1 << mineral] not in short] == []


@pytest.mark.parametrize("part", SCORED_PARTS[:5], ids=lambda part: part.name)
def test_another_seed_is_nearly_as_strong_and_within_the_budget_of_one_second(part):
    scope = Scope(answer_bits=31, time_s=1)
    chosen = choose(Dice(99, part.name), part, scope)
    catches = list(measure(part.name, part, chosen, scope).catches.values())
    assert catches.count(0) <= 0.02 * len(catches)
    facts = [candidate.facts for candidate in chosen]
    shares = zip(*(shares_in(part.group, x.case, x.regions, 1) for x in facts), strict=True)
    assert max(map(sum, shares)) <= WHOLE_BUDGET * 21 // 20
    assert max(each.answer or 0 for each in facts) < 2**31


@pytest.mark.parametrize("group", GROUPS, ids=lambda group: group.number)
def test_the_builder_aims_at_every_mistake_that_a_group_allows(group):
    aimed = {getattr(target, "mistake", target) for target in targets_of(group, Scope())}
    mistakes = mistakes_of(group, Scope().answer_bits)
    assert [x.name for x in mistakes if not x.between_cases and x not in aimed] == []


def test_one_costly_case_does_not_take_the_budget_of_the_others():
    group, scope = GROUPS[2], Scope(answer_bits=31, time_s=1)
    facts = [
        candidate.facts for candidate in choose(Dice(109, "build", "test3"), SCORED_PARTS[2], scope)
    ]
    assert max(max(shares_in(group, x.case, x.regions, 1)) for x in facts) < WHOLE_BUDGET // 2


def test_the_summary_warns_of_large_prices(built):
    assert "past 2^31 and 2^53" in built.with_suffix(".txt").read_text()


def test_a_seed_gives_the_same_bytes_everywhere(built):
    recipe = write("a.toml", "seed = 1\nfiles = 0\nparts.hidden3.files = 1")
    run("build", "again", "--recipe", recipe, env={**os.environ, "PYTHONHASHSEED": "1"}, cwd=".")
    assert contents("again")["hidden3.in"] == (built / "hidden3.in").read_bytes()
    hashes = "".join(
        entry["input_sha256"] + entry["output_sha256"] for entry in manifest(built)["files"]
    )
    assert sha256(hashes.encode()).hexdigest()[:16] == "2a1b2dfc5ea24861"
