import shutil
import site
import subprocess
import sys
import venv
import zipfile
from pathlib import Path

import pytest

from harness import ROOT, contents, run, write

pytestmark = pytest.mark.slow


def test_the_wheel_holds_everything_and_works_outside_the_checkout(small_set):
    clutter = shutil.ignore_patterns(".*", "build", "*.egg-info", "__pycache__", "my-set", "corpus")
    source = shutil.copytree(ROOT, Path("source").absolute(), ignore=clutter)
    pip = [sys.executable, "-m", "pip", "--quiet"]
    subprocess.run([*pip, "wheel", "--no-deps", source], check=True)
    shutil.rmtree(source)
    (wheel,) = Path().glob("*.whl")
    packed = set(zipfile.ZipFile(wheel).namelist())
    folders = [ROOT / "corpora", *ROOT.glob("*/templates")]
    data = {f"{folder.relative_to(ROOT)}/{name}" for folder in folders for name in contents(folder)}
    assert {f"schneewittchen/{name}" for name in data if "__pycache__" not in name} <= packed

    # The dependencies are borrowed from this environment, but its link to the checkout is not.
    venv.create("env")
    write_to = next(Path("env").glob("lib/*/site-packages"))
    subprocess.run([*pip, "--python", "env/bin/python", "install", "--no-deps", wheel], check=True)
    (write_to / "borrowed.pth").write_text("\n".join(site.getsitepackages()))
    where = ["env/bin/python", "-c", "import schneewittchen.gen as g; print(g.__file__)"]
    assert subprocess.check_output(where, text=True).startswith(str(write_to.absolute()))
    recipe = write("recipe.toml", run("recipe", small_set).stdout)
    subprocess.run(["env/bin/schneewittchen", "build", "set", "--recipe", recipe], check=True)
    assert contents("set") == contents(small_set)
    judged = subprocess.run(
        ["env/bin/schneewittchen", "judge", "set", "false", "--feedback", "pages"]
    )
    assert judged.returncode == 1 and "Bug 1" in Path("pages/false.html").read_text()
