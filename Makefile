# Without PYTHON=..., a suitable Python is chosen from the PATH.
PYTHON ?=
VENV ?= .venv
BIN := $(VENV)/bin
CYTHON := $(shell find gtp_cli -name '*.pyx' -o -name '*.pxd')
COMPILED := pyproject.toml setup.py $(CYTHON) $(wildcard gtp_cli/kernel/include/*.h)

.PHONY: demo install test test-oldest lint bench dist clean

demo: install
	mkdir -p demo
	$(BIN)/gtp matrix examples/genes.nwk -o demo/dist.tsv
	head -n 4 demo/dist.tsv | cut -f 1-4
	$(BIN)/gtp path examples/apes-1.nwk examples/apes-2.nwk
	$(BIN)/gtp genes examples/faulty-genes.tsv -o demo/genes.tsv --plot demo/genes.html
	@echo "Open this page in a browser: $(abspath demo/genes.html)"

install: $(VENV)/installed

test: $(VENV)/installed-test
	$(BIN)/python -m compileall -q gtp_cli
	$(BIN)/python -m pytest -q --numprocesses auto --maxprocesses 4 --dist worksteal

# The same tests, with each dependency at the lowest version that pyproject.toml allows.
test-oldest:
	mkdir -p build
	grep -oE '"[a-z.-]+>=[0-9.]+' pyproject.toml | grep -v setuptools | sed 's/"//; s/>=/==/' > build/oldest.txt
	$(MAKE) test VENV=build/oldest PIP_OPTIONS="--constraint build/oldest.txt"

lint: $(VENV)/installed-dev
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	PATH="$(BIN):$$PATH" cython-lint $(CYTHON)
	$(BIN)/mypy --strict gtp_cli
	$(BIN)/lint-imports
	npx --yes @biomejs/biome@2.6.11 check --error-on-warnings

# make bench FILES="trees.nwk posterior.trees" GENES="genes.nwk" ONLY="kernel mean" BASELINE=../older-gtp/.venv/bin/python
bench: $(VENV)/installed-bench
	$(BIN)/python -m benchmarks $(addprefix --only ,$(ONLY)) $(addprefix --baseline ,$(BASELINE)) \
		$(addprefix --genes ,$(GENES)) $(FILES)

dist: $(VENV)/installed-dev
	rm -rf dist
	$(BIN)/python -m build
ifeq ($(shell uname),Linux)
	PATH="$(abspath $(BIN)):$$PATH" auditwheel repair --wheel-dir dist dist/*-linux_*.whl
	rm dist/*-linux_*.whl
endif

clean:
	rm -rf build dist demo *.egg-info $(VENV)/installed*
	find gtp_cli -name '*.so' -delete

$(VENV)/suitable:
	@sh .ci/make-venv $(VENV) $(PYTHON)
	touch $@

# An editable install, made again whenever the compiled part changes.
# Modules built for one version of Python would hide the new ones.
$(VENV)/installed: $(COMPILED) | $(VENV)/suitable
	find gtp_cli -name '*.cpython-*.so' -delete
	$(BIN)/python -m pip install --quiet --editable ".[plot]"
	touch $@

$(VENV)/installed-%: $(COMPILED) | $(VENV)/suitable
	find gtp_cli -name '*.cpython-*.so' -delete
	$(BIN)/python -m pip install --quiet $(PIP_OPTIONS) --editable ".[plot,$*]"
	touch $@ $(VENV)/installed $(if $(filter dev,$*),$(VENV)/installed-test)
