"""Running the real command, and the things that many tests start from."""

import atexit
import io
import json
import os
import select
import shlex
import shutil
import signal
import subprocess
import sys
import tarfile
import tempfile
import time
import zipfile
from functools import cache
from pathlib import Path

import psutil
import pytest

from schneewittchen.corpora.shipped import SAMPLE_FILE
from schneewittchen.problem import format_cases

ROOT = Path(__file__).parent.parent
BIN = Path(sys.executable).parent
COMMAND = [sys.executable, "-m", "schneewittchen.cli"]
SAMPLE = SAMPLE_FILE.read_text()
SAMPLE_ANSWERS = "Impossible!\n2\n"
UNOPTIMISED = "--add-flags", "cpp=-O0 -g0"
"""CGAL compiles in half the time so."""
_FIRST_ENVIRONMENT = dict(os.environ)
_PATIENCE_S = 300


@cache
def _server():
    server = subprocess.Popen(
        [sys.executable, Path(__file__).with_name("command_server.py")],
        stdin=subprocess.PIPE,
        stdout=subprocess.PIPE,
        text=True,
        cwd=tempfile.gettempdir(),
        env={**_FIRST_ENVIRONMENT, "OPENBLAS_NUM_THREADS": "1"},
    )
    atexit.register(server.communicate)
    return server


def _forked(words, stdin, env, rough):
    server = _server()
    with tempfile.TemporaryDirectory() as folder:
        streams = [write(f"{folder}/{x}", y) for x, y in enumerate((stdin, "", ""))]
        request = {"words": words, "cwd": str(Path.cwd()), "env": dict(env), "rough": rough}
        server.stdin.write(json.dumps(request | {"streams": list(map(str, streams))}) + "\n")
        server.stdin.flush()
        if not select.select([server.stdout], [], [], _PATIENCE_S)[0]:
            _server.cache_clear()
            for process in [*psutil.Process(server.pid).children(recursive=True), server]:
                process.kill()
            pytest.fail(f"{words} did not end")
        status = int(server.stdout.readline())
        return subprocess.CompletedProcess(words, status, *(x.read_text() for x in streams[1:]))


def run(*words, status=0, stdin="", env=None, rough=False, **options):
    """Run the command, and require that exit status, if any, and no traceback.

    With `rough`, a build draws a few random cases for each file in place of choosing them. A call
    that changes how Python starts gets an interpreter of its own.
    """
    words, env = list(map(str, words)), env or os.environ
    if options or env.get("PYTHONPATH") != _FIRST_ENVIRONMENT.get("PYTHONPATH"):
        if "preexec_fn" in options:  # its limits may leave coverage no room for its data
            env = {name: x for name, x in env.items() if not name.startswith("COVERAGE")}
            env["PYTHONDONTWRITEBYTECODE"] = (
                "1"  # a cut-off file of bytecode would break later runs
            )
        options |= {"capture_output": True, "text": True, "timeout": _PATIENCE_S}
        done = subprocess.run([*COMMAND, *words], input=stdin, env=env, **options)
    else:
        done = _forked(words, stdin, env, rough)
    assert "Traceback" not in done.stderr, done.stderr
    assert status in (None, done.returncode), done.stdout[-2000:] + done.stderr[-2000:]
    return done


def run_json(*words, **options):
    fields = json.loads(run(*words, "--json", **options).stdout)
    assert fields["format_version"] == 1
    return fields


def reports(*words, **options):
    """What `judge` says of each solution."""
    return run_json("judge", *words, **options)["solutions"]


def scores(*words, **options):
    return {Path(each["solution"]).name: each["score"] for each in reports(*words, **options)}


def on_path(name, script):
    """An environment in which this shell script stands in for a program."""
    write(f"bin/{name}", f"#!/bin/sh\n{script}\n").chmod(0o755)
    return {**os.environ, "PATH": f"{Path('bin').absolute()}:{os.environ['PATH']}"}


def heed_interrupts():
    """The tests may themselves be a background job, which ignores SIGINT."""
    signal.signal(signal.SIGINT, signal.SIG_DFL)


def start(*words):
    """In a process group of its own, as under a terminal."""
    return subprocess.Popen(
        [*COMMAND, *map(str, words)],
        stdout=subprocess.PIPE,
        stderr=subprocess.PIPE,
        text=True,
        start_new_session=True,
        preexec_fn=heed_interrupts,
    )


def wait_until(condition, what):
    deadline = time.monotonic() + 120
    while not condition():
        assert time.monotonic() < deadline, f"gave up waiting for {what}"
        time.sleep(0.02)


def is_alive(pid):
    try:
        return psutil.Process(pid).status() != psutil.STATUS_ZOMBIE
    except psutil.NoSuchProcess:
        return False


def skip_unless(present, reason):
    if not present:
        (pytest.fail if os.environ.get("SCHNEEWITTCHEN_NO_SKIPS") else pytest.skip)(reason)


def needs(*programs):
    found = [shutil.which(name, path=f"{BIN}{os.pathsep}{os.environ['PATH']}") for name in programs]
    missing = [name for name, path in zip(programs, found, strict=True) if not path]
    skip_unless(not missing, f"needs {', '.join(missing)}")
    return found[0]


@cache
def needs_cgal():
    probe = [needs("g++"), "-x", "c++", "-std=c++17", "-E", "-"]
    found = subprocess.run(probe, input=b"#include <CGAL/version.h>", capture_output=True)
    skip_unless(found.returncode == 0, "needs CGAL")


@cache
def needs_sandbox():
    trial = subprocess.run([needs("bwrap"), "--unshare-all", "--ro-bind", "/", "/", "true"])
    skip_unless(trial.returncode == 0, "bubblewrap cannot isolate here")


def mistaken(name):
    """The command line of a program that makes one mistake of the catalogue."""
    return shlex.join([sys.executable, "-m", "schneewittchen.mistakes", name])


def write(name, content):
    path = Path(name)
    path.parent.mkdir(parents=True, exist_ok=True)
    path.write_bytes(content if isinstance(content, bytes) else content.encode())
    return path


def write_all(folder, files):
    for name, content in files.items():
        write(Path(folder, name), content)
    return Path(folder)


def zipped(files, method=zipfile.ZIP_DEFLATED):
    data = io.BytesIO()
    with zipfile.ZipFile(data, "w", method) as archive:
        for name, content in files.items():
            archive.writestr(name, content)
    return data.getvalue()


def tarred(files, packing="gz", links=None):
    data = io.BytesIO()
    with tarfile.open(fileobj=data, mode=f"w:{packing}") as archive:
        for name, content in files.items():
            raw = content if isinstance(content, bytes) else content.encode()
            member = tarfile.TarInfo(name)
            member.size = len(raw)
            archive.addfile(member, io.BytesIO(raw))
        for name, target in (links or {}).items():
            member = tarfile.TarInfo(name)
            member.type, member.linkname = tarfile.SYMTYPE, target
            archive.addfile(member)
    return data.getvalue()


def contents(folder):
    files = (path for path in Path(folder).rglob("*") if path.is_file())
    return {str(path.relative_to(folder)): path.read_bytes() for path in files}


def is_napkin(case, mines):
    return len(case.thresholds) <= mines and all(
        len(x.strip("-")) == 1 for x in format_cases([case]).split()
    )
