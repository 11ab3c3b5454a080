PYTHON ?= python3
VENV ?= .venv
BIN := $(VENV)/bin
COMPILED := pyproject.toml setup.py $(wildcard gtp_cli/*/*.pyx gtp_cli/*/*.pxd gtp_cli/*/*.h)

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
	PATH="$(BIN):$$PATH" cython-lint gtp_cli/*/*.pyx gtp_cli/*/*.pxd
	$(BIN)/mypy --strict gtp_cli

# make bench FILES="trees.nwk posterior.trees" ONLY="kernel mean"
bench: $(VENV)/installed-bench
	$(BIN)/python -m benchmarks $(addprefix --only ,$(ONLY)) $(FILES)

dist: $(VENV)/installed-dev
	$(BIN)/python -m build

clean:
	rm -rf build dist demo *.egg-info gtp_cli/*/*.so $(VENV)/installed*

$(BIN)/python:
	$(PYTHON) -m venv $(VENV)

# An editable install, made again whenever the compiled part changes.
$(VENV)/installed: $(COMPILED) | $(BIN)/python
	$(BIN)/python -m pip install --quiet --editable ".[plot]"
	touch $@

$(VENV)/installed-%: $(COMPILED) | $(BIN)/python
	$(BIN)/python -m pip install --quiet --editable ".[plot,$*]"
	touch $@ $(VENV)/installed
