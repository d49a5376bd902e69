"""From opening a file to the exported bytes, by real key presses."""

import re

import pytest
from PySide6.QtWidgets import QLabel

from tests import samples
from tests.support import lines_of, shared, write_records
from workbench.cli import main
from workbench.options import today
from workbench.review.browse.filters import View
from workbench.version import VERSION


def notes(path):
    return [line[10:] for record in lines_of(path) for line in record if line.startswith("500")]


def statuses(path):
    return "".join(
        line.partition("$d ")[2][0] for record in lines_of(path) for line in record if line.startswith("987")
    )


def test_open_decide_and_export_gives_the_command_lines_bytes(reviewer, batch, tmp_path):
    reviewer.open(batch)
    assert (reviewer.number, reviewer.progress) == ("other", "4 open items in 4 of 7 records")
    reviewer.override("From the Si ku quan shu.")
    reviewer.press("A", "R")
    assert (reviewer.number, reviewer.progress) == ("m2", "1 open item in 1 of 7 records")
    output = reviewer.export(tmp_path / "out.mrc", *"DLC")
    assert notes(output) == ["From the Si ku quan shu.", samples.MIXED_SUGGESTION, samples.MIXED, samples.MIXED]
    assert statuses(output) == "ccccr"
    assert lines_of(output)[0][-1] == f"987 ## $a PINYIN $b dlc $c {today()} $d c $e {VERSION}"
    assert samples.english().as_marc() in output.read_bytes()
    project = reviewer.window.workspace.project.path
    reviewer.press("Ctrl+W")
    assert (
        main(["convert", str(batch), "-o", str(tmp_path / "cli.mrc"), "--project", str(project), "--agency=dlc"]) == 0
    )
    assert (tmp_path / "cli.mrc").read_bytes() == output.read_bytes()


def test_the_demo_batch_clears_with_one_key_and_no_label_needs_the_specifications(reviewer, tmp_path):
    reviewer.click(reviewer.window.welcome.demo)
    reviewer.settle()
    assert {"pinyin", "music", "cjk"} <= {job for (job,) in reviewer.page.project.query("SELECT job FROM items")}
    labels = set()
    for _ in range(int(reviewer.progress.split()[0])):
        labels |= {label.text() for label in reviewer.window.findChildren(QLabel) if label.isVisible()}
        reviewer.key("A")
    reviewer.settle()
    assert len(labels) > 20
    assert [label for label in labels if re.search(r"MXTXT|IsWadeGiles|NON-CHI|\(\w(\.\d+)+|\bG[123]\b", label)] == []
    assert reviewer.progress.startswith("Nothing open")
    assert "r" not in statuses(reviewer.export(tmp_path / "out.mrc"))


def test_records_that_arrive_marked_r_are_cleared(reviewer, tmp_path):
    reviewer.open(shared("records/status_r.mrc"))
    reviewer.press(*"A" * int(reviewer.progress.split()[0]))
    assert statuses(reviewer.export(tmp_path / "out.mrc")) == "ccc"


def test_moving_by_item_record_and_click(reviewer, batch):
    reviewer.open(batch)
    visited = []
    for key in "JNKPPO":
        reviewer.press(key)
        visited.append(reviewer.number)
    assert visited == ["m0", "m1", "m0", "other", "other", "m0"]
    queue = reviewer.page.list
    reviewer.click(queue.viewport(), queue.visualRect(queue.lines.index(3, 0)).center())
    reviewer.press("A")
    assert (reviewer.listed[3].waiting, reviewer.number) == (0, "other")


def test_a_group_is_decided_at_once_and_undone_as_one_step(reviewer, batch, tmp_path):
    reviewer.open(batch)
    reviewer.press("G")
    assert [line.waiting for line in reviewer.listed] == [3, 1]
    reviewer.override("Typed once.", "Shift+Return")
    assert (reviewer.number, [line.waiting for line in reviewer.listed]) == ("other", [0, 1])
    reviewer.press("Ctrl+Z")
    assert (reviewer.number, reviewer.progress[:6]) == ("m0", "4 open")
    reviewer.press("Ctrl+Y")
    assert notes(reviewer.export(tmp_path / "out.mrc"))[1:] == ["Typed once."] * 3


def test_search_then_accept_what_is_filtered(reviewer, batch, tmp_path):
    reviewer.open(batch)
    reviewer.press("/")
    reviewer.type("ssu pu tsung kan")
    reviewer.press("Return")
    assert (len(reviewer.listed), reviewer.progress[:6]) == (3, "4 open")
    reviewer.press("Ctrl+Shift+A", then=["Return"])
    assert "3 items in 3 records" in reviewer.told[-1]
    assert statuses(reviewer.export(tmp_path / "out.mrc")) == "crccc"


@pytest.mark.parametrize(
    ("control", "typed", "count"),
    [("job", "Music", 1), ("level", "Review", 4), ("rule", "Mixed", 4), ("tag", "1xx", 1)],
)
def test_each_filter_narrows_the_queue(reviewer, batch, control, typed, count):
    reviewer.open(batch)
    reviewer.press("F", "Down", "Down", "Return")
    assert (reviewer.page.queue.filter.view, len(reviewer.listed)) == (View.ALL, 7)
    getattr(reviewer.page.filters, control).setFocus()
    reviewer.type(typed)
    reviewer.press("Return")
    assert len(reviewer.listed) == count
    reviewer.press("Shift+F")
    assert reviewer.number == "other"


def test_any_subfield_can_be_corrected_and_the_correction_undone(reviewer, tmp_path):
    reviewer.open(write_records(tmp_path / "in.mrc", samples.english()))
    assert "Pinyin, not selected: It is not in Chinese" in reviewer.pane.remarks.full_text
    reviewer.press("Down")
    reviewer.override("Walden, or, Life in the woods.")
    assert "245 10 $a Walden, or, Life in the woods." in lines_of(reviewer.export(tmp_path / "out.mrc"))[0]
    reviewer.press("Ctrl+Z")
    assert reviewer.export(tmp_path / "undone.mrc").read_bytes() == samples.english().as_marc()


def test_a_record_is_put_aside_with_a_note(reviewer, batch):
    reviewer.open(batch)
    reviewer.press("S", then=[lambda dialog: (reviewer.type("<i>Ask</i>"), reviewer.key("Return"))])
    assert (reviewer.number, reviewer.listed[0].aside) == ("m0", True)
    reviewer.press("P")
    assert "<i>Ask</i>" in reviewer.pane.remarks.full_text
    reviewer.press("S")
    assert not reviewer.listed[0].aside


def test_a_derived_field_is_edited_with_its_totals_recomputed(reviewer, tmp_path):
    reviewer.open(write_records(tmp_path / "in.mrc", samples.sonata()))
    assert reviewer.page.item.proposal.job == "music"
    while reviewer.page.item.proposal.tag != "382":
        reviewer.press("J")
    reviewer.override("382 01 $a cello $n 2 $a piano $n 1 $s 2 $2 lcmpt")
    assert "382 01 $a cello $n 2 $a piano $n 1 $s 3 $2 lcmpt" in lines_of(reviewer.export(tmp_path / "out.mrc"))[0]


def test_unsaved_typing_holds_the_reviewer_and_the_window(reviewer, batch):
    reviewer.open(batch)
    reviewer.press("E")
    reviewer.type("x")
    reviewer.pane.setFocus()
    reviewer.press("J", "N")
    reviewer.press("Ctrl+Q", then=["Esc"])
    assert (reviewer.number, reviewer.pane.has_unsaved_edit, reviewer.window.isVisible()) == ("other", True, True)


def test_no_key_decides_an_item_that_is_out_of_sight(reviewer, batch):
    reviewer.open(batch)
    reviewer.press("Ctrl+2", "A", "R", "Shift+A", "Ctrl+1")
    assert reviewer.progress[:6] == "4 open"
