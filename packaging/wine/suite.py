"""This module runs the project's tests under Wine, on the Python and the packages that ship."""

import shutil
from pathlib import Path

from windows import embedded, qt, wheels
from windows.layout import PACKAGES, ROOT
from wine.prefix import INSIDE, Wine, finish

LIMIT = 3300
# These tests cover the build, which runs on Linux, and virtual environments, which this Python cannot make.
_NOT_RUN = "tests/packaging_tests"
_WHOLE_SUITE = ["--numprocesses", "2", "--dist", "worksteal"]  # in one process it takes half an hour


def add_test_tools(runtime: Path, scratch: Path) -> None:
    """Turn a copy of the program's Python into an ordinary one with pytest. This needs the network."""
    qt_requirements = [line for line in wheels.requirements_of() if line.startswith("PySide6")]
    wheels.install([*wheels.requirements_of("test"), *qt_requirements], scratch, embedded.version_of(runtime))
    qt.trim(scratch, {"QtTest", *qt.modules_used_in(ROOT / "tests")})
    shutil.copytree(scratch, runtime / PACKAGES, dirs_exist_ok=True)
    # The tests must import the checkout's package, and need a Python that obeys its environment variables.
    shutil.rmtree(runtime / PACKAGES / "workbench")
    next(runtime.glob("*._pth")).unlink()
    shutil.copy(INSIDE / "system_tests.py", runtime / PACKAGES)


def run_tests(wine: Wine, python: Path, arguments: list[str]) -> None:
    checkout = wine.drive / "checkout"
    shutil.copytree(ROOT, checkout, ignore=shutil.ignore_patterns(".*", "__pycache__", "dist", "build"))
    options = ["-q", "--tb=short", "-p", "system_tests", "--ignore", _NOT_RUN, "-o", "faulthandler_timeout=300"]
    finish(
        wine.start(python, "-m", "pytest", *options, *(arguments or _WHOLE_SUITE), folder=checkout),
        limit=LIMIT,
        echo=True,
    )
