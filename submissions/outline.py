"""A quick look at a source file: whether it can be started, and which files it names.

This only helps to choose an entry, and to find the helpers of a source that has no folder of its
own. The compiler has the last word. Each pattern takes linear time on any text.
"""

import ast
import codecs
import re
import warnings
from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from .languages import JAVA, PYTHON, RUST, Language

_MAX_PARSED_CHARS = 2**20
_COMMENT = r"//[^\n]*+|/\*.*?(?:\*/|\Z)"
_LITERAL = r'"(?:\\.|[^"\\\n])*+"?|\'(?:\\.[^\'\n]{0,8}|[^\'\\\n])\''
_COMMENT_OR_LITERAL = re.compile(f"({_COMMENT})|{_LITERAL}", re.DOTALL)
_INCLUDE = re.compile(r'^[ \t]*+#[ \t]*+(?:include|define \w++)[ \t]*+["<]([^">\n]++)', re.M)
_DIRECTIVE = re.compile(r"^[ \t]*+#.*", re.M)
_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)


@dataclass(frozen=True, kw_only=True)
class Outline:
    can_start: bool
    """It has a `main`, or does something when Python runs it."""
    is_program: bool
    """It is a whole program, and so of no use as a helper."""
    mentions: Sequence[str] = ()
    """Relative paths of the files that it may need."""
    defines: frozenset[str] = frozenset()
    """In C and C++: the names that it may offer to the linker."""
    words: frozenset[str] = frozenset()
    public_class: str | None = None
    has_relative_import: bool = False


def unicode_text(content: bytes) -> str | None:
    """The text of a file saved as UTF-8, UTF-16 or UTF-32; None for a code page."""
    encoding = next((name for mark, name in _MARKS if content.startswith(mark)), "utf-8-sig")
    if encoding == "utf-8-sig" and content[:4].count(0) == 2:
        encoding = "utf-16-le" if content[0] else "utf-16-be"
    try:
        return content.decode(encoding).rstrip("\x1a")
    except UnicodeDecodeError:
        return None


def text_of(content: bytes) -> str:
    text = unicode_text(content)
    return (
        content.removeprefix(codecs.BOM_UTF8).decode("cp1252", "replace") if text is None else text
    )


def outline_of(language: Language, content: bytes) -> Outline:
    text = text_of(content).replace("\r\n", "\n").replace("\r", "\n")
    if language is PYTHON:
        return _python_outline(text)
    uncommented = _COMMENT_OR_LITERAL.sub(lambda found: " " if found[1] else found[0], text)
    code = _COMMENT_OR_LITERAL.sub(" ", uncommented)
    words = frozenset(re.findall(r"\w++", code))
    if language is JAVA:
        return _java_outline(code, words)
    if language is RUST:
        has_main = bool(re.search(r"\bfn\s++main\b", code))
        modules = re.findall(r"\bmod\s++(\w++)\s*+;", code)
        paths = [path for name in modules for path in (f"{name}.rs", f"{name}/mod.rs")]
        paths += re.findall(r'"([^"\n]{1,200}\.rs)"', uncommented)
        return Outline(can_start=has_main, is_program=has_main, mentions=paths)
    outside_braces = _top_level(re.sub(r"\b(?:namespace|extern)\b[\w\s:]{0,99}\{", " ", code))
    defines = frozenset(re.findall(r"\b(\w++)\s*+[(=\[;]", _DIRECTIVE.sub("", outside_braces)))
    has_main = "main" in defines or bool(re.search(r"#[ \t]*+define\b.{0,99}\bmain\b", code))
    return Outline(
        can_start=has_main,
        is_program=has_main,
        mentions=_INCLUDE.findall(uncommented),
        defines=defines - {"std"},
        words=words,
    )


def _top_level(code: str) -> str:
    """The code without what stands between braces."""
    depth, kept = 0, list[str]()
    for piece in re.split("([{}])", code):
        depth = max(0, depth + (piece == "{") - (piece == "}"))
        if not depth:
            kept.append(piece)
    return " ".join(kept)


def _java_outline(code: str, words: frozenset[str]) -> Outline:
    modifiers = r"(?:(?:final|abstract|strictfp|sealed|non-sealed)\s++){0,4}"
    declaration = rf"\bpublic\s++{modifiers}(?:class|enum|record|@?interface)\s++([\w$]{{1,200}})"
    public = re.search(declaration, _top_level(code))
    imported = re.findall(r"\bimport\s++(?:static\s++)?([\w.]++)", code)
    folders = ["", *(f"{name[:-1]}." for name in imported if name.endswith("."))][:20]
    classes = [folder + word for word in sorted(words) if word[0].isupper() for folder in folders]
    has_main = bool(re.search(r"\bvoid\s++main\s*+\(", code))
    return Outline(
        can_start=has_main,
        is_program=False,  # a class with a `main` can still be used by another
        mentions=[name.replace(".", "/") + ".java" for name in (*imported, *classes)],
        public_class=public[1] if public else None,
    )


def _python_outline(text: str) -> Outline:
    try:
        if len(text) > _MAX_PARSED_CHARS:
            raise MemoryError
        with warnings.catch_warnings(action="ignore"):
            tree = ast.parse(text)
    except (SyntaxError, ValueError, RecursionError, MemoryError):
        return Outline(can_start=True, is_program=False)
    functions = {node.name for node in tree.body if isinstance(node, ast.FunctionDef)}
    actions = [node for node in tree.body if not isinstance(node, ast.FunctionDef | ast.ClassDef)]
    always = _calls([node for node in actions if not _is_main_guard(node)])
    return Outline(
        can_start=bool(_calls(actions) - {"setrecursionlimit"})
        or any(map(_is_main_guard, actions)),
        is_program=bool(always & {"print", "write", *(functions & {"main", "solve", "run"})}),
        mentions=list(dict.fromkeys(_imported_files(tree))),
        has_relative_import=any(isinstance(x, ast.ImportFrom) and x.level for x in tree.body),
    )


def _is_main_guard(node: ast.stmt) -> bool:
    tested = ast.walk(node.test) if isinstance(node, ast.If) else ()
    return any(isinstance(part, ast.Name) and part.id == "__name__" for part in tested)


def _calls(statements: Sequence[ast.stmt]) -> set[str]:
    """The names of the functions that are called for their effect alone."""
    nodes = (node for statement in statements for node in ast.walk(statement))
    values = (node.value for node in nodes if isinstance(node, ast.Expr))
    called = (value.func for value in values if isinstance(value, ast.Call))
    return {getattr(function, "id", getattr(function, "attr", "")) for function in called}


def _imported_files(tree: ast.Module) -> Iterator[str]:
    for node in ast.walk(tree):
        modules, above = list[str](), ""
        if isinstance(node, ast.Import):
            modules = [alias.name for alias in node.names]
        elif isinstance(node, ast.ImportFrom):
            modules = [f"{node.module or ''}.{alias.name}".lstrip(".") for alias in node.names]
            above = "../" * (node.level - 1)
        elif isinstance(node, ast.Call) and node.args and isinstance(node.args[0], ast.Constant):
            is_import = "import" in getattr(node.func, "id", getattr(node.func, "attr", ""))
            modules = [str(node.args[0].value)] if is_import else []
        for module in modules:
            path = above
            for part in module.split(".")[:20]:
                yield from (f"{path}{part}.py", f"{path}{part}/__init__.py")
                path += f"{part}/"
