PYTHON ?= python3
BIN := .venv/bin
INSTALL := $(BIN)/python -m pip install --quiet $(PIP_FLAGS) --constraint constraints.txt --editable

UV ?= $(BIN)/uv
LOWEST ?= .venv/lowest

.PHONY: demo docs test test-lowest lint

demo: .venv/installed
	$(BIN)/windmark demo

# Without bytecode, each of the many processes that the tests start compiles the source again.
test test-lowest: export PYTHONDONTWRITEBYTECODE :=

test: .venv/installed-dev
	$(BIN)/python -m pytest --numprocesses 2 --dist loadfile

# The tests at the lower bounds of pyproject.toml. TESTS may name some of them.
test-lowest: | $(UV)
	$(UV) venv --quiet --clear --python $(PYTHON) $(LOWEST)
	$(UV) pip install --quiet --python $(LOWEST) --resolution lowest-direct -r pyproject.toml --extra dask
	$(UV) pip freeze --quiet --python $(LOWEST) > $(LOWEST)/held.txt
	$(UV) pip install --quiet --python $(LOWEST) --constraint $(LOWEST)/held.txt -r pyproject.toml --extra dev
	PYTHONPATH="$(CURDIR)" $(LOWEST)/bin/python -m pytest $(TESTS)

docs: .venv/installed-dev
	$(BIN)/mkdocs build --strict

lint: .venv/installed-dev
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports

$(BIN)/python:
	$(PYTHON) -m venv .venv

$(BIN)/uv: | $(BIN)/python
	$(BIN)/python -m pip install --quiet uv

.venv/installed: pyproject.toml constraints.txt | $(BIN)/python
	$(INSTALL) .
	touch $@

.venv/installed-dev: pyproject.toml constraints.txt | $(BIN)/python
	$(INSTALL) ".[dev]"
	touch $@ .venv/installed
