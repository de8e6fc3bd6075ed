"""Results saved as they arrive, so that an interrupted run goes on where it stopped."""

import shutil
from contextlib import suppress
from typing import TypeVar

import msgspec

from ..problem.errors import Error
from ..problem.files import write_atomically
from ..problem.stored import dump_json, load_json, tool_version
from ..submissions.solution import digest_of
from .cache import cache_folder

Entry = TypeVar("Entry")


class Journal:
    """It belongs to one exact call, and is removed when that call completes."""

    def __init__(self, *call: str, fresh: bool = False) -> None:
        self._folder = cache_folder() / "journals" / digest_of(tool_version(), *call)
        self.recalled = 0
        if fresh:
            self.discard()

    def peek(self, kind: type[Entry], *key: str) -> Entry | None:
        try:
            return msgspec.convert(load_json(self._folder / digest_of(*key))["entry"], kind)
        except (OSError, Error, msgspec.ValidationError):  # what was torn is done again
            return None

    def get(self, kind: type[Entry], *key: str) -> Entry | None:
        """A result that need not be worked out again."""
        entry = self.peek(kind, *key)
        self.recalled += entry is not None
        return entry

    def put(self, entry: object, *key: str) -> None:
        with suppress(OSError, Error):  # a full disk costs the chance to go on, but no result
            self._folder.mkdir(parents=True, exist_ok=True)
            text = dump_json({"entry": msgspec.to_builtins(entry)})
            write_atomically(self._folder / digest_of(*key), text.encode())

    def discard(self) -> None:
        shutil.rmtree(self._folder, ignore_errors=True)
