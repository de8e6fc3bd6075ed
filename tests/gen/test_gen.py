from hashlib import sha256
from pathlib import Path

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from harness import run, write
from schneewittchen.extremes.deciding import every_mine_matters, is_tight
from schneewittchen.gen import generate
from schneewittchen.gen.choices import Choices
from schneewittchen.gen.dice import Dice
from schneewittchen.gen.families import FAMILIES, why_unfit
from schneewittchen.gen.spreading import spread
from schneewittchen.problem import format_cases
from schneewittchen.problem.groups import GROUPS
from schneewittchen.solve.facts import Facts
from schneewittchen.validate import diagnose, parse

SERVED = [
    (family, group) for family in FAMILIES for group in GROUPS if not why_unfit(family, group)
]


def facts_of(group, family, **options):
    return [Facts(case) for case in generate(group, seed=1, family=family, **options)]


@pytest.mark.parametrize(("family", "group"), SERVED, ids=lambda each: each.name)
@settings(max_examples=3)
@given(data=st.data(), seed=st.integers())
def test_every_family_is_valid_in_every_group_it_serves(family, group, data, seed):
    mines = data.draw(st.none() | st.integers(family.min_mines, 30))
    minerals = data.draw(st.none() | st.integers(family.min_minerals, 5))
    drawn = generate(
        group.name, seed=seed, cases=3, family=family.name, mines=mines, minerals=minerals
    )
    assert diagnose(format_cases(drawn), group=group.number) == []
    assert all(mines in (None, len(case.thresholds)) for case in drawn)
    assert all(minerals in (None, len(case.minerals)) for case in drawn)


@pytest.mark.parametrize(
    ("family", "holds"),
    [
        ("path", lambda f: max(f.depths) == 59),
        ("star", lambda f: max(f.depths) == 1),
        ("binary", lambda f: max(map(len, f.children)) == 2 and max(f.depths) == 5),
        ("no-danger", lambda f: not f.dangerous),
        ("side-by-side", lambda f: max(f.regions.levels) == 1 and len(f.dangerous) > 1),
        ("nested", lambda f: max(f.regions.levels) == 20),
        ("adjacent", lambda f: f.parents[f.regions.heads[2]] == f.regions.heads[1]),
        ("leaves", lambda f: any(not f.children[head] for head in f.regions.heads)),
        ("closed", lambda f: 0 in f.case.thresholds or not f.dangerous),
    ],
)
def test_a_family_is_what_its_name_says(family, holds):
    assert all(map(holds, facts_of(4, family, mines=60)))


@pytest.mark.parametrize("group", [1, 2, 3, 4])
def test_demands_are_tight_and_answers_mixed(group):
    drawn = facts_of(group, None)
    assert sum(map(is_tight, drawn)) >= 22
    assert 8 <= sum(facts.answer is None for facts in drawn) <= 22


@settings(max_examples=60)
@given(st.sampled_from(GROUPS), st.integers(), st.sampled_from([2, 30, 31, 200, 1000]))
def test_a_spread_case_stays_valid_in_its_group_and_keeps_its_answer(group, seed, mines):
    dice = Dice(seed)
    (core,) = generate(group.number, seed=seed, cases=1, mines=dice.between(1, 30))
    case = spread(dice, core, group, Choices(total=[mines]).spread(dice, group))
    assert diagnose(format_cases([case]), group=group.number) == []
    assert len(case.stocks) == max(len(core.stocks), min(mines, group.max_mines))
    assert (Facts(case).capacity, Facts(case).answer) == (Facts(core).capacity, Facts(core).answer)


def test_answers_can_be_bounded():
    text = run("gen", "--group", 5, "--seed", 1, "--mines", 9, "--max-answer-bits", 12).stdout
    assert 0 < max(Facts(case).answer or 0 for case in parse(text)) < 2**12


def test_every_mine_matters_in_its_family():
    assert all(map(every_mine_matters, facts_of(1, "every-mine", mines=1000)))


def test_prices_are_fractional_in_their_family():
    assert sum(f.cost % f.capacity.unit > 0 for f in facts_of(5, "fractional", mines=30)) >= 15


@pytest.mark.slow
def test_a_seed_gives_the_same_bytes_everywhere():
    text = "".join(run("gen", "--group", group, "--seed", 7).stdout for group in range(1, 6))
    assert sha256(text.encode()).hexdigest()[:16] == "4c8d90b53da5e85b"


@pytest.mark.slow
def test_a_drawn_seed_is_told_and_reproduces_the_file():
    first = run("gen", "--group", "small")
    seed = first.stderr.split()[-1]
    assert run("gen", "--group", 3, "--seed", seed).stdout == first.stdout
    assert run("gen", "--group", 3).stdout != first.stdout


@pytest.mark.slow
@pytest.mark.parametrize(
    ("options", "cause"),
    [
        ("--group 1 --family star", "its tracks are not a path"),
        ("--group 2 --family nested", "lie below one another"),
        ("--group 4 --family competing", "needs a shop"),
        ("--group 3 --mines 31", "from 1 to 30, not 31"),
        ("--group 4 --family nested --mines 5", "at least 22 mines"),
        ("--group 4 --family subset --minerals 2", "at least 3 minerals"),
        ("--group 5 --cases 0", "from 1 to 30, not 0"),
        ("--group 5 --minerals 6", "from 1 to 5, not 6"),
        ("--group 6", "the groups are 1 (path)"),
        ("--group 5 --family oak", "the families are mixed, path"),
    ],
)
def test_contradictions_get_a_clear_error(options, cause):
    assert cause in run("gen", *options.split(), status=2).stderr


def test_the_help_lists_the_families():
    shown = run("gen", "--help").stdout
    assert all(f"  {family.name} " in shown for family in FAMILIES)


def test_a_file_is_replaced_only_by_force():
    write("a.in", "notes")
    run("gen", "--group", 3, "-o", "a.in", status=2)
    assert Path("a.in").read_text() == "notes"
    run("gen", "--group", 3, "-o", "a.in", "--cases", 2, "--force")
    assert len(parse(Path("a.in").read_text())) == 2
