"""The earlier releases, taken from the repository's history."""

import io
import subprocess
import tarfile
from pathlib import Path

from python_checks.running.harness import PACKAGE_ROOT

# By the format version that each stores.
RELEASES = {
    1: "8e08f5df554a0c0c212c8c52a5f1143cf1c8f0e9",
    2: "cf736bf495252cfee288b821fa141489b8ba1d19",
    3: "03cf0eb3ee59cf420de5dda4f48ee866b3142459",
    4: "5210599eab4dac24b60cb4f9deab3a00f97d84eb",
}


def released_package(folder: Path, version: int = 1) -> Path:
    return package_at(RELEASES[version], folder)


def package_at(commit: str, folder: Path) -> Path:
    archive = subprocess.run(["git", "archive", commit], cwd=PACKAGE_ROOT, check=True, capture_output=True)
    with tarfile.open(fileobj=io.BytesIO(archive.stdout)) as files:
        files.extractall(folder, filter="data")
    return folder
