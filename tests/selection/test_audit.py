import pytest

from broken import VALID
from harness import SAMPLE, run, run_json, write

pytestmark = pytest.mark.slow


def faults(folder):
    return [(f["kind"], f["file"]) for f in run_json("audit", folder, status=1)["faults"]]


def test_a_weak_set_is_sound_and_its_weak_spots_are_named():
    write("set/test1.in", "2\n" + VALID[2:] * 2)
    write("set/test1.out", "Impossible!\nImpossible!\n")
    (group,) = run_json("audit", "set")["groups"]
    assert (group["group"], group["duplicates"]) == (1, 1)
    assert group["files"][0]["commonest_answer_percent"] == 100
    assert "zero-threshold-safe" in group["survivors"]
    assert "no-thresholds" not in group["survivors"]
    states = [group["extremes"][name] for name in ("most-mines", "least-stock", "danger-at-entry")]
    assert states == ["missing", "decisive", "missing"]
    full = run("audit", "set", "--full").stdout
    assert (
        "never reached: fewest-mines" in full and "1. n = 4, answer Impossible!: like other" in full
    )
    assert "test1 is passed by a solution that always says Impossible! where n is 1\n" in full
    brief = " ".join(run("audit", "set").stdout.split())
    assert "ways to win a part by guessing" in full and "guessing" not in brief
    assert "fewest-mines" not in brief and "--files" not in brief  # we did not build this set
    assert "test1 would give 20 points to a solution that behaves as if a threshold of 0" in brief


def test_a_limit_on_which_no_answer_depends_is_only_reached():
    write("set/test4.in", "1\n1 1\n-1 1048575\n1 0 0\n")
    write("set/test4.out", "0\n")
    assert run_json("audit", "set")["groups"][0]["extremes"]["largest-stock"] == "reached"


@pytest.mark.parametrize(
    ("answers", "message"),
    [
        ("Impossible!\n3\n", "has 3 for case 2, but the answer is 2"),
        ("Impossible!\n", "has nothing for case 2"),
        ("Impossible!\n2\n0\n", "more answers"),
    ],
)
def test_a_wrong_answer_is_a_fault_and_nobody_is_judged_by_it(tiny_set, answers, message):
    write("tiny/test5.out", answers)
    assert message in run("audit", tiny_set, status=1).stdout
    assert message in run("judge", tiny_set, "true", status=2).stderr


def test_inputs_are_held_strictly_to_their_group(tiny_set):
    write("tiny/test4.in", SAMPLE)
    write("tiny/test5.in", SAMPLE.replace("\n", "\r\n"))
    assert faults(tiny_set) == [("input", "test4.in"), ("input", "test5.in")]


def test_the_manifest_is_checked(own_set):
    for path in own_set.glob("hidden*.in"):
        path.unlink()
    write("set/sample.out", "Impossible! 2\n")
    write("set/test5-2.in", SAMPLE)
    missing = [("manifest", f"hidden{group}.in") for group in range(2, 6)]
    changed = [("manifest", "sample.out"), ("manifest", "test5-2.in")]
    assert faults(own_set) == [("answer", "test5-2.out"), *missing, *changed]


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("{", "is not JSON"),
        ("[]", "no format_version"),
        ('{"format_version": 2}', "upgrade schneewittchen"),
        ('{"format_version": 1, "files": 3}', "is damaged"),
    ],
)
def test_an_unreadable_manifest_is_named(tiny_set, text, cause):
    write("tiny/manifest.json", text)
    assert cause in run("audit", tiny_set, status=2).stderr


def test_each_opponent_that_passes_a_part_is_named_and_each_case_has_its_purpose():
    for stem in ("test5", "hidden5"):
        write(f"set/{stem}.in", SAMPLE)
        write(f"set/{stem}.out", "Impossible!\n2\n")
    audit = run_json("audit", "set")
    public, hidden = ({each["name"] for each in part["passing"]} for part in audit["parts"])
    assert hidden - public == {"as-public"} and audit["sound"]
    assert {"by-place", "by-first-lines", "never-impossible:mines=1000"} <= public
    assert "never-impossible:mines=2..10" not in public
    impossible, priced = audit["groups"][0]["files"][0]["purposes"]
    assert "impossible-misspelt" in impossible["only"] and "no-shop" in priced["only"]
    assert priced["purpose"].startswith("only it catches a solution that behaves as if")
