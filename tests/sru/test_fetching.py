import base64
import html
import random
import time
from email.utils import formatdate

import pytest
from pymarc import record_to_xml

from tests.sru.mock_server import Answer, MockServer, diagnostic, result
from tests.sru.zebra import EVERYTHING, free_port
from tests.support import lines_of, make_record
from workbench import marc
from workbench.cli import main
from workbench.commands.fetch import PASSWORD_VARIABLE
from workbench.errors import WorkbenchError
from workbench.fieldline import to_line
from workbench.review.project.store import Project
from workbench.sru import client
from workbench.sru.client import Client
from workbench.sru.fetching import fetch_to_file


def book(number, language="chi"):
    return make_record(f"001 {number}", f"245 10 $a Tʻang shih 唐詩 <{number}> & more.", language=language)


def numbers_in(path):
    return [marc.RawRecord(record.data).text("001") for record in marc.read(path)]


@pytest.fixture
def out(tmp_path):
    (tmp_path / "out").mkdir()
    return tmp_path / "out" / "records.mrc"


@pytest.fixture
def server(mock_server):
    mock_server.records = [book(number) for number in "abcdefg"]
    return mock_server


@pytest.fixture
def fetch(server, out):
    """Fetches from the mock in pages of 3, and returns the 001s of the file."""

    def run(**more):
        fetch_to_file(Client(server.url, page_size=3), "anything", out, **more)
        return "".join(numbers_in(out))

    return run


@pytest.fixture
def failure(fetch, out):
    """Returns the message of a fetch that must fail, and leave the earlier file as it was."""

    def run():
        out.write_bytes(b"earlier")
        with pytest.raises(WorkbenchError) as caught:
            fetch()
        assert [path.read_bytes() for path in out.parent.iterdir()] == [b"earlier"]
        return str(caught.value)

    return run


def test_zebra_gives_every_match_once_and_unchanged(zebra, out, capsys):
    books = [book(f"b{number}") for number in range(25)]
    zebra.load(*books, book("english", "eng"))
    assert main(["fetch", zebra.url, "--query", "dc.language=chi", "-o", str(out), "--page-size", "7"]) == 0
    assert lines_of(out) == [list(map(to_line, record.fields)) for record in books]
    assert capsys.readouterr().out.split() == ["Records", "fetched", "25"]


@pytest.mark.parametrize(("name", "start"), [("a.xml", b"<?xml"), ("a.json", b"["), ("a.mrk", b"=LDR")])
def test_the_name_of_the_file_gives_its_format(server, tmp_path, name, start):
    fetch_to_file(Client(server.url), "anything", tmp_path / name)
    assert (tmp_path / name).read_bytes().startswith(start)
    assert numbers_in(tmp_path / name) == list("abcdefg")


@pytest.mark.parametrize(
    ("address", "query", "said"),
    [
        ("", "dc.colour=red", "“Unsupported index” (SRU diagnostic 16)"),
        ("", "shih and", "“Query syntax error” (SRU diagnostic 10)"),
        ("", "dc.title=nothing", "matches the query. No file was written."),
        ("?recordSchema=mods", EVERYTHING, "“Unknown schema for retrieval: mods”"),
        ("Other", EVERYTHING, "HTTP 404"),
    ],
)
def test_what_zebra_refuses_is_shown(zebra, out, capsys, address, query, said):
    zebra.load(book("a"))
    assert main(["fetch", zebra.url + address, "--query", query, "-o", str(out)]) == 2
    assert said in capsys.readouterr().err
    assert not any(out.parent.iterdir())


def test_a_deletion_and_an_addition_on_zebra_between_pages_lose_no_record(zebra, out):
    zebra.load(*map(book, "abcdefg"))
    edits = [lambda: (zebra.delete("a"), zebra.load(book("h")))]
    fetch_to_file(Client(zebra.url, page_size=3), EVERYTHING, out, lambda done, _: done and edits and edits.pop()())
    assert sorted(numbers_in(out)) == list("bcdefgh")


@pytest.mark.parametrize("limit", [1, 2, 3])
@pytest.mark.parametrize("after", ["bcdefg", "bcdefgh", "xabcdefg", "gabcdef", "bcdefga", "abcdefgh", "gbcdef", "ab"])
def test_results_that_change_between_pages_are_fetched_as_they_now_are(server, fetch, limit, after):
    server.page_limit = limit
    server.script += [None, lambda _: setattr(server, "records", list(map(book, after)))]
    assert fetch() == after


def test_additions_at_the_end_do_not_start_the_fetch_again(server, fetch):
    server.script += [lambda _, number=number: server.records.append(book(number)) for number in "hijk"]
    assert fetch() == "abcdefghijk"
    assert [request["startRecord"] for request in server.requests] == ["1", "3", "5", "7", "9"]


def test_results_in_no_fixed_order_give_no_file(server, failure):
    shuffle = random.Random(1).shuffle
    server.script += [lambda _: shuffle(server.records)] * 100
    assert "changed while they were fetched" in failure()


def test_a_record_that_changes_places_with_a_later_one_hides_nothing(server, fetch):
    server.script += [None, lambda _: setattr(server, "records", list(map(book, "gbcdefa")))]
    assert fetch() == "gbcdefa"


def test_a_catalog_may_hold_one_number_twice(server, fetch):
    server.records = list(map(book, "abcdaef"))
    assert fetch() == "abcdaef"


def test_a_server_that_ignores_the_start_gives_no_file(server, failure):
    server.script += [result(7, server.records[:3])] * 100
    assert "No file was written" in failure()


def test_garbled_text_is_fetched_as_the_catalog_has_it(server, fetch, out):
    server.records = [make_record("001 a", "245 10 $a Hs&#x00FC;an, hsÃ¼an.")]
    fetch()
    assert lines_of(out)[0][-1] == "245 10 $a Hs&#x00FC;an, hsÃ¼an."


def test_a_record_that_the_format_cannot_hold_is_named(server, failure):
    server.records[4] = make_record("001 long", f"505 0# $a {'Shih -- ' * 1300}")
    assert "record 5 (001 long) cannot be written" in failure()


def test_a_page_size_that_is_refused_is_halved(server, out):
    too_many = result(None, diagnostics=diagnostic(6, "Unsupported parameter value", "maximumRecords"))
    server.script += [lambda request: too_many if int(request["maximumRecords"]) > 30 else None] * 9
    assert fetch_to_file(Client(server.url), "anything", out) == 7
    assert [request["maximumRecords"] for request in server.requests] == ["100", "50", "25"]


@pytest.mark.parametrize(
    "fault",
    [
        Answer(status=503),
        Answer(b"<html>Slow down</html>", status=429),
        Answer(),
        Answer(result(7, [book("c")]).body[:-30]),
        Answer(b"<?xml", headers=[("Content-Length", "999")]),
        result(0, diagnostics=diagnostic(2, "System temporarily unavailable")),
    ],
)
def test_a_passing_fault_is_tried_again(server, fetch, fault):
    server.script += [None, fault, fault]
    assert fetch() == "abcdefg"
    assert [request["startRecord"] for request in server.requests] == ["1", "3", "3", "3", "5"]


def test_the_pauses_grow_and_are_as_long_as_the_server_asks(server, fetch, monkeypatch):
    class Clock:
        now, time = 0, time.time

        def monotonic():
            return Clock.now

        def sleep(_):
            Clock.now += 1

    monkeypatch.setattr(client, "time", Clock)
    monkeypatch.setattr(client, "RETRY_SECONDS", (1, 2, 4, 8))
    asked = []
    faults = [Answer(status=503), Answer(status=503), Answer(status=429, headers=[("Retry-After", "30")]), None]
    server.script += [lambda _, fault=fault: asked.append(Clock.now) or fault for fault in faults]
    assert fetch() == "abcdefg"
    assert asked == [0, 1, 3, 33]


@pytest.mark.parametrize(
    ("answers", "said"),
    [
        ([Answer(status=502)] * 5, "HTTP 502 Bad Gateway. It was tried 5 times."),
        ([Answer(status=429, headers=[("Retry-After", "3600")])], "asks to be left for 60 minutes"),
        ([Answer(status=503, headers=[("Retry-After", formatdate(time.time() + 1e6))])], "asks to be left for"),
        ([Answer(b"<html><body>Sign in</body></html>")], "not with an SRU search result"),
        ([Answer(status=401)], "a user name and a password"),
        ([result(7, diagnostics=diagnostic(61, "Out of range"))], "stopped after 3 of 7 records"),
        ([result(0, diagnostics=diagnostic(1, "Disk full"))], "“Disk full” (SRU diagnostic 1)"),
        ([result(None, diagnostics=diagnostic(1, "Bad &amp; worse"))._replace(status=500)], "“Bad & worse”"),
        ([result(7)], "stopped after 3 of 7 records"),
        ([result(None, [book("c"), book("d")])], "does not say how many"),
        ([result(7, [book("c")], diagnostic(59, "Partial results"))], "“Partial results”"),
        ([result(7, [book("c"), diagnostic(64, "Locked")])], "record 4 cannot be read: the server says “Locked”"),
        ([result(7, [book("c"), record_to_xml(book("d")).replace(b"&amp;", b"&")])], "record 4 (001 d) cannot be read"),
        ([result(7, [book("c"), b"<dc><title>Poems</title></dc>"])], "it holds no MARC fields"),
    ],
)
def test_a_fault_after_the_first_page_leaves_no_file(server, failure, answers, said):
    server.script += [None, *answers]
    assert said in failure()
    assert not server.script


def test_a_server_that_is_down_or_silent_is_given_up(server, failure, monkeypatch):
    monkeypatch.setattr(client, "TIMEOUT_SECONDS", 0.05)
    server.script += [lambda _: server.stopping.wait() and None] * 5
    assert "cannot be reached (timed out)" in failure()
    server.url = f"http://127.0.0.1:{free_port()}/sru"
    assert "cannot be reached" in failure()


@pytest.mark.parametrize("is_silent", [True, False])
def test_a_fetch_can_be_cancelled_while_it_waits(server, fetch, out, is_silent):
    pause = Answer(status=503, headers=[("Retry-After", "200")])
    server.script += [None, lambda _: (is_silent and server.stopping.wait() and None) or pause]
    seen = []

    def progress(done, total):
        seen.append((done, total))
        if len(server.requests) == 2 and seen.count((3, 7)) > 3:
            raise KeyboardInterrupt

    with pytest.raises(KeyboardInterrupt):
        fetch(progress=progress)
    assert not any(out.parent.iterdir())


def test_records_packed_as_strings_are_read_and_a_warning_is_passed_on(server, fetch):
    packed = [html.escape(record_to_xml(record).decode()).encode() for record in server.records]
    server.script += [result(7, packed, diagnostic(80, "Sort not supported"))]
    warnings = []
    assert fetch(warn=warnings.append) == "abcdefg"
    assert warnings == [f"{server.url} says “Sort not supported” (SRU diagnostic 80)."]


def test_an_address_gives_its_own_parameters_but_never_another_operation(server, out):
    query = 'dc.title="唐詩 & #1 + 100%"'
    fetch_to_file(Client(f"{server.url}?version=1.1&operation=update&query=old&x-view=full"), query, out)
    expected = {"version": "1.1", "operation": "searchRetrieve", "query": query, "x-view": "full"}
    assert expected.items() <= server.requests[0].items()


def test_a_redirect_is_followed_only_on_the_host_that_was_named(server, fetch, failure):
    server.script += [Answer(status=302, headers=[("Location", "/new?startRecord=1&maximumRecords=9")])]
    assert fetch() == "abcdefg"
    with MockServer() as other:
        server.script += [Answer(status=302, headers=[("Location", other.url.replace("127.0.0.1", "localhost"))])]
        assert "sends searches on to http://localhost/sru" in failure()
        assert other.requests == []


@pytest.mark.parametrize("place", ["environment", "address", "parameter", "bad address"])
def test_a_password_reaches_the_server_and_nothing_else(server, out, home, capsys, monkeypatch, place):
    monkeypatch.setenv(PASSWORD_VARIABLE, "sesame" if place == "environment" else "unused")
    arguments = {
        "environment": [server.url, "--user", "ann"],
        "address": [server.url.replace("//", "//ann:sesame@")],
        "parameter": [f"{server.url}?x-password=sesame"],
        "bad address": [server.url.replace("//", "//127.0.0.1:sesame/")],
    }[place]
    server.script += [Answer(status=503), Answer(status=401)]
    assert main(["fetch", *arguments, "--query", "anything", "-o", str(out), "--debug"]) == 2
    login = base64.b64encode(b"ann:sesame").decode()
    written = "".join([*capsys.readouterr(), *(path.read_text("utf-8") for path in home.glob("*.log"))])
    assert "The command stopped" in written
    assert "sesame" not in written and login not in written
    if place in ("environment", "address"):
        assert server.logins == [f"Basic {login}"] * 2
    elif place == "parameter":
        assert server.requests[0]["x-password"] == "sesame"


@pytest.mark.parametrize("address", ["", "127.0.0.1/sru", "file:///records.xml", "http://", "http://[::1"])
def test_only_a_web_address_is_taken(address):
    with pytest.raises(WorkbenchError, match="must begin with http"):
        Client(address)


def test_a_project_is_not_overwritten(server, tmp_path, capsys):
    Project.create(path := tmp_path / "review.marcproj").close()
    assert main(["fetch", server.url, "--query", "anything", "-o", str(path)]) == 2
    assert "is a project" in capsys.readouterr().err
