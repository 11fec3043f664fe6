PYTHON ?= python3
VENV ?= .venv
BACKEND ?= flint
PYTEST_FLAGS ?=
FINITUM ?= $(VENV)/bin/finitum

EQUATION = x^2*(x+1)^5*y' + x*(x+1)^2*(3*x^3+19*x^2+17*x+5)*y = 4*(9+9*x-x^2)

.PHONY: demo example test lint

demo: $(VENV)/installed
	@$(MAKE) --no-print-directory example

# The demonstration alone, with whichever installation FINITUM names.
example:
	$(FINITUM) rational "$(EQUATION)" --steps --backend $(BACKEND)

test: $(VENV)/installed-dev
	$(VENV)/bin/python -m pytest $(PYTEST_FLAGS)

lint: $(VENV)/installed-dev
	$(VENV)/bin/ruff check .
	$(VENV)/bin/ruff format --check .
	$(VENV)/bin/mypy
	$(VENV)/bin/lint-imports

$(VENV)/bin/pip:
	@$(PYTHON) -c 'import sys; sys.exit(sys.version_info < (3, 11) and "Finitum needs Python 3.11 or newer: try make PYTHON=python3.11")'
	$(PYTHON) -m venv $(VENV)

$(VENV)/installed: pyproject.toml | $(VENV)/bin/pip
	$(VENV)/bin/python -m pip install --quiet --editable .
	touch $@

$(VENV)/installed-dev: pyproject.toml | $(VENV)/bin/pip
	$(VENV)/bin/python -m pip install --quiet --editable '.[dev]'
	touch $@ $(VENV)/installed
