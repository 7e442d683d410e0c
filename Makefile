# Every target first installs what it needs into .venv. ARGS go to Jupyter, or to pytest.
PYTHON ?= python3
BIN := .venv/bin
N ?= 1

.PHONY: lab lecture book test lint figures bench

lab: .venv/base
	$(BIN)/cndp lab . $(ARGS)

lecture: .venv/base
	$(BIN)/cndp lecture $(N) . $(ARGS)

book: .venv/base
	$(BIN)/cndp book . $(ARGS)

test: .venv/test
	$(BIN)/pytest --numprocesses 2 --dist loadgroup $(ARGS)

lint: .venv/test
	$(BIN)/ruff check .
	$(BIN)/ruff format --check cndp tests benchmarks scripts
	$(BIN)/python scripts/lint_notebooks.py
	$(BIN)/mypy

figures: .venv/base
	$(BIN)/python scripts/figures.py $(ARGS)

bench: .venv/bench
	$(BIN)/python -m benchmarks $(ARGS)

$(BIN)/python:
	$(PYTHON) -m venv .venv

.venv/base: pyproject.toml | $(BIN)/python
	$(BIN)/python -m pip install --quiet --editable .
	touch $@

.venv/test .venv/bench: .venv/%: pyproject.toml | $(BIN)/python
	$(BIN)/python -m pip install --quiet --editable ".[$*]"
	touch $@ .venv/base
