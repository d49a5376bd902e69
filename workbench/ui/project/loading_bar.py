"""The status bar reads a project's files while the reviewer works, and offers to read them again in another way."""

from collections.abc import Callable
from functools import partial

from PySide6.QtCore import Qt, QTimer, Signal
from PySide6.QtWidgets import QProgressBar, QPushButton, QWidget

from workbench.review.project.inputs import is_complete
from workbench.review.project.loading import load
from workbench.review.project.store import Project
from workbench.ui.refresher import Refresher
from workbench.ui.tasks import Cancelled, Task, wait_for
from workbench.ui.user import User
from workbench.ui.widgets.layouts import NO_MARGINS, hbox
from workbench.ui.widgets.messages import plain_label


class LoadingBar(QWidget):
    stored = Signal()  # more records are in the project
    failed = Signal(object)

    def __init__(self, user: User) -> None:
        super().__init__()
        self._user = user
        self._project: Project | None = None
        self._task: Task | None = None
        self._label, self._bar, self.button = plain_label(), QProgressBar(textVisible=False), QPushButton()
        self._label.setWordWrap(False)
        self._bar.setFixedSize(180, 8)
        self._bar.setAccessibleName("Reading records")
        self.button.setFocusPolicy(Qt.FocusPolicy.TabFocus)
        self.button.setProperty("role", "quiet")
        self.button.clicked.connect(lambda: self.stop() if self._task else self.start())
        self.setLayout(hbox(self._label, self._bar, self.button, margins=NO_MARGINS))
        self._timer = QTimer(self, interval=100)
        self._timer.timeout.connect(self._poll_task)
        self.hide()

    @property
    def is_loading(self) -> bool:
        return self._task is not None

    def set_project(self, project: Project | None) -> None:
        self.stop()
        self._project = project
        self._show_state()

    def start(self) -> None:
        if self._project and not self._task:
            processes = self._user.settings.processes or None
            self._task = Task(partial(load, self._project, self._user.home, processes, stored=self.stored.emit))
            self._task.start()
            self._timer.start()
            self._show_state()

    def stop(self) -> None:
        """Stop loading and wait for the thread to end. The records that were read stay in the project."""
        if task := self._task:
            self._timer.stop()
            task.cancel()
            wait_for(self.window(), "Stopping…", lambda _: task.wait())
            self._end_task(task)

    def finish(self) -> None:
        """Wait for the rest of the records. Raise Cancelled if the user would rather not wait."""
        if (project := self._project) and self._task:
            self.stop()
            try:
                work = partial(load, project, self._user.home, self._user.settings.processes or None)
                wait_for(self.window(), "Reading the rest of the records first…", work)
            except Cancelled:
                self.start()
                raise
            finally:
                self._show_state()
                self.stored.emit()

    def _poll_task(self) -> None:
        if task := self._task:
            task.show_progress(self._bar)
            if task.isFinished():
                self._timer.stop()
                self._end_task(task)

    def _end_task(self, task: Task) -> None:
        self._task = None
        self._show_state()
        self.stored.emit()
        try:
            task.result()
        except Cancelled:
            pass
        except Exception as error:
            self.failed.emit(error)

    def _show_state(self) -> None:
        is_partial = self._project is not None and not is_complete(self._project)
        self._label.setText("Reading records…" if self._task else "Only part of the input has been read.")
        self.button.setText("Cancel" if self._task else "Read the rest")
        self._bar.setVisible(self.is_loading)
        self.setVisible(self.is_loading or is_partial)


class RereadButton(QPushButton):
    def __init__(self, text: str, applies: Callable[[Project], bool]) -> None:
        super().__init__(text)
        self.setFocusPolicy(Qt.FocusPolicy.TabFocus)
        self._applies, self._refresher = applies, Refresher(self.setVisible)
        self.hide()

    def refresh(self, project: Project | None) -> None:
        """Show the button if it applies to the project. Given None, hide it and wait for any check to end."""
        if project:
            self._refresher.request(partial(self._applies, project), urgent=True)
        else:
            self._refresher.stop()
            self.hide()
