"""The released project, under two further formats that are made up here."""

import shutil
import sqlite3
import tempfile
from contextlib import closing

import pytest

from tests import samples
from tests.review.helpers import ACCEPT, decide, export, open_item
from tests.support import ROOT, lines_of, write_records
from workbench.cli import main
from workbench.review.project import schema
from workbench.review.project.schema import ProjectError, format_version
from workbench.review.project.store import Project

TODAY = schema.MIGRATIONS


def add_column(db):
    db.execute("ALTER TABLE files ADD COLUMN shelf TEXT NOT NULL DEFAULT 'new'")


def fill_table(db):
    db.execute("CREATE TABLE shelves (name TEXT)")
    db.execute("INSERT INTO shelves SELECT shelf FROM files")


@pytest.fixture
def release(monkeypatch):
    return lambda *later: monkeypatch.setattr(schema, "MIGRATIONS", TODAY + later)


@pytest.fixture
def old(tmp_path):
    return shutil.copyfile(ROOT / "tests/fixtures/project-1.marcproj", tmp_path / "old.marcproj")


def exported(path, writable=False):
    with closing(Project.open(path, writable)) as project:
        return export(project)


def files_beside(path):
    return {file.name: file.read_bytes() for file in path.parent.glob(f"*{path.name}*")}


@pytest.mark.parametrize("stops_between", [False, True])
def test_each_step_runs_once_and_the_earlier_file_is_kept(old, release, stops_between):
    expected = exported(old)
    if stops_between:
        release(add_column)
        Project.open(old).close()
    release(add_column, fill_table)
    for _ in range(2):
        with closing(Project.open(old)) as project:
            assert export(project) == expected
            assert project.query("SELECT name FROM shelves") == [("new",)]
            assert project.query("PRAGMA user_version") == [(format_version(),)]
    assert len(files_beside(old)) == 2 + stops_between
    release()
    assert exported(old.with_name("old.marcproj.format-1")) == expected
    with pytest.raises(ProjectError, match="newer"):
        Project.open(old)


def test_an_earlier_file_that_was_kept_is_not_replaced(old, release):
    old.with_name("old.marcproj.format-1").write_bytes(b"last year's")
    release(add_column)
    Project.open(old).close()
    assert files_beside(old)["old.marcproj.format-1"] == b"last year's"
    assert "old.marcproj.format-1 (2)" in files_beside(old)


@pytest.mark.parametrize("writable", [True, False])
@pytest.mark.parametrize(
    "faulty",
    [lambda db: 1 / 0, lambda db: db.executescript("SELECT 1"), lambda db: db.execute("DELETE FROM sources")],
    ids=["raises", "commits", "loses records"],
)
def test_a_step_that_fails_undoes_those_before_it(old, release, faulty, writable):
    before = files_beside(old)
    release(add_column, faulty)
    with pytest.raises(ProjectError, match="left as it is"):
        Project.open(old, writable)
    assert files_beside(old) == before


def test_no_step_runs_on_tables_that_were_altered(old, release):
    with closing(sqlite3.connect(old)) as db:
        db.execute("CREATE TRIGGER t AFTER UPDATE ON files BEGIN DELETE FROM decisions; END")
    release(add_column)
    with pytest.raises(ProjectError, match="tables have been altered"):
        Project.open(old)


@pytest.mark.parametrize("writable", [True, False])
def test_decisions_left_in_the_log_by_a_kill_are_upgraded_too(project, tmp_path, release, writable):
    decide(project, 2, open_item(project, 2), ACCEPT)
    expected, version = export(project), format_version()
    for ending in "", "-wal":
        shutil.copyfile(f"{project.path}{ending}", tmp_path / f"killed.marcproj{ending}")
    release(add_column)
    assert exported(tmp_path / "killed.marcproj", writable) == expected
    assert not writable or exported(tmp_path / f"killed.marcproj.format-{version}") == expected


def test_a_new_project_is_in_the_latest_format(release, project_of):
    release(add_column, fill_table)
    project = project_of(samples.pure())
    project.close()
    assert len(exported(project.path, writable=True)) == 1
    assert list(files_beside(project.path)) == [project.path.name]


def test_convert_applies_an_earlier_formats_decisions_and_leaves_it_as_it_is(
    project_of, tmp_path, release, monkeypatch
):
    project, output = project_of(samples.mixed()), tmp_path / "out.mrc"
    decide(project, 1, open_item(project, 1), "Our own note.")
    project.close()
    before, source = files_beside(project.path), write_records(tmp_path / "in.mrc", samples.mixed())
    (scratch := tmp_path / "scratch").mkdir()
    monkeypatch.setattr(tempfile, "tempdir", str(scratch))
    release(add_column, fill_table)
    assert main(["convert", str(source), "-o", str(output), "--project", str(project.path)]) == 0
    assert "500 ## $a Our own note." in lines_of(output)[0]
    assert (files_beside(project.path), list(scratch.iterdir())) == (before, [])
