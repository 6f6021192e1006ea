PYTHON ?= python3
VENV ?= .venv
BIN := $(VENV)/bin

.PHONY: run test lint wheel-test bench browser

run: $(VENV)/.run
	$(BIN)/turnout serve $(CASE)

test: lint browser
	$(BIN)/pytest -q -n 2 --dist loadfile

lint: $(VENV)/.dev
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports

# Installs the wheel in an environment of its own, and uses it from outside the checkout.
wheel-test: browser
	$(BIN)/pytest -q tests/wheel.py

bench: browser
	$(BIN)/python -m tests.benchmarks $(ONLY)

browser: $(VENV)/.dev
	$(BIN)/python -m tests.browser.install

$(BIN)/python:
	$(PYTHON) -m venv $(VENV)

$(VENV)/.run: pyproject.toml constraints.txt | $(BIN)/python
	$(BIN)/python -m pip install -q --no-compile -c constraints.txt -e .
	touch $@

$(VENV)/.dev: pyproject.toml constraints.txt | $(BIN)/python
	$(BIN)/python -m pip install -q --no-compile -c constraints.txt -e ".[dev]"
	touch $@ $(VENV)/.run
