"""A working copy is the project made for files that were simply opened, so that decisions are saved from the start."""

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
    """Return the working copies of these files, or all of them if none is given, the latest first."""
    modified: dict[Path, float] = {}
    pattern = f"{_folder_name(inputs) if inputs else '*'}/*{PROJECT_ENDING}"
    for name in glob.glob(pattern, root_dir=home / "projects", include_hidden=True):
        path = home / "projects" / name
        with suppress(OSError):
            modified[path] = path.stat().st_mtime
    return sorted(modified, key=lambda path: modified[path], reverse=True)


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


def mark_as_kept(project: Project) -> None:
    """Keep a working copy even if nothing is decided in it, so that its parts can be merged back."""
    project.set_fact(_KEPT, True)


def close_or_discard(project: Project, home: Path, superseded: bool = False) -> None:
    """Close a project. Delete it if it is a working copy that is `superseded`, or in which nothing was decided."""
    is_redundant = False
    try:
        is_redundant = is_working_copy(project.path, home) and (
            superseded or not (has_history(project) or project.fact(_KEPT))
        )
    finally:
        if is_redundant:
            project.discard()
        else:
            project.close()
    if is_redundant:
        with suppress(OSError):
            project.path.parent.rmdir()


def _folder_name(inputs: Sequence[Path]) -> str:
    return hashlib.sha256(b"\0".join(os.fsencode(path.resolve()) for path in inputs)).hexdigest()[:12]
