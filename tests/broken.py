"""Invalid files, each a working one with one thing broken."""

from hypothesis import strategies as st

from schneewittchen.fuzz import cases
from schneewittchen.problem import format_cases

VALID = "1\n4 2\n-1 1 0\n-1 5 2\n4 0 0\n-1 4 3\n1 0\n2 1\n3 2\n8 0 0\n3 0 0\n"


def line(number, text):
    """The valid file with one line replaced, or removed if the text is None."""
    lines = VALID.splitlines()
    lines[number - 1 : number] = [] if text is None else [text]
    return ("\n".join(lines) + "\n").encode()


def star(thresholds):
    mines = "".join(f"{threshold} 0\n" for threshold in thresholds)
    tracks = "".join(f"{mine} 0\n" for mine in range(1, len(thresholds)))
    return f"1\n{len(thresholds)} 1\n{mines}{tracks}0 0 0\n".encode()


# The rule, the file, the line and the column.
SAVING = [
    ("byte-order-mark", VALID.encode("utf-8-sig"), 1, 1),
    ("utf-16", VALID.encode("utf-16"), 1, 1),
    ("utf-16", VALID.encode("utf-16-le"), 1, 1),
    ("utf-16", VALID.encode("utf-16-be"), 1, 1),
    ("utf-32", VALID.encode("utf-32"), 1, 1),
    ("crlf", VALID.replace("\n", "\r\n").encode(), 1, 2),
    ("crlf", line(4, "-1 5 2\r"), 4, 7),
    ("cr", VALID.replace("\n", "\r").encode(), 1, 2),
    ("tab", line(4, "-1\t5 2"), 4, 3),
    ("unusual-space", line(4, "-1 5\xa02"), 4, 5),
    ("unusual-space", line(4, "-1 5\xa02").replace(b"\xc2", b""), 4, 5),
    ("leading-space", line(4, " -1 5 2"), 4, 1),
    ("double-space", line(4, "-1 5  2"), 4, 6),
    ("trailing-space", line(4, "-1 5 2 "), 4, 7),
    ("blank-line", line(4, "\n-1 5 2"), 4, 1),
    ("blank-line", (VALID + " \n").encode(), 12, 1),
    ("non-ascii", line(4, "\u22121 5 2"), 4, 1),
    ("end-of-file-mark", VALID.encode() + b"\x1a", 12, 1),
    ("final-newline", VALID[:-1].encode(), 11, 6),
]
CONTENT = [
    ("empty-file", b"", 1, 1),
    ("binary-data", bytes(range(256)) * 4, 1, 1),
    ("file-too-large", b"1 " * 2**22 + b"\n", 1, 1),
    ("answers-file", b"Impossible!\n2\n", 1, 1),
    ("answers-file", b"0\n0\n17\n", 1, 1),
    ("title-line", line(1, "Test case one\n1"), 1, 1),
    ("missing-case-count", line(1, None), 1, 1),
    ("unexpected-end", line(11, None), 11, 1),
    ("unexpected-end", line(1, "2"), 12, 1),
    ("trailing-data", (VALID + "5\n").encode(), 12, 1),
    ("too-few-numbers", line(4, "-1 5"), 4, 5),
    ("too-few-numbers", line(4, None), 6, 4),
    ("too-many-numbers", line(4, "-1 5 2 7"), 4, 8),
    ("too-many-numbers", line(8, None), 9, 5),
    ("separator", line(4, "-1,5,2"), 4, 7),
    ("plus-sign", line(4, "-1 +5 2"), 4, 4),
    ("leading-zero", line(4, "-1 005 2"), 4, 4),
    ("negative-zero", line(4, "-1 -0 2"), 4, 4),
    ("not-an-integer", line(4, "-1 1_0 2"), 4, 5),
    ("not-an-integer", line(4, "-1 5.0 2"), 4, 5),
    ("not-an-integer", line(4, "-1 1e3 2"), 4, 5),
    ("not-an-integer", line(4, "-1 5 -"), 4, 6),
    ("non-ascii", line(4, "-1 \u0665 2"), 4, 4),
    ("nul-byte", line(4, "-1 5\x000 2"), 4, 5),
    ("number-too-long", line(4, f"-1 {'9' * 5000} 2"), 4, 4),
    ("case-count-range", b"0\n", 1, 1),
    ("case-count-range", b"31\n" + VALID[2:].encode() * 31, 1, 1),
    ("mine-count-range", line(2, "0 2"), 2, 1),
    ("mine-count-range", star([-1] * 1001), 2, 1),
    ("mineral-count-range", line(2, "4 0"), 2, 3),
    ("mineral-count-range", b"1\n1 6\n-1 0 0 0 0 0 0\n" + b"0 0 0\n" * 6, 2, 3),
    ("threshold-range", line(5, "-2 0 0"), 5, 1),
    ("threshold-range", line(5, f"{2**28} 0 0"), 5, 1),
    ("stock-range", line(4, "-1 5 -1"), 4, 6),
    ("stock-range", line(4, f"-1 {2**20} 2"), 4, 4),
    ("track-end-range", line(9, "3 4"), 9, 3),
    ("track-end-range", line(9, "-1 2"), 9, 1),
    ("demand-range", line(10, f"{2**28} 0 0"), 10, 1),
    ("demand-range", line(10, "-1 0 0"), 10, 1),
    ("supply-range", line(10, f"8 {2**28} 0"), 10, 3),
    ("price-range", line(11, f"3 0 {2**28}"), 11, 5),
    ("dangerous-entry", line(3, "0 0 0"), 3, 1),
    ("dangerous-stock", line(5, "0 0 1"), 5, 5),
    ("too-many-dangerous", star([-1] + [0] * 21), 24, 1),
    ("track-from-entry", line(7, "0 1"), 7, 1),
    ("reversed-track", line(8, "1 2"), 8, 1),
]
# Each of these also leaves a mine unreachable, which is reported after its cause.
TRACKS = [
    ("self-loop", line(9, "3 3"), 9, 1),
    ("repeated-track", line(9, "2 1"), 9, 1),
    ("repeated-track", line(9, "1 2"), 9, 1),
    ("cycle", line(7, "1 3"), 9, 1),
    ("cycle", line(9, "2 0"), 9, 1),
]
PROMISES = [
    ("group-path", line(9, "3 1"), 9, 3, 1),
    ("group-dangerous", line(6, "1 0 0"), 6, 1, 1),
    ("group-nesting", line(6, "1 0 0"), 6, 1, 2),
    ("group-mines", star([-1] * 31), 2, 1, 3),
    *(("group-supply", line(11, "3 1 0"), 11, 3, group) for group in (1, 2, 3, 4)),
]

_SPLINTERS = [
    b"",
    b" ",
    b"\n",
    b"\r",
    b"\t",
    b"-",
    b"+",
    b"0",
    b"1",
    b"2",
    b"3",
    b",",
    b"-1",
    b"\0",
]
_WORDS = [b"-1", b"0", b"1", b"2", b"3", b"-2", b"1048575", b"1048576", b"268435455", b"268435456"]


@st.composite
def mutants(draw):
    """A valid file, usually with a few bytes, numbers or lines changed."""
    drawn = draw(st.lists(cases(draw(st.integers(1, 5)), max_mines=5), min_size=1, max_size=2))
    data, dice = format_cases(drawn).encode(), draw(st.randoms(use_true_random=True))
    for _ in range(dice.choice((0, 1, 1, 1, 2))):
        at, lines = dice.randrange(len(data) + 1), data.split(b"\n")
        row = dice.randrange(len(lines))
        words = lines[row].split(b" ")
        words[dice.randrange(len(words))] = dice.choice(_WORDS)
        changed = dice.choice(
            ([], [lines[row]] * 2, [b" ".join(words)], [b" ".join(words)], [lines[row][::-1]])
        )
        splintered = data[:at] + dice.choice(_SPLINTERS) + data[at + dice.randrange(2) :]
        data = dice.choice((splintered, b"\n".join(lines[:row] + changed + lines[row + 1 :])))
    return data
