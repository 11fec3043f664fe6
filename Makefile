PYTHON ?= python3
VENV ?= .venv
BACKEND ?= flint
PYTEST_FLAGS ?=
FINITUM ?= $(VENV)/bin/finitum

BESSEL = x^2*y'' + x*y' + (x^2 - 9/4)*y = 0
POSSE = x^2*(x+1)^5*y' + x*(x+1)^2*(3*x^3+19*x^2+17*x+5)*y = 4*(9+9*x-x^2)

.PHONY: demo example test lint benchmark

demo: $(VENV)/installed
	@$(MAKE) --no-print-directory example

# The demonstration alone, with whichever installation FINITUM names.
example:
	$(FINITUM) solve "$(BESSEL)" --steps --backend $(BACKEND)
	$(FINITUM) rational "$(POSSE)" --steps --backend $(BACKEND)

test: $(VENV)/installed-dev
	$(VENV)/bin/python -m pytest $(PYTEST_FLAGS)

benchmark: $(VENV)/installed-dev
	$(VENV)/bin/python benchmarks/run.py --plot docs/growth.png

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
