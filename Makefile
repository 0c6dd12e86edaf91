PYTHON ?= python3
PORT ?= 8000
BIN := .venv/bin
PIP := $(BIN)/python -m pip install --quiet --disable-pip-version-check --constraint constraints.txt

.PHONY: install install-dev run test lint fuzz container openapi constraints

## The service alone, in .venv.
install: .venv/installed

## The service and the tools that test it.
install-dev: .venv/installed-dev .venv/client-generator/installed

## Serve, with a synthetic series that is ready to forecast.
run: install
	@$(BIN)/clearload serve --demo --port $(PORT)

## For example: make test ARGS="tests/service -k upload"
## The tests start many processes, which share the cores and are slow to start without cached bytecode.
test: export OMP_NUM_THREADS = 1
test: export OPENBLAS_NUM_THREADS = 1
test: export PYTHONDONTWRITEBYTECODE =
test: install-dev
	$(BIN)/pytest --numprocesses=auto --maxprocesses=4 --dist=loadfile $(ARGS)

lint: install-dev
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/hadolint Dockerfile
	$(BIN)/lint-imports --no-logo
	@$(BIN)/clearload openapi | diff -u openapi.yaml - || { echo "openapi.yaml is stale: run make openapi"; exit 1; }

## Build the image and run it. With no Docker engine this needs root, buildah and debootstrap, and takes minutes.
container: install-dev
	bash .ci/container

fuzz: install-dev
	@$(PIP) atheris
	$(BIN)/python -m tests.forecasting.ingest.fuzz -max_total_time=60 $(ARGS)

openapi: install
	$(BIN)/clearload openapi > .venv/openapi.yaml
	mv .venv/openapi.yaml openapi.yaml

## Pin what is installed in .venv, once the tests pass with it.
constraints:
	$(BIN)/python -m pip list --format=freeze --exclude clearload --exclude pip --exclude setuptools > constraints.txt

.venv/bin/pip:
	@$(PYTHON) -c 'import sys; sys.exit(sys.version_info < (3, 11) and "Clearload needs Python 3.11 or later: make PYTHON=python3.11")'
	$(PYTHON) -m venv .venv

## It needs an older httpx than the service has, and so an environment of its own.
.venv/client-generator/installed: | .venv/bin/pip
	@$(PYTHON) -m venv .venv/client-generator
	@.venv/client-generator/bin/python -m pip install --quiet --disable-pip-version-check openapi-python-client==0.29.1
	@touch $@

.venv/installed: pyproject.toml constraints.txt | .venv/bin/pip
	@echo "Installing Clearload into .venv"
	@$(PIP) --editable .
	@touch $@

.venv/installed-dev: pyproject.toml constraints.txt | .venv/bin/pip
	@echo "Installing Clearload and its test tools into .venv"
	@$(PIP) --editable '.[dev]'
	@touch $@ .venv/installed
