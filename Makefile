# Each target sets up what it needs, in .venv, from the versions in requirements.lock.
NEW_ENOUGH = -c 'import sys; sys.exit(sys.version_info < (3, 11))' 2>/dev/null
PYTHON ?= $(shell for p in python3 python3.13 python3.12 python3.11 python; do $$p $(NEW_ENOUGH) && echo $$p && break; done)
BIN = .venv/bin
PIP = $(BIN)/python -m pip install --quiet --disable-pip-version-check --constraint requirements.lock
INSTALL = $(PIP) --editable
SOLVER_NEEDS = highspy numba platformdirs scipy

.PHONY: run test lint benchmark osrm lock

run: .venv/has-planner
	$(BIN)/gvrp-dashboard $(ARGS)

test: .venv/has-dev
	@$(MAKE) --no-print-directory osrm || echo "OSRM is not available here, so its tests will skip."
	$(BIN)/python -m pytest --numprocesses auto --dist worksteal $(ARGS)

lint: .venv/has-dev
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy

benchmark: .venv/has-dev .venv/has-peers
	$(BIN)/python -m benchmarks $(ARGS)

osrm: .osrm/ready

# The wheel asks for Python 3.12, but the programs in it are plain executables.
.osrm/ready: | $(BIN)/python
	$(BIN)/python -m pip download --quiet --disable-pip-version-check --no-deps --only-binary :all: \
		--python-version 3.12 --dest .osrm osrm-bindings==26.10.0
	$(BIN)/python -m zipfile -e .osrm/*.whl .osrm
	chmod +x .osrm/osrm/bin/*
	touch $@

lock:
	uv pip compile pyproject.toml --all-extras --universal --python-version 3.11 --no-header --no-annotate \
		--quiet --output-file requirements.lock

$(BIN)/python:
	@test -n "$(PYTHON)" || { echo "Python 3.11 or later is needed."; exit 1; }
	$(PYTHON) -m venv .venv

# The solver compiles while the page's libraries are installed. Failing that, the page compiles it.
.venv/has-planner: pyproject.toml requirements.lock | $(BIN)/python
	@echo "Installing into .venv. This happens once, and takes a minute or two."
	$(PIP) $(SOLVER_NEEDS)
	@$(BIN)/python -m gvrp_core.solvers.warm_up 2>/dev/null & \
	$(INSTALL) '.[roads]' || { echo "The extra roads has no build here, so extracts will not open."; $(INSTALL) .; } && wait
	touch $@

.venv/has-%: pyproject.toml requirements.lock | $(BIN)/python
	$(INSTALL) '.[dask,roads,$*]'
	touch $@
