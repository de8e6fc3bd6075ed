PYTHON ?= python3
VENV ?= .venv
SET ?= my-set
# Many tests wait for a time limit to pass, so there are more workers than cores.
WORKERS ?= $(shell $(PYTHON) -c 'import os; print(2 * os.cpu_count())')
BIN := $(VENV)/bin

.PHONY: testset test quick lint test-lowest bench witnesses
.PRECIOUS: $(VENV)/.extra-%

testset: $(VENV)/.installed
	$(BIN)/schneewittchen build "$(SET)"

test: $(VENV)/.extra-test
	$(BIN)/pytest -n $(WORKERS) --dist worksteal $(ARGS)

# For use while editing: without the tests that are marked slow.
quick: $(VENV)/.extra-test
	$(BIN)/pytest -q -n auto --dist worksteal -m "not slow" $(ARGS)

lint: $(VENV)/.extra-lint
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	mkdir -p .venv/typing && ln -sfn ../.. .venv/typing/schneewittchen
	$(BIN)/pyright --pythonpath $(BIN)/python

# The tests with every direct dependency at its lower bound.
test-lowest: $(VENV)/.extra-lowest
	$(BIN)/uv venv --quiet --clear --seed --python $(BIN)/python .venv-lowest
	$(BIN)/uv pip install --quiet --python .venv-lowest --resolution lowest-direct -e ".[test]"
	.venv-lowest/bin/pytest -n auto --dist worksteal $(ARGS)

bench: $(VENV)/.extra-bench
	$(BIN)/python -m bench $(ARGS)

witnesses: $(VENV)/.installed
	$(BIN)/python -m schneewittchen.fuzz.witnesses corpora/witnesses

$(VENV)/.installed: pyproject.toml
	$(PYTHON) -m venv $(VENV)
	$(BIN)/python -m pip install --quiet -e .
	touch $@

$(VENV)/.extra-%: $(VENV)/.installed
	$(BIN)/python -m pip install --quiet -e ".[$*]"
	touch $@
