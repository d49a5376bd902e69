"""These actions open a batch, or refresh a project, straight from a saved server."""

import hashlib
import re
from collections.abc import Callable, Sequence
from contextlib import suppress
from dataclasses import replace
from pathlib import Path
from typing import NamedTuple

from PySide6.QtWidgets import QWidget

from workbench import marc
from workbench.progress import Progress
from workbench.review.project.inputs import source_files
from workbench.sru.client import Client, LoginRefused
from workbench.sru.fetching import fetch_to_file
from workbench.sru.servers import Server, read_servers, save_server
from workbench.ui.actions.refresh import refresh_from
from workbench.ui.dialogs.servers import QueryDialog, ServerDialog, ServersDialog, ask_password
from workbench.ui.pages.review import ReviewPage
from workbench.ui.project.workspace import Workspace
from workbench.ui.tasks import Cancelled, Result, wait_for
from workbench.ui.user import User
from workbench.ui.widgets.messages import format_count, show_message

_ORIGIN_FACT = "fetched from"
_MAX_WARNINGS_SHOWN = 500


class Origin(NamedTuple):
    """An origin is the search that a project's records were last fetched by. Projects store it by position."""

    address: str
    query: str


class Connections:
    """This class runs work on saved servers, and keeps their passwords in memory while the window is open."""

    def __init__(self, parent: QWidget) -> None:
        self._parent = parent
        self._passwords: dict[tuple[str, str], str] = {}  # by address and user name

    def run(self, servers: Sequence[Server], label: str, work: Callable[[list[Client], Progress], Result]) -> Result:
        """Return the result of `work`, which is given a client for each server. This may raise Cancelled."""
        clients = [Client(server.address, server.user, self._password(server), server.page_size) for server in servers]
        try:
            return wait_for(self._parent, label, lambda progress: work(clients, progress))
        except LoginRefused:
            self._passwords.clear()  # so that the next try asks again
            raise

    def _password(self, server: Server) -> str:
        login = server.address, server.user
        if server.user and login not in self._passwords:
            if (password := ask_password(self._parent, server)) is None:
                raise Cancelled
            self._passwords[login] = password
        return self._passwords.get(login, "")


class ServerActions:
    def __init__(self, page: ReviewPage, workspace: Workspace, user: User) -> None:
        self._page, self._workspace, self._user, self._home = page, workspace, user, user.home
        self.connections = Connections(page)

    def show_servers(self) -> None:
        ServersDialog(self._page, self._home).run()

    def open_batch(self) -> None:
        if not self._page.pane.can_leave_item():
            return
        introduction = "The records that match are fetched, and opened as a new batch."
        path, origin = self._fetch("Open from a server", introduction)
        self._workspace.open([path])
        if project := self._workspace.project:
            project.set_fact(_ORIGIN_FACT, origin)

    def refresh_project(self) -> None:
        if (project := self._workspace.complete_project()) is None:
            return
        introduction = "The query must find the whole batch. A record that it misses is taken as gone from the catalog."
        if earlier := (stored := project.fact(_ORIGIN_FACT)) and Origin(*stored):
            introduction += f"\n\nThis project was fetched from {earlier.address} with: {earlier.query}"
        path, origin = self._fetch("Refresh from a server", introduction, earlier)
        refresh_from(self._page, self._workspace, self._user, [path])
        if [file.path for file in source_files(project)] == [path.absolute()]:  # otherwise the user cancelled
            project.set_fact(_ORIGIN_FACT, origin)

    def _fetch(self, title: str, introduction: str, earlier: Origin | None = None) -> tuple[Path, Origin]:
        """Ask for a server and a query, and fetch the matches into the data folder. This may raise Cancelled."""
        if not read_servers(self._home).servers and not ServerDialog(self._page, self._home, None).edit():
            raise Cancelled
        dialog = QueryDialog(self._page, title, introduction, read_servers(self._home).servers)
        if earlier:
            dialog.suggest(*earlier)
        if (chosen := dialog.choose()) is None:
            raise Cancelled
        server, query = chosen
        save_server(self._home, replace(server, last_query=query), server)
        warnings: list[str] = []

        def fetch(clients: list[Client], progress: Progress) -> tuple[Path, int]:
            path = _fetched_file(self._home, server, query)
            with suppress(marc.Unwritable):  # every catalog loads ISO 2709, but it cannot hold a very long record
                return path, fetch_to_file(clients[0], query, path, progress, warnings.append)
            path = path.with_suffix(".xml")
            return path, fetch_to_file(clients[0], query, path, progress, warnings.append)

        path, count = self.connections.run([server], f"Fetching from {server.name}…", fetch)
        show_warnings(self._page, f"Fetched {format_count(count, 'record')}.", warnings)
        return path, Origin(server.address, query)


def show_warnings(parent: QWidget, result: str, warnings: Sequence[str]) -> None:
    """Show the result of some work with the first of its warnings, if it has any. The details list the others."""
    if warnings:
        more = f"\n\nThe details list {len(warnings) - 1:,} more." * (len(warnings) > 1)
        details = "\n".join(warnings[1:_MAX_WARNINGS_SHOWN])
        show_message(parent, f"{result}\n\n{warnings[0]}{more}", details, warning=True)


def _fetched_file(home: Path, server: Server, query: str) -> Path:
    """Return the file for a search. It is the same each time, so that an earlier review of the search is offered."""
    folder = home / "fetched" / hashlib.sha256(ascii((server.address, query)).encode()).hexdigest()[:12]
    with suppress(OSError):  # writing the file says what is wrong
        folder.mkdir(parents=True, exist_ok=True)
    name = " ".join(re.findall(r"\w+", server.name))[:40]
    return folder / f"From {name}.mrc"
