from base64 import b64encode

import pytest
from PySide6.QtCore import QTimer
from PySide6.QtWidgets import QApplication

from tests import samples
from tests.sru.mock_server import Answer
from tests.support import make_record
from workbench.review.project.records import iter_entries, record_ids
from workbench.sru.servers import Server, read_servers, save_server
from workbench.ui.tasks import ProgressDialog


def saved(home):
    return [(server.name, server.address, server.last_query) for server in read_servers(home).servers]


@pytest.fixture
def typing(reviewer):
    """An answer to a dialog that replaces the text of one box after another, and presses Enter."""

    def answer(*texts):
        def fill(_):
            for index, text in enumerate(texts):
                for key in ["Tab"] * bool(index) + ["Ctrl+A"]:
                    reviewer.key(key)
                reviewer.type(text)
            reviewer.key("Return")

        return fill

    return answer


def test_a_first_server_is_added_and_a_batch_opened_from_it(reviewer, zebra, typing, home):
    zebra.load(samples.mixed("m1"), samples.mixed("m2"), samples.english())
    reviewer.press("Alt+S", then=[typing("Ours: <b>all</b>", zebra.url), typing("dc.language=chi")])
    assert reviewer.progress.startswith("2 open")
    assert saved(home) == [("Ours: <b>all</b>", zebra.url, "dc.language=chi")]
    reviewer.press("A", "Ctrl+W")
    reviewer.press("Ctrl+Shift+O", then=["Return", "Alt+C"])
    assert "You have opened this before" in reviewer.told[-1]
    assert reviewer.progress.startswith("1 open")


def test_a_project_is_refreshed_by_the_search_that_it_came_from(reviewer, zebra, mock_server, typing, home):
    save_server(home, Server("Other", mock_server.url, last_query="something else"))
    save_server(home, Server("Ours", zebra.url))
    zebra.load(samples.mixed("m1"), samples.mixed("m2"), samples.english())

    def choose_ours(dialog):
        dialog.server.setCurrentText("Ours")
        typing("dc.language=chi")(dialog)

    reviewer.press("Ctrl+Shift+O", then=[choose_ours])
    reviewer.press("A")
    save_server(home, Server("Ours", zebra.url, last_query="dc.language=eng"), read_servers(home).servers[1])
    zebra.delete("m2")
    zebra.load(samples.mixed("m3"), samples.mixed("m4"))
    reviewer.choose("refresh_server", then=["Return", "Return", "Return"])
    project = reviewer.window.workspace.project
    entries = iter_entries(project, record_ids(project))
    assert {entry.control_number: len(entry.decisions) for entry in entries} == {"m1": 1, "m3": 0, "m4": 0}
    assert mock_server.requests == []


def test_a_record_too_long_for_iso_2709_is_opened_too(reviewer, mock_server, home):
    save_server(home, Server("Ours", mock_server.url, last_query="anything"))
    mock_server.records = [samples.mixed(), make_record("001 long", f"505 0# $a {'Poems -- ' * 1300}")]
    reviewer.press("Ctrl+Shift+O", then=["Return"])
    assert len(record_ids(reviewer.window.workspace.project)) == 2


def test_servers_are_edited_and_removed(reviewer, typing, home):
    save_server(home, Server("Old", "https://old.example.org/sru"))
    save_server(home, Server("Ours", "https://catalog.example.org/sru", last_query="rec.id=1"))

    def manage(dialog):
        for key in ("Del", "Alt+E", "Esc"):
            reviewer.key(key)

    def rename(dialog):
        typing("Main", "https://ann:sesame@example.org")(dialog)
        dialog.address.setText("https://example.org/sru")
        dialog.accept()

    reviewer.choose("servers", then=[manage, "Return", rename, "Return"])
    assert "never saved" in reviewer.told[-1]
    assert saved(home) == [("Main", "https://example.org/sru", "rec.id=1")]


def test_a_password_is_asked_for_again_only_if_refused_and_is_stored_nowhere(reviewer, mock_server, typing, home):
    save_server(home, Server("Ours", mock_server.url, "ann", last_query="anything"))
    mock_server.records, _ = [samples.mixed()], mock_server.script.append(Answer(status=401))
    reviewer.press("Ctrl+Shift+O", then=["Return", typing("wrong"), "Return"])
    assert "HTTP 401" in reviewer.told[-1]
    reviewer.press("Ctrl+Shift+O", then=["Return", typing("sesame")])
    reviewer.press("A")
    reviewer.press("Ctrl+Shift+O", then=[typing("something else")])
    reviewer.press("Ctrl+W")
    login = b64encode(b"ann:sesame")
    assert mock_server.logins[1:] == [f"Basic {login.decode()}"] * 2
    stored = b"".join(path.read_bytes() for path in home.rglob("*") if path.is_file())
    assert b"fetched from" in stored
    assert b"sesame" not in stored and login not in stored


def test_a_cancelled_fetch_leaves_the_open_project_and_no_file(reviewer, mock_server, batch, home):
    save_server(home, Server("Silent", mock_server.url, last_query="anything"))
    mock_server.script.append(lambda _: mock_server.stopping.wait() and None)
    reviewer.open(batch)
    timer = QTimer(interval=20)
    timer.timeout.connect(lambda: isinstance(box := QApplication.activeModalWidget(), ProgressDialog) and box.reject())
    timer.start()
    reviewer.press("Ctrl+Shift+O", then=["Return"])
    timer.stop()
    assert len(mock_server.requests) == 1
    assert reviewer.progress.startswith("4 open")
    assert not list(home.glob("fetched/*/*"))
