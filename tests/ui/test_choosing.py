"""Choosing by syllable, and the pane's marks, from real keys to the exported bytes."""

import csv
import json

import pytest

from tests import samples
from tests.support import lines_of, make_record, write_records
from workbench.cli import main
from workbench.pinyin.text.edits import Extent
from workbench.proposal import Action, Job, Level, Outcome, Proposal
from workbench.review.browse.filters import Filter, View
from workbench.review.project.indexing import replace_outcomes
from workbench.review.project.serialization import dumps


@pytest.fixture
def open_worn(reviewer, tmp_path):
    """Open a record at the head of a batch that has lost its marks."""
    return lambda *lines: reviewer.open(write_records(tmp_path / "in.mrc", make_record(*lines), *samples.worn()))


def listed(reviewer):
    return [offer.text.removeprefix("✓ ").split("  ")[0] for offer in reviewer.pane.editor.offer_list.offers]


def pick(reviewer, text):
    reviewer.press(str(listed(reviewer).index(text) + 1))


def exported(reviewer, tmp_path):
    return lines_of(reviewer.export(tmp_path / "out.mrc"))[0]


def marked(reviewer, look):
    box = reviewer.pane.editor.box
    return [extent.of(box.text) for extent, mark in box.marks(Extent(0, len(box.text))) if mark.fill == look.fill]


def test_a_name_is_chosen_by_syllable_and_logged_as_picked(reviewer, open_worn, tmp_path):
    open_worn("001 n", "100 1# $a Chu, Chien-ko.")
    reviewer.press("D")
    assert sorted(listed(reviewer)) == ["chu", "ju", "qu", "zhu"]
    first = reviewer.pane.editor.offer_list.offers[0]
    assert ("朱" in first.text, first.likelihood[-1]) == (True, "%")
    for reading in ("qu", "qian", "ge"):  # the list moves on by itself
        pick(reviewer, reading)
    reviewer.press("A")
    assert "pick 100 $a" in reviewer.window.statusBar().currentMessage()
    assert reviewer.listed[0].states["picked"] == 1
    assert not (reviewer.home / "overrides.jsonl").exists()
    assert "100 1# $a Qu, Qian'ge." in exported(reviewer, tmp_path)
    for view, count in ((View.OVERRIDDEN, 0), (View.ACCEPTED, 1)):
        reviewer.page.show_filter(Filter(view))
        assert len(reviewer.listed) == count
    reviewer.press("A")  # accepting it again makes no override of it
    project, audit, report = reviewer.page.project.path, tmp_path / "audit.csv", tmp_path / "report.json"
    reviewer.press("Ctrl+W")
    main(
        ["project", "export", *map(str, [project, "-o", tmp_path / "again.mrc", "--audit", audit, "--report", report])]
    )
    (row,) = csv.DictReader(audit.read_text(encoding="utf-8-sig").splitlines())
    change = json.loads(report.read_bytes())["records"][0]["changes"][0]
    assert (row["decision"], row["text"]) == (change["decision"], change["exported"]) == ("pick", "Qu, Qian'ge.")


def test_the_free_number_keys_offer_readings_that_the_project_does_not_store(reviewer, open_worn, tmp_path):
    open_worn("001 n", "100 1# $a Chu, Chien-ko.")
    proposal, offers = reviewer.page.item.proposal, [offer.value for offer in reviewer.pane.editor.offers]
    assert (tuple(offers[:4]), len(set(offers) - {proposal.after})) == (proposal.alternatives, 9)
    reviewer.press("9", "A")
    assert reviewer.listed[0].states["picked"] == 1
    assert f"100 1# $a {offers[8]}" in exported(reviewer, tmp_path)


def test_any_syllable_of_a_long_note_is_reached_and_earlier_picks_stay(reviewer, open_worn, tmp_path):
    titles = (
        ["Hsin wen hsueh"] * 20 + ["Chu fang fa hui"] + ["Hsin wen hsueh"] * 20 + ["Mo ho chih kuan", "Hu-nan sheng"]
    )
    open_worn("001 n", "505 0# $a " + " -- ".join(titles))
    reviewer.press("D")
    pick(reviewer, "qu")
    assert sorted(listed(reviewer)) == ["chi", "zhi"]
    pick(reviewer, "chi")
    assert "Mo he chi" in "".join(run.text for row in reviewer.pane.comparison.rows for run in row.proposed.runs)
    reviewer.press(*["Right"] * 6)
    assert listed(reviewer) == ["Sheng", "sheng"]
    pick(reviewer, "sheng")
    reviewer.press("Return")
    written = exported(reviewer, tmp_path)[2].split(" -- ")
    assert (written[19:21], written[-2:]) == (["Xin wen xue", "Qu fang fa hui"], ["Mo he chi guan", "Hunan sheng"])


def test_a_stored_proposal_without_likelihoods_is_chosen_by_syllable(reviewer, open_worn, tmp_path):
    open_worn("001 n", "245 10 $a Chung-kuo chuan tung.")
    where = {"field": 2, "subfield": 0, "tag": "245", "code": "a", "before": "Chung-kuo chuan tung."}
    old = Proposal(
        Job.PINYIN, "Lost mark", Level.REVIEW, "", Action.REPLACE_TEXT, after="Zhong Guo zhuan dong.", **where
    )
    with reviewer.page.project.write_access() as db:
        replace_outcomes(db, 1, dumps([Outcome(Job.PINYIN, True, "", (old._replace(from_format_1=True),))]))
    reviewer.press("Shift+F", "Right", "D")
    while "chuan" not in listed(reviewer):
        reviewer.press("Left" if "tong" in listed(reviewer) else "Right")
    pick(reviewer, "chuan")
    reviewer.press("A")
    assert "245 10 $a Zhong Guo chuan tong." in exported(reviewer, tmp_path)


def test_syllables_are_chosen_after_an_earlier_field_is_deleted(reviewer, open_worn, tmp_path):
    open_worn("001 n", "020 ## $a 1", "100 1# $a Chu, Chien-ko.")
    reviewer.press("Up", "Del")
    reviewer.select("100")
    reviewer.press("D")
    pick(reviewer, "qu")
    reviewer.press("A")
    assert exported(reviewer, tmp_path)[2] == "100 1# $a Qu, Jianke."


def test_escape_forgets_the_picks_and_typing_makes_an_override(reviewer, open_worn, tmp_path):
    open_worn("001 n", "100 1# $a Chu, Chien-ko.")
    editor = reviewer.pane.editor
    suggestion, offers = editor.box.text, listed(reviewer)
    reviewer.press("D", "2", "Esc")
    assert (editor.box.text, listed(reviewer)) == (suggestion, offers)
    reviewer.press("D")
    pick(reviewer, "qu")
    reviewer.press("E", "Left")
    reviewer.type("r")
    reviewer.press("Return")
    assert reviewer.listed[0].states["overridden"] == 1
    assert "100 1# $a Qu, Jianker." in exported(reviewer, tmp_path)


def test_the_pane_marks_changes_and_doubts_and_folds_the_rest(reviewer, open_worn, tmp_path):
    open_worn("001 n", "245 10 $a Mo ho chih kuan.", "300 ## $a 1 v.", "500 ## $a Reprint.")
    pane, marks = reviewer.pane, reviewer.pane.look.marks
    assert (marked(reviewer, marks.changed), marked(reviewer, marks.doubt)) == (["he", "zhi", "guan."], ["zhi"])
    offer = pane.editor.offer_list.offers[0]
    assert [extent.of(offer.text) for extent in offer.marked] == ["chi"]
    reviewer.press("Shift+H")
    assert (marked(reviewer, marks.changed), marked(reviewer, marks.doubt)) == ([], ["zhi"])
    assert reviewer.window.user.settings.tint_proposal
    assert [row.original.head[:3] for row in pane.comparison.rows] == ["▸", "245", "▸", ""]
    reviewer.press("Down", "Down")  # the arrows open a fold
    assert [row.original.head[:3] for row in pane.comparison.rows] == ["▸", "245", "300", "500", ""]
    reviewer.override("Facsimile.")
    reviewer.select("245")
    reviewer.press("1", "A")
    assert exported(reviewer, tmp_path)[2:5] == ["245 10 $a Mo he chi guan.", "300 ## $a 1 v.", "500 ## $a Facsimile."]
