import pytest

from tests import samples
from tests.support import lines_of, refuse_renames_to, write_records
from workbench.options import today


@pytest.mark.parametrize(
    ("scope", "numbers"),
    [("Alt+I", "pure other english sonata"), ("Alt+U", "m0 m1 m2"), ("Alt+L", "m0 m1 m2")],
    ids=["finished", "unfinished", "filtered"],
)
def test_part_of_a_batch_is_exported(reviewer, batch, tmp_path, scope, numbers):
    reviewer.open(batch)
    reviewer.press("A")
    assert [record[0][4:] for record in lines_of(reviewer.export(tmp_path / "out.mrc", scope))] == numbers.split()


def test_the_agency_is_asked_once_and_remembered(reviewer, batch, tmp_path):
    reviewer.open(batch)
    reviewer.export(tmp_path / "first.mrc", *"DLC")
    reviewer.quit()
    reviewer.start()
    reviewer.open(batch)
    seen = []
    reviewer.press(
        "Ctrl+E",
        then=[lambda d: (seen.extend([d.agency.text(), d.agency.hasFocus(), d.still_open.text()]), d.reject())],
    )
    assert seen[:2] == ["dlc", False]
    assert seen[2].startswith("Still open: 4 items in 4 records")


def test_a_format_reports_and_review_sets_are_written_beside_the_export(reviewer, batch, tmp_path):
    def choose(dialog):
        dialog.format.setFocus()
        reviewer.type("MARCX")
        for box in dialog.extras.values():
            box.setFocus()
            reviewer.key("Space")
        reviewer.key("Return")

    reviewer.open(batch)
    reviewer.press("A", "Ctrl+E", then=[choose, "Return"])
    written = {path.name.removeprefix("batch-reviewed"): path.read_text("utf-8") for path in tmp_path.glob("batch-*")}
    counts = {name: text.count("<leader>") for name, text in written.items() if name.endswith("xml")}
    assert counts == {".xml": 6, "-not-chosen.xml": 1, "-selected.xml": 5, "-flagged.xml": 3, "-conser.xml": 0}
    reports = {"-report.html", "-report.csv", "-report.json", "-headings.csv", "-audit.csv"}
    assert written.keys() - counts.keys() == reports
    assert "\nfields,650,Sonatas (" in written["-headings.csv"]
    assert ",accept," in written["-audit.csv"]


def test_the_input_is_never_overwritten_and_other_files_only_when_asked(reviewer, batch, tmp_path):
    earlier, before = write_records(tmp_path / "earlier.mrc", samples.pure()), batch.read_bytes()

    def try_both(dialog):
        for path in (batch, earlier):
            dialog.file.setText(str(path))
            dialog.accept()
        dialog.reject()

    reviewer.open(batch)
    reviewer.press("Ctrl+E", then=[try_both, "Return", "Esc"])
    assert ("never overwritten" in reviewer.told[0], "there already" in reviewer.told[1]) == (True, True)
    assert (batch.read_bytes(), len(lines_of(earlier))) == (before, 1)


def test_a_file_that_cannot_be_written_is_named_while_another_can_still_be_chosen(reviewer, batch, tmp_path):
    def try_two(dialog):
        for path in "absent/out.mrc", "out.mrc":
            dialog.file.setText(str(tmp_path / path))
            dialog.accept()

    reviewer.open(batch)
    reviewer.press("Ctrl+E", then=[try_two, "Return", "Return"])
    assert "folder does not exist" in reviewer.told[0]
    assert len(lines_of(tmp_path / "out.mrc")) == 7


def test_a_late_failure_leaves_the_earlier_audit_and_loses_no_decision(reviewer, batch, tmp_path, monkeypatch):
    def choose(dialog):
        dialog.file.setText(str(tmp_path / "out.mrc"))
        reviewer.key("Alt+H")
        reviewer.key("Return")

    (tmp_path / "out-audit.csv").write_bytes(b"last week's")
    reviewer.open(batch)
    refuse_renames_to(monkeypatch, "out.mrc")
    reviewer.press("A", "Ctrl+E", then=[choose, "Return", "Return"])
    assert "out.mrc cannot be written" in reviewer.told[-1]
    assert {path.name: path.read_bytes() for path in tmp_path.glob("*out*")} == {"out-audit.csv": b"last week's"}
    assert reviewer.progress[:6] == "3 open"


def test_the_folder_the_reports_and_the_005_are_remembered(reviewer, batch, tmp_path):
    (folder := tmp_path / "loads").mkdir()
    reviewer.open(batch)
    reviewer.export(folder / "first.mrc", *"DLC", "Alt+W", "Alt+0")
    reviewer.quit()
    reviewer.start()
    reviewer.open(batch)
    reviewer.press("Ctrl+E", then=["Return", "Return"])
    changed, _, _, untouched, *_ = lines_of(folder / "batch-reviewed.mrc")
    assert (changed[1][:12], changed[3]) == (f"005 {today()}", "040 ## $a dlc $b eng $c dlc $d dlc")
    assert [line[:3] for line in untouched] == ["001", "008", "245", "260"]
    assert (folder / "batch-reviewed-report.html").exists()


def test_an_agency_with_an_invisible_character_is_refused(reviewer, batch, tmp_path):
    def export(dialog):
        dialog.file.setText(str(tmp_path / "out.mrc"))
        dialog.agency.setText("DLC\u200b")
        reviewer.key("Return")
        dialog.reject()

    reviewer.open(batch)
    reviewer.press("Ctrl+E", then=[export, "Return"])
    assert ("not a MARC organization code" in reviewer.told[-1], (tmp_path / "out.mrc").exists()) == (True, False)
