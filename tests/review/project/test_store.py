import shutil
import sqlite3
from contextlib import closing

import pytest

from tests import samples
from tests.review.helpers import ACCEPT, decide, export, items_of, open_item
from tests.support import ROOT
from workbench.review.browse.bookmark import read_bookmark
from workbench.review.project.history import History
from workbench.review.project.inputs import options_of
from workbench.review.project.records import entry_of
from workbench.review.project.schema import ProjectError, format_version
from workbench.review.project.store import Project


def altered(project, sql):
    project.close()
    with closing(sqlite3.connect(project.path)) as db:
        db.executescript(sql)
    return project.path


def assert_refused_untouched(path, complaint):
    before = {file: file.read_bytes() for file in path.parent.iterdir() if file.is_file()}
    with pytest.raises(ProjectError, match=f"{path.name} .*{complaint}"):
        Project.open(path)
    assert {file: file.read_bytes() for file in path.parent.iterdir() if file.is_file()} == before


@pytest.mark.parametrize("version", [1, 2, 3])
def test_each_format_opens_whole(tmp_path, version):
    path = shutil.copyfile(ROOT / f"tests/fixtures/project-{version}.marcproj", tmp_path / "old.marcproj")
    with closing(Project.open(path)) as project:
        accepted, overridden, corrected, aside = export(project)
        assert accepted[-2] == "500 ## $a Text collated with the Si bu cong kan edition."
        assert overridden[-2] == "500 ## $a Collated with the Si bu cong kan."
        assert corrected[-2] == "245 10 $a Walden, or, Life in the woods."
        assert ("$d r" in aside[-1], entry_of(project, 4).aside.decision.text) == (True, "Check the piece")
        assert (tmp_path / "export.mrc.rejects").read_bytes() == samples.DAMAGED
        assert (read_bookmark(project).position.record, options_of(project, None).recheck) == (2, True)
        history = History(project, "")
        history.reverse(history.next_redo())
        assert "$d c" in export(project)[3][-1]


def test_a_copy_is_one_file_that_needs_no_source(project, tmp_path):
    decide(project, 2, open_item(project, 2), ACCEPT)
    expected, theirs = export(project), tmp_path / "colleague"
    theirs.mkdir()
    project.save_copy(theirs / "sent.marcproj")
    (tmp_path / "in0.mrc").unlink()
    assert [file.name for file in theirs.iterdir()] == ["sent.marcproj"]
    with closing(Project.open(theirs / "sent.marcproj")) as copy:
        assert export(copy) == expected


def test_a_project_cannot_be_open_twice_or_be_saved_over_while_open(project, project_of):
    with pytest.raises(ProjectError, match="open in another window"):
        Project.open(project.path)
    with pytest.raises(ProjectError, match="open in another window"):
        project_of(samples.pure()).save_copy(project.path)
    project.close()
    Project.open(project.path).close()


@pytest.mark.parametrize(
    ("sql", "complaint"),
    [
        (f"PRAGMA user_version = {format_version() + 1}", "newer"),
        ("PRAGMA application_id = 0", "not a MARC Workbench project"),
        ("CREATE TRIGGER t AFTER INSERT ON decisions BEGIN DELETE FROM records; END", "tables have been altered"),
        ("CREATE VIEW v AS SELECT 1", "tables have been altered"),
        ("CREATE UNIQUE INDEX i ON swaps (key)", "tables have been altered"),
        ("CREATE INDEX i ON swaps (lower(key))", "tables have been altered"),
        ("PRAGMA user_version = 0", "format number"),
        ("DROP TABLE swaps", "tables have been altered"),
        ("DELETE FROM records WHERE id = 3", "a record is missing"),
        ("DELETE FROM records WHERE id = 8", "a record is missing"),
        ("UPDATE records SET status = 'done'", "list of records has been altered"),
        ("UPDATE records SET position = 'first'", "list of records has been altered"),
        ("UPDATE files SET path = 5", "list of files has been altered"),
    ],
)
def test_a_newer_or_altered_project_is_refused(project, sql, complaint):
    assert_refused_untouched(altered(project, sql), complaint)


@pytest.mark.parametrize(
    "damage", [lambda data: data[: len(data) // 2], lambda data: data[:8192].ljust(len(data), b"x")]
)
def test_a_damaged_project_is_refused(project, damage):
    project.close()
    project.path.write_bytes(damage(project.path.read_bytes()))
    assert_refused_untouched(project.path, "damaged")


@pytest.mark.parametrize(
    "sql",
    [
        "UPDATE sources SET data = x'00' WHERE record = 3",
        "UPDATE sources SET original = 'text' WHERE record = 3",
        "REPLACE INTO sources SELECT 1, data, original, checksum FROM sources WHERE record = 3",
        "UPDATE outcomes SET body = '[[1]]'",
        "UPDATE outcomes SET body = replace(body, 'Tang shi', 'Tong shi')",
        "UPDATE outcomes SET body = CAST(x'ff' AS TEXT)",
        "DELETE FROM outcomes WHERE record = 1",
        "UPDATE decisions SET body = replace(body, 'accept', 'keep')",
        "UPDATE decisions SET record = 4",
        "DELETE FROM decisions",
        "UPDATE records SET cause = '' WHERE id = 8",
        "UPDATE records SET open_items = 0",
        "UPDATE facts SET value = replace(value, 'false', 'true')",
    ],
)
def test_damage_inside_a_value_is_never_exported(project, tmp_path, sql):
    decide(project, 2, open_item(project, 2), ACCEPT)
    with closing(Project.open(altered(project, sql))) as reopened, pytest.raises(ProjectError, match="damaged"):
        export(reopened)
    assert not (tmp_path / "export.mrc").exists()


@pytest.mark.parametrize("sql", ["ANALYZE", "VACUUM", "CREATE TABLE mine (a); CREATE INDEX i ON items (rule, tag)"])
def test_what_other_sqlite_tools_add_is_no_damage(project, sql):
    decide(project, 2, open_item(project, 2), ACCEPT)
    expected = export(project)
    with closing(Project.open(altered(project, sql))) as reopened:
        assert export(reopened) == expected


def test_a_decision_is_synced_to_the_disk_and_loading_is_at_least_safe(project):
    full, normal = 2, 1
    with project.write_access(durable=False) as db:
        assert db.execute("PRAGMA synchronous").fetchone()[0] == normal
    decide(project, 2, open_item(project, 2), ACCEPT)
    assert db.execute("PRAGMA synchronous").fetchone()[0] == full


@pytest.mark.parametrize("how", ["create", "copy"])
def test_the_log_of_a_deleted_project_is_not_replayed_into_a_new_one(project, tmp_path, how):
    decide(project, 2, open_item(project, 2), ACCEPT)
    path, stale = tmp_path / "new.marcproj", tmp_path / "new.marcproj-wal"
    shutil.copyfile(f"{project.path}-wal", stale)
    decide(project, 2, open_item(project, 4), "Later.")
    Project.create(path).close() if how == "create" else project.save_copy(path)
    assert not stale.exists()
    with closing(Project.open(path)) as new:
        assert export(new) == ([] if how == "create" else export(project))


def test_a_full_disk_is_explained_and_loses_no_decision(project):
    decide(project, 2, open_item(project, 2), ACCEPT)
    with project.write_access() as db:
        db.execute("PRAGMA max_page_count = 1")  # SQLite takes that as "no more than it has"
    with pytest.raises(ProjectError, match="disk is full"):
        decide(project, 4, open_item(project, 4), "long " * 10_000)
    notes = [record[-2][10:] for record in export(project)]
    assert (notes[1], notes[3]) == (samples.MIXED_SUGGESTION, samples.MIXED)


def test_an_edited_value_is_not_made_good_by_a_decision_or_an_undo(project):
    proposal = open_item(project, 4)
    for text in "first", "second":
        decide(project, 2, proposal, text)
    edits = "UPDATE swaps SET body = replace(body, 'first', 'other'); UPDATE outcomes SET body = '[]' WHERE record = 4"
    with closing(Project.open(altered(project, edits))) as reopened:
        history = History(reopened, "")
        with pytest.raises(ProjectError, match="damaged"):
            history.reverse(history.next_undo())
        with pytest.raises(ProjectError, match="damaged"):
            decide(reopened, 4, proposal, ACCEPT)


def test_the_log_of_a_killed_project_is_not_replayed_into_a_copy_put_in_its_place(project):
    log = project.path.with_name(f"{project.path.name}-wal")
    left_by_a_kill = log.read_bytes()
    decide(project, 2, open_item(project, 2), ACCEPT)
    project.close()
    log.write_bytes(left_by_a_kill)
    assert_refused_untouched(project.path, "had not been closed")


def test_a_decision_that_cannot_be_applied_costs_only_its_record(project, tmp_path):
    derived = next(item.proposal for item in items_of(project, 5) if item.proposal.tag == "382")
    decide(project, 5, derived, "no field at all")
    assert len(export(project)) == 6
    assert (tmp_path / "export.mrc.rejects").read_bytes() == samples.sonata().as_marc() + samples.DAMAGED
