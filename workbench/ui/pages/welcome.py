"""The welcome page is shown when no project is open."""

from collections.abc import Sequence
from pathlib import Path

from PySide6.QtCore import Qt, Signal
from PySide6.QtGui import QAction, QIcon
from PySide6.QtWidgets import QLabel, QListWidget, QListWidgetItem, QPushButton, QWidget

from workbench.folders import shipped_folder
from workbench.ui.widgets.controls import plain_tooltip
from workbench.ui.widgets.layouts import Stretch, hbox, vbox
from workbench.ui.widgets.messages import plain_label

_PURPOSE = (
    "Converts Wade-Giles to pinyin, derives music facets and checks CJK parallel fields. "
    "Your files are never changed: you review what is proposed, then export."
)
_DROP_HINT = "Or drop files here: MARC, MARCXML, MarcEdit text, JSON, Aleph or a project."


def application_icon() -> QIcon:
    return QIcon(str(shipped_folder("resources") / "icon.png"))


class WelcomePage(QWidget):
    project_chosen = Signal(object)

    def __init__(self, open_files: QAction, open_server: QAction, open_demo: QAction) -> None:
        super().__init__()
        self._projects: Sequence[Path] = ()
        self.open = QPushButton("&Open files…", autoDefault=True)
        self.server = QPushButton("Open from a &server…", autoDefault=True)
        self.demo = QPushButton("Try the &demo batch", autoDefault=True)
        self.open.setProperty("role", "primary")
        self.open.clicked.connect(open_files.trigger)
        self.server.clicked.connect(open_server.trigger)
        self.demo.clicked.connect(open_demo.trigger)
        self._recent_title, self.recent = plain_label("Continue a review", "title"), QListWidget()
        self.recent.setSpacing(2)
        self.recent.setAccessibleName("Recent projects")
        self.recent.setMaximumHeight(190)
        self.recent.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.recent.activated.connect(lambda index: self.project_chosen.emit(self._projects[index.row()]))
        self._lay_out()
        self.setFocusProxy(self.open)

    def show_projects(self, projects: Sequence[Path]) -> None:
        self._projects = projects
        self.recent.clear()
        for path in projects:
            QListWidgetItem(path.stem, self.recent).setToolTip(plain_tooltip(str(path)))
        self.recent.setCurrentRow(0)
        for widget in (self._recent_title, self.recent):
            widget.setVisible(bool(projects))

    def _lay_out(self) -> None:
        picture, name = QLabel(), plain_label("MARC Workbench", "title")
        picture.setPixmap(application_icon().pixmap(64, 64))
        font = name.font()
        font.setPointSizeF(2.2 * font.pointSizeF())
        name.setFont(font)
        for button in (self.open, self.demo, self.server):
            button.setMinimumHeight(38)
        column = vbox(
            Stretch(factor=2),
            hbox(picture, Stretch(name)),
            plain_label(_PURPOSE),
            hbox(self.open, self.demo, self.server),
            plain_label(_DROP_HINT, "muted"),
            self._recent_title,
            self.recent,
            Stretch(factor=3),
            spacing=14,
        )
        middle = QWidget()
        middle.setFixedWidth(520)
        middle.setLayout(column)
        self.setLayout(hbox(middle))
