import subprocess
import sys

import pytest

from harness import COMMAND, ROOT, SAMPLE
from schneewittchen.corpora.shipped import WITNESSES
from schneewittchen.fuzz import witnesses
from schneewittchen.fuzz.witnesses import witness_of
from schneewittchen.gen import generate
from schneewittchen.mistakes.catalogue import CATALOGUE
from schneewittchen.mistakes.mistake import Mistake, in_file, is_caught, outputs_of
from schneewittchen.problem import Error
from schneewittchen.problem.groups import GROUPS
from schneewittchen.problem.text import format_answers
from schneewittchen.solve import solve
from schneewittchen.solve.facts import Facts
from schneewittchen.validate import parse


def test_there_is_one_witness_for_each_mistake_and_no_other():
    names = sorted(mistake.name for mistake in CATALOGUE)
    assert names == sorted(path.stem for path in WITNESSES.iterdir())
    assert f"{len(names)} mistakes" in (ROOT / "README.md").read_text()


@pytest.mark.parametrize("mistake", CATALOGUE, ids=lambda mistake: mistake.name)
def test_the_witness_is_valid_and_shows_its_mistake(mistake):
    cases = parse((WITNESSES / f"{mistake.name}.in").read_bytes(), lenient=False)
    right = format_answers(solve(cases)).split()
    assert outputs_of(mistake, [Facts(case) for case in cases]) != right


@pytest.mark.slow
@pytest.mark.parametrize("mistake", CATALOGUE[:60:30], ids=lambda mistake: mistake.name)
def test_a_shipped_witness_is_as_small_as_a_new_one(mistake):
    shipped = parse((WITNESSES / f"{mistake.name}.in").read_bytes())
    assert len(shipped[0].thresholds) <= len(witness_of(mistake)[0].thresholds)


@pytest.mark.slow
@pytest.mark.parametrize("group", GROUPS[:4], ids=lambda group: group.name)
def test_a_mistake_never_shows_in_a_group_that_is_not_listed_for_it(group):
    files = (in_file([Facts(c) for c in generate(group.number, seed=seed)]) for seed in range(4))
    drawn = [facts for file in files for facts in file]
    unlisted = [mistake for mistake in CATALOGUE if group not in mistake.groups]
    for mistake in unlisted:
        showing = [facts for facts in drawn if is_caught(mistake, facts)]
        if mistake.name.startswith("region-float"):
            # A known exception: 17 of 30 mines, full and in one region, hold more than a float
            # counts. The builder does not aim at that in group 3.
            showing = [facts for facts in showing if max(map(max, facts.regions.stocks)) <= 2**24]
        assert showing == [], mistake.name


@pytest.mark.slow
@pytest.mark.parametrize(
    "command", [[*COMMAND, "mistakes"], [sys.executable, "-m", "schneewittchen.mistakes"]]
)
def test_the_catalogue_is_listed_and_run_by_both_forms_of_the_command(command):
    def done(*words):
        return subprocess.run([*command, *words], input=SAMPLE, capture_output=True, text=True)

    listed, unknown = done(), done("no-halfing")
    assert (listed.returncode, len(listed.stdout.splitlines())) == (0, len(CATALOGUE))
    assert done("impossible-misspelt").stdout == "Impossible\n2\n"
    assert unknown.returncode == 2 and "did you mean no-halving?" in unknown.stderr
    with subprocess.Popen(command, stdout=subprocess.PIPE, stderr=subprocess.PIPE) as process:
        process.stdout.close()
        assert process.stderr.read() == b""


def test_the_search_for_a_witness_ends_if_there_is_none(monkeypatch):
    monkeypatch.setattr(witnesses, "_MAX_ROUNDS", 5)
    with pytest.raises(Error, match="no case in 5 files catches the mistake harmless"):
        witness_of(Mistake("harmless", "nothing were wrong", lambda facts: facts.answer))
