import shutil

import pytest

from tests.support import ROOT
from workbench.errors import WorkbenchError
from workbench.sru.servers import Index, SavedServers, Server, read_servers, save_server, servers_path

OURS = Server("Ours", "https://catalog.example.org/sru")


def test_no_server_is_set_at_first(home):
    assert read_servers(home).servers == []


def test_version_1_opens(tmp_path):
    shutil.copy(ROOT / "tests/fixtures/servers-1.json", servers_path(tmp_path))
    address = "https://catalog.example.org/sru?version=1.1"
    server = Server("Our catalog 目录", address, "ann", 50, "dc.language=chi", False, {"ISBN": "alma.isbn", "Name": ""})
    assert read_servers(tmp_path) == SavedServers([server], "https://names.example.org/find?q={}")
    assert list(map(server.index_name, Index)) == ["bath.lccn", "", "alma.isbn", "dc.title", ""]


def test_an_edited_server_keeps_its_place_and_no_two_have_one_name(home):
    union, renamed = Server("Union", OURS.address), Server("Main", OURS.address)
    save_server(home, OURS)
    save_server(home, union)
    save_server(home, renamed, OURS)
    with pytest.raises(WorkbenchError, match="Another server is named “Union”"):
        save_server(home, union, renamed)
    assert read_servers(home).servers == [renamed, union]


@pytest.mark.parametrize(
    "address",
    ["https://ann:sesame@example.org/", "https://example.org/?x-password=sesame", "http://a.org?wskey=sesame"],
)
def test_an_address_with_a_password_is_not_saved(home, address):
    with pytest.raises(WorkbenchError, match="never saved") as caught:
        save_server(home, Server("Ours", address))
    assert "sesame" not in str(caught.value)
    assert not servers_path(home).exists()


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ('{"format_version": 2}', "newer MARC Workbench"),
        ('{"format_version": 1, "servers": [{"name": "A", "address": 7}]}', "address is of the wrong kind"),
        ('{"format_version": 1, "servers": [{"name": "A", "address": "a"}]}', "must begin with http"),
        ('{"format_version": 1, "servers": [7]}', "cannot be read"),
        ("{", "cannot be read"),
    ],
)
def test_a_newer_or_damaged_file_is_named_and_left_alone(tmp_path, text, cause):
    servers_path(tmp_path).write_text(text, encoding="utf-8")
    with pytest.raises(WorkbenchError, match=rf"servers\.json.*{cause}"):
        save_server(tmp_path, OURS)
    assert servers_path(tmp_path).read_text(encoding="utf-8") == text
