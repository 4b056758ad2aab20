PYTHON ?= python3
VENV ?= .venv
BIN := $(VENV)/bin
DATABRICKS_TESTS := python_checks/engine_tests/test_databricks.py
# The work is spread over processes, so NumPy's own threads only get in the way.
test study: export OMP_NUM_THREADS := 1
export DBT_SEND_ANONYMOUS_USAGE_STATS := false

OTHER_MODELS := $(shell find models -name '*.sql' | grep -E 'enrolment|assignment_history|ramps|crossover|ahead|centred|impression_(lifts|sums)')

.PHONY: demo test test-engines test-databricks lint study benchmark

demo: $(VENV)/.has-package
	$(BIN)/spillover demo --out out/demo

test: $(VENV)/.has-test
	$(BIN)/pytest -n auto --dist loadfile $(ARGS)

test-engines: export SPILLOVER_DBT2 := $(abspath $(VENV)/dbt2/bin/dbt)
test-engines: export SPILLOVER_OLDEST_DBT := $(abspath $(VENV)/oldest-dbt/bin)
test-engines: $(VENV)/.has-test $(VENV)/.has-engines $(VENV)/.has-emulators
test-engines: $(VENV)/dbt2/.ready $(VENV)/oldest-dbt/.ready test-databricks
	.ci/install-programs postgres java
	$(BIN)/pytest -n 2 --dist loadfile --no-loadscope-reorder python_checks/engine_tests --ignore $(DATABRICKS_TESTS) $(ARGS)

# pytest ends with 5 if ARGS selects none of these tests.
test-databricks: $(VENV)/databricks/.ready
	$(VENV)/databricks/bin/pytest $(DATABRICKS_TESTS) $(ARGS) || [ $$? = 5 -a -n "$(if $(ARGS),given)" ]

lint: $(VENV)/.has-test $(VENV)/.has-lint
	$(BIN)/ruff check
	$(BIN)/ruff format --check
	$(BIN)/mypy
	SPILLOVER_DUCKDB=:memory: $(BIN)/sqlfluff lint models tests analyses
	SPILLOVER_DUCKDB=:memory: $(BIN)/sqlfluff lint --config .ci/lint/pyproject.toml $(OTHER_MODELS)

study: $(VENV)/.has-test
	$(BIN)/python -m python_checks.study $(ARGS)

benchmark: $(VENV)/.has-benchmark
	$(BIN)/python -m python_checks.benchmarks $(ARGS)

$(VENV)/.has-package: pyproject.toml constraints.txt
	$(PYTHON) -m venv $(VENV)
	$(BIN)/pip install --quiet --constraint constraints.txt --editable .
	touch $@

$(VENV)/databricks/.ready: pyproject.toml constraints-databricks.txt
	$(PYTHON) -m venv $(@D)
	$(@D)/bin/pip install --quiet --constraint constraints-databricks.txt --editable '.[databricks]'
	touch $@

# The extra alone, since the package would bring dbt 1 and its program of the same name.
$(VENV)/dbt2/.ready: pyproject.toml
	$(PYTHON) -m venv $(@D)
	$(@D)/bin/pip install --quiet $$(grep -o 'dbt==[0-9a-z.]*' pyproject.toml)
	touch $@

$(VENV)/oldest-dbt/.ready: constraints.txt
	$(PYTHON) -m venv $(@D)
	$(@D)/bin/pip install --quiet dbt-core==1.10.0 $$(grep -E '^(dbt-)?duckdb==' constraints.txt)
	touch $@

$(VENV)/.has-%: $(VENV)/.has-package
	$(BIN)/pip install --quiet --constraint constraints.txt --editable '.[$*]'
	touch $@
