from urllib.parse import unquote

import pytest
from PySide6.QtGui import QDesktopServices

from tests.sru.mock_server import Answer, diagnostic, result
from tests.support import lines_of, make_record, write_records
from workbench.options import Marks
from workbench.sru.servers import Server, read_servers, save_server
from workbench.ui.actions import look_up

NAME = "100 1# $a Chang, Chien, $d 1853-1926."
TWIN = make_record(
    "001 twin", "020 ## $a 7101003044", "245 10 $6 880-01 $a Qing shi xuan ji.", "880 10 $6 245-01/$1 $a 清诗选集."
)


def authority(number, *lines):
    return make_record(f"001 {number}", f"010 ## $a n  {number}", *lines, kind="z ")


ZHANG_JIAN = authority(
    "81000001",
    "100 1# $a Zhang, Jian, $d 1853-1926",
    "400 1# $a 張謇, $d 1853-1926",
    "670 ## $a His <b>Ri ji</b>, 1962",
)
ZHANG_QIAN = authority("81000002", "100 1# $a Zhang, Qian, $d -114 B.C.")


def by_chang(number, name=NAME):
    return make_record(f"001 {number}", name, "245 10 $a Wen hsueh lun.")


@pytest.fixture(autouse=True)
def browser(monkeypatch):
    """The addresses that a browser would have been given."""
    opened = []

    class Services(QDesktopServices):
        @staticmethod
        def openUrl(url):
            opened.append(url.toEncoded().toStdString())
            return True

    monkeypatch.setattr(look_up, "QDesktopServices", Services)
    return opened


@pytest.fixture
def review(reviewer, tmp_path):
    """Opens records whose marks were lost."""

    def open_records(*records):
        settings = reviewer.window.user.settings
        settings.jobs, settings.offered["marks"] = ["pinyin"], Marks.LOST
        reviewer.open(write_records(tmp_path / "worn.mrc", *records))

    return open_records


@pytest.fixture
def catalog(zebra, home):
    zebra.load(TWIN, ZHANG_JIAN, ZHANG_QIAN)
    save_server(home, Server("National", zebra.url))
    return zebra


def evidence(reviewer):
    rows = [row for row in reviewer.pane.panel.evidence.rows if row.kind.isVisible()]
    return [(row.kind.text(), row.heading.full_text, row.sources.full_text) for row in rows]


def status(reviewer):
    return reviewer.window.statusBar().currentMessage()


def exported(reviewer, tmp_path, tag):
    reviewer.window.user.settings.agency_asked = True
    return [line for lines in lines_of(reviewer.export(tmp_path / "out.mrc")) for line in lines if line[:3] == tag]


def test_a_key_settles_a_name_wherever_it_is_open_and_shows_the_authority_record(reviewer, review, catalog, tmp_path):
    review(by_chang("a"), by_chang("b"))
    assert evidence(reviewer) == []
    reviewer.press("L")
    assert status(reviewer) == "Found 1 record. That settled 2 of 2 open items."
    assert (reviewer.number, reviewer.page.item.proposal.tag) == ("a", "100")
    sources = "670 His <b>Ri ji</b>, 1962 · LCCN n81000001"
    assert evidence(reviewer) == [("Same dates", "Zhang, Jian 張謇 1853-1926", sources)]
    assert exported(reviewer, tmp_path, "100") == ["100 1# $a Zhang, Jian, $d 1853-1926."] * 2


@pytest.mark.parametrize("number", ["020 ## $a 7-101-00304-4 (pbk.)", "020 ## $a 0306406152"])
def test_the_twin_is_found_by_its_number_or_else_by_its_title(reviewer, review, catalog, number):
    review(make_record("001 a", number, "245 10 $a Ching shih hsuan chi."))
    reviewer.press("L")
    assert reviewer.page.item.result == "Qing shi xuan ji."
    assert evidence(reviewer)[0][:2] == ("Same book", "Qing shi xuan ji 清诗选集")


def test_namesakes_are_shown_and_the_question_stays_open(reviewer, review, catalog):
    review(by_chang("a", "100 1# $a Chang, Chien."))
    reviewer.press("L")
    assert reviewer.page.item.is_open
    assert {row[:2] for row in evidence(reviewer)} == {
        ("Name only", "Zhang, Jian 張謇 1853-1926"),
        ("Name only", "Zhang, Qian -114 B.C."),
    }


def test_what_was_found_is_kept_once_and_serves_later_batches_with_no_server(reviewer, review, catalog, home, tmp_path):
    review(by_chang("a"))
    reviewer.press("L", "L")
    assert [len(path.read_bytes().splitlines()) for path in home.glob("looked-up/*")] == [1]
    (home / "servers.json").unlink()
    reviewer.open(write_records(tmp_path / "later.mrc", by_chang("later")))
    assert exported(reviewer, tmp_path, "100") == ["100 1# $a Zhang, Jian, $d 1853-1926."]


def test_an_accepted_reading_holds_against_the_reference_until_it_is_taken_back(reviewer, review, catalog):
    review(by_chang("a", "100 1# $a Chang, Chien, $d d. 114 B.C."))
    accepted = reviewer.page.item.proposal.after
    assert accepted != "Zhang, Qian,"
    reviewer.press("A")
    reviewer.press("L", then=["Return"])
    assert "(001 a) keeps its proposals" in reviewer.told[-1]
    assert reviewer.page.item.result == accepted
    assert evidence(reviewer)[0][:2] == ("Same dates", "Zhang, Qian -114 B.C.")
    reviewer.press("U", "L")
    assert reviewer.page.item.result == "Zhang, Qian,"


def test_all_open_records_are_looked_up_and_decisions_stay(reviewer, review, catalog, tmp_path):
    book = make_record("001 c", "020 ## $a 7101003044", NAME, "245 10 $a Ching shih hsuan chi.")
    review(book, by_chang("b"))
    reviewer.override("Zhang, Jizhi,")
    reviewer.press("Shift+L", then=["Return"])
    assert reviewer.told[-1].startswith("Look up 2 records with open pinyin items on National?")
    assert status(reviewer) == "Found 2 records. That settled 2 of 2 open items. 880s are offered for 1 record."
    assert [line[10:22] for line in exported(reviewer, tmp_path, "100")] == ["Zhang, Jizhi", "Zhang, Jian,"]
    reviewer.press("Shift+L")
    assert status(reviewer) == "No record has an open question about its pinyin."


def test_a_server_that_fails_half_way_loses_nothing_that_it_sent(reviewer, review, mock_server, home):
    save_server(home, Server("Flaky", mock_server.url))
    mock_server.script += [result(0), result(1, [ZHANG_JIAN]), *[Answer(status=503)] * 5]
    review(by_chang("a"), by_chang("b", "100 1# $a Chu, Chih-hsin."))
    reviewer.press("Shift+L", then=["Return", "Return"])
    assert "settled 1 of 1" in reviewer.told[-1]
    assert "stopped after 1 of 2 records" in reviewer.told[-1] and "HTTP 503" in reviewer.told[-1]


def test_a_refusal_is_shown(reviewer, review, mock_server, home):
    save_server(home, Server("Strict", mock_server.url))
    mock_server.script += [result(0, diagnostics=diagnostic(38, "Too many boolean operators"))]
    review(by_chang("a"))
    reviewer.press("L", then=["Return"])
    assert reviewer.told[-1].startswith("Nothing was found.") and "Too many boolean operators" in reviewer.told[-1]


def test_with_no_server_the_key_searches_at_the_users_address(reviewer, review, browser, mock_server, home):
    save_server(home, Server("Only for fetching", mock_server.url, is_for_look_ups=False))
    review(by_chang("a"))
    reviewer.press("L", then=["Esc"])
    assert browser == []

    def set_address(dialog):
        dialog.address.setText("https://names.example.org/find?q={}&in=names")
        dialog.accept()

    reviewer.press("L", then=[set_address])
    reviewer.key("E")
    reviewer.pane.editor.set_text("Lü & Co. #1,")
    reviewer.pane.editor.box.set_typing(False)
    reviewer.pane.comparison.setFocus()
    reviewer.press("B")
    assert unquote(browser[0]) == f"https://names.example.org/find?q={reviewer.page.item.shown} 1853&in=names"
    assert browser[1] == "https://names.example.org/find?q=L%C3%BC%20%26%20Co.%20%231%2C%201853&in=names"
    assert read_servers(home).search_address == "https://names.example.org/find?q={}&in=names"
    assert mock_server.requests == []
