"""A solution's source files, and all the edits that are worth trying on them."""

import re
from collections import defaultdict
from collections.abc import Iterator
from itertools import chain, pairwise
from os.path import commonprefix

from ..problem.errors import Error
from ..submissions.languages import language_named, reader_of
from ..submissions.solution import Solution
from .constants import constant_changes, size_changes
from .edit import COMPARISONS, Change, Edit, Splice, Tier
from .expression_edits import expression_changes
from .native_edits import NativeEdits
from .native_syntax import parse_native
from .python_edits import python_changes
from .python_syntax import parse_python
from .scope import Scopes
from .statement_edits import statement_changes
from .syntax import Line, Node, Source

_LANGUAGES = ("python", "c", "cpp")
_MOST_BYTES = 100_000
"""A larger file is a library or a table. Its edits could not even be listed in good time."""


def require_repairable(solution: Solution) -> None:
    """Refuse a solution whose source we do not have, or cannot edit."""
    if solution.language in _LANGUAGES or solution.refusal or solution.candidates:
        return
    language = language_named(solution.language)
    what = f"is written in {language.title}" if language else "is an executable or a command line"
    raise Error(
        f"{solution.name} {what}, and repair needs a source file in Python, C or C++; "
        "`schneewittchen fuzz` still finds a small failing case for it"
    )


def sources_of(solution: Solution) -> list[Source]:
    """Parse the solution's own source files, its entry first."""
    sources: list[Source] = []
    is_python = solution.language == "python"
    for path, content in solution.files.items():
        language = reader_of(path)
        if language is None or language.name not in _LANGUAGES or len(content) > _MOST_BYTES:
            continue
        try:
            if is_python and language.name == "python":
                sources.append(parse_python(path, content))
            elif not is_python and language.name != "python":
                is_c = path.endswith(".c") or solution.language == "c"
                sources.append(parse_native(path, content, "c" if is_c else "cpp"))
        except (SyntaxError, ValueError, RecursionError):
            continue  # a helper that is never imported may hold anything
    return sources


def edits_of(source: Source) -> Iterator[Edit]:
    """Yield each edit of a file once."""
    seen: set[tuple[Splice, ...]] = set()
    for change in _changes_of(source):
        splices: list[Splice] = []
        for splice in dict.fromkeys(change.splices):
            if splice.text != source.text[splice.span.start : splice.span.end]:
                splices.append(splice)
        overlaps = any(one.span.end > other.span.start for one, other in pairwise(sorted(splices)))
        if splices and not overlaps and tuple(splices) not in seen:
            seen.add(tuple(splices))
            yield Edit(_line_of(splices[0], source), change.tier, tuple(splices), change.shift)


def _changes_of(source: Source) -> Iterator[Change]:
    scopes = Scopes(source)
    native = None if source.is_python else NativeEdits(source)
    alike: dict[tuple[str, str], list[Change]] = defaultdict(list)
    for node in source.root.walk():
        if node.is_broken:
            continue
        is_size = native is not None and native.decides_a_size(node)
        for change in chain(
            size_changes(node) if is_size else constant_changes(node, source),
            expression_changes(node, source, scopes),
            native.changes(node) if native else python_changes(node, source),
            statement_changes(node, source, scopes),
        ):
            yield change
            likeness = _likeness(node, change)
            if likeness:
                alike[likeness].append(change)
    for changes in alike.values():
        splices = tuple(chain.from_iterable(change.splices for change in changes))
        yield Change(Tier.MIX_UP, splices, changes[0].shift)
    if native:
        yield from native.whole_file_changes()


def _likeness(node: Node, change: Change) -> tuple[str, str] | None:
    """Return what a change has in common with the same change elsewhere.

    An author who believes in `d[v] > 0` or in `1e-4` writes it wherever it is needed, and then it
    must be mended in all those places at once.
    """
    first = change.splices[0]
    if change.shift is not None:
        return node.text, first.text
    if node.operator in COMPARISONS and first.span == node.operator_span:
        return re.sub(r"\[[^]]*\]|\s", "", node.text), first.text
    if node.operator in ("/", "/=") and first.text.startswith("Fraction("):
        return "/", "Fraction"
    return None


def _line_of(splice: Splice, source: Source) -> Line:
    """Return the first line that a splice really changes."""
    old = source.text[splice.span.start : splice.span.end]
    unchanged = len(commonprefix([old, splice.text]))  # noqa: RUF071 (these are texts, not paths)
    return Line(source.path, source.line_at(splice.span.start + unchanged))
