"""Scanning sources with the comments, literals and braces of C. Each pattern takes linear time."""

import re

_COMMENT = r"//[^\n]*+|/\*.*?(?:\*/|\Z)"
_LITERAL = r'"(?:\\.|[^"\\\n])*+"?|\'(?:\\.[^\'\n]{0,8}|[^\'\\\n])\''
_COMMENT_OR_LITERAL = re.compile(f"({_COMMENT})|{_LITERAL}", re.DOTALL)


def without_comments(text: str) -> str:
    return _COMMENT_OR_LITERAL.sub(lambda found: " " if found[1] else found[0], text)


def code_of(text: str) -> str:
    """The text without its comments and literals."""
    return _COMMENT_OR_LITERAL.sub(" ", text)


def top_level(code: str) -> str:
    """The code without what stands between braces."""
    depth, kept = 0, list[str]()
    for piece in re.split("([{}])", code):
        depth = max(0, depth + (piece == "{") - (piece == "}"))
        if not depth:
            kept.append(piece)
    return " ".join(kept)
