"""An explanation as an SVG picture. It can be read without colour."""

from dataclasses import dataclass
from fractions import Fraction
from textwrap import wrap

from ..problem.templates import rendered
from .explanation import Explanation, Stop
from .words import aligned, conclusion_of, ledger_of, load_of, rows_of, title_of

SVG_MARK = b'<svg class="schneewittchen"'

_CHAR_PX = 8
"""The greatest width of a character in the drawing's monospaced font."""
_LINE_PX = 18
"""The height of a line of text."""
_PADDING_PX = 10
"""The space between a box's edge and its text."""
_GAP_PX = 34
"""The space between a box and those below it, in which the tracks run."""
_MARGIN_PX = 20
"""The space around the picture, and between boxes side by side."""
_GAUGE_PX = 14
"""The height of the bar that shows how full a threshold is."""
_MAX_TREE_WIDTH_PX = 1200
"""A wider tree would not fit a screen, so it is drawn as an indented outline."""
_LEAST_WIDTH_PX = 560
"""The conclusion is wrapped to the picture's width, and is hard to read in less."""


@dataclass
class _Box:
    stop: Stop
    title: str
    load: str
    lines: list[str]
    below: "list[_Box]"
    x: int = 0
    y: int = 0

    @property
    def width(self) -> int:
        return _CHAR_PX * max(map(len, (self.title, self.load, *self.lines))) + 2 * _PADDING_PX

    @property
    def height(self) -> int:
        gauge = _LINE_PX + _GAUGE_PX if self.load else 0
        return _LINE_PX * (1 + len(self.lines)) + gauge + 2 * _PADDING_PX - 4

    @property
    def filled(self) -> int:
        """The length of the gauge's bar."""
        threshold = self.stop.threshold
        share = sum(self.stop.entering, Fraction(0)) / threshold if threshold else 1
        return int(share * (self.width - 2 * _PADDING_PX))

    def tree_width(self) -> int:
        """The width of the tree that hangs from it."""
        return max(
            self.width, sum(box.tree_width() + _MARGIN_PX for box in self.below) - _MARGIN_PX
        )

    def with_all_below(self) -> "list[_Box]":
        return [self, *(box for lower in self.below for box in lower.with_all_below())]


def _box_of(stop: Stop) -> _Box:
    lines = aligned([[label, *amounts] for label, amounts in rows_of(stop)])
    load = load_of(stop) if stop.is_dangerous else ""
    return _Box(stop, title_of(stop), load, lines, [_box_of(lower) for lower in stop.below])


def _place_as_tree(box: _Box, left: int, top: int) -> list[str]:
    """Centre each box above those below it, and return the tracks as SVG paths."""
    box.x, box.y = left + (box.tree_width() - box.width) // 2, top
    bottom, tracks = top + box.height, list[str]()
    left += (
        box.tree_width() + _MARGIN_PX - sum(lower.tree_width() + _MARGIN_PX for lower in box.below)
    ) // 2
    for lower in box.below:
        tracks += _place_as_tree(lower, left, bottom + _GAP_PX)
        start, end = lower.x + lower.width // 2, box.x + box.width // 2
        tracks.append(f"M{start} {lower.y}v-{_GAP_PX // 3}H{end}V{bottom + 2}")
        left += lower.tree_width() + _MARGIN_PX
    return tracks


def _place_as_outline(box: _Box, left: int, top: int) -> list[str]:
    """Place one box in each row, so that the picture stays narrow however wide the tree is."""
    box.x, box.y = left, top
    tracks: list[str] = []
    last = box
    for lower in box.below:
        tracks += _place_as_outline(lower, left + _GAP_PX, last.y + last.height + _GAP_PX // 2)
        turn = left + _GAP_PX // 2
        tracks.append(f"M{lower.x} {lower.y + _LINE_PX}H{turn}V{top + box.height + 2}")
        last = lower.with_all_below()[-1]
    return tracks


def as_svg(explanation: Explanation) -> str:
    entry, ledger = _box_of(explanation.stops[0]), aligned(ledger_of(explanation))
    is_tree = entry.tree_width() <= _MAX_TREE_WIDTH_PX
    width = max(_LEAST_WIDTH_PX, _CHAR_PX * len(ledger[0]), entry.tree_width() if is_tree else 0)
    conclusion: list[str] = []
    for text in conclusion_of(explanation):
        conclusion += wrap(text, width // _CHAR_PX)
    top = _MARGIN_PX + _LINE_PX * (len(conclusion) + len(ledger) + 2)
    if is_tree:
        tracks = _place_as_tree(entry, _MARGIN_PX + (width - entry.tree_width()) // 2, top)
    else:
        tracks = _place_as_outline(entry, _MARGIN_PX, top)
    boxes = entry.with_all_below()
    return rendered(
        __file__,
        "drawing.svg",
        width=max(width + _MARGIN_PX, *(box.x + box.width for box in boxes)) + _MARGIN_PX,
        height=max(box.y + box.height for box in boxes) + 2 * _MARGIN_PX + _LINE_PX,
        conclusion=conclusion,
        ledger=ledger,
        boxes=boxes,
        tracks=tracks,
        margin=_MARGIN_PX,
        padding=_PADDING_PX,
        line=_LINE_PX,
        gauge=_GAUGE_PX,
    )
