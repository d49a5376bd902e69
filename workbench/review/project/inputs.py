"""This module keeps what a project was made from: its input files, its options and its catalog system."""

import os
import sqlite3
from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from pathlib import Path, PureWindowsPath
from typing import NamedTuple

from workbench.options import FILE_OPTIONS, Options
from workbench.progress import total_size
from workbench.review.project.facts import put_fact
from workbench.review.project.schema import ProjectError
from workbench.review.project.serialization import options_from_json, options_to_json
from workbench.review.project.source_paths import encode_path, resolve_path
from workbench.review.project.store import Project
from workbench.review.run.chunks import display_name

SYSTEM_FACT = "refreshed from"  # the name of the catalog system


class SourceFile(NamedTuple):
    """This is an input file as the project lists it. `size` and `modified` show whether it has changed since."""

    number: int
    name: str  # in messages and reports
    path: Path
    size: int
    modified: int
    complete: bool  # whether all of its records are in the project


def options_of(project: Project, home: Path | None) -> Options:
    """Return the options that the project's proposals were made with."""
    with project.read_access():
        options = options_from_json(project.fact("options"), home)
    return options.with_files(lambda paths: (resolve_path(path.as_posix(), project.path) for path in paths))


def put_options(db: sqlite3.Connection, options: Options) -> None:
    files = {name: [encode_path(str(path.absolute())) for path in getattr(options, name)] for name in FILE_OPTIONS}
    put_fact(db, "options", options_to_json(options) | files)


def source_files(project: Project) -> list[SourceFile]:
    rows = project.query("SELECT id, name, path, size, modified, complete FROM files ORDER BY id")
    return [
        SourceFile(number, name, resolve_path(os.fsdecode(path), project.path), size, modified, bool(done))
        for number, name, path, size, modified, done in rows
    ]


def is_complete(project: Project) -> bool:
    """Return whether every input file has been read to its end."""
    return not project.query("SELECT 1 FROM files WHERE NOT complete")


def require_complete(project: Project) -> None:
    if not is_complete(project):
        raise ProjectError(f"{project.path} holds only part of its input. Open it, and read the rest first.")


def system_of(project: Project) -> str:
    """Return the name of the catalog system that the project was last refreshed from, or an empty string."""
    return str(project.fact(SYSTEM_FACT) or "")


def file_rows(inputs: Sequence[Path]) -> list[tuple[str, bytes, int, int]]:
    """Return the name, path, size and time of change under which a project lists each input file."""
    return [
        (name, os.fsencode(encode_path(str(file.absolute()))), total_size([file]), file.stat().st_mtime_ns)
        for name, file in zip(_distinct_names(display_name(Path(file.name)) for file in inputs), inputs, strict=True)
    ]


def drop_folder_names(project: Project) -> None:
    """Remove the folder names that earlier releases kept in a project. They are private; see source_paths.py."""
    files = project.query("SELECT name, path, id FROM files ORDER BY id")
    names = _distinct_names(PureWindowsPath(name).name for name, *_ in files)  # this splits at either slash
    renamed = [(next(names), os.fsencode(encode_path(os.fsdecode(path))), number) for _, path, number in files]
    options = project.fact("options") or {}
    authorities = list(map(encode_path, options.get("authorities", ())))
    if renamed != files or authorities != options.get("authorities", []):
        with project.write_access() as db:
            db.executemany("UPDATE files SET name = ?, path = ? WHERE id = ?", renamed)
            put_fact(db, "options", options | {"authorities": authorities})
        project.vacuum()  # or the old text would stay in the file's unused space


def _distinct_names(names: Iterable[str]) -> Iterator[str]:
    """Yield the names, adding a number to any that repeats an earlier one."""
    seen: Counter[str] = Counter()
    for name in names:
        seen[name] += 1
        yield name if seen[name] == 1 else f"{name} ({seen[name]})"
