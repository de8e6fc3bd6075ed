import json
import os
import re
from collections import Counter
from dataclasses import replace
from functools import cache
from hashlib import sha256
from itertools import groupby, product
from pathlib import Path

import pytest

from harness import (
    contents,
    run,
    run_json,
    write,
)
from schneewittchen.extremes.extreme import Scope
from schneewittchen.extremes.features import FEATURES
from schneewittchen.extremes.hardness import is_hard
from schneewittchen.extremes.listing import extremes_of
from schneewittchen.extremes.workload import WHOLE_BUDGET, shares_in
from schneewittchen.gen.dice import Dice
from schneewittchen.mistakes.catalogue import mistakes_of
from schneewittchen.problem.case import dangerous_mines
from schneewittchen.problem.groups import GROUPS
from schneewittchen.problem.parts import SCORED_PARTS, part_of
from schneewittchen.selection.builder import choose
from schneewittchen.selection.candidates import Candidate, is_on_hidden_side
from schneewittchen.selection.measuring import by_group, measure
from schneewittchen.selection.targets import targets_of
from schneewittchen.solve.cuts import answer_by_cuts
from schneewittchen.solve.facts import Facts
from schneewittchen.testset.making import batches, make_batch
from schneewittchen.testset.planning import Given, Plan
from schneewittchen.validate import parse

pytestmark = pytest.mark.slow

STEMS = ["sample", *(f"test{g}" for g in range(1, 6)), *(f"hidden{g}" for g in range(2, 6))]


def manifest(folder):
    return json.loads(Path(folder, "manifest.json").read_text())


def cases_in(folder):
    return [case for path in Path(folder).glob("*.in") for case in parse(path.read_text())]


@cache
def facts_in(folder, stem):
    return [Facts(case) for case in parse((folder / f"{stem}.in").read_bytes())]


def test_answers_are_balanced_and_no_case_repeats(built):
    for stem in STEMS[1:]:
        answers = (built / f"{stem}.out").read_text().split()
        assert len(answers) == 30
        assert max(Counter(answers).values()) <= 21
        assert max(len(list(run)) for _, run in groupby(answers)) <= 6
    assert len(set(cases_in(built))) == 272


def test_every_file_catches_every_mistake_and_guessing_wins_next_to_nothing(built):
    audit = run_json("audit", built)
    assert audit["sound"]
    for group in audit["groups"]:
        vital = (x for x in extremes_of(GROUPS[group["group"] - 1], Scope()) if x.is_vital)
        best = {x.name: "decisive" if x.decides else "reached" for x in vital}
        assert {name: group["extremes"][name] for name in best} == best
        lacking = [
            name
            for name, state in group["extremes"].items()
            if state != ("reached" if name in group["of_the_answer"] else "decisive")
        ]
        assert len(lacking) <= len(group["extremes"]) // 5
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
    assert catches.count(0) <= (2 if part.group.max_supply else 1)
    facts = [candidate.facts for candidate in chosen]
    shares = zip(*(shares_in(part.group, x.case, x.regions, 1) for x in facts), strict=True)
    assert max(map(sum, shares)) <= WHOLE_BUDGET * 21 // 20
    assert max(each.answer or 0 for each in facts) < 2**31
    if part.group.max_dangerous > 1:  # or "exact when small, bounds when large" earns the part
        wide = [each for each in facts if len(each.dangerous) >= 7 and is_hard(each)]
        assert {each.answer is None for each in wide} == {True, False}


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


@pytest.mark.parametrize("stem", STEMS[2:])
def test_every_part_past_group_1_has_hard_cores_of_both_answers_and_several_sizes(built, stem):
    hard = [facts for facts in facts_in(built, stem) if is_hard(facts)]
    assert {facts.answer is None for facts in hard} == {True, False}
    counts = {len(facts.dangerous) for facts in hard}
    assert len(counts) >= 3 and 20 in counts
    assert stem.endswith("2") or any(max(facts.regions.levels) > 1 for facts in hard)


@pytest.mark.parametrize("stem", [stem for stem in STEMS[1:] if not stem.endswith("3")])
def test_sizes_of_101_to_500_mines_have_both_answers(built, stem):
    middling = [facts for facts in facts_in(built, stem) if 100 < facts.mines <= 500]
    assert {facts.answer is None for facts in middling} == {True, False}


@pytest.mark.parametrize("stem", STEMS[1:])
def test_no_band_of_a_feature_holds_a_long_run_of_one_answer(built, stem):
    cases = facts_in(built, stem)
    for feature in FEATURES:
        answers_at = {}
        for facts in sorted(cases, key=feature.of):
            answers_at.setdefault(feature.of(facts), []).append(facts.answer)
        run, last = 0, None
        for answers in answers_at.values():
            # A guesser must also guess the price, so only equal answers make a run.
            same = set(answers) if len(set(answers)) == 1 else None
            run = len(answers) + (run if same == last else 0) if same else 0
            last = same
            assert run <= 8, feature.name


def test_generated_cases_of_public_and_hidden_parts_lie_on_different_sides(built):
    for stem in STEMS[1:]:
        sides = {is_on_hidden_side(facts.case) for facts in facts_in(built, stem)}
        assert sides == {stem.startswith("hidden")}


def test_public_and_hidden_parts_share_no_case_even_if_they_throw_the_same_dice():
    public, hidden = (
        {case.facts.case for case in choose(Dice(1), part_of(stem), Scope(time_s=1))}
        for stem in ("test3", "hidden3")
    )
    assert len(public) == len(hidden) == 30 and not public & hidden


def test_a_second_file_adds_what_the_first_lacks_and_leaves_it_as_it_is(built):
    part = part_of("test3")
    plans = [Plan(stem, part, is_generated=True) for stem in ("test3", "test3-2")]
    (data, _, first), (more, _, second) = make_batch(1, Scope(), plans)
    assert data == (built / "test3.in").read_bytes()
    alone, together = (
        by_group(files, Scope())[0]
        for files in ([first.strength], [first.strength, second.strength])
    )
    assert len(together.lacking) <= len(alone.lacking) // 4 and together.duplicates == 0
    hard = [facts for facts in map(Facts, parse(more)) if is_hard(facts)]
    short = {(len(x.case.minerals), x.short_sets[0].bit_count()) for x in hard if x.short_sets}
    assert short >= {(4, 2), (4, 3), (5, 2), (5, 3), (5, 4)}
    assert any(facts.answer is not None and facts.slack[-1] > 0 for facts in hard)


def test_a_second_file_for_one_second_hides_a_set_among_many_dangerous_mines():
    part, scope = part_of("test3"), Scope(time_s=1)
    second = choose(Dice(2), part, scope, choose(Dice(1), part, scope))
    short = [case.facts for case in second if case.facts.answer is None and is_hard(case.facts)]
    assert max(len(facts.dangerous) for facts in short) >= 14


def test_generated_files_are_chosen_in_pairs_and_others_alone():
    part = part_of("test3")
    plans = [Plan(str(number), part, is_generated=number != 2) for number in range(1, 7)]
    stems = ["".join(plan.stem for plan in batch) for batch in batches(plans)]
    assert stems == ["13", "45", "6", "2"]


def test_an_own_case_takes_the_place_of_one_that_a_full_file_can_spare(built):
    own = parse("1\n1 1\n-1 5\n1 0 0\n")
    plan = Plan("test3", part_of("test3"), (Given(tuple(own), "own"),), is_generated=True)
    ((data, _, made),) = make_batch(1, Scope(), [plan])
    before, after = parse((built / "test3.in").read_bytes()), parse(data)
    (gone,) = set(before) - set(after)
    assert after[before.index(gone)] == own[0] and len(after) == 30
    assert list(made.lost) == [] and made.families.count("own") == 1
    assert sum(family in ("hidden-set", "long-chain") for family in made.families) == 6


def test_the_summary_warns_of_large_prices(built):
    assert "past 2^31 and 2^53" in built.with_suffix(".txt").read_text()


def test_a_seed_gives_the_same_bytes_everywhere(built):
    recipe = write("a.toml", "seed = 1\nfiles = 0\nparts.hidden3.files = 1")
    run("build", "again", "--recipe", recipe, env={**os.environ, "PYTHONHASHSEED": "1"}, cwd=".")
    assert contents("again")["hidden3.in"] == (built / "hidden3.in").read_bytes()
    hashes = "".join(
        entry["input_sha256"] + entry["output_sha256"] for entry in manifest(built)["files"]
    )
    assert sha256(hashes.encode()).hexdigest()[:16] == "41c4fb6be2db9df7"
