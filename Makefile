PYTHON ?= python3
VENV ?= .venv
BIN := $(VENV)/bin
DATABRICKS_TESTS := python_checks/engine_tests/test_databricks.py
# The tests of a file share builds, so one process runs them all. conftest.py puts the slowest files first.
BY_FILE := --dist loadfile --no-loadscope-reorder
# pytest ends with 5 if ARGS selects none of its tests.
OR_NONE_SELECTED = || [ $$? = 5 -a -n "$(if $(ARGS),given)" ]
# The work is spread over processes, so NumPy's own threads only get in the way.
test test-release test-most-engines test-databricks study: export OMP_NUM_THREADS := 1
export DBT_SEND_ANONYMOUS_USAGE_STATS := false

OTHER_MODELS := $(shell find models -name '*.sql' | grep -E 'enrolment|assignment_history|dated_assignments|pause|activity_sums|ramps|crossover|ahead|centred|impression_(lifts|sums|pairs)|int_spillover__arm_pairs')
EXACT_PAIRS := $(shell find models -name '*.sql' | grep -E 'exact_pair_sums')

.PHONY: demo test test-release test-engines test-most-engines test-databricks lint study benchmark trino-cluster

demo: $(VENV)/.has-package
	$(BIN)/spillover demo --out out/demo

test: $(VENV)/.has-test
	$(BIN)/pytest -n auto $(BY_FILE) $(ARGS)

test-release: $(VENV)/.has-test
	$(BIN)/pytest -n auto $(BY_FILE) python_checks/release_tests $(ARGS)

test-engines: test-most-engines test-databricks

test-most-engines: export SPILLOVER_DBT2 := $(abspath $(VENV)/dbt2/bin/dbt)
test-most-engines: export SPILLOVER_OLDEST_DBT := $(abspath $(VENV)/oldest-dbt/bin)
test-most-engines: $(VENV)/.has-test $(VENV)/.has-engines $(VENV)/.has-emulators
test-most-engines: $(VENV)/dbt2/.ready $(VENV)/oldest-dbt/.ready $(VENV)/trino/.ready
	.ci/install-programs postgres java
	$(BIN)/pytest -n 2 $(BY_FILE) python_checks/engine_tests --ignore $(DATABRICKS_TESTS) $(ARGS) \
		$(OR_NONE_SELECTED)

test-databricks: $(VENV)/databricks/.ready
	$(VENV)/databricks/bin/pytest $(DATABRICKS_TESTS) $(ARGS) $(OR_NONE_SELECTED)

lint: $(VENV)/.has-test $(VENV)/.has-lint
	$(BIN)/ruff check
	$(BIN)/ruff format --check
	$(BIN)/mypy
	SPILLOVER_DUCKDB=:memory: $(BIN)/sqlfluff lint models tests analyses
	SPILLOVER_DUCKDB=:memory: $(BIN)/sqlfluff lint --config .ci/lint/pyproject.toml $(OTHER_MODELS)
	SPILLOVER_DUCKDB=:memory: $(BIN)/sqlfluff lint --config .ci/lint/exact_pairs/pyproject.toml $(EXACT_PAIRS)

study: $(VENV)/.has-test
	$(BIN)/python -m python_checks.study $(ARGS)

benchmark: $(VENV)/.has-benchmark
	$(BIN)/python -m python_checks.benchmarks $(ARGS)

trino-cluster: $(VENV)/.has-test $(VENV)/.has-engines $(VENV)/trino/.ready
	$(BIN)/python -m python_checks.engines.trino_cluster $(ARGS)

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

$(VENV)/trino/.ready:
	@command -v micromamba >/dev/null || { \
		echo "The tests install Trino with micromamba. Install micromamba, put it on the PATH, and try again." >&2; \
		exit 1; }
	rm -rf $(@D)
	micromamba create --yes --quiet --prefix $(abspath $(@D)) --override-channels --channel conda-forge trino-server=434
	touch $@

$(VENV)/.has-%: $(VENV)/.has-package
	$(BIN)/pip install --quiet --constraint constraints.txt --editable '.[$*]'
	touch $@
