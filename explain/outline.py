"""A large case in one sentence, where its lines would tell a reader nothing."""

from ..problem.case import Case, children_of, dangerous_mines, depths_of
from ..problem.regions import regions_of
from ..problem.text import counted


def outline_of(case: Case) -> str:
    """Describe a case, as in "a path of 999 safe mines, with 1 mineral and no stock"."""
    mines, dangerous = len(case.thresholds), len(dangerous_mines(case))
    way, widest = max(depths_of(case)), max(map(len, children_of(case)))
    if widest <= 1:
        shape = "path"
    elif way == 1:
        shape = "star"
    else:
        shape = "tree"
    text = f"a {shape} of {counted(mines, 'mine' if dangerous else 'safe mine')}"
    if dangerous:
        nested = max(regions_of(case).levels)
        text += f", {dangerous} of them dangerous"
        if nested > 1:
            text += f" ({nested} on one way)"
    if shape == "tree":
        text += f", with a way of {counted(way, 'track')} and up to {widest} tracks into one mine"
    stock = sum(map(sum, case.stocks))
    held = f"{counted(stock, 'unit')} of stock in all" if stock else "no stock"
    return f"{text}; {counted(len(case.minerals), 'mineral')}, and {held}"
