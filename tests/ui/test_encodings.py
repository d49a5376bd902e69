import zipfile

import pytest

from tests import samples
from tests.support import lines_of, make_record, write_records
from tests.ui.file_menu import from_file_menu
from workbench import marc

TITLE = "中國文學史研究資料彙編"


def in_big5():
    data = TITLE.encode("big5")
    record = make_record("001 big5", f"245 00 $a {'?' * len(data)}", language="eng").as_marc()
    return (record[:9] + b" " + record[10:]).replace(b"?" * len(data), data)


def title(reviewer, tmp_path):
    return marc.parse(list(marc.read(reviewer.export(tmp_path / "out.mrc")))[-1].data)["245"]["a"]


@pytest.mark.parametrize(("keys", "is_big5"), [(["Return"], True), (["Down", "Return"], False)])
def test_a_file_in_doubt_is_read_as_the_chosen_preview_shows_it(reviewer, tmp_path, keys, is_big5):
    def choose(dialog):
        for key in keys:
            shown[:] = [dialog.table.currentIndex().siblingAtColumn(1).data()]
            reviewer.key(key)

    shown = []
    reviewer.open(write_records(tmp_path / "in.mrc", in_big5()), then=[choose])
    assert (shown == [TITLE], title(reviewer, tmp_path) == TITLE) == (is_big5, is_big5)


def test_with_no_encoding_chosen_the_bytes_are_kept_and_the_menu_offers_it_again(reviewer, tmp_path):
    source = write_records(tmp_path / "in.mrc", in_big5())
    reviewer.open(source, then=["Esc"])
    assert reviewer.window.welcome.isVisible()
    reviewer.open(source, then=["Alt+N"])
    assert reviewer.export(tmp_path / "kept.mrc").read_bytes() == in_big5()
    from_file_menu(reviewer, "N", then=["Return"])
    assert title(reviewer, tmp_path) == TITLE


def test_a_warning_far_into_a_file_brings_the_offer(reviewer, tmp_path):
    source = write_records(tmp_path / "in.mrc", samples.english().as_marc() * 2100, in_big5())
    reviewer.open(source)
    offer = reviewer.window.workspace.encoding_offer
    reviewer.qtbot.waitUntil(offer.isVisible, timeout=30_000)
    offer.setFocus()
    reviewer.press("Space", then=["Return"])
    assert (title(reviewer, tmp_path), offer.isVisible()) == (TITLE, False)


def test_an_archive_is_listed_and_opens(reviewer, batch, tmp_path):
    def choose(dialog):
        assert "*.zip" in dialog.selectedNameFilter()
        reviewer.naming(tmp_path / "batch.zip")(dialog)

    with zipfile.ZipFile(tmp_path / "batch.zip", "w") as archive:
        archive.write(batch, "batch.mrc")
    reviewer.press("Ctrl+O", then=[choose])
    from_file_menu(reviewer, "N", then=["Return"])
    assert "No record's encoding is in doubt" in reviewer.told[-1]
    assert len(lines_of(reviewer.export(tmp_path / "out.mrc"))) == 7
