"""Projects in synced folders and on shares, and projects that are sent to a colleague."""

import errno
import shutil
import sqlite3
import sys
import time
from contextlib import closing
from pathlib import Path
from types import SimpleNamespace

import filelock
import psutil
import pytest

from tests import samples
from tests.review.helpers import decide, export, open_item
from tests.support import lines_of, make_record, write_records
from workbench.cli import main
from workbench.folders import HOME_VARIABLE
from workbench.options import Options
from workbench.review.project import debouncer, network_drives, store
from workbench.review.project.inputs import drop_folder_names, options_of, source_files
from workbench.review.project.loading import load, new_project
from workbench.review.project.schema import ProjectError
from workbench.review.project.source_paths import resolve_path
from workbench.review.project.store import Project


def copied(project, *endings):
    for ending in "", *endings:
        shutil.copyfile(f"{project.path}{ending}", f"{project.path.parent}/copy.marcproj{ending}")
    return closing(Project.open(project.path.with_name("copy.marcproj")))


def await_empty_log(project):
    log, deadline = project.path.with_name(f"{project.path.name}-wal"), time.monotonic() + 30
    while log.stat().st_size:
        assert time.monotonic() < deadline
        time.sleep(0.01)


@pytest.fixture
def quick_pause(monkeypatch):
    monkeypatch.setattr(debouncer, "PAUSE_SECONDS", 0.01)


@pytest.fixture
def share(monkeypatch):
    monkeypatch.setattr(store, "is_on_network_drive", lambda path: True)


@pytest.mark.parametrize("endings", [(), ("-wal",)])
def test_a_copy_made_in_a_pause_has_every_decision_and_says_once_that_it_is_a_copy(quick_pause, project, endings):
    decide(project, 2, open_item(project, 2), "Typed.")
    await_empty_log(project)
    with copied(project, *endings) as copy:
        assert export(copy) == export(project)
        assert "copy that was made while the project was open" in copy.notices[0]
        assert copy.notices[0].endswith("Decisions in this file: 1.")
    with closing(Project.open(copy.path)) as again:
        assert again.notices == []


def test_a_reviewer_who_never_pauses_has_the_log_folded_in_too(monkeypatch, project_of):
    monkeypatch.setattr(debouncer, "MAX_WAIT_SECONDS", 0.05)
    project = project_of(samples.mixed())
    decide(project, 1, open_item(project, 1), "Typed.")
    await_empty_log(project)
    with copied(project) as copy:
        assert "500 ## $a Typed." in export(copy)[0]


def test_a_reader_only_puts_the_folding_off(quick_pause, project):
    proposal = open_item(project, 2)
    with project.read_access() as db:
        rows = db.execute("SELECT id FROM records")
        decide(project, 2, proposal, "Typed.")
        time.sleep(0.1)
        rows.close()
    await_empty_log(project)
    with copied(project) as copy:
        assert "500 ## $a Typed." in export(copy)[1]


def test_convert_warns_of_a_copy_that_lacks_the_last_decisions(project, tmp_path, capsys):
    decide(project, 2, open_item(project, 2), "Typed.")
    copy = shutil.copyfile(project.path, tmp_path / "copy.marcproj")
    main(["convert", str(tmp_path / "in0.mrc"), "-o", str(tmp_path / "out.mrc"), "--project", str(copy)])
    assert "copy.marcproj is a copy" in capsys.readouterr().err


def test_a_backup_put_back_in_the_projects_own_place_is_known_for_a_copy(project):
    backup = project.path.read_bytes()
    project.close()
    project.path.write_bytes(backup)
    with closing(Project.open(project.path)) as restored:
        assert "is a copy" in restored.notices[0]


def test_a_saved_copy_and_a_project_left_by_a_crash_draw_no_warning(project, tmp_path):
    project.save_copy(tmp_path / "saved.marcproj")
    left = {path: path.read_bytes() for path in (project.path, tmp_path / "in0.marcproj-wal")}
    project.close()
    for path, data in left.items():
        path.write_bytes(data)
    for path in project.path, tmp_path / "saved.marcproj":
        with closing(Project.open(path)) as reopened:
            assert (reopened.notices, len(export(reopened))) == ([], 7)


def test_on_a_share_every_decision_goes_straight_into_the_file(share, project, tmp_path):
    decide(project, 2, open_item(project, 2), "Typed.")
    assert {path.name for path in tmp_path.glob("in0.marcproj*")} == {"in0.marcproj", "in0.marcproj.lock"}
    with copied(project) as copy:
        assert ("500 ## $a Typed." in export(copy)[1], "is a copy" in copy.notices[0]) == (True, True)


@pytest.mark.parametrize("writable", [True, False])
def test_a_transaction_that_a_lost_connection_cut_short_is_taken_back(share, project, tmp_path, writable):
    expected = export(project)
    project.close()
    with closing(sqlite3.connect(project.path)) as db:
        db.executescript("PRAGMA cache_size = 1; BEGIN; UPDATE sources SET data = zeroblob(100000);")
        for ending in "", "-journal":
            shutil.copyfile(f"{project.path}{ending}", tmp_path / f"cut.marcproj{ending}")
    with closing(Project.open(tmp_path / "cut.marcproj", writable)) as reopened:
        assert export(reopened) == expected


def test_a_drive_that_cannot_share_memory_is_used_without_a_log(project, tmp_path):
    project.close()
    (tmp_path / "in0.marcproj-shm").mkdir()
    with closing(Project.open(project.path)) as reopened:
        decide(reopened, 2, open_item(reopened, 2), "Typed.")
        assert reopened.query("PRAGMA journal_mode") == [("delete",)]
        assert "500 ## $a Typed." in export(reopened)[1]


def test_a_drive_with_no_locks_is_not_taken_for_another_window(project, monkeypatch):
    def refuse(lock):
        raise OSError(errno.ENOLCK, "No locks available")

    project.close()
    monkeypatch.setattr(filelock.FileLock, "acquire", refuse)
    with pytest.raises(ProjectError, match="cannot lock files"):
        Project.open(project.path)
    with closing(Project.open(project.path, writable=False)) as read:
        assert len(export(read)) == 7


@pytest.mark.skipif(sys.platform == "win32", reason="Windows has drives, not mount points")
@pytest.mark.parametrize("kind", ["cifs", "smbfs", "nfs4", "fuse.sshfs", "macfuse", "ext4", "apfs", "fuseblk"])
def test_the_nearest_mount_says_whether_a_file_is_on_a_share(monkeypatch, tmp_path, kind):
    folder = tmp_path.resolve()
    mounts = [SimpleNamespace(mountpoint="/", fstype="ext4"), SimpleNamespace(mountpoint=f"{folder}/tech", fstype=kind)]
    # psutil leaves out every network drive unless it is asked for all.
    monkeypatch.setattr(psutil, "disk_partitions", lambda all=False: mounts if all else mounts[:1])
    assert network_drives.is_on_network_drive(folder / "tech/cjk/p.marcproj") == (
        kind not in ("ext4", "apfs", "fuseblk")
    )
    assert not network_drives.is_on_network_drive(folder / "technical/p.marcproj")


@pytest.fixture
def private(tmp_path):
    (folder := tmp_path / "resignation letters").mkdir()
    name = make_record("001 n1", "100 1# $a Du, Fu, $c poet, $d 712-770", "400 1# $a Tu, Fu, $d 712-770", kind="z ")
    return write_records(folder / "in.mrc", samples.pure()), write_records(folder / "names.mrc", name)


def test_a_project_names_no_folder_and_still_finds_its_files(private, tmp_path, monkeypatch):
    (source, names), path = private, tmp_path / "p.marcproj"
    command = ["convert", str(source), "-o", str(tmp_path / "out.mrc"), "--project", str(path)]
    assert main([*command, "--authorities", str(names)]) == 0
    assert b"resignation" not in path.read_bytes()
    assert main([*command, "--recheck"]) == 0
    assert "$c poet" in lines_of(tmp_path / "out.mrc")[0][2]
    monkeypatch.setenv(HOME_VARIABLE, str(tmp_path / "colleague"))
    with closing(Project.open(path)) as project:
        assert options_of(project, None).authorities == (tmp_path / "names.mrc",)


def test_folders_of_version_1_are_found(home, tmp_path):
    fixture = Path(__file__).parents[2] / "fixtures" / "folders-1"
    shutil.copytree(fixture, home / "folders-1", copy_function=shutil.copyfile)  # Wine 8 lacks what copy2 calls
    assert resolve_path("5c89d35156533769/in.mrc", tmp_path / "p.marcproj") == Path("/library/batches/in.mrc")


@pytest.mark.parametrize("folder", ["/home/resignation letters/", "C:\\Users\\resignation letters\\"])
def test_an_earlier_releases_project_loses_its_folder_names(project, folder):
    expected = export(project)
    with project.write_access() as db:
        db.execute("UPDATE files SET name = ?, path = ?", [f"{folder}in.mrc", f"{folder}in.mrc".encode()])
    project.set_fact("options", project.fact("options") | {"authorities": [f"{folder}names.mrc"]})
    drop_folder_names(project)
    assert (export(project), source_files(project)[0].name) == (expected, "in.mrc")
    project.close()
    assert b"resignation" not in project.path.read_bytes()


def test_files_of_one_name_keep_their_own_decisions(tmp_path):
    sources = [tmp_path / name / "in.mrc" for name in "ab"]
    for source in sources:
        source.parent.mkdir()
        write_records(source, samples.mixed())
    with closing(new_project(tmp_path / "p.marcproj", sources, Options())) as project:
        load(project, None)
        decide(project, 2, open_item(project, 2), "Typed.")
    main(["convert", *map(str, sources), "-o", str(tmp_path / "out.mrc"), "--project", str(project.path)])
    assert [record[-2][10:] for record in lines_of(tmp_path / "out.mrc")] == [samples.MIXED, "Typed."]


@pytest.mark.skipif(sys.platform == "win32", reason="Windows has no flock")
def test_a_drive_without_flock_gets_no_lock_of_a_weaker_kind(project, monkeypatch):
    def refuse(*_):
        raise OSError(errno.ENOSYS, "Function not implemented")

    project.close()
    monkeypatch.setattr("fcntl.flock", refuse)
    with pytest.raises(ProjectError, match="cannot lock files"):
        Project.open(project.path)
    with closing(Project.open(project.path, writable=False)) as read:
        assert len(export(read)) == 7


def test_no_checkpoint_or_vacuum_runs_while_anything_else_could_write(quick_pause, project_of, monkeypatch):
    statements, real_connect, opened = [], store.connect, []

    def connect(path):
        db = real_connect(path)
        db.set_trace_callback(lambda sql: statements.append((sql, all(each.is_being_written for each in opened))))
        return db

    monkeypatch.setattr(store, "connect", connect)
    opened.append(project := project_of(samples.mixed()))
    decide(project, 1, open_item(project, 1), "Typed.")
    await_empty_log(project)
    project.checkpoint()
    project.vacuum()
    held = {(sql, is_held) for sql, is_held in statements if "wal_checkpoint" in sql or sql == "VACUUM"}
    assert (len(held), {is_held for _, is_held in held}) == (3, {True})
