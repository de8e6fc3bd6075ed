import ast
import importlib
import re
import subprocess
import sys
import tomllib

import networkx as nx
import pytest

from harness import ROOT, SAMPLE, write

LAYERS = [
    "problem",
    "workers",
    "validate",
    "solve",
    "gen",
    "mistakes",
    "extremes",
    "explain",
    "corpora",
    "submissions",
    "judge",
    "selection",
    "shrink",
    "diagnosis",
    "fuzz",
    "repair",
    "testset",
    "export",
    "grading",
    "report",
    "cli",
]
PUBLIC = {
    "problem": ["Case", "Error", "Mineral", "format_cases"],
    "validate": ["Diagnostic", "InvalidInputError", "diagnose", "parse"],
    "solve": ["ProofError", "solve"],
    "gen": ["generate"],
    "testset": ["build"],
    "fuzz": ["cases", "check"],
}


@pytest.mark.parametrize("layer", LAYERS)
def test_a_folder_imports_only_from_those_above(layer):
    nodes = (
        n for path in (ROOT / layer).glob("*.py") for n in ast.walk(ast.parse(path.read_text()))
    )
    used = {n.module.split(".")[0] for n in nodes if isinstance(n, ast.ImportFrom) and n.level == 2}
    assert used <= set(LAYERS[: LAYERS.index(layer)])


def modules_in(folder):
    return [path for path in (ROOT / folder).glob("*.py") if not path.stem.startswith("__")]


@pytest.mark.parametrize("layer", [*LAYERS, "submissions/languages", "bench"])
def test_no_files_import_each_other_in_a_circle(layer):
    imports = nx.DiGraph()
    for path in modules_in(layer):
        for node in ast.walk(ast.parse(path.read_text())):
            if isinstance(node, ast.ImportFrom) and node.level == 1:
                used = [node.module] if node.module else [alias.name for alias in node.names]
                imports.add_edges_from((path.stem, name) for name in used)
    assert list(nx.simple_cycles(imports)) == []


def test_every_folder_is_packaged():
    packages = tomllib.loads((ROOT / "pyproject.toml").read_text())["tool"]["setuptools"][
        "packages"
    ]
    inner = [x.parent.relative_to(ROOT) for y in LAYERS for x in (ROOT / y).glob("*/__init__.py")]
    names = [*LAYERS, *(".".join(path.parts) for path in inner)]
    assert sorted(packages) == sorted(f"schneewittchen.{name}" for name in names)


@pytest.mark.parametrize("layer", LAYERS)
def test_the_public_names_are_those_promised(layer):
    module = importlib.import_module(f"schneewittchen.{layer}")
    assert getattr(module, "__all__", []) == PUBLIC.get(layer, [])
    assert all(callable(getattr(module, name)) for name in PUBLIC.get(layer, []))


@pytest.mark.parametrize("words", [["validate"], ["solve", "--method", "cuts"]])
def test_quick_commands_import_no_slow_library(words):
    command = [sys.executable, "-X", "importtime", "-m", "schneewittchen.cli", *words]
    done = subprocess.run(
        [*command, write("a.in", SAMPLE)], capture_output=True, text=True, check=True
    )
    imported = {line.rpartition("|")[2].strip() for line in done.stderr.splitlines()}
    assert "typer" in imported
    assert not imported & {"scipy", "numpy", "networkx", "hypothesis", "jinja2", "psutil"}


OWN_SCRATCH = ("problem/files.py", "judge/", "submissions/languages/")
"""The one owner of users' files, and those that work only in the cache or in temporary folders."""


def test_one_module_deletes_and_renames():
    for layer in LAYERS:
        for path in (ROOT / layer).glob("**/*.py"):
            name = path.relative_to(ROOT).as_posix()
            if not name.startswith(OWN_SCRATCH):
                assert not re.search(r"\b(unlink|rmtree|rmdir|rename)\(", path.read_text()), name
