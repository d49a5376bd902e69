"""fixtures/team-2 is a project and two parts in format 2, with what that format's release exported from the project.

The project was made with an authority file and a house rule, and has merged the parts once. Both were worked on again.

fixtures/refreshed-3 is a project in format 3 as released, with what it exported before and after its last step. That
was a refresh, which found three conflicts, one new record and one decided record gone.
"""

import shutil
import sqlite3
from contextlib import closing

import pytest

from tests import samples
from tests.review.helpers import DICTIONARIES, export, history, items_of, redo, replacing, rewrite, undo
from tests.review.refresh.catalog import fields, questions, refresh_with
from tests.support import ROOT
from workbench.review.browse.bookmark import read_bookmark
from workbench.review.browse.filters import View
from workbench.review.browse.overview import lapsed_decisions
from workbench.review.browse.reread_hints import may_be_garbled
from workbench.review.browse.spot_check import spot_check_of
from workbench.review.project.local_copy import local_data_of
from workbench.review.project.records import entry_of
from workbench.review.project.rules import ProjectRules
from workbench.review.project.schema import ProjectError
from workbench.review.project.store import Project
from workbench.review.teams.merging import merge
from workbench.version import VERSION

TEAM = ROOT / "tests/fixtures/team-2"
REFRESHED = ROOT / "tests/fixtures/refreshed-3"
APART, RIVAL, TAKEN_BACK, ADDED, NAME, DISPUTED, SONATA, _ = range(1, 9)


@pytest.fixture
def folder(tmp_path):
    return shutil.copytree(TEAM, tmp_path / "team", copy_function=shutil.copyfile)


@pytest.fixture
def old(folder):
    with closing(Project.open(folder / "project.marcproj")) as project:
        yield project


def exports_as(project, name, folder=TEAM):
    export(project)
    return project.path.with_name("export.mrc").read_bytes() == (folder / name).read_bytes().replace(
        b"1.0.0", VERSION.encode()
    )


def merged(project):
    parts = [project.path.with_name(f"{who}.marcproj") for who in ("ann", "bo")]
    return merge(project, parts, ProjectRules(project, DICTIONARIES, None))


def test_it_exports_the_same_bytes_at_both_ends_of_its_history(old):
    assert exports_as(old, "exported.mrc")
    steps = 0
    while history(old).next_undo():
        undo(old)
        steps += 1
    assert exports_as(old, "exported-at-first.mrc")
    for _ in range(steps):
        redo(old)
    assert exports_as(old, "exported.mrc")
    redo(old)
    assert "382 " not in str(export(old)[SONATA - 1])


def test_its_disagreements_stay_open_or_acknowledged(old):
    (disputed,) = (item.proposal for item in items_of(old, DISPUTED) if item.is_open)
    assert disputed.alternatives[:2] == ("Ann's.", "Bo's.")
    (notice,) = (item for item in items_of(old, SONATA) if "Sonata two" in item.proposal.reason)
    assert (notice.is_open, lapsed_decisions(old)) == (False, [])


def test_what_it_kept_as_english_text_or_by_position_is_still_known(old):
    bookmark = read_bookmark(old)
    (item,) = (item for item in items_of(old, TAKEN_BACK) if item.proposal.key == bookmark.position.key)
    assert (bookmark.filter.view, item.result) == (View.OVERRIDDEN, "Di's,")
    assert [item.proposal.before[10:16] for item in items_of(old, SONATA) if item.proposal.is_from_house_rule] == [
        "Scores"
    ]
    assert (may_be_garbled(old), spot_check_of(old).unseen) == (True, 3)
    assert old.query("SELECT label FROM steps WHERE is_merge") == [("merge 2 parts",)]


def test_its_parts_still_merge_and_lose_nothing(old):
    merged(old)
    records = dict(enumerate(export(old), 1))
    assert "260 ## $3 v. 1 $a Beijing : $b Ann's, $c 1990." in records[APART]
    assert [item.proposal.alternatives[:2] for item in items_of(old, RIVAL) if item.is_open] == [("Ann's,", "Bo's,")]
    assert "260 ## $3 v. 1 $a Beijing : $b Zhonghua shu ju, $c 1990." in records[TAKEN_BACK]
    assert records[ADDED][-3:-1] == ["700 1# $a Smith, John.", "710 2# $a Acme Press."]
    assert {"100 1# $a Chang, Eileen.", "500 ## $a A typo."} <= set(records[NAME])
    assert (len(entry_of(old, DISPUTED).decisions), lapsed_decisions(old), merged(old).is_changed) == (4, [], False)


def test_a_merge_of_the_earlier_release_can_be_undone_and_made_again(old):
    for _ in range(2):
        undo(old)
    assert not entry_of(old, DISPUTED).decisions
    merged(old)
    assert len(entry_of(old, DISPUTED).decisions) == 4


def test_a_correction_changes_nothing_else_although_its_local_data_is_unknown(old):
    before = export(old)
    rewrite(old, NAME, replacing("tpyo", "typo"))
    rewrite(old, SONATA, replacing("Sonata one.", "First sonata."))
    assert str(export(old)) == str(before).replace("tpyo", "typo").replace("Sonata one.", "First sonata.")


def test_where_a_corrected_field_rested_on_unknown_data_the_rules_only_ask(old):
    rewrite(old, NAME, replacing("1920-1995.", "1920-1995, $e author."))
    rewrite(old, SONATA, replacing("Cello and piano", "Viola and piano"))
    name, sonata = (export(old)[record - 1] for record in (NAME, SONATA))
    assert "100 1# $a Chang, Ai-ling, $d 1920-1995, $e author." in name
    assert ("$a viola" in str(sonata), "$a cello" in str(sonata), "$a Scores" in str(sonata)) == (True, False, False)
    asked = [item.proposal.after for record in (NAME, SONATA) for item in items_of(old, record) if item.is_open]
    assert asked == ["Zhang, Ailing,", "655 #7 $a Scores. $2 lcgft"]


@pytest.mark.parametrize("table", ["swaps", "decisions"])
def test_damage_is_not_made_good_by_the_upgrade(folder, table):
    with closing(sqlite3.connect(folder / "project.marcproj")) as db, db:
        db.execute(f"UPDATE {table} SET body = replace(body, 'keep', 'accept') || ' '")
    with closing(Project.open(folder / "project.marcproj")) as project:
        assert table == "decisions" or exports_as(project, "exported.mrc")
        with pytest.raises(ProjectError, match="damaged"):
            redo(project)


def test_a_project_of_format_3_keeps_its_keys_and_its_local_data(tmp_path):
    path = shutil.copyfile(ROOT / "tests/fixtures/project-3.marcproj", tmp_path / "p.marcproj")
    with closing(Project.open(path)) as project:
        assert set(local_data_of(project).tables) == {"pinyin/phrases", "music/house-rules"}
        rewrite(project, 1, replacing("1920-1995.", "1920-1995, $e author."))
        rewrite(project, 1, replacing("500 ## ", "500 ## $3 v. 1 "))
        lines, note = export(project)[0], "500 ## $3 v. 1 $a Text collated with the Si bu cong kan edition."
        assert {"100 1# $a Chang, Eileen, $e author.", note} <= set(lines)
        assert lapsed_decisions(project) == []


def test_a_refreshed_project_of_format_3_keeps_its_conflicts_and_what_the_refresh_replaced(tmp_path):
    with closing(Project.open(shutil.copyfile(REFRESHED / "project.marcproj", tmp_path / "p.marcproj"))) as project:
        assert exports_as(project, "exported.mrc", REFRESHED)
        assert [question.where for record in (1, 2) for question in questions(project, record)] == [
            "260 $b",
            "504",
            "655",
        ]
        undo(project)
        assert exports_as(project, "exported-before.mrc", REFRESHED)
        redo(project)
        assert exports_as(project, "exported.mrc", REFRESHED)
        refresh_with(project, samples.mixed("gone"))
        assert fields(project, "500") == ["500 ## $a Our own note."]
