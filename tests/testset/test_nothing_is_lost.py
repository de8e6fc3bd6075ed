"""A setter builds, exports, edits, adds, renames and forces in any order. Runs die at any write.

After each step, all that the setter wrote can still be found, and the set and the package are
whole. A run that died is finished first, as the next command would do.
"""

import io
import json
import os
import shutil
import tempfile
from contextlib import contextmanager, suppress
from itertools import count
from pathlib import Path

import pytest
from hypothesis import Phase, settings
from hypothesis import strategies as st
from hypothesis.stateful import RuleBasedStateMachine, invariant, rule, run_state_machine_as_test

from harness import contents, write
from schneewittchen.export import formats
from schneewittchen.export.formats import ExportOptions, export_set
from schneewittchen.export.placing import RECORD, VISIBLE_RECORD
from schneewittchen.problem import Case, Error, Mineral, format_cases
from schneewittchen.problem.files import finish_replacing, hash_of
from schneewittchen.selection.candidates import Candidate
from schneewittchen.testset import auditing, making
from schneewittchen.testset.building import BuildOptions, build_set

SET, PACKAGE, RECIPE = Path("course/set"), Path("course/snow"), Path("course/recipe.toml")
WRITES = ("replace", "rename", "unlink", "rmdir", "mkdir")
NEW_NAMES = (
    "set/notes.txt",
    "set/test1-2.in",
    "set/test1-2.out",
    "set/test4.in",
    "snow/notes.txt",
    "snow/public/test4.in",
    "snow/data/secret/mine.in",
    "snow/statement.pdf",
    "own/a.in",
    "statement.pdf",
    "problem.yaml",
)
KEPT = ("own/a.in", "set/test1-2.in", "snow/public/test4.in")
DEATHS = st.none() | st.integers(0, 40)


class Died(BaseException):
    pass


@contextmanager
def dying_after(writes, course):
    """From that write on, every one fails, so that no clean-up of the run takes effect."""
    done = count()

    def fatal(function, is_write=lambda *_, **__: True):
        def call(*arguments, **options):
            if is_write(*arguments, **options) and writes is not None and next(done) >= writes:
                course.has_died = True
                raise Died
            return function(*arguments, **options)

        return call

    with pytest.MonkeyPatch.context() as patch, suppress(Died, Error):
        for name in WRITES:
            patch.setattr(os, name, fatal(getattr(os, name)))
        patch.setattr(io, "open", fatal(io.open, lambda _, mode="r", *__, **___: "w" in mode))
        yield


def lone_mine(stock):
    return Case((-1,), ((stock,),), (), (Mineral(7, 0, 3),))


@pytest.fixture(autouse=True)
def quick(monkeypatch):
    """Choosing cases, typesetting and waiting for the disk take time, and touch no user's file."""

    def choose(dice, *_):
        return [Candidate(lone_mine(dice.between(0, 999)), "mixed")]

    def typeset(source, **_):
        return source.statement_pdf or f"%PDF- {source.time_s}".encode()

    monkeypatch.setattr(making, "choose", choose)
    monkeypatch.setattr("schneewittchen.export.handout.pdf_statement", typeset)
    monkeypatch.setattr(auditing, "parallel_map", map)
    monkeypatch.setattr(os, "fsync", lambda _: None)
    package = {"problem.yaml": b"name: a\n"}
    monkeypatch.setitem(
        formats.FORMATS,
        "kattis",
        formats.FORMATS["kattis"]._replace(entries=lambda source: kattis_data(source) | package),
    )


def kattis_data(source):
    files = [file for files in source.parts.values() for file in files]
    return {f"data/secret/{file.name}.in": file.input.read_bytes() for file in files}


class Course(RuleBasedStateMachine):
    def __init__(self):
        super().__init__()
        self.home = Path.cwd()
        os.chdir(tempfile.mkdtemp(dir=self.home))
        self.stocks = count(1000)
        self.written = set()
        """Each content that the setter wrote, and has not removed."""
        self.touched = set()
        """The paths that the setter changed since a run last finished there."""
        self.links = 0
        self.build(seed=1, files=1, keep=[], force=False, death=None)
        self.export("handout", PACKAGE, 1, force=False, death=None)
        self.add("statement.pdf")

    def teardown(self):
        folder = Path.cwd()
        os.chdir(self.home)
        shutil.rmtree(folder)

    def own_text(self):
        return format_cases([lone_mine(next(self.stocks))]).encode()

    def visible_files(self):
        names = [name for name in contents("course") if "schneewittchen-b" not in name]
        return sorted(Path("course", name) for name in names if ".aside" not in name)

    def forget(self, path):
        """The setter destroys a file. If that was the last copy of a text, it is their doing."""
        data = path.read_bytes()
        self.links -= path.is_symlink()
        path.unlink()
        self.touched.add(path)
        if data not in texts_in("course"):
            self.written.discard(data)

    def put(self, path, data):
        if path.exists():
            self.forget(path)
        self.written.add(write(path, data).read_bytes())
        self.touched.add(path)

    def untouch(self, folder):
        self.touched = {path for path in self.touched if folder not in path.parents}

    @rule(name=st.sampled_from(NEW_NAMES))
    def add(self, name):
        self.put(Path("course", name), self.own_text())

    @rule(data=st.data())
    def edit(self, data):
        path = data.draw(st.sampled_from(self.visible_files()))
        text = self.own_text()
        if path.suffix == ".json":
            with suppress(ValueError):
                text = json.dumps(json.loads(path.read_text()) | {"note": text.decode()}).encode()
        self.put(path, text)

    @rule(data=st.data(), name=st.sampled_from(NEW_NAMES))
    def rename(self, data, name):
        path, target = data.draw(st.sampled_from(self.visible_files())), Path("course", name)
        if not target.exists():
            self.put(target, path.read_bytes())
            self.forget(path)

    @rule(name=st.sampled_from(["snow/link", "snow/public/test1-2.out", "set/test4.out"]))
    def link(self, name):
        path = Path("course", name)
        if path.parent.is_dir() and not os.path.lexists(path):
            path.symlink_to(write("linked.txt", self.own_text()).absolute())
            self.links += 1
            self.touched.add(path)

    @rule(name=st.sampled_from(KEPT), twice=st.booleans(), death=DEATHS)
    def hand_over(self, name, twice, death):
        """The setter has a file kept, and deletes the original once the set holds it."""
        self.add(name)
        path = Path("course", name)
        self.build(1, 1, [name] * (1 + twice), force=True, death=death)
        if SET not in path.parents and path.exists() and path.read_bytes() in texts_in(SET):
            self.forget(path)

    @rule(
        seed=st.integers(1, 2),
        files=st.integers(1, 2),
        keep=st.lists(st.sampled_from(KEPT), max_size=2),
        force=st.booleans(),
        death=DEATHS,
    )
    def build(self, seed, files, keep, force, death):
        lines = [f"seed = {seed}", "files = 0", f"parts.test1.files = {files}"]
        for part, name in zip(("test1", "test4"), keep, strict=False):
            lines.append(f"parts.{part}.keep = ['{name}']")
        self.put(RECIPE, "\n".join(lines).encode())
        with dying_after(death, self):
            build_set(SET, BuildOptions(recipe=RECIPE, force=force))
            self.untouch(SET)

    @rule(force=st.booleans(), death=DEATHS)
    def build_without_the_recipe(self, force, death):
        if not force and (SET / "manifest.json").exists():  # or all nine parts would be made
            with dying_after(death, self):
                build_set(SET, BuildOptions(flags={"seed": 3}))

    @rule(
        kind=st.sampled_from(["handout", "kattis"]),
        place=st.sampled_from([PACKAGE, PACKAGE, PACKAGE, Path("course"), SET]),
        time_s=st.integers(1, 2),
        force=st.booleans(),
        death=DEATHS,
    )
    def export(self, kind, place, time_s, force, death):
        options = ExportOptions(time_s, force=force)
        with dying_after(death, self):
            done = export_set(SET, kind, place, options, progress=print, warn=print)
            assert place == PACKAGE
            if not done.faults:
                self.untouch(PACKAGE)

    @rule()
    def run_the_next_command(self):
        """Only a step of its own finishes a run, so that the setter may also edit in between."""
        for folder in (SET, PACKAGE):
            finish_replacing(folder)

    @invariant()
    def nothing_is_lost_and_each_folder_is_whole(self):
        shutil.copytree("course", "later", symlinks=True)
        for folder in (SET, PACKAGE):
            later = Path("later", folder.name)
            finish_replacing(later)
            if not any(folder in path.parents for path in self.touched):
                for name, digest in listed_in(later).items():
                    assert hash_of((later / name).read_bytes()) == digest
        found = texts_in("later")
        assert sum(path.is_symlink() for path in Path("later").rglob("*")) == self.links
        shutil.rmtree("later")
        assert self.written <= found


def texts_in(folder):
    """A draft that was never committed does not count: the next run throws it away."""
    return {data for name, data in contents(folder).items() if "-building" not in name}


def listed_in(folder):
    hashes = {}
    if folder.name == SET.name:
        for file in json.loads((folder / "manifest.json").read_text())["files"]:
            hashes[f"{file['name']}.in"] = file["input_sha256"]
            hashes[f"{file['name']}.out"] = file["output_sha256"]
    for name in (RECORD, VISIBLE_RECORD):
        if (folder / name).exists():
            hashes |= json.loads((folder / name).read_text())["files"]
    assert hashes or not list(folder.glob("[!.]*"))
    return hashes


@pytest.mark.slow
def test_in_any_order():
    """A failure is not shrunk, which would take minutes."""
    quick = settings(max_examples=40, stateful_step_count=15, phases=[Phase.generate])
    run_state_machine_as_test(Course, settings=quick)


@pytest.mark.slow
@pytest.mark.parametrize("step", ["build", "export"])
def test_a_death_at_each_single_write(step):
    course = Course()
    course.hand_over("own/a.in", twice=False, death=None)
    course.export("handout", PACKAGE, 1, force=False, death=None)
    shutil.copytree("course", "start")
    folder = SET if step == "build" else PACKAGE
    old, states = contents(folder), []
    for death in count():
        shutil.rmtree("course")
        shutil.copytree("start", "course")
        course.has_died = False
        if step == "build":
            course.build(2, 2, [], force=False, death=death)
        else:
            course.export("kattis", PACKAGE, 2, force=False, death=death)
        course.nothing_is_lost_and_each_folder_is_whole()
        finish_replacing(folder)
        files = contents(folder)
        states.append({name: files[name] for name in files if "-building" not in name})
        if not course.has_died:
            break
    course.teardown()
    assert states[0] == old != states[-1] == files
    assert all(state in (old, files) for state in states)
