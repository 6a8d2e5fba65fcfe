PYTHON ?= python3
BIN := .venv/bin
PIP := $(BIN)/python -m pip install --quiet --disable-pip-version-check
COMPILE := uv pip compile --quiet --universal --generate-hashes --python-version 3.11 --no-header

.PHONY: run test lint format benchmark messages schema docs screenshots lock

run: .venv/installed
	$(BIN)/gridreview serve --demo $(ARGS)

# tests/conftest.py puts the files in order.
test: .venv/installed-dev
	$(BIN)/pytest --numprocesses auto --maxprocesses 8 --dist loadfile --no-loadscope-reorder $(ARGS)

lint: .venv/installed-dev
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/lint-imports --no-logo
	GRIDREVIEW_DATA_DIR=.venv/lint-data $(BIN)/mypy
	GRIDREVIEW_DATA_DIR=.venv/lint-data $(BIN)/gridreview manage makemigrations --check --dry-run

format: .venv/installed-dev
	$(BIN)/ruff format .
	$(BIN)/ruff check --fix .

benchmark: .venv/installed-dev
	$(BIN)/python -m benchmarks

messages: .venv/installed-dev
	$(BIN)/python -m tools.messages

schema: .venv/installed-dev
	GRIDREVIEW_DATA_DIR=.venv/lint-data $(BIN)/gridreview manage spectacular --validate --fail-on-warn --file docs/openapi.yaml

docs: .venv/installed-dev
	$(BIN)/python -m tools.reference_tables
	$(BIN)/python -m tools.pictures

# Needs Chromium and pdftoppm on the PATH.
screenshots: .venv/installed-dev
	$(BIN)/python -m tools.screenshots

# Needs uv on the PATH. The tests run on the product's numpy, whatever upper bound pandapower declares.
lock:
	$(COMPILE) pyproject.toml --group build -o requirements.lock
	$(COMPILE) pyproject.toml --resolution lowest-direct -o requirements-lowest.lock
	echo numpy | $(COMPILE) --group dev -c requirements.lock --override - -o requirements-dev.lock

# A lock is complete. Without --no-deps, an older pip looks for the newest release of a package with extras.
.venv/installed: requirements.lock pyproject.toml
	@$(PYTHON) -c 'import sys; sys.exit(sys.version_info < (3, 11) and "gridreview needs Python 3.11 or later: make PYTHON=python3.11")'
	test -x $(BIN)/python || $(PYTHON) -m venv .venv
	$(PIP) --require-hashes --no-deps -r requirements.lock
	$(PIP) --no-deps --no-build-isolation --editable .
	touch $@

.venv/installed-dev: .venv/installed requirements-dev.lock
	$(PIP) --require-hashes --no-deps -r requirements-dev.lock
	touch $@
