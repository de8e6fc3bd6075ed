"""`make` on a machine whose Python will not do."""

import shutil
import subprocess
import sys
from pathlib import Path

import pytest

from harness import ROOT, needs, write


@pytest.fixture(autouse=True)
def checkout(own_folder):
    needs("make")
    shutil.copytree(ROOT / ".ci", ".ci")
    for name in ("Makefile", "pyproject.toml"):
        shutil.copy(ROOT / name, name)


def old_python(path):
    """Write a Python that says that it is 3.9, and runs `-c` as such."""
    source = f"""#!{sys.executable} -S
import sys
sys.version_info = (3, 9, 6)
print("Python 3.9.6") if sys.argv[1] == "--version" else exec(sys.argv[2].replace("pip", "os"))
"""
    write(path, source).chmod(0o755)
    return path


def new_python(pip_status):
    """Write a Python whose environments are quick to make, and whose pip ends with this status."""
    source = f"""#!/bin/sh
case $2 in
  venv) mkdir -p "$3/bin"; touch "$3/pyvenv.cfg"; cp "$0" "$3/bin/python";;
  pip) exit {pip_status};;
esac
"""
    write("new", source).chmod(0o755)
    return "./new"


def make(python):
    words = ["make", ".venv/.installed", f"PYTHON={python}", "VENV=.venv"]
    return subprocess.run(words, capture_output=True, text=True)


@pytest.mark.parametrize(("python", "fault"), [("./old", "Python 3.9.6"), ("./no", "not start")])
def test_a_python_that_will_not_do_is_refused_with_advice(python, fault):
    old_python("old")
    done = make(python)
    assert done.returncode and fault in done.stderr and "make PYTHON=python3.11" in done.stderr
    assert not Path(".venv").exists()


def test_a_failed_install_leaves_no_environment():
    assert make(new_python(pip_status=1)).returncode and not Path(".venv").exists()
    assert make(new_python(pip_status=0)).returncode == 0 and Path(".venv/.installed").exists()


def test_an_environment_with_an_old_python_is_moved_aside():
    write(".venv/pyvenv.cfg", "")
    old_python(".venv/bin/python")
    done = make(new_python(pip_status=0))
    (moved,) = Path().glob(".venv-old.*/.venv/bin/python")
    assert done.returncode == 0 and moved.parts[0] in done.stderr
    assert Path(".venv/bin/python").read_text() == Path("new").read_text()


def test_a_good_environment_is_updated_though_the_default_python_is_old():
    make(new_python(pip_status=0))
    Path(".venv/.installed").unlink()
    assert make(old_python("./old")).returncode == 0
