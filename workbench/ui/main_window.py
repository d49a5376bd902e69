"""The main window holds the pages, connects them to the menus and each other, and applies the theme and zoom."""

from collections.abc import Callable
from functools import cached_property, partial
from pathlib import Path
from typing import cast

from PySide6.QtCore import QByteArray, QSize, Qt, QTimer
from PySide6.QtGui import QAction, QCloseEvent, QDragEnterEvent, QDropEvent
from PySide6.QtWidgets import QApplication, QMainWindow, QMenu, QStackedWidget, QTabWidget

from workbench.folders import log_file
from workbench.log import diagnostics
from workbench.review.browse.filters import Filter, View
from workbench.review.project.history import Target
from workbench.settings import MAX_RECENT_PROJECTS, ZOOM_RANGE
from workbench.ui.actions.decisions import DecisionActions
from workbench.ui.actions.export import run_export
from workbench.ui.actions.library import LibraryActions
from workbench.ui.actions.look_up import LookUpActions
from workbench.ui.actions.refresh import refresh_from_files
from workbench.ui.actions.servers import ServerActions
from workbench.ui.actions.teams import merge_parts, split_project
from workbench.ui.actions.terms import TermActions
from workbench.ui.dialogs.guide import FIRST_PAGE, Guide
from workbench.ui.dialogs.preferences import PreferencesDialog
from workbench.ui.dialogs.shortcut_sheet import ShortcutSheet
from workbench.ui.menus import Menus
from workbench.ui.pages.headings import HeadingsPage
from workbench.ui.pages.overview import OverviewPage
from workbench.ui.pages.review import ReviewPage
from workbench.ui.pages.spot_check import SpotCheckPage
from workbench.ui.pages.terms import TermsPage
from workbench.ui.pages.welcome import WelcomePage, application_icon
from workbench.ui.project.workspace import Workspace
from workbench.ui.shortcuts import key_text, make_action
from workbench.ui.theme import apply_theme
from workbench.ui.user import User
from workbench.ui.widgets.controls import KeyButton
from workbench.ui.widgets.dialog import WINDOW_FRAME
from workbench.ui.widgets.messages import ask, show_message
from workbench.version import VERSION

_DEFAULT_SIZE = QSize(1500, 950)
_ITEM_COMMANDS = ("promote", "exclude")  # their keys act only while the review page shows the item


class MainWindow(QMainWindow):
    def __init__(self, user: User) -> None:
        super().__init__()
        self.user = user
        self.review, self.overview = ReviewPage(user), OverviewPage()
        self.decision_actions, self.workspace = DecisionActions(self.review, user), Workspace(self.review, user)
        self.terms = TermsPage(TermActions(self.review, self.workspace, self.decision_actions, user))
        self.headings = HeadingsPage(self.review, self.decision_actions, user)
        self.spot_check = SpotCheckPage(self.workspace.loading_bar.finish)
        self.commands = {
            name: make_action(name, self.review if name in _ITEM_COMMANDS else self, slot)
            for name, slot in self._command_slots().items()
        }
        self._summary_pages = self.overview, self.terms, self.spot_check, self.headings
        self.workspace.panes.append(self.headings.pane)
        self.welcome = WelcomePage(self.commands["open"], self.commands["open_server"], self.commands["demo"])
        self.recent = QMenu("Open &recent", self)
        self.tabs, self._stack = QTabWidget(documentMode=True), QStackedWidget()
        self._menus = Menus(self.menuBar(), self._named_actions())
        self._lay_out()
        self._connect()
        self._apply_look()
        self._show_project()

    @cached_property
    def guide(self) -> Guide:
        return Guide(self)

    @property
    def is_current(self) -> bool:
        """Return whether every page has caught up with the project."""
        return self.review.is_current and all(page.is_current for page in self._summary_pages)

    def closeEvent(self, event: QCloseEvent) -> None:
        if not self.workspace.close():
            event.ignore()
            return
        self.user.settings.geometry = self.saveGeometry().toBase64().toStdString()
        self.user.save_settings()

    def dragEnterEvent(self, event: QDragEnterEvent) -> None:
        if any(url.isLocalFile() for url in event.mimeData().urls()):
            event.acceptProposedAction()

    def dropEvent(self, event: QDropEvent) -> None:
        paths = [Path(url.toLocalFile()) for url in event.mimeData().urls() if url.isLocalFile()]
        # Open them after this event, so that the file manager is not kept waiting on our dialogs.
        QTimer.singleShot(0, partial(self.workspace.open, paths))
        event.setDropAction(Qt.DropAction.CopyAction)
        event.accept()

    def _command_slots(self) -> dict[str, Callable[[], object]]:
        workspace, tools = self.workspace, LibraryActions(self.review, self.workspace, self.user)
        servers = ServerActions(self.review, workspace, self.user)
        LookUpActions(self.review, workspace, self.user, servers.connections)  # it adds its keys to the review page
        return {
            "open": workspace.choose_files,
            "open_server": lambda: servers.open_batch(),
            "demo": lambda: workspace.open_demo(),
            "save_as": workspace.save_as,
            "export": self._export,
            "refresh": partial(refresh_from_files, self.review, workspace, self.user),
            "refresh_server": lambda: servers.refresh_project(),
            "split": partial(split_project, self.review, workspace, self.user),
            "merge": partial(merge_parts, self.review, workspace, self.user),
            "encoding": workspace.reopen_in_encoding,
            "purposes": workspace.change_purposes,
            "project_options": workspace.show_options,
            "preferences": self._edit_preferences,
            "close": workspace.close,
            "quit": self.close,
            "show_review": lambda: self.tabs.setCurrentWidget(self.review),
            "show_overview": lambda: self.tabs.setCurrentWidget(self.overview),
            "show_terms": lambda: self.tabs.setCurrentWidget(self.terms),
            "show_spot_check": lambda: self.tabs.setCurrentWidget(self.spot_check),
            "show_headings": lambda: self.tabs.setCurrentWidget(self.headings),
            "zoom_in": lambda: self._zoom(self.user.settings.zoom + 10),
            "zoom_out": lambda: self._zoom(self.user.settings.zoom - 10),
            "zoom_reset": lambda: self._zoom(100),
            "switch_theme": self._switch_theme,
            "rerun": workspace.rerun,
            "lapsed": workspace.show_lapsed,
            "remembered": tools.show_remembered,
            "house_rules": tools.show_house_rules,
            "promote": tools.promote,
            "exclude": tools.exclude,
            "authorities": tools.load_authorities,
            "reference": tools.load_reference,
            "vocabulary": tools.import_vocabulary,
            "dictionaries": tools.open_dictionaries,
            "servers": lambda: servers.show_servers(),
            "guide": lambda: self.guide.open_at(FIRST_PAGE),
            "shortcuts": lambda: ShortcutSheet(self).exec(),
            "diagnostics": self._copy_diagnostics,
            "about": lambda: show_message(
                self, f"MARC Workbench {VERSION}\n\nYour settings and dictionaries: {self.user.home}"
            ),
        }

    def _named_actions(self) -> dict[str, QAction]:
        """Return every action by its name. Where two pages use one name, the review page's action wins."""
        actions = [*self.findChildren(QAction), *self.review.findChildren(QAction)]
        return {action.objectName(): action for action in actions} | {"recent": self.recent.menuAction()}

    def _lay_out(self) -> None:
        # The outermost widgets are placed first, because Qt restyles all of a widget's children whenever it is moved.
        self.setCentralWidget(self._stack)
        self._stack.addWidget(self.welcome)
        self._stack.addWidget(self.tabs)
        self.tabs.addTab(self.review, "Review")
        self.tabs.addTab(self.overview, "Overview")
        self.tabs.addTab(self.terms, "Terms")
        self.tabs.addTab(self.spot_check, "Spot check")
        self.tabs.addTab(self.headings, "Headings")
        self.tabs.tabBar().setFocusPolicy(Qt.FocusPolicy.NoFocus)
        self.tabs.tabBar().setDrawBase(False)
        self.statusBar().setSizeGripEnabled(False)
        self.statusBar().addPermanentWidget(self.workspace.encoding_offer)
        self.statusBar().addPermanentWidget(self.workspace.marks_offer)
        self.statusBar().addPermanentWidget(self.workspace.loading_bar)
        for name, label in (("shortcuts", "Keys"), ("export", "Export…")):
            button = KeyButton("quiet")
            self.statusBar().addPermanentWidget(button)
            button.show_label(label, key_text(name))
            button.clicked.connect(self.commands[name].trigger)
            self.commands[name].enabledChanged.connect(button.setVisible)
        self.setAcceptDrops(True)
        self.setWindowIcon(application_icon())
        if not self.restoreGeometry(QByteArray.fromBase64(self.user.settings.geometry.encode())):
            available_size = self.screen().availableSize().shrunkBy(WINDOW_FRAME)
            self.resize(available_size.boundedTo(_DEFAULT_SIZE))
            if self.size() != _DEFAULT_SIZE:
                self.setWindowState(Qt.WindowState.WindowMaximized)

    def _connect(self) -> None:
        self.workspace.changed.connect(self._show_project)
        self.workspace.status_message.connect(self.statusBar().showMessage)
        self.decision_actions.status_message.connect(self.statusBar().showMessage)
        self.terms.term_actions.status_message.connect(self.statusBar().showMessage)
        for page in self._summary_pages:
            self.review.recounted.connect(page.refresh)
            page.filter_chosen.connect(self._show_filter)
        for listing in (self.terms, self.spot_check, self.headings):
            listing.item_chosen.connect(self._show_item)
        self.decision_actions.reversed.connect(self.headings.show_reversed)
        self.review.splitterMoved.connect(lambda width: setattr(self.user.settings, "queue_width", width))
        self.tabs.currentChanged.connect(self._activate_page)
        self.overview.record_chosen.connect(lambda record: self._show_item(Filter(View.UNREADABLE), record, None))
        self.welcome.project_chosen.connect(self._open_recent)
        QApplication.styleHints().colorSchemeChanged.connect(self._follow_system_theme)

    def _show_project(self) -> None:
        project = self.workspace.project
        for page in self._summary_pages:
            page.set_project(project)
        self.setWindowTitle(f"{project.path.stem} – MARC Workbench" if project else "MARC Workbench")
        self.statusBar().clearMessage()
        recent_paths = self.user.recent_projects()
        self.welcome.show_projects(recent_paths)
        self.recent.clear()
        self.recent.setEnabled(bool(recent_paths))
        for path in recent_paths[:MAX_RECENT_PROJECTS]:
            self.recent.addAction(path.stem.replace("&", "&&"), partial(self._open_recent, path))
        self._stack.setCurrentWidget(self.tabs if project else self.welcome)
        self.tabs.setCurrentWidget(self.review)
        self._activate_page()

    def _open_recent(self, path: Path) -> None:
        # Open it after this event, because opening rebuilds the menu that was clicked.
        QTimer.singleShot(0, partial(self.workspace.open, [path]))

    def _activate_page(self) -> None:
        page = self.tabs.currentWidget() if self.workspace.project else self.welcome
        if page in self._summary_pages and not self.review.pane.can_leave_item():
            self.tabs.setCurrentWidget(self.review)  # on a hidden page, unsaved text would silently block an export
            return
        if page is not self.headings and not self.headings.pane.can_leave_item():
            self.tabs.setCurrentWidget(self.headings)
            return
        self._menus.enable(self.workspace.project is not None, shows_record=page is self.review)
        page.setFocus()
        if page is self.terms:
            self.terms.open_at(self.review.item)
        elif page is self.headings:
            self.workspace.loading_bar.finish()  # a decision there is for every record of the batch
            position = self.review.position
            self.headings.open_at(Target(position.record, position.key or "") if position else None)
        elif page is self.spot_check:
            self.spot_check.refresh_now()
        else:
            self.overview.refresh()

    def _show_filter(self, queue_filter: Filter) -> None:
        self.tabs.setCurrentWidget(self.review)
        self.review.show_filter(queue_filter)

    def _show_item(self, queue_filter: Filter, record: int, key: str | None) -> None:
        self._show_filter(queue_filter)
        self.review.go_to(record, key)

    def _export(self) -> None:
        if (project := self.workspace.project) and all(pane.can_leave_item() for pane in self.workspace.panes):
            self.workspace.loading_bar.finish()
            run_export(self, project, self.review.filters.filter, self.user)
            self.review.reload_record()  # the 987 now names the agency

    def _edit_preferences(self) -> None:
        before = self.user.options
        if PreferencesDialog(self, self.user.settings).run():
            self._apply_look()
            self.review.reload_record()
            self.user.save_settings()
            if self.user.options != before:
                self.workspace.offer_rerun("The new rules apply to each batch you open from now on.")

    def _copy_diagnostics(self) -> None:
        question = (
            "Diagnostics tell the maintainers what went wrong: version numbers and the end of the log.\n\n"
            "Error messages can quote records and name your files, so they are left out unless you include them."
        )
        everything = "&Include record text"
        if answer := ask(self, question, "&Copy", everything):
            QApplication.clipboard().setText(diagnostics(log_file(), private=answer == everything))
            self.statusBar().showMessage("The diagnostics are copied. Paste them into your message.")

    def _zoom(self, percent: int) -> None:
        self.user.settings.zoom = min(max(percent, ZOOM_RANGE[0]), ZOOM_RANGE[1])
        self._apply_zoom()
        self.statusBar().showMessage(f"Zoom: {self.user.settings.zoom}%")

    def _switch_theme(self) -> None:
        self.user.settings.theme = "light" if self.theme.is_dark else "dark"
        self._apply_look()
        self.user.save_settings()

    def _follow_system_theme(self) -> None:
        if self.user.settings.theme == "system":
            QTimer.singleShot(0, self, self._apply_look)

    def _apply_look(self) -> None:
        self.theme = apply_theme(cast(QApplication, QApplication.instance()), self.user.settings.theme)
        for pane in self.workspace.panes:
            pane.set_theme(self.theme)
        self.overview.set_theme(self.theme)
        self._apply_zoom()

    def _apply_zoom(self) -> None:
        for pane in self.workspace.panes:
            pane.set_zoom(self.user.settings.zoom / 100)
        self.review.list.set_look(self.theme, self.user.settings.zoom / 100)
