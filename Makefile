PYTHON ?= python3
VENV ?= .venv
SET ?= my-set
# Many tests wait for a time limit to pass, so there are more workers than cores.
WORKERS ?= $(shell $(BIN)/python -c 'import os; print(2 * os.cpu_count())')
BIN := $(VENV)/bin
# `make test-wine` keeps its Windows Python here.
WINE_FOLDER ?= .venv-wine

.PHONY: testset test quick coverage lint test-lowest test-wine bench witnesses
.PRECIOUS: $(VENV)/.extra-%

testset: $(VENV)/.installed
	$(BIN)/schneewittchen build "$(SET)"

test: $(VENV)/.extra-test
	$(BIN)/pytest -n $(WORKERS) --dist worksteal $(ARGS)

# For use while editing: without the tests that are marked slow.
quick: $(VENV)/.extra-test
	$(BIN)/pytest -q -n auto --dist worksteal -m "not slow" $(ARGS)

# The hook measures every Python process that the tests start or fork.
coverage: $(VENV)/.extra-test $(VENV)/.extra-coverage
	rm -rf .venv/coverage && mkdir -p .venv/coverage
	SCHNEEWITTCHEN_ROOT="$(CURDIR)" COVERAGE_PROCESS_START="$(CURDIR)/pyproject.toml" \
	PYTHONPATH="$(CURDIR)/tests/coverage_hook" $(BIN)/pytest -q -n $(WORKERS) --dist worksteal $(ARGS)
	$(BIN)/coverage combine --quiet
	$(BIN)/coverage report

lint: $(VENV)/.extra-lint
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/pyright --pythonpath $(BIN)/python

# The tests with every direct dependency at its lower bound.
test-lowest: $(VENV)/.extra-lowest
	$(BIN)/uv venv --quiet --clear --seed --python $(BIN)/python .venv-lowest
	$(BIN)/uv pip install --quiet --python .venv-lowest --resolution lowest-direct -e ".[test]"
	.venv-lowest/bin/pytest -n auto --dist worksteal $(ARGS)

# The commands that work on Windows, from a wheel under Wine, against what they give here.
test-wine: $(VENV)/.extra-test
	tests/wine/install "$(WINE_FOLDER)" $(BIN)/python
	SCHNEEWITTCHEN_WINE="$(abspath $(WINE_FOLDER))" $(BIN)/pytest tests/wine/under_wine.py $(ARGS)

bench: $(VENV)/.extra-bench
	$(BIN)/python -m bench $(ARGS)

witnesses: $(VENV)/.installed
	$(BIN)/python -m schneewittchen.fuzz.witnesses corpora/witnesses

# Editors cannot follow the installed package to these folders, but they follow the link.
$(VENV)/.installed: pyproject.toml
	sh .ci/install "$(PYTHON)" "$(VENV)"
	mkdir -p .venv/typing && ln -sfn ../.. .venv/typing/schneewittchen
	touch $@

$(VENV)/.extra-%: $(VENV)/.installed
	$(BIN)/python -m pip install --quiet -e ".[$*]"
	touch $@
