"""This module makes a new Wine prefix with a screen of its own, in which every command has a time limit."""

import os
import subprocess
import sys
import time
from collections.abc import Callable
from contextlib import suppress
from pathlib import Path, PureWindowsPath
from typing import Any

# This many seconds is more than ten times what the longest command takes on an idle machine.
LIMIT = 600
INSIDE = Path(__file__).with_name("inside")
# This name puts a space in every path, with one letter that the code page has and one that it lacks.
_USER = "Zoë 王"
_DISPLAY = ":77"
# These would offer to download Mono or Gecko, show a debugger's dialog after a crash, and add Linux menu entries.
_DISABLED = "mscoree,mshtml,winedbg.exe,winemenubuilder.exe"
# Wine has these and a new Windows has not, so only the bundled ones may be used.
_NOT_IN_WINDOWS = "msvcp140,msvcp140_1,msvcp140_2,vcruntime140,vcruntime140_1,concrt140,vcomp140"
_FONTS = ("/usr/share/fonts/truetype/dejavu", "/usr/share/fonts/opentype/noto")


def isolated(command: list[str]) -> list[str]:
    """Wrap the command to run with no network but loopback, at low priority, and so that its children end with it."""
    as_root = ["--map-root-user"] if os.geteuid() else []
    namespaces = ["unshare", *as_root, "--net", "--pid", "--mount-proc", "--fork", "--kill-child"]
    # The first process there inherits every orphan, and a shell clears them away.
    shell = 'ip link set lo up && "$@"; exit'
    return ["nice", "setpriv", "--pdeathsig", "KILL", *namespaces, "sh", "-c", shell, "sh", *command]


class Wine:
    """This class runs Windows programs. Use it within `isolated`, which stops its screen and any leftover process."""

    def __init__(self, scratch: Path) -> None:
        self.drive = scratch / "prefix" / "drive_c"
        self.profile = self.drive / "users" / _USER
        self.data_folder = self.profile / "AppData/Local/marc-workbench"
        for folder in ("home", "temporary", "fonts"):
            (scratch / folder).mkdir()
        for font in (font for folder in _FONTS for font in Path(folder).glob("*.tt?")):
            (scratch / "fonts" / font.name).symlink_to(font)
        self._environment = {
            "PATH": os.environ["PATH"],
            "HOME": str(scratch / "home"),
            "TMPDIR": str(scratch / "temporary"),
            "USER": _USER,
            "LC_ALL": "C.UTF-8",
            "DISPLAY": _DISPLAY,
            "WINEPREFIX": str(self.drive.parent),
            "WINEDEBUG": "-all",
            "WINEDLLOVERRIDES": f"{_DISABLED}=;{_NOT_IN_WINDOWS}=native",
            # Wine drops variables named QT_*, and passes these on without the prefix.
            "WINEQT_QPA_PLATFORM": "offscreen",
            "WINEQT_QPA_FONTDIR": self.path(scratch / "fonts"),
        }
        self._idle_shell: subprocess.Popen[bytes] | None = None
        _start_screen()
        finish(self._start(["wineboot", "--init"]))
        self.wait_until_idle()
        self.run("winecfg", "-v", "win10")
        self.wait_until_idle()

    def path(self, path: Path) -> str:
        """Return a path as Windows programs know it."""
        drive, root = ("C:/", self.drive) if path.is_relative_to(self.drive) else ("Z:/", Path("/"))
        return str(PureWindowsPath(drive, path.relative_to(root)))

    def run(self, *command: str | Path, folder: Path | None = None, code: int = 0) -> str:
        """Run a command and return what it printed. It must end in time, with the exit code `code`."""
        return finish(self.start(*command, folder=folder), code)

    def start(self, *command: str | Path, folder: Path | None = None) -> subprocess.Popen[bytes]:
        if self._idle_shell is None:
            # Wine shuts down when its last program ends, and may cut off one that starts just then. So one stays open.
            self._idle_shell = self._start(["cmd"], self.drive, subprocess.PIPE)
            assert self._idle_shell.stdout
            self._idle_shell.stdout.readline()
        return self._start([self.path(word) if isinstance(word, Path) else word for word in command], folder)

    def _start(
        self, words: list[str], folder: Path | None = None, stdin: int = subprocess.DEVNULL
    ) -> subprocess.Popen[bytes]:
        # Under Wine 8, Python cannot start with its output going to a file.
        streams: dict[str, Any] = {"stdin": stdin, "stdout": subprocess.PIPE, "stderr": subprocess.STDOUT}
        return subprocess.Popen(["wine", *words], cwd=folder, env=self._environment, **streams)

    def wait_until_idle(self) -> None:
        """Wait until every Windows program has ended. The next one reads its environment from the registry again."""
        shell, self._idle_shell = self._idle_shell, None
        if shell and shell.stdin:
            with suppress(BrokenPipeError), shell.stdin:
                shell.stdin.write(b"exit\r\n")
        subprocess.run(["wineserver", "--wait"], env=self._environment, timeout=LIMIT, check=True)

    def switch_off(self) -> None:
        """Kill every program of this prefix, as a power cut would."""
        subprocess.run(["wineserver", "--kill"], env=self._environment, timeout=LIMIT)
        self.wait_until_idle()


def finish(process: subprocess.Popen[bytes], code: int = 0, limit: int = LIMIT, echo: bool = False) -> str:
    """Wait for a process and return what it printed. Exit if it overruns `limit`, or its exit code is not `code`.

    This does not read to the end of the pipe, which Wine's services inherit and hold open.
    """
    assert process.stdout
    deadline, output = time.monotonic() + limit, b""
    with process.stdout as pipe:
        os.set_blocking(pipe.fileno(), False)
        is_over = False
        while not is_over:
            time.sleep(0.05)
            is_over = process.poll() is not None or time.monotonic() > deadline
            output += (chunk := pipe.read() or b"")
            if echo:
                sys.stdout.buffer.write(chunk.replace(b"\r", b""))
                sys.stdout.buffer.flush()
    printed = output.decode("utf-8", errors="replace").replace("\r\n", "\n")
    if process.returncode != code:
        result = f"ran over {limit} s" if process.returncode is None else f"exited with {process.returncode}"
        sys.exit(f"{'' if echo else printed}\n{process.args!r} {result}, and should have exited with {code}.")
    return printed


def wait_for(condition: Callable[[], object], what: str) -> None:
    deadline = time.monotonic() + LIMIT
    while not condition():
        if time.monotonic() > deadline:
            sys.exit(f"Under Wine, {what} did not happen within {LIMIT} s.")
        time.sleep(0.2)


def _start_screen() -> None:
    # Without a lock file or a socket file it exists only in this network namespace, and meets no other X server.
    command = ["Xvfb", _DISPLAY, "-nolock", "-nolisten", "unix", "-nolisten", "tcp", "-noreset", "-displayfd", "1"]
    command += ["-screen", "0", "1366x768x24"]
    screen = subprocess.Popen(command, stdout=subprocess.PIPE, stderr=subprocess.DEVNULL)
    if not (screen.stdout and screen.stdout.readline()):
        sys.exit("Xvfb did not start.")
