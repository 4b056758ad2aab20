PYTHON ?= python3
VENV ?= .venv
BIN := $(VENV)/bin
# The work is spread over processes, so NumPy's own threads only get in the way.
test study: export OMP_NUM_THREADS := 1
export DBT_SEND_ANONYMOUS_USAGE_STATS := false

.PHONY: demo test test-engines lint study benchmark

demo: $(VENV)/.has-package
	$(BIN)/spillover demo --out out/demo

test: $(VENV)/.has-test
	$(BIN)/pytest -n auto --dist loadfile $(ARGS)

test-engines: $(VENV)/.has-test $(VENV)/.has-engines
	.ci/install-programs postgres java
	$(BIN)/pytest python_checks/engine_tests $(ARGS)

lint: $(VENV)/.has-test $(VENV)/.has-lint
	$(BIN)/ruff check
	$(BIN)/ruff format --check
	$(BIN)/mypy
	SPILLOVER_DUCKDB=:memory: $(BIN)/sqlfluff lint models tests analyses

study: $(VENV)/.has-test
	$(BIN)/python -m python_checks.study $(ARGS)

benchmark: $(VENV)/.has-benchmark $(VENV)/.has-engines
	$(BIN)/python -m python_checks.benchmarks $(ARGS)

$(VENV)/.has-package: pyproject.toml constraints.txt
	$(PYTHON) -m venv $(VENV)
	$(BIN)/pip install --quiet --constraint constraints.txt --editable .
	touch $@

$(VENV)/.has-%: $(VENV)/.has-package
	$(BIN)/pip install --quiet --constraint constraints.txt --editable '.[$*]'
	touch $@
