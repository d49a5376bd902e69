"""Where a project's input and authority files are. That stays in the data folder, since projects are sent to others.

A project holds `CODE/NAME`. The data folder has a file for each code, with the folder that it stands for.
"""

import hashlib
import os
import re
from pathlib import Path, PureWindowsPath

from workbench.errors import WorkbenchError
from workbench.folders import user_folder
from workbench.safe_writing import safe_output

_CODED = re.compile(r"([0-9a-f]{16})/([^/]+)")


def without_folder(path: str) -> str:
    """`path` is absolute, on this system or another, or has been through here before."""
    if _CODED.fullmatch(path):
        return path
    # A Windows path is kept from a project of an earlier release.
    whole = Path(path) if Path(path).is_absolute() else PureWindowsPath(path)
    folder = os.fsencode(whole.parent)
    code = hashlib.sha256(folder).hexdigest()[:16]
    try:
        if not (note := _notes() / code).exists():
            note.parent.mkdir(parents=True, exist_ok=True)
            with safe_output(note) as file:
                file.write(folder)
    except (OSError, WorkbenchError):
        return path  # with nowhere else to keep the folder, the file could not be found again
    return f"{code}/{whole.name}"


def located(stored: str, project: Path) -> Path:
    """Where the file is on this computer: in the folder that it came from, or else beside the project."""
    if not (coded := _CODED.fullmatch(stored)):
        return Path(stored)
    beside = project.absolute().parent / Path(coded[2]).name
    try:
        known = Path(os.fsdecode((_notes() / coded[1]).read_bytes()), beside.name)
    except OSError:
        return beside
    return beside if os.path.exists(beside) and not os.path.exists(known) else known


def _notes() -> Path:
    return user_folder() / "folders-1"
