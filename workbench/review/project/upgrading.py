"""An upgrade brings a project of an earlier format up to this release's, all the way or not at all."""

import shutil
import sqlite3
import tempfile
from contextlib import closing, suppress
from itertools import count
from pathlib import Path

from workbench.log import log
from workbench.review.project.connections import connect, connect_read_only
from workbench.review.project.format_3 import rewrite_in_format_3
from workbench.review.project.indexing import reindex_all
from workbench.review.project.schema import ProjectError, damage_error, format_version, migrate
from workbench.review.project.verification import problem_in_rows
from workbench.safe_writing import unfinished_path


def upgrade(path: Path, version: int) -> Path:
    """Upgrade the file, and return the path of a copy of it as it was. The caller holds the project's lock."""
    names = (f"{path.name}.format-{version}{f' ({number})' * (number > 1)}" for number in count(1))
    backup = next(other for other in map(path.with_name, names) if not other.exists())
    with unfinished_path(backup) as unfinished:
        _copy(path, unfinished)
    try:
        _migrate(path, version, path)
    except Exception:
        with suppress(OSError):
            backup.unlink()
        raise
    log.info("Upgraded to format %d; the earlier file is %s", format_version(), backup)
    return backup


def upgraded_copy(path: Path, version: int) -> Path:
    """Return an upgraded copy of a project that is only read, in a temporary folder that the caller removes."""
    copy = Path(tempfile.mkdtemp(prefix="marc-workbench-"), "project")
    try:
        _copy(path, copy)
        _migrate(copy, version, path)
    except BaseException:
        shutil.rmtree(copy.parent, ignore_errors=True)
        raise
    return copy


def _copy(path: Path, to: Path) -> None:
    """Copy a project through SQLite, since after a kill the last decisions are in the -wal file."""
    with closing(connect_read_only(path)) as source, closing(sqlite3.connect(to)) as copy:
        source.backup(copy)
        copy.execute("PRAGMA journal_mode = DELETE")


def _migrate(file: Path, version: int, project: Path) -> None:
    with closing(connect(file)) as db, db:
        db.execute("BEGIN IMMEDIATE")
        try:
            migrate(db, version, format_version())
            if version < 3:
                rewrite_in_format_3(db)
            reindex_all(db)
        except Exception as error:
            raise ProjectError(
                f"{project} could not be brought from project format {version} to {format_version()} ({error}). "
                "It was left as it is, and still opens in the release that saved it."
            ) from error
        if problem := problem_in_rows(db):
            raise damage_error(project, problem)
