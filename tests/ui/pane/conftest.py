import pytest
from PySide6.QtGui import QKeySequence
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication, QLineEdit, QVBoxLayout, QWidget

from workbench.proposal import Item
from workbench.tables import Dictionaries
from workbench.ui.pane import RecordPane


@pytest.fixture(scope="session")
def dictionaries():
    return Dictionaries()


class Desk(QWidget):
    """A window with a search box and the pane, which notes what the pane reports."""

    def __init__(self, dictionaries):
        super().__init__()
        self.search, self.pane, self.heard = QLineEdit(), RecordPane(dictionaries, None), []
        layout = QVBoxLayout(self)
        layout.addWidget(self.search)
        layout.addWidget(self.pane)
        for name in ("decided", "reopened", "corrected", "item_chosen"):
            getattr(self.pane, name).connect(lambda *values, name=name: self.heard.append((name, *values)))
        self.resize(1000, 640)

    def open(self, record, items, current=0, marker=None):
        items = [item if isinstance(item, Item) else Item(item) for item in items]
        key = items[current].proposal.key if items else None
        self.pane.show_record(record, items, key, "Record 1", ["Selected: in Chinese."], marker)
        QApplication.processEvents()
        if not self.pane.editor.is_typing:
            self.pane.setFocus()

    def press(self, *keys):
        for key in keys:
            combination = QKeySequence(key)[0]
            QTest.keyClick(QApplication.focusWidget(), combination.key(), combination.keyboardModifiers())
            QApplication.processEvents()

    def type(self, text):
        QTest.keyClicks(QApplication.focusWidget(), text)

    @property
    def text(self):
        return self.pane.editor.box.text

    @property
    def note(self):
        return self.pane.editor.note.full_text

    @property
    def buttons(self):
        return [button.text() for button in self.pane.panel.buttons.values() if button.isVisible()]


@pytest.fixture
def desk(qtbot, dictionaries):
    window = Desk(dictionaries)
    qtbot.addWidget(window)
    with qtbot.waitActive(window):
        window.show()
        window.activateWindow()
    return window
