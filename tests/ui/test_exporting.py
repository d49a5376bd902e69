import pytest

from tests import samples
from tests.support import lines_of, write_records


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
    assert written.keys() - counts.keys() == {"-report.html", "-report.csv", "-report.json", "-audit.csv"}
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


def test_a_failed_export_is_explained_and_loses_no_decision(reviewer, batch, tmp_path):
    reviewer.open(batch)
    reviewer.press("A")
    reviewer.export(tmp_path / "absent/out.mrc")
    assert "folder does not exist" in reviewer.told[-1]
    assert reviewer.progress[:6] == "3 open"
