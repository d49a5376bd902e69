"""A button that shows when some of a project's records may be in another encoding. It never interrupts the review."""

from functools import partial

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QPushButton

from workbench import marc
from workbench.review.project.loading import is_complete, options_of
from workbench.review.project.records import entry_of
from workbench.review.project.store import Project
from workbench.ui.refresher import Refresher

_WARNED = """
SELECT id FROM records WHERE instr(warnings, 'UTF-8') OR instr(warnings, 'MARC-8') OR instr(cause, 'UTF-8') LIMIT 200"""


def encoding_previews(project: Project) -> list[marc.Preview]:
    """Of the first records that drew a warning or could not be read, if their encoding may be why."""
    return marc.previews_of(entry_of(project, record).original for (record,) in project.query(_WARNED))


class EncodingOffer(QPushButton):
    def __init__(self) -> None:
        super().__init__("Some text may be garbled: choose its encoding…")
        self.setFocusPolicy(Qt.FocusPolicy.TabFocus)
        self._looking = Refresher(self.setVisible)
        self.hide()

    def look_at(self, project: Project | None) -> None:
        """With None, it returns once the project that it was reading can be closed."""
        if project:
            self._looking.request(partial(_is_in_doubt, project), urgent=True)
        else:
            self._looking.stop()
            self.hide()


def _is_in_doubt(project: Project) -> bool:
    return is_complete(project) and not options_of(project, None).encoding and bool(encoding_previews(project))
