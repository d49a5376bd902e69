"""The workspace opens, saves, reruns and closes the project in the window."""

import os
from collections.abc import Callable, Sequence
from contextlib import suppress
from dataclasses import replace
from functools import partial
from pathlib import Path

from PySide6.QtCore import QObject, Qt, Signal
from PySide6.QtWidgets import QFileDialog

from workbench import marc
from workbench.errors import WorkbenchError
from workbench.folders import shipped_folder
from workbench.options import Marks, Options
from workbench.review.browse.overview import lapsed_decisions
from workbench.review.browse.reread_hints import encoding_previews, has_worn_records, may_be_garbled
from workbench.review.export.from_project import protected_files
from workbench.review.project.inputs import drop_folder_names, is_complete, options_of, source_files
from workbench.review.project.loading import new_project, rerun
from workbench.review.project.local_copy import differences, has_local_copy
from workbench.review.project.schema import PROJECT_ENDING, is_project
from workbench.review.project.store import Project
from workbench.review.project.working_copies import close_or_discard, has_history, new_working_path, working_copies
from workbench.review.run.purposes import purposes_of, with_purposes
from workbench.review.run.surveying import survey_finding
from workbench.ui.dialogs.encoding import EncodingDialog
from workbench.ui.dialogs.listings import LapsedDialog
from workbench.ui.dialogs.purposes import PurposeDialog
from workbench.ui.pages.review import ReviewPage
from workbench.ui.project.loading_bar import LoadingBar, RereadButton
from workbench.ui.project.options import (
    ask_purposes,
    choose_local_data,
    choose_rerun_options,
    describe_options,
    note_purposes_as_chosen,
    preferences_for,
    with_local_files,
    with_preference_changes,
)
from workbench.ui.shortcuts import key_text
from workbench.ui.tasks import Cancelled, wait_for
from workbench.ui.user import User
from workbench.ui.widgets.messages import ask, show_error, show_message

PROJECT_FILES = f"MARC Workbench projects (*{PROJECT_ENDING})"
_ENDINGS = "*.mrc *.marc *.mrk *.xml *.json *.jsonl *.seq *.dat *.bin *.gz *.zip *.tar *.tgz"
RECORD_FILES = f"Records ({_ENDINGS})"
_FILES_TO_OPEN = f"Records and projects ({_ENDINGS} *{PROJECT_ENDING})"


class Workspace(QObject):
    changed = Signal()  # another project is open, or none
    status_message = Signal(str)

    def __init__(self, page: ReviewPage, user: User) -> None:
        super().__init__(page)
        self._page, self._user = page, user
        self.panes = [page.pane]  # every pane in which the reviewer may be typing
        self.loading_bar = LoadingBar(user)
        self.loading_bar.stored.connect(page.refresh)
        self.loading_bar.stored.connect(self._check_new_batch, Qt.ConnectionType.QueuedConnection)
        self.loading_bar.failed.connect(self._loading_failed)
        self._is_new = False  # true until a batch that was just opened has been read to its end
        self.encoding_offer = RereadButton("Some text may be garbled: choose its encoding…", may_be_garbled)
        self.encoding_offer.clicked.connect(self.reopen_in_encoding)
        self.marks_offer = RereadButton("Some records have lost their marks: look at them again…", has_worn_records)
        self.marks_offer.clicked.connect(self._rerun_as_mixed)
        self._preferred = user.options  # the preferences as they were when a rerun was last offered

    @property
    def project(self) -> Project | None:
        return self._page.project

    def complete_project(self) -> Project | None:
        """Return the project once all its records are read. Return None if the reviewer has an unsaved edit."""
        if self.project is None or not all(pane.can_leave_item() for pane in self.panes):
            return None
        self.loading_bar.finish()
        return self.project

    def choose_files(self) -> None:
        file_types = f"{_FILES_TO_OPEN};;All files (*)"
        if names := QFileDialog.getOpenFileNames(self._page, "Open", self._user.settings.folder, file_types)[0]:
            self._user.settings.folder = str(Path(names[0]).parent)
            self.open([Path(name) for name in names])

    def open_demo(self, start_over: bool = False) -> None:
        self.open([shipped_folder("resources") / "demo.mrk"], start_over)

    def open(self, paths: Sequence[Path], start_over: bool = False) -> None:
        """Open files of records, or one project. If that fails, the current project stays open.

        With `start_over`, begin a new review without asking about an earlier one, the encoding or its purposes.
        """
        if not self.confirm_close():
            return
        if any(map(is_project, paths)):
            if len(paths) > 1:
                advice = "Choose one project, or any number of files of records."
                raise WorkbenchError(f"A project opens by itself. {advice}")
            self._open_project(paths[0])
            return
        options = self._user.options
        # Reading the first record raises an error for a bad file while the current project is still open.
        wait_for(
            self._page, "Opening…", lambda _: [next(marc.read_frames(path, options.encoding), None) for path in paths]
        )
        if start_over:
            self._start_batch(paths, options)
        elif earlier := self._ask_to_resume(paths):
            self._open_project(earlier)
        else:
            options = replace(options, encoding=options.encoding or self._ask_encoding(paths))
            self._start_batch(paths, ask_purposes(self._page, paths, options, self._user.dictionaries))

    def reopen_in_encoding(self) -> None:
        """Open the project's files as a new batch, in an encoding that the user chooses from previews."""
        if (project := self.complete_project()) is None:
            return
        if not (previews := wait_for(self._page, "Looking at the text…", lambda _: encoding_previews(project))):
            show_message(self._page, "No record's encoding is in doubt.")
            return
        explanation = "Some records are neither UTF-8 nor MARC-8. The batch can be read again in their encoding."
        if has_history(project):
            name = project.path.stem
            explanation += f" That starts a new review. Your decisions stay in “{name}”, under File, Open recent."
        if encoding := EncodingDialog(self._page, explanation, previews, may_decline=False).choose():
            paths = [file.path for file in source_files(project)]
            self._start_batch(paths, replace(options_of(project, self._user.home), encoding=encoding, survey=None))

    def show_options(self) -> None:
        if self.project:
            options = options_of(self.project, self._user.home)
            advice = f"To change them, change your preferences and run the rules again ({key_text('rerun')})."
            lines = ["The proposals were made with these options.\n", *describe_options(options), "", advice]
            show_message(self._page, "\n".join(lines))

    def save_as(self) -> None:
        if (project := self.project) is None or not self._page.pane.can_leave_item():
            return
        suggestion = Path(self._user.settings.folder, project.path.name)
        name, _ = QFileDialog.getSaveFileName(self._page, "Save the project as", str(suggestion), PROJECT_FILES)
        path = Path(name if name.lower().endswith(PROJECT_ENDING) else name + PROJECT_ENDING)
        if not name or path.resolve() == project.path.resolve():
            return
        if path.resolve() in {file.resolve() for file in protected_files(project)}:
            raise WorkbenchError(f"{path} is an input file, and those are never overwritten. Choose another name.")
        if path != Path(name) and path.exists() and not ask(self._page, f"{path} exists already.", "&Replace it"):
            return
        self.loading_bar.finish()
        wait_for(self._page, "Saving the project…", partial(project.save_copy, path))
        self._switch_to(wait_for(self._page, "Checking the copy…", lambda _: Project.open(path)), superseded=True)
        message = f"Decisions are now saved in {path}. Close the project before you send it to a colleague."
        self.status_message.emit(message)

    def rerun(self) -> None:
        """Run the rules again, with the project's options and local data or with the user's own."""
        if project := self.complete_project():
            preferred = preferences_for(project, self._user.options)
            options = choose_rerun_options(self._page, options_of(project, self._user.home), preferred)
            self._rerun(project, options, self._choose_local_data(project, options))

    def change_purposes(self) -> None:
        if (project := self.complete_project()) is None:
            return
        options = options_of(project, self._user.home)
        if (
            chosen := PurposeDialog(self._page, purposes_of(options), None, "Run the rules a&gain").choose()
        ) is not None:
            options = with_purposes(options, chosen)
            self._rerun(project, options, self._choose_local_data(project, options))
            note_purposes_as_chosen(project, self._user.options)

    def offer_rerun(self, message: str) -> None:
        """Report a change to the dictionaries or preferences, and offer to run the rules again with it."""
        before, self._preferred = self._preferred, self._user.options
        question = f"{message}\n\nRun this batch again now? Your decisions are kept."
        if self.project is None:
            self.status_message.emit(message)
        else:
            self._offer(
                self.project, question, lambda options: with_preference_changes(options, before, self._preferred)
            )

    def show_lapsed(self) -> None:
        if (project := self.project) is None:
            return
        if not (lapsed := wait_for(self._page, "Comparing the decisions…", lambda _: lapsed_decisions(project))):
            self.status_message.emit("Every decision still applies.")
        elif (chosen := LapsedDialog(self._page, lapsed).choose()) and self._page.pane.can_leave_item():
            self._page.go_to(chosen.record, chosen.signed.proposal.key)

    def confirm_close(self) -> bool:
        question = "The text you were typing has not been saved."
        is_typing = any(pane.has_unsaved_edit for pane in self.panes)
        return not is_typing or bool(ask(self._page, question, "&Discard it", refusal="Go back"))

    def close(self) -> bool:
        if may_close := self.confirm_close():
            self._switch_to(None)
        return may_close

    def _start_batch(self, paths: Sequence[Path], options: Options) -> None:
        project = new_project(new_working_path(self._user.home, paths), paths, options)
        self._switch_to(project)
        note_purposes_as_chosen(project, self._user.options)
        self._is_new = True
        self.loading_bar.start()

    def _check_new_batch(self) -> None:
        project = self.project
        if not (self._is_new and project) or self.loading_bar.is_loading or not is_complete(project):
            return
        self._is_new = False
        if finding := survey_finding(options_of(project, None)):
            self.status_message.emit(finding)
        self._update_offers(project)

    def _update_offers(self, project: Project | None) -> None:
        for offer in (self.encoding_offer, self.marks_offer):
            offer.refresh(project)

    def _rerun_as_mixed(self) -> None:
        question = (
            "Most of this batch has kept its umlauts and aspiration marks, but some records have not. "
            "Others like them may have been converted wrongly, with no question.\n\n"
            "Run the rules again, and ask more in records that show no marks? Your decisions are kept."
        )
        if self.project:
            self._offer(self.project, question, lambda options: replace(options, marks=Marks.MIXED))

    def _offer(self, project: Project, question: str, change: Callable[[Options], Options]) -> None:
        """Ask the question, and if the user agrees, run the rules again with that change to the project's options."""
        options = change(options_of(project, self._user.home))
        with suppress(Cancelled):
            keeps_local_data = self._choose_local_data(project, options, question)
            if self.complete_project():
                self._rerun(project, options, keeps_local_data)

    def _choose_local_data(self, project: Project, options: Options, question: str = "") -> bool:
        found = wait_for(self._page, "Comparing the dictionaries…", lambda _: differences(project, options))
        return choose_local_data(self._page, found, question)

    def _ask_encoding(self, paths: Sequence[Path]) -> str:
        """Ask for the encoding if any file leaves it in doubt. Return "" to have it detected for each record."""
        doubtful_files = ((path, samples) for path in paths if (samples := marc.file_previews(path)))
        if (doubtful := wait_for(self._page, "Opening…", lambda _: next(doubtful_files, None))) is None:
            return ""
        path, previews = doubtful
        explanation = f"{path.name} is neither UTF-8 nor MARC-8, and does not say what it is."
        if (encoding := EncodingDialog(self._page, explanation, previews, may_decline=True).choose()) is None:
            raise Cancelled
        return encoding

    def _rerun(self, project: Project, options: Options, keeps_local_data: bool) -> None:
        kept = options_of(project, None).files if has_local_copy(project) else ()
        options = with_local_files(self._page, options, self._user.options, kept)
        self._user.dictionaries.clear_cache()
        if strays := self._user.dictionaries.unused_table_warnings():
            show_message(self._page, "\n\n".join(strays), warning=True)
        try:
            work = partial(
                rerun, project, options, self._user.settings.processes or None, keeps_local_data=keeps_local_data
            )
            wait_for(self._page, "Running the rules again…", work)
        except Cancelled:
            show_message(self._page, "Stopped. The project has the options and proposals that it had before.")
        finally:
            self._page.refresh_now()
            self.marks_offer.refresh(project)
        self.show_lapsed()

    def _open_project(self, path: Path) -> None:
        if self.project is None or os.path.realpath(self.project.path) != os.path.realpath(path):
            project = wait_for(self._page, "Opening the project…", lambda _: _open_project_file(path))
            self._switch_to(project)
            self._update_offers(project)
            if project.notices:
                show_message(self._page, "\n\n".join(project.notices), warning=True)

    def _ask_to_resume(self, paths: Sequence[Path]) -> Path | None:
        """Return the working copy from an earlier review of these files, if the user wants to continue it."""
        earlier = next(iter(working_copies(self._user.home, paths)), None)
        if earlier is None:
            return None
        question = f"You have opened this before, as “{earlier.stem}”. Starting afresh keeps that review too."
        resume, restart = "&Continue that review", "Start &afresh"
        if max(path.stat().st_mtime for path in paths) > earlier.stat().st_mtime:
            answer = ask(self._page, f"{question}\n\nThe file has changed since.", restart, resume)
        else:
            answer = ask(self._page, question, resume, restart)
        if answer is None:
            raise Cancelled
        return earlier if answer == resume else None

    def _switch_to(self, project: Project | None, superseded: bool = False) -> None:
        """Show a project, or none, and close the previous one. `superseded` means that it was saved as this one."""
        self._is_new = False
        self._update_offers(None)
        self.loading_bar.set_project(project)
        previous = self.project
        self._page.set_project(project)
        self.changed.emit()
        if previous:
            wait_for(
                self._page, "Closing the project…", lambda _: close_or_discard(previous, self._user.home, superseded)
            )
            if not os.path.exists(previous.path):
                self._user.settings.remove_recent(previous.path)
        if project:
            self._user.settings.add_recent(project.path)
            with suppress(WorkbenchError):  # a failure to save is reported when the window closes
                self._user.save_settings()
        self.changed.emit()

    def _loading_failed(self, error: Exception) -> None:
        show_error(self._page, error)
        if self.project and self.project.is_empty():
            self._switch_to(None)


def _open_project_file(path: Path) -> Project:
    project = Project.open(path)
    try:
        drop_folder_names(project)
    except BaseException:
        project.close()
        raise
    return project
