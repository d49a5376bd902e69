"""Opens the window where there is no console: `marc-workbench-gui`, and the Start menu on Windows.

What the command line would have printed on failing is shown in a box of the system's own, since Qt may be what failed.
The rest of the program is imported late, so that a damaged installation is reported too.
"""

import io
import shutil
import subprocess
import sys
import tempfile
import time
import traceback
from collections.abc import Sequence
from contextlib import redirect_stderr, redirect_stdout, suppress
from pathlib import Path

TITLE = "MARC Workbench"
# The Windows launcher knows by this code that the user has been told.
TOLD = 2
_LONGEST_MESSAGE = 1500
_LINUX_BOXES = (
    ("zenity", "--warning", "--no-markup", "--title", TITLE, "--text"),
    ("xmessage", "-center", "-title", TITLE),
)


def main(arguments: Sequence[str] | None = None) -> int:
    answer, complaint = io.StringIO(), io.StringIO()
    details = ""
    try:
        with redirect_stdout(answer), redirect_stderr(complaint):
            failed = _run(arguments)
    except Exception as error:
        failed, details = True, traceback.format_exc()
        complaint.write(
            f"Part of the program is missing or damaged ({type(error).__name__}: {error}). Install it again."
        )
    if not failed:
        if answer.getvalue():  # --version and --help
            show(answer.getvalue())
        return 0
    cause = complaint.getvalue().strip().removeprefix("marc-workbench: ")
    log = _log(details or cause)
    where = f"The log is {log}" if log else "No log could be written."
    show(f"{TITLE} could not start.\n\n{cause[-_LONGEST_MESSAGE:]}\n\n{where}")
    return TOLD


def _run(arguments: Sequence[str] | None) -> bool:
    """Whether it failed."""
    from workbench import cli

    if sys.platform == "win32":
        import ctypes

        # Otherwise the taskbar shows Python's icon, and groups the window with other Python programs.
        ctypes.windll.shell32.SetCurrentProcessExplicitAppUserModelID("MARCWorkbench")
    try:
        return bool(cli.main(arguments))
    except SystemExit as leaving:
        return bool(leaving.code)


def _log(text: str) -> Path | None:
    """Without `workbench.log`, which may be what is damaged, but with its mark on lines that may name files."""
    heading = f"{time.strftime('%Y-%m-%d %H:%M:%S')} ERROR The window could not start"
    entry = "\n  | ".join([heading, *text.splitlines()]).encode("utf-8", "backslashreplace") + b"\n"
    with suppress(Exception):
        from workbench.folders import log_file

        log_file().parent.mkdir(parents=True, exist_ok=True)
        with log_file().open("ab") as log:
            log.write(entry)
        return log_file()
    # The data folder may be the very thing that is wrong.
    with suppress(OSError), tempfile.NamedTemporaryFile(prefix="marc-workbench-", suffix=".log", delete=False) as spare:
        spare.write(entry)
        return Path(spare.name)
    return None


def show(message: str) -> None:
    if sys.platform == "win32":
        import ctypes

        ctypes.windll.user32.MessageBoxW(None, message, TITLE, 0x10000)  # MB_SETFOREGROUND
    else:
        print(message, file=sys.stderr)
        box = next((command for command in _LINUX_BOXES if shutil.which(command[0])), None)
        if box and not sys.stderr.isatty():
            subprocess.call([*box, message], stderr=subprocess.DEVNULL)


if __name__ == "__main__":
    sys.exit(main())
