"""Inputs as they arrive from a chat, a forum or a web page."""

import pytest

from broken import VALID
from harness import ROOT, run, run_json, write
from schneewittchen.validate import diagnose, parse
from schneewittchen.validate.pasting import unpasted

FENCED = f"```text\n{VALID}```\n"
PASTES = [
    ("code-fence", FENCED),
    ("code-fence", f"```{VALID.strip()}```"),
    ("code-fence", f"Why do I get 3 here?\n~~~\n{VALID}~~~\nThanks, #42"),
    ("markup", f"<pre>{VALID.replace(chr(10), '<br/>')}</pre>"),
    ("markup", f"[code]\n{VALID}[/code]"),
    ("quoting", "".join(f"> > {line}\n" for line in VALID.splitlines())),
    ("quoting", f'"""{VALID}"""'),
    ("title-line", f"# case 7\n{VALID}"),
    ("comment", VALID.replace("4 2\n", "4 2 // n m: 4 2\n")),
    ("comment", VALID.replace("4 2\n", "4 2 /* n\nm */\n")),
    ("comment", VALID.replace("4 2\n", "4 2 /** n/m /* 4*2 **/\n")),
    ("html-space", VALID.replace(" ", "&nbsp;")),
    ("html-space", VALID.replace(" ", "&#160;")),
    ("invisible-character", VALID.replace("-1 5", "-\u200b1 5\u200e")),
    ("non-ascii", VALID.replace("-", "\u2014")),
    ("non-ascii", VALID.replace("-", "\u2013").encode("cp1252")),
    ("non-ascii", VALID.replace("-", "\u2013").encode().decode("cp1252")),
    ("non-ascii", VALID.replace("-", "&minus;")),
    ("escaped-line-end", VALID.replace("\n", "\\n")),
]
AMBIGUOUS = [
    ("line-numbers", "".join(f"{at} {x}\n" for at, x in enumerate(VALID.splitlines(), 1))),
    ("line-numbers", "".join(f"{at:3}. {x}\n" for at, x in enumerate(VALID.splitlines(), 17))),
    ("detached-minus", VALID.replace("-1", "- 1")),
    ("several-blocks", f"{FENCED}gives\n```\n0\n```\n"),
    ("lfs-pointer", "version https://git-lfs.github.com/spec/v1\noid sha256:4d\nsize 12\n"),
]


@pytest.mark.parametrize(("rule", "data"), PASTES)
def test_what_a_paste_adds_is_named_or_taken_off(rule, data):
    assert rule in [fault.rule for fault in diagnose(data)]
    assert parse(data) == parse(VALID)


@pytest.mark.parametrize(("rule", "data"), AMBIGUOUS)
def test_what_is_ambiguous_is_refused_with_its_cause(rule, data):
    assert [[x.rule for x in diagnose(data, lenient=y)] for y in (False, True)] == [[rule]] * 2


def test_the_manual_lists_every_rule():
    manual = (ROOT / "docs/validation.md").read_text()
    assert [rule for rule, _ in PASTES + AMBIGUOUS if f"`{rule}`" not in manual] == []


def test_a_mark_among_digits_never_splits_a_number():
    assert parse("1\n1 1\n-1 1\u200b2\n0 0 0\n")[0].stocks == ((12,),)
    assert diagnose("1\n1 2\n-1 1'2\n0 0 0\n0 0 0\n", lenient=True)


def test_the_search_for_a_comments_end_stops_at_further_starts():
    text = "/* " * 600 + "*/"
    assert unpasted(text).text.rstrip() == ("/* " * 597).rstrip()


def test_a_position_and_its_line_are_those_of_the_users_file():
    (fault,) = diagnose(FENCED.replace("4 0 0", "> 4&nbsp;0 9 # stock"), lenient=True)
    assert (fault.rule, fault.line, fault.column) == ("dangerous-stock", 6, 12)
    assert fault.excerpt == "> 4&nbsp;0 9 # stock\n           ^"


def test_a_note_says_what_was_taken_off_and_fix_is_offered_only_where_it_mends():
    done = run("solve", write("in/a.txt", FENCED), "--method", "cuts")
    assert (done.stdout, "a code fence" in done.stderr) == ("Impossible!\n", True)
    write("in/b.txt", FENCED.replace("4 0 0", "4 0 9"))
    assert [x["fixable"] for x in run_json("validate", "in", status=1)["files"]] == [True, False]
    assert "a code fence" in run("validate", "in/a.txt", "--fix").stdout
    assert "Passed over 2 .txt files" in run("validate", write("in/c.in", VALID).parent).stderr
