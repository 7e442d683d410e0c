# Every target first installs what it needs into .venv. ARGS go to Jupyter, or to pytest.
PYTHON ?= python3
BIN := .venv/bin
N ?= 1

RECENT := import sys; sys.exit(sys.version_info < (3, 11))
# Empty if .venv is usable, and else the target that makes it so.
VENV := $(shell ($(BIN)/python -c '$(RECENT)' && $(BIN)/python -m pip --version) >/dev/null 2>&1 || echo venv)

.PHONY: lab lecture book pdf test quick sweep lint checksums figures bench venv

lab: .venv/base
	$(BIN)/cndp lab . $(ARGS)

lecture: .venv/base
	$(BIN)/cndp lecture $(N) . $(ARGS)

book: .venv/base
	$(BIN)/cndp book . $(ARGS)

pdf: .venv/base
	$(BIN)/cndp book . --pdf $(ARGS)

# Each of the two workers has one core. Further threads in numpy would only take time from the other.
test quick sweep: export OPENBLAS_NUM_THREADS = 1

test: .venv/test
	$(BIN)/pytest --numprocesses 2 --dist loadgroup -m "not sweep" $(ARGS)

quick: .venv/test
	$(BIN)/pytest --numprocesses 2 -m "not (browser or book or install or slow or sweep)" $(ARGS)

sweep: .venv/test
	$(BIN)/pytest --numprocesses 2 --dist loadgroup -m sweep $(ARGS)

lint: .venv/test .lint/node_modules
	$(BIN)/ruff check .
	$(BIN)/ruff format --check conftest.py cndp tests benchmarks scripts
	$(BIN)/python scripts/lint_notebooks.py
	$(BIN)/mypy
	$(BIN)/lint-imports --no-cache
	.lint/node_modules/.bin/eslint --config .lint/eslint.config.mjs cndp
	.lint/node_modules/.bin/tsc --project .lint --checkJs

checksums: .venv/base
	$(BIN)/python scripts/checksums.py

figures: .venv/test
	$(BIN)/python -m scripts.figures $(ARGS)
	$(BIN)/python scripts/solver_pictures.py
	$(BIN)/python -m scripts.studio_picture

bench: .venv/bench
	$(BIN)/python -m benchmarks $(ARGS)

venv:
	@$(PYTHON) --version >/dev/null 2>&1 || { echo "cndp needs Python 3.11 or later, and $(PYTHON) is missing."; exit 1; }
	@$(PYTHON) -c '$(RECENT)' || { \
	  echo "cndp needs Python 3.11 or later, and $(PYTHON) is $$($(PYTHON) --version 2>&1)."; \
	  echo "Install a newer one and name it, as in: make lab PYTHON=python3.12"; exit 1; }
	@$(PYTHON) -c 'import venv, ensurepip' 2>/dev/null || { \
	  echo "$(PYTHON) cannot make a virtual environment, because it lacks venv or ensurepip."; \
	  echo "On Debian and Ubuntu, run: sudo apt-get install python3-venv"; exit 1; }
	rm -f $(BIN)/python $(BIN)/python3* .venv/base .venv/test .venv/bench
	$(PYTHON) -m venv .venv

.lint/node_modules: .lint/package-lock.json
	@hash npm 2>/dev/null || { echo "make lint checks the scripts too, and needs Node.js 20.19 or later, with npm."; exit 1; }
	cd .lint && npm ci --no-audit --no-fund --loglevel=error
	touch $@

.venv/base: pyproject.toml cndp/_version.py $(VENV)
	$(BIN)/python -m pip install --quiet --editable .
	touch $@

.venv/test .venv/bench: .venv/%: pyproject.toml cndp/_version.py $(VENV)
	$(BIN)/python -m pip install --quiet --editable ".[$*]"
	touch $@ .venv/base
