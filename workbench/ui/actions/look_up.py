"""These actions look records up on the saved servers, or open a search for one in the browser."""

from collections.abc import Callable, Sequence
from functools import partial

from PySide6.QtCore import QObject, QUrl
from PySide6.QtGui import QDesktopServices

from workbench.errors import WorkbenchError
from workbench.review.learning.look_up.batch import LookUp, Renewal, records_with_questions, records_with_same_questions
from workbench.review.learning.look_up.terms import title_proper, year_of_person
from workbench.review.project.rules import ProjectRules
from workbench.review.project.store import Project
from workbench.sru.address import search_url
from workbench.sru.servers import Server, read_servers
from workbench.ui.actions.servers import Connections, show_warnings
from workbench.ui.dialogs.servers import SearchAddressDialog
from workbench.ui.pages.review import ReviewPage
from workbench.ui.project.workspace import Workspace
from workbench.ui.shortcuts import key_text, make_action
from workbench.ui.tasks import Cancelled, wait_for
from workbench.ui.user import User
from workbench.ui.widgets.messages import ask, format_count


class LookUpActions(QObject):
    def __init__(self, page: ReviewPage, workspace: Workspace, user: User, connections: Connections) -> None:
        super().__init__(page)
        self._page, self._workspace, self._user, self._connections = page, workspace, user, connections
        make_action("look_up", page, self._look_up_record)
        make_action("look_up_all", page, self._look_up_all)
        make_action("search_in_browser", page, self._search_in_browser)

    def _look_up_record(self) -> None:
        if not (servers := self._servers()):
            self._search_in_browser()
            return
        project, shown, position = self._workspace.complete_project(), self._page.shown, self._page.position
        if project and position and shown and shown.record:
            _, record, key = position
            self._look_up(project, servers, [record], key, lambda _: records_with_same_questions(project, record))

    def _look_up_all(self) -> None:
        if not (servers := self._servers()):
            raise WorkbenchError("No saved server is used for look-ups. Add one under Tools, Servers.")
        if (project := self._workspace.complete_project()) is None:
            return
        if not (records := wait_for(self._page, "Counting…", lambda _: records_with_questions(project))):
            self._workspace.status_message.emit("No record has an open question about its pinyin.")
            return
        question = (
            f"Look up {format_count(len(records), 'record')} with open pinyin items on "
            f"{', '.join(server.name for server in servers)}?\n\nEach takes a few searches. Your decisions are kept, "
            "and if you cancel, so is what has been found by then."
        )
        if ask(self._page, question, "&Look up"):
            self._look_up(project, servers, records, None, lambda searched: searched)

    def _look_up(
        self,
        project: Project,
        servers: list[Server],
        records: Sequence[int],
        key: str | None,
        concerned: Callable[[list[int]], Sequence[int]],
    ) -> None:
        """Search for the records, and renew the proposals of those that `concerned` gives for the ones searched."""
        look_up = LookUp(project, self._user.home)
        try:
            self._connections.run(
                servers,
                "Looking up…",
                lambda clients, progress: look_up.search([*zip(servers, clients, strict=True)], records, key, progress),
            )
        except (Cancelled, WorkbenchError) as error:
            if not look_up.files:
                raise
            stop = f"The look-up stopped after {len(look_up.searched):,} of {format_count(len(records), 'record')}."
            look_up.problems.insert(0, f"{stop} {error}".strip())
        if look_up.files:
            renewal = self._renew(project, look_up, concerned(look_up.searched))
            message = _describe(look_up.found_count, renewal)
            look_up.problems += [
                f"{record} keeps its proposals, because new ones would undo a decision there. Take that back "
                f"({key_text('reopen')}) and look the record up again, if you agree with the evidence."
                for record in renewal.held_back
            ]
        else:
            message = f"Nothing was found. {key_text('search_in_browser')} searches in the browser."
        self._workspace.status_message.emit(message)
        show_warnings(self._page, message, look_up.problems)

    def _renew(self, project: Project, look_up: LookUp, records: Sequence[int]) -> Renewal:
        settings = self._user.settings
        settings.reference = list(dict.fromkeys([*settings.reference, *map(str, look_up.files)]))
        self._user.save_settings()
        rules = ProjectRules(project, self._user.dictionaries, self._user.home)
        try:
            return wait_for(self._page, "Comparing with what was found…", partial(look_up.renew, records, rules))
        finally:
            self._page.refresh()  # this leaves the reviewer at the item, to see the evidence
            self._page.reload_record()

    def _search_in_browser(self) -> None:
        """Search for the text in the item's box, which may be an offer that is being tried, or else for the title."""
        if not (record := self._page.shown and self._page.shown.record):
            return
        editor = self._page.pane.editor
        if editor.proposal and editor.holds_text:
            text = f"{editor.box.text} {year_of_person(record, editor.proposal)}"
        else:
            text = title_proper(record)
        address = read_servers(self._user.home).search_address
        if address := address or SearchAddressDialog(self._page, self._user.home).edit():
            url = search_url(address, text.strip(" .,:;/="))
            if not QDesktopServices.openUrl(QUrl.fromEncoded(url.encode())):
                raise WorkbenchError(f"No browser answered. The search is at {url}")

    def _servers(self) -> list[Server]:
        return [server for server in read_servers(self._user.home).servers if server.is_for_look_ups]


def _describe(found_count: int, renewal: Renewal) -> str:
    sentences = [f"Found {format_count(found_count, 'record')}."]
    if renewal.questions_before:
        settled = max(renewal.questions_before - renewal.questions_after, 0)
        sentences.append(f"That settled {settled:,} of {format_count(renewal.questions_before, 'open item')}.")
    if renewal.script_offers:
        sentences.append(f"880s are offered for {format_count(renewal.script_offers, 'record')}.")
    return " ".join(sentences)
