"""What a search says of each group, and of the findings that an earlier one saved."""

from dataclasses import replace
from fractions import Fraction
from itertools import chain, islice
from math import inf
from pathlib import Path

import pytest

from pretend import Pretend, mines
from schneewittchen.fuzz import searching
from schneewittchen.fuzz.corpus import Replay, replay_of, save_finding
from schneewittchen.fuzz.rounds import LARGE_ROUNDS, file_of_relatives, round_file
from schneewittchen.fuzz.schedule import schedule
from schneewittchen.fuzz.searching import Search, SearchOptions
from schneewittchen.fuzz.taut import taut_cases
from schneewittchen.gen.dice import Dice
from schneewittchen.gen.space import Space
from schneewittchen.judge.failure import answer_words
from schneewittchen.problem import format_cases
from schneewittchen.problem.case import dangerous_mines, parents_of, without_mines
from schneewittchen.problem.groups import FULL, GROUPS
from schneewittchen.problem.regions import regions_of
from schneewittchen.validate import parse

SPACE = Space(FULL)
RARE = parse("1\n4 1\n-1 0\n5 0\n777 0\n-1 9\n1 0\n2 1\n3 2\n3 3 1\n")


def wrong_when(is_wrong):
    return Pretend(lambda case, answer: "-7" if is_wrong(case) else answer)


def searched(subject, replay, time_s=100):
    search = Search(subject, SearchOptions(SPACE, 1, seed=1, time_s=time_s, explains=False))
    search.run_groups(replay, lambda: 1)
    return search


@pytest.mark.slow
def test_a_rare_failure_is_carried_into_the_other_groups(monkeypatch):
    """No random case has that threshold, and the shrunk one needs the shop and the nesting."""

    class Fussy(Pretend):
        def run(self, cases, answers, time_s):
            is_shrinking = search.triage.shrinking is not None
            self.prints = lambda case, answer: "-7" if fails(case, is_shrinking) else answer
            return super().run(cases, answers, time_s)

    def fails(case, is_shrinking):
        return [case] == RARE if is_shrinking else 777 in case.thresholds

    monkeypatch.setattr(searching, "_CASES_AFTER_A_FINDING", 100)
    search = Search(Fussy(), SearchOptions(SPACE, 1, seed=1, explains=False))
    search.run_groups(Replay([RARE * 4]), lambda: 1)
    assert search.findings()[0].groups == (FULL,)
    assert {search.coverage.standing(group, SPACE) for group in GROUPS} == {"failed"}


def test_every_group_gets_a_small_and_a_large_file_in_the_first_turns():
    search = Search(Pretend(), SearchOptions(SPACE, 1, seed=1))
    search.run(islice(schedule(SPACE, replay_of(SPACE, None).files, lambda _: True), 17))
    for group in GROUPS:
        tally = search.coverage.tally(group)
        assert tally.cases >= 40 and tally.most_mines > group.max_mines // 2


@pytest.mark.parametrize("group", GROUPS, ids=lambda group: group.name)
def test_every_mine_and_track_of_a_taut_case_decides_the_answer(group):
    dice = Dice(group.number)
    cases = list(islice(taut_cases(dice, Space(group)), 6))
    assert parse(format_cases(cases), group=group.number, lenient=False) == cases
    for just_possible, short in zip(cases[::2], cases[1::2], strict=True):
        assert mines(short) >= group.max_mines // 2 and just_possible.tracks != short.tracks
        for mine in dice.several(4, 1, mines(short) - 1):
            if mine not in dangerous_mines(just_possible):
                assert answer_words([just_possible]) == ["0"]
                assert answer_words([without_mines(just_possible, [mine])]) != ["0"]
            if dangerous_mines(short) and parents_of(short)[mine]:
                tracks = tuple((u, 0 if u == mine else v) for u, v in short.tracks)
                assert answer_words([replace(short, tracks=tracks)]) != answer_words([short])


@pytest.mark.slow
def test_a_track_that_is_dropped_by_a_collision_shows_on_a_taut_case():
    def prints(case, answer):
        seen, tracks = set(), []
        for mine, parent in case.tracks:
            key = f"{mine}{parent}"
            tracks.append((mine, 0 if key in seen else parent))
            seen.add(key)
        return answer_words([replace(case, tracks=tuple(tracks))])[0]

    cases = islice(taut_cases(Dice(1), Space(GROUPS[1])), 100)
    assert any([prints(case, None)] != answer_words([case]) for case in cases)


def saved(subject, name="a.py"):
    (finding,) = searched(subject, Replay([RARE * 4]), time_s=1e-9).findings()
    return str(save_finding(Path("corpus"), f"src/{name}", finding))


def test_saved_findings_of_this_solution_come_first_and_are_told_apart(monkeypatch):
    monkeypatch.setattr(searching, "_FILES_OF_RELATIVES", 0)
    deep, shop = (
        wrong_when(lambda case: mines(case) > 2),
        wrong_when(lambda case: case.minerals[0].supply),
    )
    first, second = saved(deep), saved(shop)
    saved(wrong_when(lambda case: 777 in case.thresholds), "b.py")
    replay = replay_of(SPACE, Path("corpus")).of_solution("a.py")
    search = searched(deep, replay, time_s=1e-9)
    assert search.coverage.replayed == [(second, "passes"), (first, "fails")]
    assert search.findings()[0].mines == 3
    assert {fate for _, fate in searched(Pretend(), replay, 1e-9).coverage.replayed} == {"passes"}


@pytest.mark.slow
def test_a_group_in_which_small_cases_hang_does_not_pass(monkeypatch):
    """Such a file is stopped long before the limit, and after a finding it is not examined."""
    monkeypatch.setattr(searching, "_CASES_AFTER_A_FINDING", 100)
    subject = wrong_when(lambda case: [case] == RARE)
    subject.takes = lambda case: inf if 6 < mines(case) <= 10 else 0
    search = Search(subject, SearchOptions(SPACE, 10, seed=1, explains=False))
    search.run_groups(Replay([RARE * 4]), lambda: 1)
    assert "passed" not in {search.coverage.standing(group, SPACE) for group in GROUPS}


@pytest.mark.slow
def test_a_crash_in_another_group_is_shown_beside_a_wrong_answer(monkeypatch):
    monkeypatch.setattr(searching, "_SIMPLER_BUG_S", 0)
    monkeypatch.setattr("schneewittchen.fuzz.investigating._CLUES_EFFORT", 0)
    subject = Pretend(
        lambda case, answer: "9" if [case] == RARE else answer * (1 // (mines(case) < 7))
    )
    search = Search(subject, SearchOptions(SPACE, 10, seed=1))
    search.run_groups(Replay([RARE * 4]), lambda: 1)
    assert [finding.verdict for finding in search.findings()] == ["wrong-answer", "run-time-error"]


@pytest.mark.parametrize("places", [4, 9])
def test_a_lost_fraction_is_found_without_a_shop(places):
    def is_wrong(case):
        regions = regions_of(case)
        coming = [Fraction(stocks[0]) for stocks in regions.stocks]
        for region in range(len(coming) - 1, 0, -1):
            half = min(coming[region], regions.thresholds[region]) / Fraction(2)
            coming[regions.parents[region]] += Fraction(int(half * 2**places), 2**places)
        return coming[0] < case.minerals[0].demand and answer_words([case]) == ["0"]

    small, dice = Space(GROUPS[2]), Dice(1)
    assert any(map(is_wrong, round_file(small, 1, LARGE_ROUNDS[0])[0]))
    rows = ["-1 0", *["9 0"] * (places + 1), "-1 1"]
    tracks = [f"{mine} {mine - 1}" for mine in range(1, len(rows))]
    with_a_shop = parse("\n".join(["1", f"{len(rows)} 1", *rows, *tracks, "1 1 1024\n"]))
    files = [file_of_relatives(dice, [with_a_shop], small, inf) for _ in range(8)]
    assert any(map(is_wrong, chain(*files)))
