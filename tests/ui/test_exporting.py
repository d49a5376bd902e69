import pytest

from tests import samples
from tests.support import lines_of, make_record, refuse_renames_to, write_records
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


def test_the_dialog_says_what_each_job_changed(reviewer, batch):
    seen = []
    reviewer.open(batch)
    reviewer.press("Ctrl+E", then=[lambda dialog: (seen.extend(dialog.changes.text().splitlines()), dialog.reject())])
    assert seen == [
        "Pinyin: 6 subfields converted, in 5 records.",
        "Music: 5 fields added (348, 382, 655), in 1 record.",
    ]


def test_a_load_holds_what_changed_with_883s_and_its_originals_are_beside_it(reviewer, tmp_path):
    reviewer.open(write_records(tmp_path / "in.mrc", samples.english(), samples.sonata(), samples.pure()))
    output = reviewer.export(tmp_path / "load.mrc", "Alt+O", "Alt+R", "Alt+P")
    sonata, pure = lines_of(output)
    assert (sum(line.startswith("883 0# $8") for line in sonata), pure[0]) == (5, "001 pure")
    assert (tmp_path / "load-originals.mrc").read_bytes() == samples.sonata().as_marc() + samples.pure().as_marc()
    assert "1 record left out" in reviewer.told[-1]


def test_the_originals_keep_the_format_of_the_input(reviewer, tmp_path):
    source = tmp_path / "in.mrk"
    source.write_bytes(b"=LDR  00000ncm a2200000 a 4500\r\n=001  a\r\n=650  \\0$aJazz.\r\n\r\n")
    reviewer.open(source)
    reviewer.export(tmp_path / "load.mrc", "Alt+R")
    assert (tmp_path / "load-originals.mrk").read_bytes() == source.read_bytes()


def test_what_a_load_could_harm_is_named_before_anything_is_written(reviewer, tmp_path):
    def choose_koha(dialog):
        dialog.file.setText(str(output))
        reviewer.key("Alt+C")
        reviewer.type("K")
        reviewer.key("Return")

    numbered, output = make_record("001 a", "245 10 $a Walden.", "952 ## $p 39", "999 ## $c 1"), tmp_path / "load.mrc"
    reviewer.open(write_records(tmp_path / "in.mrc", numbered, samples.pure()))
    reviewer.press("Ctrl+E", then=[choose_koha, "Esc"])
    assert ("item fields (952)" in reviewer.told[0], "(001 pure): it has no 999 $c" in reviewer.told[0]) == (True, True)
    assert list(tmp_path.glob("*load*")) == []
    reviewer.press(
        "Ctrl+E", then=[lambda dialog: (dialog.file.setText(str(output)), reviewer.key("Return")), *["Return"] * 2]
    )
    assert (reviewer.told[1], len(lines_of(output))) == (reviewer.told[0], 2)


def test_the_dialog_says_that_a_new_005_defeats_almas_check(reviewer, batch, tmp_path):
    seen = []

    def choose(dialog):
        reviewer.key("Alt+C")
        reviewer.type("A")
        for _ in range(2):
            reviewer.key("Alt+0")
            seen.append("Alma's check for stale records" in dialog.on_005.text())
        reviewer.key("Return")

    reviewer.open(batch)
    reviewer.press("Ctrl+E", then=[choose, "Return"])
    assert seen == [True, False]
    assert [line[:3] for line in lines_of(tmp_path / "batch-reviewed.mrc")[0]] == ["001", "008", "100", "245", "987"]
