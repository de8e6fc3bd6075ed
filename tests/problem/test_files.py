import os
from pathlib import Path

from harness import write
from schneewittchen.problem.files import write_atomically


def test_a_file_is_synced_before_it_replaces_another_and_its_folder_after(monkeypatch):
    path, seen, fsync = write("a.txt", "old"), [], os.fsync

    def watched(handle):
        seen.append((os.fstat(handle).st_ino, path.read_text()))
        fsync(handle)

    monkeypatch.setattr(os, "fsync", watched)
    write_atomically(path, b"new")
    assert seen == [(path.stat().st_ino, "old"), (Path().stat().st_ino, "new")]
