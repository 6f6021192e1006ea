PYTHON ?= python3
VENV ?= .venv
# One more than two cores, since browser tests often wait. tests/conftest.py orders the files.
WORKERS ?= 3
BIN := $(VENV)/bin
NODE_TOOLS := node_modules/.installed

.PHONY: run test test-js lint lint-js wheel-test bench browser nginx

run: $(VENV)/.run
	$(BIN)/turnout serve $(CASE)

test: lint test-js browser
	$(BIN)/pytest -q -n $(WORKERS) --dist loadfile --no-loadscope-reorder

test-js: $(VENV)/.dev
	$(BIN)/node --test --test-reporter=dot "tests/js/**/*.test.js"

lint: $(VENV)/.dev lint-js
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports

lint-js: $(VENV)/.dev $(NODE_TOOLS)
	$(BIN)/node node_modules/eslint/bin/eslint.js --max-warnings 0 --no-error-on-unmatched-pattern \
		assets tests/js eslint.config.js
	$(BIN)/node tests/js/typecheck.js

# Installs the wheel in an environment of its own, and uses it from outside the checkout.
wheel-test: browser
	$(BIN)/pytest -q tests/wheel.py

bench: browser
	$(BIN)/python -m tests.benchmarks $(ONLY)

browser: $(VENV)/.dev
	$(BIN)/python -m tests.browser.install

# For the proxy's tests, which skip without it. It follows the browser, since apt takes one at a time.
nginx: browser
	$(BIN)/python -m tests.dashboard.nginx

$(BIN)/python:
	$(PYTHON) -m venv $(VENV)

$(VENV)/.run: pyproject.toml constraints.txt | $(BIN)/python
	$(BIN)/python -m pip install -q --no-compile -c constraints.txt -e .
	touch $@

$(VENV)/.dev: pyproject.toml constraints.txt | $(BIN)/python
	$(BIN)/python -m pip install -q -c constraints.txt uv
	$(BIN)/uv pip install -q --python $(BIN)/python -c constraints.txt -e ".[dev]"
	touch $@ $(VENV)/.run

$(NODE_TOOLS): package.json | $(VENV)/.dev
	$(BIN)/npm install --no-package-lock --ignore-scripts --no-audit --no-fund --loglevel=error
	touch $@
