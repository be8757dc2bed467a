PYTHON ?= python3
BIN := .venv/bin
PIP := $(BIN)/python -m pip install --quiet --disable-pip-version-check --no-compile --constraint constraints.txt

# Tests start many processes, and each would compile the project again.
unexport PYTHONDONTWRITEBYTECODE

.PHONY: run test lint bench

run: .venv/has-product
	$(BIN)/vlcad serve $(ARGS)

test: .venv/has-test
	OPENBLAS_NUM_THREADS=1 $(BIN)/pytest --numprocesses auto --maxprocesses 4 --dist loadfile $(ARGS)

lint: .venv/has-lint
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	VLCAD_HOME=.venv/home $(BIN)/mypy
	$(BIN)/lint-imports
	VLCAD_HOME=.venv/home $(BIN)/python manage.py makemigrations --check --dry-run

bench: .venv/has-test .venv-peers/ready
	.venv-peers/bin/python -m benchmarks.mathematics
	$(BIN)/python -m benchmarks.optimiser_front
	$(BIN)/python -m benchmarks.personal_server
	$(BIN)/python -m benchmarks.scaling
	$(BIN)/python -m benchmarks.catalogue_search
	$(BIN)/python -m tests.services.daemons $(BIN)/python -m benchmarks.catalogue_search postgres
	$(BIN)/python -m benchmarks.classroom_load

.venv-peers/ready: benchmarks/peers.txt
	$(PYTHON) -m venv .venv-peers
	.venv-peers/bin/python -m pip install --quiet --disable-pip-version-check --requirement $<
	@touch $@

$(BIN)/python:
	@$(PYTHON) -c 'import sys; sys.exit(sys.version_info < (3, 11) and "VLCAD needs Python 3.11 or later: make PYTHON=...")'
	$(PYTHON) -m venv .venv

.venv/has-product: pyproject.toml constraints.txt | $(BIN)/python
	@echo "Installing VLCAD into .venv; this takes a minute the first time."
	$(PIP) --editable .
	@touch $@

.venv/has-%: .venv/has-product
	$(PIP) --editable '.[$*]'
	@touch $@
