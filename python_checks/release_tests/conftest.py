import fcntl
import os
import shutil

import pytest

from python_checks.running.harness import Warehouse
from python_checks.running.released import released_package
from python_checks.scenarios.releases import every_option


@pytest.fixture(scope="session")
def built_by_release(tmp_path_factory):
    """Gives a new warehouse that holds what a release made of every_option(). Each release builds only once."""
    shared = tmp_path_factory.getbasetemp()
    if "PYTEST_XDIST_WORKER" in os.environ:
        shared = shared.parent

    def copy(version):
        warehouse, built = Warehouse(tmp_path_factory.mktemp("released")), shared / f"release_{version}.duckdb"
        with built.with_suffix(".lock").open("w") as lock:
            fcntl.flock(lock, fcntl.LOCK_EX)
            if not built.exists():
                first, case = Warehouse(tmp_path_factory.mktemp("first")), every_option(version)
                case.load_into(first)
                first.project = released_package(first.folder / "package", version)
                first.run(case.settings)
                shutil.copy(first.path, built)
        shutil.copy(built, warehouse.path)
        return warehouse

    return copy
