"""Where the shipped data lies."""

from pathlib import Path

_HERE = Path(__file__).parent
CASES = _HERE / "cases"
SAMPLE_FILE = CASES / "sample.in"
SOLUTIONS = _HERE / "solutions"
WITNESSES = _HERE / "witnesses"

WRONG_SOLUTIONS = {
    "doubles.cpp": "costs-summed-in-doubles",
    "each_mineral_alone.py": "each-mineral-alone",
    "numbered_top_down.c": "parents-numbered-first",
}
"""The mistake of the catalogue that each file in `solutions/wrong` makes."""
