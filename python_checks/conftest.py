"""The fixtures of all test folders. Also spares each in-process dbt run the work that an earlier one has done."""

import gc

import pytest
from dbt_common.behavior_flags import BehaviorFlagRendered
from dbt_common.clients.jinja import MacroFuzzEnvironment
from dbt_common.tests import enable_test_caching

from python_checks.running.harness import Warehouse

SLOWEST_FILES = {
    *("test_spark.py", "test_trino.py", "test_released.py"),
    *("test_direct.py", "test_stored_sums.py", "test_guide.py"),
}

enable_test_caching()
# A fifth of a run would go to collecting garbage.
gc.set_threshold(200_000)
# To label its behaviour flags, dbt looks up the module of every frame on the stack. Under pytest that takes seconds.
BehaviorFlagRendered._default_source = staticmethod(lambda: "dbt.adapters")

_compile, _compiled = MacroFuzzEnvironment.compile, {}


def _compile_once(environment, source, *arguments, **options):
    if arguments or options or not isinstance(source, str):
        return _compile(environment, source, *arguments, **options)
    key = type(environment), source
    if key not in _compiled:
        _compiled[key] = _compile(environment, source)
    return _compiled[key]


MacroFuzzEnvironment.compile = _compile_once


def pytest_collection_modifyitems(items):
    """The slowest files start first, so that the others run beside them."""
    items.sort(key=lambda item: item.path.name not in SLOWEST_FILES)


@pytest.fixture
def warehouse(tmp_path):
    return Warehouse(tmp_path / "warehouse")


@pytest.fixture(scope="session")
def load_case(tmp_path_factory):
    """Gives a new warehouse that holds a case's tables. Any scope may use it, so that tests can share a run."""

    def load(case):
        loaded = Warehouse(tmp_path_factory.mktemp("warehouse"))
        case.load_into(loaded)
        return loaded

    return load


@pytest.fixture(scope="session")
def run_case(load_case):
    """The same after a direct build."""

    def run(case):
        loaded = load_case(case)
        loaded.build(case.settings)
        return loaded

    return run
