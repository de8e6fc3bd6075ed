"""The encoding of a table that people have saved, and writing to it without harm.

Whatever the encoding, `decode` and `encode` give back the very same bytes. A file in a code page
does not say which one. So its bytes beyond ASCII are carried along unread, and the code page is
learnt from cells whose text we know, such as a student's name. A character is written only if every
code page that is still possible writes it alike. Any other is spelled out, as in `\\u0159`.
"""

import codecs
import re
from collections.abc import Callable, Iterable

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32-le"),
    (codecs.BOM_UTF32_BE, "utf-32-be"),
    (codecs.BOM_UTF16_LE, "utf-16-le"),
    (codecs.BOM_UTF16_BE, "utf-16-be"),
    (codecs.BOM_UTF8, "utf-8"),
)
_CODE_PAGES = (
    *("cp1252", "cp1250", "cp1251", "cp1253", "cp1254", "cp1255", "cp1256", "cp1257", "cp874"),
    *("gbk", "cp932", "cp949", "cp950", "mac-roman", "mac-latin2", "mac-cyrillic"),
    *("iso8859-2", "iso8859-15", "cp850", "cp852", "cp866", "koi8-r"),
)
"""What spreadsheets save in. In none of them is a comma, a semicolon, a tab, a quote or a line end
ever the second byte of a character, so a table can be split before its code page is known."""


class Encoding:
    """How the bytes of one file stand for its text."""

    def __init__(self, data: bytes) -> None:
        self._mark, self._codec = _mark_and_codec(data)
        self._was_ascii = data.isascii() and self._codec == "utf-8"
        self._errors = "surrogateescape" if self._codec in ("ascii", "utf-8") else "surrogatepass"
        self._code_pages: list[str] = []
        """Those that best fit the cells whose text we know. Empty if there is no such cell."""

    def decode(self, data: bytes) -> str:
        """Return the stored text, in which the bytes of a code page are lone surrogates."""
        return data.removeprefix(self._mark).decode(self._codec, self._errors)

    def encode(self, stored: str) -> bytes:
        data = self._mark + stored.encode(self._codec, self._errors)
        if self._was_ascii and not data.isascii():
            return codecs.BOM_UTF8 + data  # without it, Excel would read UTF-8 as a code page
        return data

    def learn(self, stored_cells: Iterable[str], is_known: Callable[[str], bool]) -> None:
        """Find the code pages in which most of these cells read as a known text."""
        if self._codec != "ascii":
            return
        unread = {cell for cell in stored_cells if not cell.isascii()}
        fits: dict[str, int] = {}
        for code_page in _CODE_PAGES:
            fits[code_page] = sum(is_known(_read_in(code_page, cell)) for cell in unread)
        best = max(fits.values())
        self._code_pages = [name for name in _CODE_PAGES if best and fits[name] == best]

    def read(self, stored: str) -> str:
        """Return a cell's text. Bytes of an unknown code page stay as they are."""
        if stored.isascii() or not self._code_pages:
            return stored
        return _read_in(self._code_pages[0], stored)

    def to_store(self, text: str) -> str:
        """Return a text in the form that `encode` takes."""
        if self._codec != "ascii":
            return text
        return re.sub("[^\0-\x7f]", lambda found: self._stored_character(found[0]), text)

    def _stored_character(self, character: str) -> str:
        if "\udc80" <= character <= "\udcff":  # a byte of this file that was never read
            return character
        forms = {character.encode(name, "backslashreplace") for name in self._code_pages}
        form = forms.pop() if len(forms) == 1 else character.encode("ascii", "backslashreplace")
        return form.decode("ascii", "surrogateescape")


def _mark_and_codec(data: bytes) -> tuple[bytes, str]:
    for mark, codec in _MARKS:
        if data.startswith(mark):
            return mark, codec
    if data[:4].count(0) == 2:
        return b"", "utf-16-le" if data[0] else "utf-16-be"
    try:
        data.decode()
    except UnicodeDecodeError:
        return b"", "ascii"
    return b"", "utf-8"


def _read_in(code_page: str, stored: str) -> str:
    return stored.encode("ascii", "surrogateescape").decode(code_page, "surrogateescape")
