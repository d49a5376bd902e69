"""Corrections come before the rules, and any record can be edited: by real keys, to the exported bytes."""

import shutil

from PySide6.QtWidgets import QApplication

from tests import samples
from tests.support import ROOT, lines_of, make_record
from workbench import marc
from workbench.cli import main
from workbench.options import today
from workbench.review.export.reports.audit import audit_csv
from workbench.version import VERSION


def in_editor(reviewer, *steps):
    """A step is a key, or text to type in a list. A number goes to the end of that line, the leader being 0."""

    def answer(dialog):
        for step in steps:
            if isinstance(step, int):
                dialog.box.go_to(step)
            elif isinstance(step, list):
                reviewer.type(*step)
            else:
                reviewer.key(step)

    return answer


def test_nothing_derived_from_the_old_heading_survives_on_any_path(reviewer, opened, tmp_path):
    export = opened(samples.sonata(heading="Piano music"))
    (before,) = export()
    assert any("$a piano" in line for line in before)
    reviewer.select("650")
    reviewer.override("Organ music")
    (after,) = export()
    assert any(line.startswith("382 01 $a organ") for line in after)
    assert "piano" not in str(after).lower()
    reviewer.press("Ctrl+Z")
    assert export() == [before]
    reviewer.press("Ctrl+Y", "F5")
    assert export() == [after]
    reviewer.press("Ctrl+Z")
    assert export() == [before]
    reviewer.press("Ctrl+Y")
    project = reviewer.page.project.path
    reviewer.press("Ctrl+W")
    for number, options in enumerate([[], ["--only", "music"]]):
        output = tmp_path / f"cli{number}.mrc"
        assert main(["convert", str(tmp_path / "in.mrc"), "-o", str(output), "--project", str(project), *options]) == 0
        assert output.read_bytes() == (tmp_path / "out1.mrc").read_bytes()


def test_decisions_that_still_fit_are_kept_and_the_rest_are_shown(reviewer, opened):
    export = opened(samples.sonata(heading="Piano music"))
    reviewer.select("382")
    reviewer.override("382 01 $a piano $n 2 $s 2 $2 lcmpt")
    reviewer.select("655 #7 $a Scores")
    reviewer.press("R")
    reviewer.select("650")
    reviewer.override("Organ music")
    assert "No longer applies: 382 overridden as “01 $a piano $n 2" in reviewer.pane.remarks.full_text
    assert "1 decision" in reviewer.window.statusBar().currentMessage()
    (lines,) = export()
    assert ("piano" in str(lines), "655 #7 $a Scores" in str(lines)) == (False, False)
    reviewer.press("U")
    assert "382 01 $a piano $n 2 $s 2 $2 lcmpt" in export()[0]


def test_fields_are_added_deleted_retagged_and_moved_around_a_decision(reviewer, opened):
    record = make_record(
        "001 m", "020 ## $a 1", "245 10 $a Sung tzʻu hsüan.", f"500 ## $a {samples.MIXED}", "590 ## $a Gift."
    )
    export = opened(record)
    reviewer.override("Our note.")
    steps = [6, "Home", *["Del"] * 3, ["541"], "Alt+Up", 6, "Home", *["Right"] * 7, ["$3 v. 1 "], 3, "Ctrl+Shift+K"]
    steps += [3, "Home", *["Right"] * 4, "Del", ["0"], "Return", ["650 #0 $a Poetry."], "Ctrl+Return"]
    reviewer.press("M", then=[in_editor(reviewer, *steps)])
    assert export()[0][2:-1] == [
        "245 00 $a Song ci xuan.",
        "541 ## $a Gift.",
        "500 ## $3 v. 1 $a Our note.",
        "650 #0 $a Poetry.",
    ]
    audit = b"".join(audit_csv(reviewer.page.project, lambda *_: None)).decode()
    assert all(text in audit for text in ("020 ## $a 1", "541 ## $a Gift.", "650 #0 $a Poetry."))
    reviewer.press("Ctrl+Z")
    assert export()[0][2:-1] == ["020 ## $a 1", "245 10 $a Song ci xuan.", "500 ## $a Our note.", "590 ## $a Gift."]


def test_untouched_fields_of_a_marc8_record_keep_their_bytes(reviewer, opened, tmp_path):
    record = make_record("001 m", "245 10 $a Caf?e ????? $b one.", "500 ## $a ????x", language="eng", country="mau")
    data = record.as_marc().replace(b"?????", b"\x1b(Bab").replace(b"????", b"\x1bsab").replace(b"?e", b"\xe2e")
    data = data[:9] + b" " + data[10:]
    opened(data)
    reviewer.press("M", then=[in_editor(reviewer, 3, "Backspace", [" two."], "Ctrl+Return")])
    written = marc.RawRecord(reviewer.export(tmp_path / "out.mrc").read_bytes())
    assert written.fields("245") == [b"10\x1faCaf\xe2e \x1b(Bab\x1fbone two."]
    assert written.fields("500") == marc.RawRecord(data).fields("500")


def test_the_008_by_position_decides_what_the_rules_select(reviewer, opened):
    export = opened(make_record("001 m", "245 10 $a Tʻang shih hsüan chi.", language="eng", country="mau"))

    def language(dialog):
        dialog.boxes["008/35-37"].setFocus()
        reviewer.key("Ctrl+A")
        reviewer.type("chi")
        reviewer.key("Tab")
        reviewer.type("o")
        reviewer.key("Return")

    reviewer.press("Ctrl+B", then=[language])
    (lines,) = export()
    assert (lines[1][-5:], len(lines[1]), lines[2]) == ("chiod", 44, "245 10 $a Tang shi xuan ji.")


def test_a_linked_880_is_added_and_its_partner_deleted(reviewer, opened):
    export = opened(
        make_record("001 m", "245 10 $a Walden.", "700 1# $a Xu, Chi, $d 1914-", language="eng", country="mau")
    )

    def link(dialog):
        in_editor(reviewer, 4, "Ctrl+8")(dialog)
        reviewer.compose("徐迟")
        reviewer.key("Ctrl+Return")

    reviewer.press("M", then=[link])
    pair = ["700 1# $6 880-01 $a Xu, Chi, $d 1914-", "880 1# $6 700-01/{dollar}1 $a 徐迟, $d 1914-"]
    assert export()[0][-2:] == pair
    reviewer.select("700")
    reviewer.press("Del", then=["Alt+O"])
    assert export()[0][-2:] == ["245 10 $a Walden.", pair[1].replace("-01", "-00")]


def test_a_field_is_copied_to_another_record_and_others_pasted_from_marcedit(reviewer, opened):
    export = opened(
        samples.english("one"), make_record("001 two", "245 10 $a Cape Cod.", language="eng", country="mau")
    )
    reviewer.select("260")
    reviewer.press("Ctrl+C", "N")
    reviewer.press("Ctrl+V", then=["Ctrl+Return"])
    QApplication.clipboard().setText("=650  \\0$aBeaches$zMassachusetts.\r\n=020  \\\\$c{dollar}5\r\n")
    reviewer.press("Ctrl+V", then=["Ctrl+Return"])
    assert export()[1][2:] == [
        "020 ## $c {dollar}5",
        "245 10 $a Cape Cod.",
        "260 ## $a Boston, $c 1854.",
        "650 #0 $a Beaches $z Massachusetts.",
    ]


def test_the_editor_checks_terms_and_repeats_and_previews_the_export(reviewer, opened):
    export = opened(samples.sonata())

    def add(dialog):
        in_editor(reviewer, ["655 #7 $a Jaz musik. $2 lcgft"], "Tab", "Return", ["650 #0 $a Organ music."])(dialog)
        reviewer.qtbot.waitUntil(lambda: dialog.is_current)
        assert "$a organ" in dialog.preview.text
        in_editor(reviewer, "Return", ["245 10 $a Again."], "Ctrl+Return", "Ctrl+Shift+K", "Ctrl+Return")(dialog)

    reviewer.press("Ins", then=[add, "Return"])
    assert "only one 245" in reviewer.told[-1]
    (lines,) = export()
    assert ("655 #7 $a Jazz. $2 lcgft" in lines, "Again" in str(lines)) == (True, False)


def test_an_edit_that_would_damage_the_record_is_not_saved(reviewer, opened, tmp_path):
    opened(samples.english())

    def damage(dialog):
        in_editor(reviewer, 2, "Backspace", "Ctrl+Return")(dialog)
        assert "needs 40 characters" in dialog.note.full_text
        reviewer.key("Esc")

    reviewer.press("M", then=[damage, "Return"])
    assert reviewer.export(tmp_path / "out.mrc").read_bytes() == samples.english().as_marc()


def test_a_project_of_format_1_exports_as_it_did_until_the_rules_run_again(reviewer, tmp_path):
    fixture = ROOT / "tests/fixtures/project-1-corrected.marcproj"
    reviewer.open(shutil.copyfile(fixture, tmp_path / "old.marcproj"), then=["Return"])
    released = fixture.with_suffix(".mrc").read_bytes()
    expected = released.replace(b"20260102", today().encode()).replace(b"1.0.0", VERSION.encode())
    assert reviewer.export(tmp_path / "old.mrc", *"DLC").read_bytes().replace(b"dlc", b"DLC") == expected
    assert b"\x1fapiano" in expected
    reviewer.press("F5")
    again = reviewer.export(tmp_path / "again.mrc").read_bytes()
    assert (b"\x1fapiano" in again, b"\x1faorgan" in again, "Tang shi lü xuan.".encode() in again) == (
        False,
        True,
        True,
    )


def test_typed_wade_giles_is_converted_but_typed_pinyin_is_not_converted_twice(reviewer, opened, tmp_path):
    opened(samples.pure())
    QApplication.clipboard().setText("700 1# $a Hsü, Chih-mo.\n700 1# $a Chang, Chun.")
    reviewer.press("Ctrl+V", then=["Ctrl+Return"])
    assert (reviewer.page.item.is_open, reviewer.page.item.proposal.before) == (True, "Chang, Chun.")
    lines = lines_of(reviewer.export(tmp_path / "out.mrc"))[0]
    assert lines[-3:-1] == ["700 1# $a Xu, Zhimo.", "700 1# $a Chang, Chun."]


def test_one_key_puts_a_breve_on_a_korean_vowel(reviewer, opened):
    export = opened(make_record("001 k", "245 10 $a Title.", language="eng"))
    reviewer.select("245")
    reviewer.press("E", "Ctrl+A")
    for letters in ("U", "nhaeng", " yo", "ngu."):
        reviewer.type(letters)
        reviewer.key("Ctrl+K")
    reviewer.press("Return")
    reviewer.press("Ins", then=[in_editor(reviewer, ["500 ## $a So"], "Ctrl+K", ["ul."], "Ctrl+Return")])
    assert export()[0][-2:] == ["245 10 $a Ŭnhaeng yŏngu.", "500 ## $a Sŏul."]
