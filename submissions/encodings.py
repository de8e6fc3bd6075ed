"""The text of a source file, however an editor saved it."""

import codecs

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)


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
    """The file's text. A file that is not Unicode is read as Windows-1252."""
    text = unicode_text(content)
    if text is None:
        return content.removeprefix(codecs.BOM_UTF8).decode("cp1252", "replace")
    return text
