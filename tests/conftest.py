import fcntl
import json
import os
import shutil
from pathlib import Path

import pytest
from hypothesis import HealthCheck, settings

from harness import BIN, SAMPLE, SAMPLE_ANSWERS, run, write
from schneewittchen.corpora.shipped import WITNESSES, WRONG_SOLUTIONS
from schneewittchen.gen import generate
from schneewittchen.problem import format_cases
from schneewittchen.problem.groups import fits
from schneewittchen.problem.parts import SCORED_PARTS
from schneewittchen.validate import parse

settings.register_profile(
    "seeded",
    derandomize=True,
    database=None,
    deadline=None,
    suppress_health_check=list(HealthCheck),
)
settings.load_profile("seeded")


@pytest.fixture(scope="session", autouse=True)
def plain_environment():
    """The commands under test do not inherit the colours or width that a shell or CI asks for.

    They also keep their bytecode, or each of them would compile the whole package anew.
    """
    names = "FORCE_COLOR NO_COLOR PY_COLORS TTY_COMPATIBLE TTY_INTERACTIVE GITHUB_ACTIONS COLUMNS"
    with pytest.MonkeyPatch.context() as patch:
        for name in (*names.split(), "PYTHONDONTWRITEBYTECODE"):
            patch.delenv(name, raising=False)
        # Graders start `python3` hundreds of times, and a version manager's shim for it is slow.
        patch.setenv("PATH", str(BIN), prepend=os.pathsep)
        patch.setenv("OPENBLAS_NUM_THREADS", "1")
        yield


@pytest.fixture(scope="session")
def shared(tmp_path_factory):
    """A folder that the parallel test processes have in common."""
    base = tmp_path_factory.getbasetemp()
    return base.parent if "PYTEST_XDIST_WORKER" in os.environ else base


@pytest.fixture(autouse=True)
def own_folder(tmp_path, monkeypatch, shared):
    """Each test works in an empty folder. Compiled programs are shared, but journals are not."""
    cache, work = tmp_path / "cache", tmp_path / "work"
    for folder in (cache, work, shared / "programs"):
        folder.mkdir(exist_ok=True)
    (cache / "programs").symlink_to(shared / "programs")
    monkeypatch.setenv("SCHNEEWITTCHEN_CACHE", str(cache))
    monkeypatch.chdir(work)


def built_once(folder, *options):
    with folder.with_suffix(".lock").open("w") as lock:
        fcntl.flock(lock, fcntl.LOCK_EX)
        if not folder.exists():
            shown = run("build", folder, "--seed", 1, *options).stdout
            folder.with_suffix(".txt").write_text(shown)
    return folder


@pytest.fixture(scope="session")
def built(shared):
    """The default set of seed 1. Tests must not change it."""
    return built_once(shared / "built")


@pytest.fixture(scope="session")
def small_set(shared, tmp_path_factory):
    """A built set with all parts, each of a few small cases. Tests must not change it.

    Each example solution earns on it what it does on a full set.
    """
    recipe, lines = tmp_path_factory.mktemp("recipe") / "small.toml", ["files = 0"]
    for number, part in enumerate(SCORED_PARTS):
        paths = (WITNESSES / f"{name}.in" for name in WRONG_SOLUTIONS.values())
        cases = [x for path in paths for x in parse(path.read_text()) if fits(part.group, x)]
        cases += generate(part.group.number, seed=number, cases=20, mines=24)
        lines.append(f"parts.{part.name}.cases = [{json.dumps(format_cases(cases))}]")
    return built_once(shared / "small", "--recipe", write(recipe, "\n".join(lines)))


@pytest.fixture
def own_set(small_set):
    return Path(shutil.copytree(small_set, "set"))


@pytest.fixture
def tiny_set():
    """One file, worth 10 points, that holds the sample."""
    write("tiny/test5.in", SAMPLE)
    write("tiny/test5.out", SAMPLE_ANSWERS)
    return Path("tiny")


@pytest.fixture
def set42():
    """One file, worth 10 points, whose only answer is 42."""
    write("set42/test5.in", "1\n1 1\n-1 0\n2 2 21\n")
    write("set42/test5.out", "42\n")
    return Path("set42")
