"""This module is `python3 packaging/run.py wine [--only PART] [PYTEST ARGUMENTS]`, which tries the Windows build."""

import argparse
import shutil
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable
from pathlib import Path

from windows.layout import INSTALLER, NAME, PORTABLE, ROOT, RUNTIME, BuildError
from wine import suite
from wine.installation import Installation, portable_zip_runs
from wine.prefix import Wine, isolated
from workbench.folders import log_file
from workbench.log import diagnostics

_LIMIT = suite.LIMIT + 1200
_PROGRAMS = {"wine": "wine wine64", "Xvfb": "xvfb", "unshare": "util-linux", "ip": "iproute2"}


def prepare(dist: Path, scratch: Path) -> None:
    """Unpack the build and add the test tools. This is the only part that needs the network."""
    if missing := [package for program, package in _PROGRAMS.items() if not shutil.which(program)]:
        raise BuildError(f"On Debian and Ubuntu: sudo apt install --no-install-recommends {' '.join(missing)}")
    if not ((dist / INSTALLER).is_file() and (dist / PORTABLE).is_file()):
        raise BuildError(f"Build {INSTALLER} and {PORTABLE} into {dist} first: run.py windows --python ZIP")
    shutil.unpack_archive(dist / PORTABLE, scratch)
    shutil.copytree(scratch / NAME / RUNTIME, scratch / "python")
    suite.add_test_tools(scratch / "python", scratch / "tools")


def run_trial(dist: Path, scratch: Path, only: str | None, pytest_arguments: list[str]) -> None:
    wine = Wine(scratch)
    python = scratch / "python" / "python.exe"
    if only != "tests":
        try:
            for step in Installation(wine, dist / INSTALLER, python).steps:
                _run_step("The installed program " + step.__name__.replace("_", " "), step)
            _run_step("The portable zip runs", lambda: portable_zip_runs(wine, scratch / NAME))
        except SystemExit:
            # A window that failed has printed nothing and is waiting in a message box, so print its log.
            print(diagnostics(wine.data_folder / log_file().name, private=True).partition("\n\n")[2])
            raise
    if only != "installer":
        title = "Tests of files, locks, processes and the window"
        _run_step(title, lambda: suite.run_tests(wine, python, pytest_arguments))
    wine.switch_off()


def _run_step(title: str, step: Callable[[], None]) -> None:
    print(f"-- {title}", flush=True)
    start = time.monotonic()
    step()
    print(f"   yes, in {time.monotonic() - start:.0f} s", flush=True)


def main() -> int:
    parser = argparse.ArgumentParser(
        prog="run.py wine", description="Try the Windows build under Wine. Other arguments go to pytest."
    )
    parser.add_argument("--dist", type=Path, default=ROOT / "dist", metavar="FOLDER", help="default: dist/")
    parser.add_argument("--only", choices=["installer", "tests"])
    parser.add_argument("--prepared", type=Path, help=argparse.SUPPRESS)
    options, pytest_arguments = parser.parse_known_args()
    if options.prepared:
        run_trial(options.dist.absolute(), options.prepared, options.only, pytest_arguments)
        return 0
    with tempfile.TemporaryDirectory(prefix="wine-") as scratch:
        try:
            prepare(options.dist, Path(scratch))
        except BuildError as error:
            sys.exit(f"The Windows build cannot be tried. {error}")
        command = [sys.executable, "-P", "-m", "wine.trial", "--prepared", scratch, *sys.argv[1:]]
        return subprocess.run(isolated(command), stdin=subprocess.DEVNULL, timeout=_LIMIT).returncode


if __name__ == "__main__":
    sys.exit(main())
