PYTHON ?= python3
VENV ?= .venv
BIN := $(VENV)/bin
CYTHON := $(shell find gtp_cli -name '*.pyx' -o -name '*.pxd')
COMPILED := pyproject.toml setup.py $(CYTHON) $(wildcard gtp_cli/kernel/*.h)

.PHONY: demo install test lint bench dist clean

demo: install
	mkdir -p demo
	$(BIN)/gtp matrix examples/genes.nwk -o demo/dist.tsv
	head -n 4 demo/dist.tsv | cut -f 1-4
	$(BIN)/gtp path examples/a.nwk examples/b.nwk

install: $(VENV)/installed

test: $(VENV)/installed-dev
	$(BIN)/python -m pytest -q --numprocesses auto --maxprocesses 4

lint: $(VENV)/installed-dev
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	PATH="$(BIN):$$PATH" cython-lint $(CYTHON)
	$(BIN)/mypy --strict gtp_cli
	$(BIN)/lint-imports

# make bench FILES="trees.nwk posterior.trees" ONLY="kernel mean"
bench: $(VENV)/installed-bench
	$(BIN)/python -m benchmarks $(addprefix --only ,$(ONLY)) $(FILES)

dist: $(VENV)/installed-dev
	$(BIN)/python -m build

clean:
	rm -rf build dist demo *.egg-info $(VENV)/installed*
	find gtp_cli -name '*.so' -delete

$(BIN)/python:
	$(PYTHON) -m venv $(VENV)

# An editable install, made again whenever the compiled part changes.
$(VENV)/installed: $(COMPILED) | $(BIN)/python
	$(BIN)/python -m pip install --quiet --editable ".[plot]"
	touch $@

$(VENV)/installed-%: $(COMPILED) | $(BIN)/python
	$(BIN)/python -m pip install --quiet --editable ".[plot,$*]"
	touch $@ $(VENV)/installed
