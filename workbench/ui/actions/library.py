"""These actions teach the rules a library's own knowledge: its dictionaries, records and vocabularies."""

from dataclasses import replace
from functools import partial
from pathlib import Path

from PySide6.QtCore import QObject, QUrl
from PySide6.QtGui import QDesktopServices
from PySide6.QtWidgets import QFileDialog

from workbench.errors import WorkbenchError
from workbench.options import ALL_JOBS, Options
from workbench.review.learning.promotion import add_exclusion, add_phrase, promote
from workbench.review.run.examiner import index_files
from workbench.ui.dialogs.listings import HouseRulesDialog, RememberedDialog
from workbench.ui.pages.review import ReviewPage
from workbench.ui.project.workspace import Workspace
from workbench.ui.tasks import wait_for
from workbench.ui.user import User
from workbench.ui.widgets.messages import show_message

_MAX_PROBLEMS_SHOWN = 500


class LibraryActions(QObject):
    def __init__(self, page: ReviewPage, workspace: Workspace, user: User) -> None:
        super().__init__(page)
        self._page, self._workspace, self._user = page, workspace, user

    def promote(self) -> None:
        """Add the current item's text to the local dictionary."""
        if self._page.pane.can_leave_item():
            self._workspace.offer_rerun(promote(self._user.dictionaries, self._page.item, self._user.home))

    def exclude(self) -> None:
        """Add the current item to the exclusion list."""
        if self._page.pane.can_leave_item():
            record = self._page.shown and self._page.shown.record
            self._workspace.offer_rerun(add_exclusion(self._user.dictionaries, record, self._page.item))

    def show_remembered(self) -> None:
        if self._user.remembered is None:
            raise WorkbenchError(" ".join(self._user.problems))
        chosen = RememberedDialog(self._page, self._user.remembered).choose()
        self._page.reload_record()
        if chosen:
            self._workspace.offer_rerun(add_phrase(self._user.dictionaries, chosen.before, chosen.after))

    def show_house_rules(self) -> None:
        if HouseRulesDialog(self._page, self._user.dictionaries).edit_rules():
            self._workspace.offer_rerun("The house rules have changed, for each batch that you open from now on.")

    def load_authorities(self) -> None:
        if paths := self._choose_files("Load MARC authority files"):
            self._index(Options(authorities=tuple(paths)), "Indexing the authority records…")
            message = "Names are now matched against these authority records. Preferences lists them."
            self._keep(paths, self._user.settings.authorities, message)

    def load_reference(self) -> None:
        if paths := self._choose_files("Load records that are already in pinyin, for reference"):
            self._index(Options(reference=tuple(paths)), "Indexing the reference records…")
            message = "These records now help to answer questions about Wade-Giles. Preferences lists them."
            self._keep(paths, self._user.settings.reference, message)

    def import_vocabulary(self) -> None:
        from workbench.music.vocabulary_import import import_vocabulary

        if paths := self._choose_files("Import LCMPT, LCGFT, LCDGT or place names"):
            skipped: list[str] = []
            work = partial(import_vocabulary, paths, self._user.home, skipped=skipped.append)
            counts = wait_for(self._page, "Importing…", work)
            self._report_skipped(skipped)
            self._user.dictionaries.clear_cache()
            imported = ", ".join(f"{count:,} {vocabulary}" for vocabulary, count in counts.items())
            self._workspace.offer_rerun(f"Terms imported: {imported}.")

    def open_dictionaries(self) -> None:
        folder = self._user.home / "dictionaries"
        for job in ALL_JOBS:
            (folder / job).mkdir(parents=True, exist_ok=True)
        if not QDesktopServices.openUrl(QUrl.fromLocalFile(folder)):
            raise WorkbenchError(f"No file manager answered. Your dictionaries are in {folder}.")

    def _index(self, options: Options, message: str) -> None:
        work = partial(index_files, replace(options, home=self._user.home))
        self._report_skipped(wait_for(self._page, message, work))

    def _keep(self, paths: list[Path], preferred: list[str], message: str) -> None:
        """Add the files to one of the lists in the user's settings, and offer to run the rules with them."""
        preferred[:] = dict.fromkeys([*preferred, *map(str, paths)])
        self._user.save_settings()
        self._workspace.offer_rerun(message)

    def _report_skipped(self, problems: list[str]) -> None:
        if problems:
            details = "\n".join(problems[:_MAX_PROBLEMS_SHOWN])
            show_message(self._page, "Some records were left out. The details say which, and why.", details)

    def _choose_files(self, title: str) -> list[Path]:
        return [Path(name) for name in QFileDialog.getOpenFileNames(self._page, title, self._user.settings.folder)[0]]
