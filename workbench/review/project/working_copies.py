"""Projects made for files that were simply opened, so that every decision is saved before anyone chooses a name."""

import glob
import hashlib
import os
from collections.abc import Sequence
from contextlib import suppress
from datetime import datetime
from itertools import count
from pathlib import Path

from workbench.review.project.schema import PROJECT_ENDING
from workbench.review.project.store import Project

_KEPT = "kept"


def working_copies(home: Path, inputs: Sequence[Path] = ()) -> list[Path]:
    """Those of these files, or else all; the latest first."""
    found: dict[Path, float] = {}
    for path in glob.glob(
        f"{_folder_name(inputs) if inputs else '*'}/*{PROJECT_ENDING}", root_dir=home / "projects", include_hidden=True
    ):
        with suppress(OSError):
            found[home / "projects" / path] = (home / "projects" / path).stat().st_mtime
    return sorted(found, key=found.__getitem__, reverse=True)


def new_working_path(home: Path, inputs: Sequence[Path]) -> Path:
    folder = home / "projects" / _folder_name(inputs)
    with suppress(OSError):  # creating the project says what is wrong
        folder.mkdir(parents=True, exist_ok=True)
    name = f"{inputs[0].stem[:60]} {datetime.now():%Y-%m-%d %H.%M}"
    paths = (folder / f"{name}{f' ({number})' * (number > 1)}{PROJECT_ENDING}" for number in count(1))
    return next(path for path in paths if not path.exists())


def is_working_copy(path: Path, home: Path) -> bool:
    return path.absolute().parent.parent == (home / "projects").absolute()


def has_history(project: Project) -> bool:
    return bool(project.query("SELECT 1 FROM steps LIMIT 1"))


def keep(project: Project) -> None:
    """Even with no decisions of its own, as one must be whose parts are to come back to it."""
    project.set_fact(_KEPT, True)


def put_away(project: Project, home: Path, superseded: bool = False) -> None:
    """Closes a project. A working copy in which nothing was ever decided is only a second copy of its files."""
    is_redundant = False
    try:
        is_redundant = is_working_copy(project.path, home) and (
            superseded or not (has_history(project) or project.fact(_KEPT))
        )
    finally:
        project.discard() if is_redundant else project.close()
    if is_redundant:
        with suppress(OSError):
            project.path.parent.rmdir()


def _folder_name(inputs: Sequence[Path]) -> str:
    return hashlib.sha256(b"\0".join(os.fsencode(path.resolve()) for path in inputs)).hexdigest()[:12]
