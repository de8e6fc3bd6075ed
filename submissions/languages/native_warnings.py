"""The warnings of a C or C++ compiler that nearly always mean a bug."""

import posixpath
import re
from collections.abc import Container

from ..workshop import CompilerWarning

_TELLING = (
    *("uninitialized", "maybe-uninitialized", "sometimes-uninitialized", "return-type"),
    *("return-local-addr", "return-stack-address", "sequence-point", "div-by-zero", "overflow"),
    *("shift-count-overflow", "aggressive-loop-optimizations", "array-bounds"),
    *("sizeof-pointer-memaccess", "implicit-function-declaration"),
)
WARNING_FLAGS = ("-Wall",)
"""This turns all of those on, under whichever names the compiler has for them."""

_REMARK = re.compile(r"^(.+?):(\d+):\d+: (warning|note): (.*?)(?: \[-W([\w-]+)=?\])?$", re.M)
_QUOTED = re.compile("[\u2018'](\\w+)")
_WITHOUT_A_VALUE = re.compile("(?:was )?declared here|initialize the variable")


def warnings_in(said: str, own_files: Container[str]) -> list[CompilerWarning]:
    """Find the warnings in the author's files. An unset variable is named at its declaration."""
    remarks: list[tuple[str, str, str, str, str]] = _REMARK.findall(said)
    found: dict[CompilerWarning, None] = {}
    for at, (path, line, _, text, option) in enumerate(remarks):
        if option not in _TELLING:
            continue
        is_certain = option != "array-bounds" and not re.search(r"\bmay\b|control reaches", text)
        variable = None
        if option.endswith("uninitialized"):
            for note_path, note_line, level, note, _ in remarks[at + 1 :]:
                if level == "note" and _WITHOUT_A_VALUE.search(note) and _QUOTED.search(note):
                    path, line, variable = note_path, note_line, _QUOTED.findall(note)[0]
                if variable or level != "note":
                    break
        if variable:
            text = f"`{variable}` {'is' if is_certain else 'may be'} used before it has a value"
        path = posixpath.normpath(path)
        if path in own_files:
            found[CompilerWarning(path, int(line), text, is_certain, variable)] = None
    return list(found)
