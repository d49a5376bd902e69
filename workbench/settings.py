"""Settings are the window's preferences and what it remembers between runs. The command line reads none."""

import getpass
import json
from contextlib import suppress
from dataclasses import asdict, dataclass, field, fields
from pathlib import Path
from typing import Any

from workbench.errors import WorkbenchError
from workbench.options import ALL_JOBS, USER_OPTIONS, Options, Stamp, today
from workbench.safe_writing import safe_output

FORMAT_VERSION = 1
MAX_RECENT_PROJECTS = 12
ZOOM_RANGE = (70, 250)
PROCESSES_RANGE = (0, 61)
_RANGES = {"zoom": ZOOM_RANGE, "processes": PROCESSES_RANGE, "queue_width": (0, 10_000)}


def _login_name() -> str:
    with suppress(OSError, KeyError, ImportError):
        return getpass.getuser()
    return ""


@dataclass
class Settings:
    reviewer: str = field(default_factory=_login_name)
    agency: str = ""
    agency_asked: bool = False
    jobs: list[str] = field(default_factory=lambda: list(map(str, ALL_JOBS)))
    # These are the values of the options that users can set, by name. In the file they stand beside the other settings.
    offered: dict[str, Any] = field(default_factory=lambda: {option.name: option.default for option in USER_OPTIONS})
    list_fields: bool = False
    authorities: list[str] = field(default_factory=list)
    reference: list[str] = field(default_factory=list)
    processes: int = 0  # 0: one a core
    format: str = "same"
    theme: str = "system"
    zoom: int = 100
    fold_unchanged: bool = True
    tint_proposal: bool = False
    recent: list[str] = field(default_factory=list)
    folder: str = ""  # of the last file opened or written
    export_folder: str = ""
    export_reports: list[str] = field(default_factory=list)
    update_005_040: bool = False
    catalog_system: str = ""
    keep_originals: bool = False
    geometry: str = ""
    queue_width: int = 340

    def options(self, home: Path) -> Options:
        jobs = tuple(job for job in ALL_JOBS if job in self.jobs)
        authorities, reference = (tuple(map(Path, names)) for names in (self.authorities, self.reference))
        return Options(jobs, authorities=authorities, reference=reference, home=home, **self.offered)

    def stamp(self) -> Stamp:
        return Stamp(self.agency, today(), self.list_fields)

    def add_recent(self, project: Path) -> None:
        """Put the project first among the recent ones."""
        self.remove_recent(project)
        self.recent = [str(project.absolute()), *self.recent][:MAX_RECENT_PROJECTS]

    def remove_recent(self, project: Path) -> None:
        self.recent = [other for other in self.recent if other != str(project.absolute())]


def settings_path(home: Path) -> Path:
    return home / "settings.json"


def read_settings(home: Path) -> Settings:
    path = settings_path(home)
    try:
        stored = json.loads(path.read_bytes())
        if stored["format_version"] > FORMAT_VERSION:
            raise WorkbenchError(f"{path} was saved by a newer MARC Workbench.")
    except FileNotFoundError:
        return Settings()
    except (OSError, ValueError, KeyError, TypeError, RecursionError) as error:
        raise WorkbenchError(f"{path} cannot be read ({error}).") from error
    settings = Settings()
    for option in USER_OPTIONS:
        if not option.allows(value := stored.get(option.name, option.default)):
            raise WorkbenchError(f"{path} cannot be read ({option.name} is {value!r}).")
        settings.offered[option.name] = value
    for name in {member.name for member in fields(Settings)} & stored.keys() - {"offered"}:
        value = stored[name]
        if type(value) is not type(getattr(settings, name)) or (
            isinstance(value, list) and not all(isinstance(part, str) for part in value)
        ):
            raise WorkbenchError(f"{path} cannot be read ({name} is {value!r}).")
        if name in _RANGES:
            value = min(max(value, _RANGES[name][0]), _RANGES[name][1])
        setattr(settings, name, value)
    if not settings.geometry.isascii():
        settings.geometry = ""
    return settings


def write_settings(settings: Settings, home: Path) -> None:
    with suppress(OSError):  # safe_output says what is wrong
        home.mkdir(parents=True, exist_ok=True)
    stored = asdict(settings)
    offered = stored.pop("offered")
    with safe_output(settings_path(home)) as file:
        file.write(json.dumps({"format_version": FORMAT_VERSION, **stored, **offered}, indent=1).encode())
