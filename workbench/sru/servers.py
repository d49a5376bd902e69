"""This module stores the user's saved servers in the data folder. No password is ever among what it stores."""

import json
import re
from contextlib import suppress
from dataclasses import asdict, dataclass, field, fields
from enum import StrEnum
from pathlib import Path
from typing import Any, TypeVar

from workbench.errors import WorkbenchError
from workbench.safe_writing import safe_output
from workbench.sru.address import parse_address, search_url

FORMAT_VERSION = 1
DEFAULT_PAGE_SIZE = 100
PAGE_SIZE_RANGE = (1, 1000)

Stored = TypeVar("Stored", "Server", "SavedServers")


class Index(StrEnum):
    """These are what a look-up searches by. The values are stored."""

    LCCN = "LCCN"
    OCLC_NUMBER = "OCLC number"
    ISBN = "ISBN"
    TITLE = "Title"
    NAME = "Name"


# These are the names that the Bath profile and Dublin Core give them. No standard has one for the OCLC number.
_USUAL_INDEXES = {Index.LCCN: "bath.lccn", Index.ISBN: "bath.isbn", Index.TITLE: "dc.title", Index.NAME: "bath.name"}


@dataclass(frozen=True)
class Server:
    name: str
    address: str
    user: str = ""  # with one, the password is asked for once while the window is open
    page_size: int = DEFAULT_PAGE_SIZE
    last_query: str = ""
    is_for_look_ups: bool = True
    # This has the server's own name for each Index. An empty name stands for its default index.
    indexes: dict[str, str] = field(default_factory=dict)

    def index_name(self, index: Index) -> str:
        return self.indexes.get(index, _USUAL_INDEXES.get(index, ""))

    def check(self) -> None:
        """Raise WorkbenchError if the server cannot be saved as it is."""
        if not self.name:
            raise WorkbenchError("Give the server a name.")
        if parse_address(self.address).has_secret:
            raise WorkbenchError(
                "The address holds a password or a key, and those are never saved. Take it out and give a user name: "
                "the password is then asked for when it is needed."
            )
        if not PAGE_SIZE_RANGE[0] <= self.page_size <= PAGE_SIZE_RANGE[1]:
            raise WorkbenchError(f"A page cannot hold {self.page_size} records.")
        for name in self.indexes.values():
            if not re.fullmatch(r"[\w.-]*", name):
                raise WorkbenchError(f"“{name}” is not the name of an index, such as dc.title.")


@dataclass
class SavedServers:
    servers: list[Server] = field(default_factory=list)
    search_address: str = ""  # of a search in the browser, with {} for the text

    def check(self) -> None:
        for server in self.servers:
            server.check()
        if self.search_address:
            search_url(self.search_address, "")


def servers_path(home: Path) -> Path:
    return home / "servers.json"


def read_servers(home: Path) -> SavedServers:
    path = servers_path(home)
    try:
        stored = json.loads(path.read_bytes())
        if stored["format_version"] > FORMAT_VERSION:
            raise WorkbenchError("It was saved by a newer MARC Workbench.")
        saved = _from_json(SavedServers, stored | {"servers": [_from_json(Server, row) for row in stored["servers"]]})
        saved.check()
    except FileNotFoundError:
        return SavedServers()
    except (OSError, ValueError, KeyError, TypeError, RecursionError, WorkbenchError) as error:
        cause = str(error).rstrip(".")
        raise WorkbenchError(f"{path} cannot be read ({cause}). Correct or remove it to use saved servers.") from error
    return saved


def write_servers(saved: SavedServers, home: Path) -> None:
    saved.check()
    with suppress(OSError):  # safe_output says what is wrong
        home.mkdir(parents=True, exist_ok=True)
    with safe_output(servers_path(home)) as file:
        file.write(json.dumps({"format_version": FORMAT_VERSION, **asdict(saved)}, indent=1).encode())


def save_server(home: Path, server: Server, replacing: Server | None = None) -> None:
    saved = read_servers(home)
    index = saved.servers.index(replacing) if replacing in saved.servers else len(saved.servers)
    saved.servers[index : index + 1] = [server]
    if sum(other.name == server.name for other in saved.servers) > 1:
        raise WorkbenchError(f"Another server is named “{server.name}”. Choose another name.")
    write_servers(saved, home)


def _from_json(kind: type[Stored], stored: dict[str, Any]) -> Stored:
    """Return the value with the members that are stored, and defaults for the rest."""
    members = [member for member in fields(kind) if member.name in stored]
    for member in members:
        if type(stored[member.name]) is not getattr(member.type, "__origin__", member.type):
            raise ValueError(f"its {member.name} is of the wrong kind")
    return kind(**{member.name: stored[member.name] for member in members})
