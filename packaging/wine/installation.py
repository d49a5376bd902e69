"""These steps follow an installation as its user would: install, use, damage, upgrade and uninstall."""

import json
import shutil
import sys
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from functools import partial
from importlib.metadata import distributions
from pathlib import Path
from typing import Any

import pefile

from check_install import DATE, check_convert, check_round_trip, check_window, require, run
from windows.layout import COMMAND, NAME, NOTICES, PACKAGES, ROOT, RUNTIME, VERSION, WINDOW
from wine.prefix import INSIDE, Wine, finish, wait_for
from workbench.folders import log_file

_APP_KEY = r"Software\Microsoft\Windows\CurrentVersion\Uninstall\marc-workbench"
_CLASSES = r"Software\Classes"
# This PATH is longer than NSIS's strings, and holds a variable that must not be expanded.
_USER_PATH = ";".join([r"%USERPROFILE%\tools", *(rf"C:\Program Files\Another program {n}" for n in range(40))])
_PROJECT = "曲 batch.marcproj"
_REFUSED = 2


class Installation:
    """The steps run in order, each from what the one before left. A step's name is printed as its title."""

    def __init__(self, wine: Wine, installer: Path, python: Path) -> None:
        self._wine, self._installer, self._python = wine, installer, python
        self._folder = wine.profile / "AppData/Local/Programs" / NAME
        self._data = wine.data_folder
        self._shortcut = wine.profile / "AppData/Roaming/Microsoft/Windows/Start Menu/Programs" / f"{NAME}.lnk"
        self._work = wine.profile / "Batches"
        self._command = partial(wine.run, self._folder / COMMAND, folder=self._work)
        self._window = partial(wine.run, self._folder / WINDOW, folder=self._work)
        self.steps = (
            self.installs,
            self.converts_to_the_same_bytes_as_linux,
            self.takes_records_out_of_a_catalog_and_back,
            self.draws_the_window,
            self.opens_a_project_and_is_not_replaced_meanwhile,
            self.explains_a_failure_at_start,
            self.outlasts_a_failed_upgrade,
            self.upgrades,
            self.uninstalls,
        )

    def installs(self) -> None:
        self._work.mkdir()
        self._wine.run(self._installer, "/S")
        self._wine.wait_until_idle()
        target = self._wine.path(self._folder / WINDOW)
        require(target.encode("utf-16-le") in self._shortcut.read_bytes(), "the Start menu entry leads elsewhere")
        require(self._desktop("registry", _APP_KEY)["DisplayVersion"] == VERSION, "Installed apps has another version")
        version = self._wine.run("cmd", "/c", "marc-workbench", "--version")
        require(VERSION in version, "the command is not found by name")
        window = pefile.PE(data=(self._folder / WINDOW).read_bytes())
        without_console = pefile.SUBSYSTEM_TYPE["IMAGE_SUBSYSTEM_WINDOWS_GUI"]
        require(window.OPTIONAL_HEADER.Subsystem == without_console, "the window has a console")
        require((ROOT / "resources/icon.ico").read_bytes()[-1000:] in window.__data__, "the window has another icon")
        notices = (self._folder / NOTICES).read_text(encoding="utf-8").lower()
        for package in distributions(path=[str(self._folder / RUNTIME / PACKAGES)]):
            name = package.name.lower().removesuffix("_essentials").replace("marc-workbench", NAME.lower())
            require(name in notices, f"{NOTICES} lacks {package.name}")

    def converts_to_the_same_bytes_as_linux(self) -> None:
        on_linux = self._wine.drive.parent / "linux"
        on_linux.mkdir()
        linux = partial(run, [sys.executable, "-m", "workbench"], on_linux)
        other_formats = {"out.xml": "xml", "out.json": "json", "marc8.mrc": "marc8"}
        for program, folder in ((linux, on_linux), (self._command, self._work)):
            check_convert(program, folder)
            for name, file_format in other_formats.items():
                program("convert", "small.mrk", "-o", name, "--to", file_format, "--report", "report.csv", *DATE)
        for name in ("large.mrc", "out.mrk", "report.csv", *other_formats):
            require((self._work / name).read_bytes() == (on_linux / name).read_bytes(), f"{name} differs from Linux's")
        built = list(self._wine.data_folder.rglob("*.index"))
        require(not built, "it built the word index, which it should have come with")

    def takes_records_out_of_a_catalog_and_back(self) -> None:
        check_round_trip(self._command, self._work)

    def draws_the_window(self) -> None:
        check_window(self._window, self._work)
        # This input is large enough for worker processes, which must start without a console too.
        self._window("large.mrk", "--screenshot", "large.png")
        native = [self._folder / RUNTIME / "python.exe", INSIDE / "native_window.py"]
        check_window(partial(self._wine.run, *native, folder=self._work), self._work)
        shutil.copy(self._work / "window.png", self._installer.with_name("window-under-wine.png"))

    def opens_a_project_and_is_not_replaced_meanwhile(self) -> None:
        export = ("convert", "small.mrk", "-o", "project.mrc", "--project", _PROJECT, *DATE)
        self._command(*export)
        before = _contents(self._folder)
        with self._double_clicked(self._work / _PROJECT):
            require("another window" in self._command(*export, code=_REFUSED), "an open project is not locked")
            self._wine.run(self._installer, "/S", code=_REFUSED)
            # Given its folder, the uninstaller runs in place and returns its exit code. The argument takes no quotes.
            in_place = f"_?={self._wine.path(self._folder)}".split(" ")
            self._wine.run(self._folder / "Uninstall.exe", "/S", *in_place, code=_REFUSED)
        require(_contents(self._folder) == before, "the program was changed while it ran")
        self._command(*export)
        is_same = (self._work / "project.mrc").read_bytes() == (self._work / "small.mrc").read_bytes()
        require(is_same, "the project exports other bytes after a power cut")

    def explains_a_failure_at_start(self) -> None:
        log = self._data / log_file().name
        runtime = self._folder / RUNTIME
        with _temporarily_missing(runtime / PACKAGES / "PySide6/Qt6Widgets.dll"):
            self._require_message_box(_REFUSED, "QtWidgets", self._wine.path(log))
        require("QtWidgets" in log.read_text(encoding="utf-8"), "the log lacks the failure")
        with _temporarily_missing(runtime / PACKAGES / "workbench/cli.py"):
            self._require_message_box(_REFUSED, "Install it again")
        with _temporarily_missing(next(runtime.glob("python3*.zip"))):
            self._require_message_box(1, "stopped unexpectedly", self._wine.path(log))
        with _temporarily_missing(runtime / "pythonw.exe"):
            self._require_message_box(_REFUSED, "extract the whole")
        self._require_message_box(_REFUSED, "too many files", files=["small.mrk"] * 200)

    def outlasts_a_failed_upgrade(self) -> None:
        earlier = self._folder / RUNTIME / "of the earlier version"
        earlier.touch()
        before = _contents(self._folder)
        with _temporarily_missing(self._folder / NOTICES):
            (self._folder / NOTICES).mkdir()  # so that this file cannot be written
            self._wine.run(self._installer, "/S", code=_REFUSED)
            (self._folder / NOTICES).rmdir()
        require(_contents(self._folder) == before, "a failed upgrade did not put the earlier version back")
        earlier.unlink()

    def upgrades(self) -> None:
        program = _contents(self._folder)
        # Add what an earlier version and its user would have left.
        (self._folder / RUNTIME / PACKAGES / "workbench/retired.py").touch()
        (self._folder / RUNTIME / PACKAGES / "workbench/version.py").write_text('VERSION = "0.9"', encoding="ascii")
        self._desktop("set", _APP_KEY, "DisplayVersion", "0.9")
        self._desktop("set", "Environment", "Path", _USER_PATH)
        shutil.copy(ROOT / "tests/fixtures/settings-1.json", self._data / "settings.json")
        shutil.copy(self._work / _PROJECT, self._folder)
        program[Path(_PROJECT)] = (self._work / _PROJECT).read_bytes()
        data = _contents(self._data)
        self._wine.run(self._installer, "/S")
        require(_contents(self._folder) == program, "an upgrade differs from a new installation, or lost a project")
        require(_contents(self._data) == data, "an upgrade changed the user's data")
        require(self._desktop("registry", _APP_KEY)["DisplayVersion"] == VERSION, "Installed apps has the old version")
        path = f"{_USER_PATH};{self._wine.path((self._folder / COMMAND).parent)}"
        require(self._desktop("registry", "Environment")["Path"] == path, "the PATH is not the user's, and then ours")
        check_window(self._window, self._work)

    def uninstalls(self) -> None:
        data = _contents(self._data)
        self._start_command_line(self._desktop("registry", _APP_KEY)["QuietUninstallString"])
        self._wine.wait_until_idle()  # the uninstaller continues as a copy of itself
        left = [path.name for path in self._folder.iterdir()]
        require(left == [_PROJECT], f"the uninstaller left {left}, not just the user's project")
        require(_contents(self._data) == data, "the uninstaller changed the user's data")
        require(not self._shortcut.exists(), "the Start menu entry is left")
        for key in (_APP_KEY, rf"{_CLASSES}\.marcproj", rf"{_CLASSES}\MARCWorkbench.Project"):
            require(self._desktop("registry", key) is None, f"{key} is left in the registry")
        require(self._desktop("registry", "Environment")["Path"] == _USER_PATH, "the PATH is not as it was")

    def _desktop(self, *arguments: str) -> Any:
        return json.loads(self._wine.run(self._python, INSIDE / "desktop.py", *arguments))

    def _start_command_line(self, line: str) -> None:
        """Start a command line from the registry exactly as it is written, and do not wait for it."""
        self._wine.run(self._python, "-c", "import subprocess, sys; subprocess.Popen(sys.argv[1])", line)

    def _require_message_box(self, code: int, *texts: str, files: Sequence[str] = ()) -> None:
        window = self._wine.start(self._folder / WINDOW, *files)
        message = self._desktop("box")
        finish(window, code)
        require(all(text in message for text in texts), f"the message lacks one of {texts}: {message}")

    @contextmanager
    def _double_clicked(self, project: Path) -> Iterator[None]:
        """Open a project through the registry, as Explorer would. Wine's shell ignores a user's own file types."""
        file_type = self._desktop("registry", rf"{_CLASSES}\.marcproj")[""]
        line = self._desktop("registry", rf"{_CLASSES}\{file_type}\shell\open\command")[""]
        self._start_command_line(line.replace("%1", self._wine.path(project)))
        wait_for(project.with_name(f"{project.name}-wal").exists, "the opening of a double-clicked project")
        yield
        self._wine.switch_off()


def portable_zip_runs(wine: Wine, folder: Path) -> None:
    work = wine.profile / "Portable batches"
    work.mkdir()
    check_convert(partial(wine.run, folder / COMMAND, folder=work), work)
    check_window(partial(wine.run, folder / WINDOW, folder=work), work)


@contextmanager
def _temporarily_missing(path: Path) -> Iterator[None]:
    renamed = path.rename(path.with_name("aside"))
    yield
    renamed.rename(path)


def _contents(folder: Path) -> dict[Path, bytes]:
    files = (path for path in folder.rglob("*") if path.is_file() and path.suffix != ".pyc")
    return {path.relative_to(folder): path.read_bytes() for path in files}
