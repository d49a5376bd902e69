"""A process is killed at a known point of a run, a review and an export."""

import subprocess
import sys
from contextlib import closing

import pytest

from tests import samples
from tests.review.helpers import export
from tests.support import ROOT, write_records
from workbench.options import Options
from workbench.review.browse.overview import counts_of
from workbench.review.project.inputs import options_of
from workbench.review.project.loading import load, new_project
from workbench.review.project.store import Project

RECORDS = 1200
PRELUDE = """
import sys, time
from pathlib import Path
from tests.review.helpers import STAMP, decide, open_item
from workbench.proposal import Choice, Decision
from workbench.review.export.destination import Destination
from workbench.review.browse.filters import Filter
from workbench.review.project.history import History
from workbench.review.project.loading import load
from workbench.review.export.from_project import export_project
from workbench.review.browse.queue import waiting_items
from workbench.review.project.store import Project

def halfway(done, total):
    if done > total / 2:
        print("halfway", flush=True)
        time.sleep(60)

project = Project.open(Path(sys.argv[1]))
"""
REVIEW = """
load(project, None)
for record in range(1, 6):
    decide(project, record, open_item(project, record), f"Note {record}.")
"""


@pytest.fixture
def path(tmp_path):
    source = write_records(tmp_path / "in.mrc", *(samples.mixed(f"m{n}") for n in range(RECORDS)))
    new_project(tmp_path / "p.marcproj", [source], Options()).close()
    return tmp_path / "p.marcproj"


def kill_halfway(path, script, writable=True):
    with subprocess.Popen([sys.executable, "-c", PRELUDE + script, path], cwd=ROOT, stdout=subprocess.PIPE) as process:
        said = process.stdout.readline()
        process.kill()
    assert said.strip() == b"halfway"
    return closing(Project.open(path, writable))


def assert_five_notes(project):
    notes = [record[-2] for record in export(project)]
    assert notes == [f"500 ## $a Note {n}." for n in range(1, 6)] + [f"500 ## $a {samples.MIXED}"] * (RECORDS - 5)


def test_a_run_resumes_with_no_record_lost_or_doubled(path):
    with kill_halfway(path, "load(project, None, progress=halfway)") as project:
        assert 0 < counts_of(project).total < RECORDS
        assert not counts_of(project).complete
        load(project, None)
        assert [record[0] for record in export(project)] == [f"001 m{n}" for n in range(RECORDS)]


def test_a_review_keeps_each_confirmed_decision_and_none_of_an_unfinished_bulk(path):
    bulk = """
targets = waiting_items(project, Filter())
History(project, "").decide_all(targets, Decision(Choice.ACCEPT), targets[0], halfway)"""
    with kill_halfway(path, REVIEW + bulk) as project:
        assert_five_notes(project)


def test_a_project_that_is_only_read_has_the_decisions_in_its_log(path):
    with kill_halfway(path, REVIEW + "halfway(1, 1)", writable=False) as project:
        assert_five_notes(project)


def test_a_kill_during_a_migration_leaves_the_earlier_format_whole(path):
    upgrade = """
project.close()
from workbench.review.project import schema
schema.MIGRATIONS += (lambda db: db.execute("DELETE FROM decisions"), lambda db: halfway(1, 1))
Project.open(project.path)"""
    with kill_halfway(path, REVIEW + upgrade) as project:
        assert_five_notes(project)


def test_an_export_leaves_the_earlier_output_whole(path):
    output = path.with_name("catalog.mrc")
    output.write_bytes(b"last week's export")
    script = f"export_project(project, Destination(Path({str(output)!r})), STAMP, tell=print, progress=halfway)"
    with kill_halfway(path, REVIEW + script) as project:
        assert output.read_bytes() == b"last week's export"
        assert_five_notes(project)


@pytest.mark.parametrize("writable", [True, False])
def test_a_rerun_with_new_options_is_undone_whole_and_the_next_opening_says_so(path, writable):
    script = """
from workbench.options import Options
from workbench.review.project.loading import rerun
rerun(project, Options(jobs=["music"]), 1, lambda done, total: project.is_being_written and halfway(done, total))"""
    with kill_halfway(path, REVIEW + script, writable) as project:
        assert (options_of(project, None).jobs, "has been undone" in project.notices[0]) == (Options().jobs, True)
        assert counts_of(project).open_items == RECORDS - 5
        assert_five_notes(project)
    with closing(Project.open(path)) as again:
        assert bool(again.notices) != writable
