"""This dialog shows the manual, from the pages and pictures that are installed with the program."""

import re
from collections.abc import Iterator
from pathlib import Path

from PySide6.QtCore import Qt, QUrl
from PySide6.QtGui import (
    QDesktopServices,
    QImage,
    QKeySequence,
    QResizeEvent,
    QTextBlock,
    QTextCursor,
    QTextDocument,
    QTextTable,
    QTextTableFormat,
)
from PySide6.QtWidgets import QLineEdit, QPushButton, QTextBrowser, QWidget

from workbench.errors import WorkbenchError
from workbench.folders import shipped_folder
from workbench.ui.widgets.dialog import Dialog
from workbench.ui.widgets.layouts import hbox, vbox

FIRST_PAGE = "README.md"
_MARGIN = 18


class Guide(Dialog):
    """The guide is not modal, so it can stay open beside the window."""

    def __init__(self, parent: QWidget) -> None:
        super().__init__(parent)
        self.page = _Page()
        self.page.anchorClicked.connect(self._follow_link)
        self.page.sourceChanged.connect(lambda: self.setWindowTitle(self.page.document().firstBlock().text()))
        self.search = QLineEdit(placeholderText="Find on this page (Ctrl+F)")
        self.search.setAccessibleName("Find on this page")
        self.search.returnPressed.connect(self._find)
        self.addAction("Find", QKeySequence.StandardKey.Find).triggered.connect(self.search.setFocus)
        back, start = QPushButton("&Back", autoDefault=False), QPushButton("&Contents", autoDefault=False)
        back.clicked.connect(self.page.backward)
        back.setEnabled(False)
        self.page.backwardAvailable.connect(back.setEnabled)
        start.clicked.connect(lambda: self.open_at(FIRST_PAGE))
        self.setLayout(vbox(hbox(back, start, self.search), self.page))
        self.fit_to_screen(960, 760)

    def open_at(self, name: str, section: str = "") -> None:
        """Show a page, which is named by its path within the manual, at the heading that has this anchor."""
        self._open(shipped_folder("docs") / name, section)

    def _open(self, path: Path, section: str) -> None:
        if not path.is_file():
            raise WorkbenchError(f"This installation has no page {path}.")
        self.page.setSource(QUrl.fromLocalFile(path), QTextDocument.ResourceType.MarkdownResource)
        self.show()
        self.page.scroll_to(section)
        self.raise_()
        self.activateWindow()
        self.page.setFocus()

    def _follow_link(self, link: QUrl) -> None:
        if link.scheme() in ("http", "https"):
            QDesktopServices.openUrl(link)
        else:
            self._open(Path(self.page.source().resolved(link).toLocalFile()), link.fragment())

    def _find(self) -> None:
        if not self.page.find(self.search.text()):
            self.page.moveCursor(QTextCursor.MoveOperation.Start)
            self.page.find(self.search.text())


class _Page(QTextBrowser):
    def __init__(self) -> None:
        super().__init__(openLinks=False)
        self.setAccessibleName("Page of the manual")
        # A bar that came and went would change the width of the pictures, and so the need for it.
        self.setVerticalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOn)
        self.sourceChanged.connect(self._add_room)
        self.sourceChanged.connect(self._fit_pictures)

    def scroll_to(self, anchor: str) -> None:
        # Qt gives a Markdown heading no anchor.
        for block in self._blocks():
            if block.blockFormat().headingLevel() and heading_anchor(block.text()) == anchor:
                self.moveCursor(QTextCursor.MoveOperation.End)  # so that the heading comes in at the top
                self.setTextCursor(QTextCursor(block))
                return

    def resizeEvent(self, event: QResizeEvent) -> None:
        super().resizeEvent(event)
        if event.size().width() != event.oldSize().width():
            self._fit_pictures()

    def _fit_pictures(self) -> None:
        """Shrink each picture that is wider than the page. Qt's own scaling would leave its text ragged."""
        document, ratio = self.document(), self.devicePixelRatioF()
        formats = (span.format for block in self._blocks() for span in block.textFormats())
        room = self.viewport().width() - 2 * _MARGIN - document.indentWidth()  # a picture may stand in a list
        for name in [each.toImageFormat().name() for each in formats if each.isImageFormat()]:
            address = document.baseUrl().resolved(QUrl(name))
            picture = QImage(address.toLocalFile())
            width = min(picture.width(), room)
            picture = picture.scaledToWidth(round(width * ratio), Qt.TransformationMode.SmoothTransformation)
            picture.setDevicePixelRatio(ratio)
            document.addResource(QTextDocument.ResourceType.ImageResource, address, picture)
        document.markContentsDirty(0, document.characterCount())

    def _add_room(self) -> None:
        """Add room around headings and in tables, where Qt's Markdown leaves none."""
        document = self.document()
        document.setDocumentMargin(_MARGIN)
        for block in self._blocks():
            if (block_format := block.blockFormat()).headingLevel():
                block_format.setTopMargin(18)
                block_format.setBottomMargin(6)
                QTextCursor(block).setBlockFormat(block_format)
        for table in document.rootFrame().childFrames():
            if isinstance(table, QTextTable):
                table_format = table.format()
                table_format.setCellPadding(5)
                table_format.setBorderBrush(self.palette().mid())
                table_format.setBorderStyle(QTextTableFormat.BorderStyle.BorderStyle_Solid)
                table_format.setBorder(0.5)
                table_format.setBorderCollapse(False)
                table_format.setCellSpacing(0)
                table.setFormat(table_format)

    def _blocks(self) -> Iterator[QTextBlock]:
        document = self.document()
        return map(document.findBlockByNumber, range(document.blockCount()))


def heading_anchor(heading: str) -> str:
    """Return the name by which a link leads to a heading, as Markdown sites form it."""
    return re.sub(r"[^\w -]", "", heading.lower()).replace(" ", "-")
