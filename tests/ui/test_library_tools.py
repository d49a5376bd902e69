from tests import samples
from tests.pinyin.test_reference import SCRIPT, WORN
from tests.support import lines_of, make_record, write_records
from workbench.fieldline import for_display

TYPED = "Collated with the Si bu cong kan."


def test_an_override_is_offered_in_the_next_batch_and_can_be_forgotten(reviewer, batch, tmp_path):
    reviewer.open(batch)
    reviewer.press("J")
    reviewer.override(TYPED)
    reviewer.quit()
    reviewer.start()
    reviewer.open(write_records(tmp_path / "next.mrc", samples.mixed(note=samples.MIXED.replace("the", "a"))))
    assert (reviewer.progress[:6], reviewer.page.item.result) == ("1 open", None)
    reviewer.press("1")
    assert reviewer.pane.editor.box.text == TYPED
    reviewer.press("Esc", "Ctrl+R", then=[lambda dialog: (reviewer.key("Del"), dialog.reject())])
    reviewer.press("1")
    assert reviewer.pane.editor.box.text != TYPED


def test_an_override_that_is_undone_is_not_remembered(reviewer, batch):
    reviewer.open(batch)
    reviewer.override("A slip.")
    reviewer.press("Ctrl+Z")
    assert reviewer.window.user.remembered.overrides() == []


def test_a_promoted_override_is_used_when_the_batch_runs_again_and_lapsed_decisions_are_listed(reviewer, batch):
    reviewer.open(batch)
    reviewer.press("J", "A")
    reviewer.override(TYPED)
    listed = []

    def go_to_first(dialog):
        listed.append(dialog.table.model().rowCount())
        reviewer.key("Return")

    reviewer.press("K", "Ctrl+D", then=["Return", go_to_first])
    assert (listed, reviewer.number, reviewer.progress[:6]) == ([1], "m0", "1 open")
    assert reviewer.page.item.result == TYPED


def test_excluded_text_is_no_longer_asked_about(reviewer, batch):
    reviewer.open(batch)
    reviewer.press("J", "Ctrl+Shift+D", then=["Return"])
    assert reviewer.progress[:6] == "1 open"


def test_loaded_authorities_settle_a_name(reviewer, tmp_path):
    lines = (
        "100 1# $a Tsʻao, Hsüeh-chʻin, $d 1717-1763.",
        "245 10 $a Dream of the red chamber.",
        "041 1# $a eng $h chi",
    )
    authority = make_record("001 n1", "100 1# $a Cao, Xueqin, $d 1717-1763", f"400{lines[0][3:]}", kind="z ")
    reviewer.open(write_records(tmp_path / "in.mrc", make_record("001 dream", *lines, language="eng")))
    assert reviewer.progress[:6] == "1 open"
    reviewer.choose("authorities", then=[reviewer.naming(write_records(tmp_path / "names.mrc", authority)), "Return"])
    assert "100 1# $a Cao, Xueqin, $d 1717-1763." in lines_of(reviewer.export(tmp_path / "out.mrc"))[0]


def test_an_imported_vocabulary_settles_an_instrument(reviewer, tmp_path):
    term = make_record("001 mp1", "040 ## $a DLC $f lcmpt", "162 ## $a glass organ", kind="z ")
    reviewer.open(write_records(tmp_path / "in.mrc", samples.sonata(heading="Sonatas (Glass organ and piano)")))
    assert reviewer.progress[:6] == "1 open"
    reviewer.choose("vocabulary", then=[reviewer.naming(write_records(tmp_path / "terms.mrc", term)), "Return"])
    assert (
        "382 01 $a glass organ $n 1 $a piano $n 1 $s 2 $2 lcmpt" in lines_of(reviewer.export(tmp_path / "out.mrc"))[0]
    )


def test_a_promoted_instrument_is_recognized_in_other_headings(reviewer, tmp_path):
    headings = ("Sonatas (Arpegione and piano)", "Suites (Arpegione)")
    reviewer.open(write_records(tmp_path / "in.mrc", *(samples.sonata(f"s{n}", h) for n, h in enumerate(headings))))
    reviewer.press("A", "K", "Ctrl+D", then=["Return"])
    assert "382 01 $a arpeggione $n 1 $s 1 $2 lcmpt" in lines_of(reviewer.export(tmp_path / "out.mrc"))[1]


def test_a_loaded_reference_settles_a_book_and_one_key_adds_its_880s(reviewer, tmp_path):
    reviewer.open(write_records(tmp_path / "in.mrc", make_record("001 one", *WORN)))
    reference = write_records(tmp_path / "reference.mrc", make_record(*SCRIPT))
    reviewer.choose("reference", then=[reviewer.naming(reference), "Return"])
    assert reviewer.progress[:6] == "1 open"
    reviewer.press("J", "A")
    assert {line for line in SCRIPT if "-03" not in line} <= set(
        map(for_display, lines_of(reviewer.export(tmp_path / "out.mrc"))[0])
    )
