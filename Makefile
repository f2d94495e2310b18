PYTHON ?= python3
VENV ?= .venv
BIN = $(VENV)/bin
TESTS ?=

.PHONY: demo test lint all-rows benchmarks pictures install

demo: $(VENV)/.installed
	$(BIN)/kraxis build SKR3310A-0195-P0-1BAQ examples/pick-and-place.toml -o out

test: install
	$(BIN)/python -m pytest -n auto --maxprocesses 4 $(TESTS)

lint: install
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy

all-rows: install
	KRAXIS_ALL_ROWS=1 $(BIN)/python -m pytest -n auto tests/geometry/test_range.py::test_row

benchmarks: install
	$(BIN)/python -m benchmarks.commands
	$(BIN)/python -m benchmarks.workbench

pictures: install
	$(BIN)/python -m docs.pictures

install: $(VENV)/.installed-dev

$(BIN)/python:
	$(PYTHON) -m venv $(VENV)

$(VENV)/.installed: pyproject.toml | $(BIN)/python
	$(BIN)/python -m pip install --quiet --editable .
	touch $@

$(VENV)/.installed-dev: pyproject.toml | $(BIN)/python
	$(BIN)/python -m pip install --quiet --editable '.[dev]'
	touch $@ $(VENV)/.installed
