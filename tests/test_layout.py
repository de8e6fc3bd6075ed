import ast
import importlib
import subprocess
import sys
import tomllib

import pytest

from harness import ROOT, SAMPLE, write

LAYERS = [
    *("problem", "workers", "validate", "solve", "gen", "mistakes", "explain", "corpora"),
    *("submissions", "judge", "testset", "export", "fuzz", "cli"),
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


def test_every_folder_is_packaged():
    packages = tomllib.loads((ROOT / "pyproject.toml").read_text())["tool"]["setuptools"][
        "packages"
    ]
    assert packages == [f"schneewittchen.{layer}" for layer in LAYERS]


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
