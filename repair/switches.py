"""Many edits of C or C++ in one source, so that one build serves them all.

A site is a statement, a condition or an initial value. It is written out once for each edit that
changes it, and once as it was. Which variant runs is chosen when the program starts:

    { if (SW_CHOSEN(7)) { if (sw_variant[7] == 1) { a += b; } } else { a = b; } }

We do not know which variants compile. So each stands under a `#line` that names it in the
compiler's errors, and under an `#ifndef` by which the next attempt leaves it out. Variant 0 stands
for the whole site.
"""

import re
from collections import defaultdict
from collections.abc import Mapping, Sequence
from typing import NamedTuple

from .edit import Edit, Splice, spliced
from .sites import SWITCHED_STATEMENTS, cast_for, sites_in
from .syntax import Line, Node, Source

SWITCH_LIBRARY = r"""
#include <stdio.h>
#include <stdlib.h>
#include <unistd.h>
int sw_variant[SITES];
char sw_unchosen[SITES];

/* Looks a site up in SW_CHOICES, which holds pairs of a site and its variant. */
int sw_choose(int site) {
    char *rest = getenv("SW_CHOICES"), *trace = getenv("SW_TRACE"), line[16];
    if (sw_variant[site]) return 1;
    if (trace && write(atoi(trace), line, snprintf(line, sizeof line, "%d\n", site)) < 0) abort();
    while (rest && *rest) {
        long chosen = strtol(rest, &rest, 10), variant = strtol(rest, &rest, 10);
        if (chosen == site) sw_variant[site] = (int)variant;
    }
    sw_unchosen[site] = !sw_variant[site];
    return sw_variant[site] != 0;
}
"""
"""It is compiled apart, so that its headers cannot clash with the program's own names."""
DECLARATIONS = """\
#ifndef SW_CHOSEN
#define SW_CHOSEN(site) (!sw_unchosen[site] && sw_choose(site))
#ifdef __cplusplus
extern "C" {
#endif
extern int sw_variant[];
extern char sw_unchosen[];
int sw_choose(int site);
#ifdef __cplusplus
}
#endif
#endif
"""
_BLAME = re.compile(
    r"^@(\d+)\.(\d+):[\d:]+ +"
    r"(?:(?:fatal )?error|required from here|note: in expansion|note: .*requested here)",
    re.MULTILINE,
)


class Variant(NamedTuple):
    site: int
    number: int

    @property
    def macro(self) -> str:
        """If this macro is defined, the variant is left out."""
        return f"SW_WITHOUT_{self.site}_{self.number}"

    @property
    def mark(self) -> str:
        return f'\n#line 1 "@{self.site}.{self.number}"\n'

    def optional(self, code: str) -> str:
        return f"\n#ifndef {self.macro}{self.mark}{code}\n#endif\n"


class Switched(NamedTuple):
    """Source files that hold several edits."""

    texts: Mapping[str, str]
    variants: Mapping[Edit, Sequence[Variant]]
    """For each edit, the variants that must be chosen together."""
    site_lines: Mapping[int, Line] = {}


def blamed_in(errors: str) -> set[Variant]:
    """Return the variants that the compiler refused; or else the sites that it refused."""
    blamed = {Variant(int(site), int(number)) for site, number in _BLAME.findall(errors)}
    return {variant for variant in blamed if variant.number} or blamed


class Sites:
    """The places of a solution at which a variant can be chosen at run time."""

    def __init__(self, sources: Sequence[Source]) -> None:
        self._sources = {source.path: source for source in sources}
        self._nodes: dict[str, list[Node]] = {}
        """By file. A site comes before those inside it."""
        self._numbers: dict[Node, int] = {}
        self._lines: dict[int, Line] = {}
        for source in sources:
            self._nodes[source.path] = sites_in(source)
            for node in self._nodes[source.path]:
                number = self._numbers[node] = len(self._numbers) + 1
                self._lines[number] = Line(source.path, source.line_at(node.span.start))

    def can_switch(self, edit: Edit) -> bool:
        return all(self._site_of(edit, splice) for splice in edit.splices)

    def switched(self, edits: Sequence[Edit]) -> Switched:
        """Write all files with a switch at each site, also at those that have no edit."""
        texts_at: dict[Node, list[str]] = defaultdict(list)
        variants: dict[Edit, list[Variant]] = {}
        for edit in edits:
            variants[edit] = []
            for site, splices in self._splices_by_site(edit).items():
                texts_at[site].append(spliced(site.file_text, splices, site.span))
                variants[edit].append(Variant(self._numbers[site], len(texts_at[site])))
        texts: dict[str, str] = {}
        for path, source in self._sources.items():
            texts[path] = DECLARATIONS + self._written(source.root, texts_at, '\n#line 1 "@"\n')
        return Switched(texts, variants, self._lines)

    def _site_of(self, edit: Edit, splice: Splice) -> Node | None:
        """Return the innermost site around a splice."""
        for node in reversed(self._nodes[edit.line.path]):
            if node.span.holds(splice.span):
                return node
        return None

    def _splices_by_site(self, edit: Edit) -> dict[Node, list[Splice]]:
        """Group an edit's splices. A variant of a site has no switches inside, so it takes all."""
        sites = [self._site_of(edit, splice) for splice in edit.splices]
        grouped: dict[Node, list[Splice]] = defaultdict(list)
        for splice in edit.splices:
            around = [site for site in sites if site and site.span.holds(splice.span)]
            grouped[min(around, key=self._numbers.__getitem__)].append(splice)
        return grouped

    def _written(self, node: Node, texts_at: Mapping[Node, list[str]], outer_mark: str) -> str:
        site = self._numbers.get(node)
        mark = outer_mark if site is None else Variant(site, 0).mark
        splices: list[Splice] = []
        for child in node.children:
            splices.append(Splice(child.span, self._written(child, texts_at, mark)))
        original = spliced(node.file_text, splices, node.span)
        if site is None:
            return original
        return _switch(node, site, texts_at.get(node, []), original) + outer_mark


def _switch(node: Node, site: int, texts: Sequence[str], original: str) -> str:
    whole, is_statement = Variant(site, 0), node.kind in SWITCHED_STATEMENTS
    cast = "" if is_statement else cast_for(node)
    choices: list[str] = []
    for number, text in enumerate(texts, 1):
        test = f"sw_variant[{site}] == {number}"
        code = f"if ({test}) {{ {text}\n}} else" if is_statement else f"{test} ? {cast}({text}\n) :"
        choices.append(Variant(site, number).optional(code))
    variants = "".join(choices) + whole.mark
    if is_statement:
        before, after = f"{{ if (SW_CHOSEN({site})) {{ {variants} {{}} }} else {{", "} }"
    else:
        before, after = f"(SW_CHOSEN({site}) ? ({variants} {cast}({node.text})) : {cast}(", "))"
    return whole.optional(before) + original + whole.optional(after)
