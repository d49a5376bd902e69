"""Run MARC Workbench from a checkout, first installing what it needs into .venv.

    python3 packaging/run.py [ARGUMENTS]              the window, or any marc-workbench command
    python3 packaging/run.py test [ARGUMENTS]         pytest
    python3 packaging/run.py benchmark [ARGUMENTS]    speed and memory
    python3 packaging/run.py accuracy [ARGUMENTS]     accuracy on a folder of records
    python3 packaging/run.py pictures                 the manual's pictures, into docs/pictures/
    python3 packaging/run.py windows --python ZIP     the Windows installer and portable zip, into dist/
    python3 packaging/run.py wine [ARGUMENTS]         try those two under Wine

It uses only the standard library, and no syntax newer than Python 3.6's, so that an old Python reaches the message.
"""

import sys

if sys.version_info < (3, 11):  # noqa: UP036
    print(
        f"MARC Workbench needs Python 3.11 or newer, and {sys.executable} is {sys.version.split()[0]}.\n"
        "Install a newer one from python.org or your system's packages, and run this again with it.",
        file=sys.stderr,
    )
    sys.exit(2)

import hashlib
import os
import signal
import subprocess
import tomllib
from importlib.util import find_spec
from pathlib import Path
from typing import NoReturn

ROOT = Path(__file__).resolve().parents[1]
ENVIRONMENT = ROOT / ".venv"
PYTHON = ENVIRONMENT / ("Scripts/python.exe" if sys.platform == "win32" else "bin/python")
CONSTRAINTS = ROOT / "constraints.txt"
# Each tool has a module to run, and an extra of pyproject.toml that it needs.
TOOLS = {
    "test": ("pytest", "test"),
    "benchmark": ("tests.benchmarks", "test"),
    "accuracy": ("tests.benchmarks.accuracy", "test"),
    "pictures": ("pictures", ""),
    "windows": ("windows.build", "windows"),
    "wine": ("wine.trial", "windows"),
}
WHOLE_SUITE = ["--numprocesses", "logical", "--maxprocesses", "4", "--dist", "worksteal"]
UNFINISHED = "unfinished"
DISPLAY_CHECK = """
from workbench.errors import WorkbenchError
from workbench.ui.display import require_display
try:
    require_display()
except WorkbenchError as error:
    raise SystemExit(f"The tests need Qt. {error}")
"""
INDEXING = """
from workbench.chinese.lexicon import lexicon
from workbench.folders import user_folder
from workbench.tables import Dictionaries
lexicon(Dictionaries(user_folder()))
"""


def main(arguments: list[str]) -> NoReturn:
    tool, extra = TOOLS.get(arguments[0] if arguments else "", ("", ""))
    prepare_environment(extra)
    # The checkout comes first on the path, and -P keeps the caller's folder off it.
    is_in_packaging = extra == "windows" or tool == "pictures"
    path = [str(ROOT), str(ROOT / "packaging") if is_in_packaging else "", os.environ.get("PYTHONPATH")]
    os.environ["PYTHONPATH"] = os.pathsep.join(filter(None, path))
    if tool == "pytest":
        os.chdir(ROOT)
        if len(arguments) == 1:
            arguments = [*arguments, *WHOLE_SUITE]
        os.environ.setdefault("QT_QPA_PLATFORM", "offscreen")
        # Containers often set this, and then each process that a test starts would compile the whole program.
        os.environ.pop("PYTHONDONTWRITEBYTECODE", None)
        if subprocess.call([PYTHON, "-c", DISPLAY_CHECK]):
            sys.exit(2)
    exec_python(["-P", "-m", tool, *arguments[1:]] if tool else ["-P", "-m", "workbench", *arguments])


def prepare_environment(extra: str) -> None:
    """Bring the environment up to date for the product, and for one of its extras if named."""
    # A system upgrade can take away the Python that the environment was made from.
    if read_state(extra) == fingerprint(extra) and python_succeeds("-c", "import pip"):
        return
    if not python_succeeds("-c", "import tomllib, pip._internal.cli.main"):
        create_environment()
    # After an interrupted install, pip would take a half-written package for a whole one.
    repair = UNFINISHED in [read_state(""), *(read_state(name) for _, name in TOOLS.values())]
    write_state(extra, UNFINISHED)
    install(extra, repair)
    write_state("", fingerprint(""))
    write_state(extra, fingerprint(extra))
    print_status("Indexing Chinese words.")
    python_succeeds("-c", INDEXING)  # if this fails, the first conversion builds the index or says why it cannot


def fingerprint(extra: str) -> str:
    """Return a hash that changes when the requirements change or the checkout is moved."""
    project = tomllib.loads((ROOT / "pyproject.toml").read_text(encoding="utf-8"))["project"]
    needs = [ROOT, project["dependencies"], project["optional-dependencies"].get(extra), CONSTRAINTS.read_bytes()]
    return hashlib.sha256(ascii(needs).encode("ascii")).hexdigest()


def state_file(extra: str) -> Path:
    return ENVIRONMENT / f"installed-{extra or 'product'}"


def read_state(extra: str) -> str:
    return state_file(extra).read_text(encoding="ascii", errors="replace") if state_file(extra).exists() else ""


def write_state(extra: str, state: str) -> None:
    state_file(extra).write_text(state, encoding="ascii")


def python_succeeds(*arguments: str) -> bool:
    try:
        return subprocess.run([PYTHON, "-I", *arguments], capture_output=True).returncode == 0
    except OSError:
        return False


def create_environment() -> None:
    if not (find_spec("venv") and find_spec("ensurepip")):
        fail(
            "This Python lacks its venv module. Install it, and run this again.\n"
            f"  Debian, Ubuntu:  sudo apt install python3.{sys.version_info.minor}-venv"
        )
    print_status(f"Making a Python environment in {ENVIRONMENT}")
    if subprocess.call([sys.executable, "-I", "-m", "venv", "--clear", ENVIRONMENT], stdout=sys.stderr):
        fail(f"{ENVIRONMENT} could not be made; the cause is above. The checkout must be in a folder you can write to.")


def install(extra: str, repair: bool) -> None:
    print_status("Installing what MARC Workbench needs. This takes a few minutes, and is done only once.")
    command = [str(PYTHON), "-I", "-m", "pip", "install", "--quiet", "--disable-pip-version-check"]
    command += ["--editable", f".[{extra}]" if extra else ".", *(["--force-reinstall"] if repair else [])]
    pinned = ["--constraint", CONSTRAINTS.name, "--only-binary", ":all:"]
    if subprocess.call([*command, *pinned], cwd=ROOT, stdout=sys.stderr) == 0:
        return
    # A pinned release may have no build for a newer Python or an older system.
    print_status(
        f"The versions in {CONSTRAINTS.name} did not install. Trying the newest that suit this Python and system."
    )
    if subprocess.call([*command, "--prefer-binary"], cwd=ROOT, stdout=sys.stderr):
        fail(
            "The installation failed; pip gives the cause above. It needs to reach PyPI (behind a proxy, set "
            "HTTPS_PROXY) and 1 GB of free disk. Run this again to retry."
        )


def exec_python(arguments: list[str]) -> NoReturn:
    """Run the environment's Python in place of this script, so that it gets Ctrl+C and sets the exit code."""
    if sys.platform == "win32":
        # On Windows exec returns to the prompt at once, so wait instead.
        program = subprocess.Popen([PYTHON, *arguments])
        signal.signal(signal.SIGINT, signal.SIG_IGN)
        sys.exit(program.wait())
    else:
        os.execv(PYTHON, [str(PYTHON), *arguments])


def print_status(message: str) -> None:
    print(message, file=sys.stderr, flush=True)


def fail(message: str) -> NoReturn:
    print_status(message)
    sys.exit(2)


if __name__ == "__main__":
    try:
        main(sys.argv[1:])
    except KeyboardInterrupt:
        fail("Stopped. Run this again to finish the installation.")
    except OSError as error:
        fail(f"MARC Workbench could not be set up: {error}")
