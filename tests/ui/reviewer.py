"""Someone at the real window, with only a keyboard and a mouse."""

from collections import deque

from PySide6.QtCore import QCoreApplication, QEvent, Qt, QTimer
from PySide6.QtGui import QInputMethodEvent, QKeySequence
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QAbstractButton, QApplication, QLineEdit, QMessageBox

from workbench.ui.dialogs.purposes import PurposeDialog
from workbench.ui.main_window import MainWindow
from workbench.ui.tasks import ProgressDialog
from workbench.ui.user import User


class Reviewer:
    def __init__(self, qtbot, home):
        self.qtbot, self.home = qtbot, home
        self.told, self.faults = [], []
        self.chooses_purposes = False  # otherwise a batch is opened for what is ticked, with no answer in `then`
        self._answers = deque()
        self._watch = QTimer(interval=10)
        self._watch.timeout.connect(self._notice_dialog)
        self._watch.start()
        self.start()

    def start(self):
        self.window = MainWindow(User(self.home))
        self.page, self.pane = self.window.review, self.window.review.pane
        self.window.show()
        self.settle()

    def quit(self):
        for pane in self.window.workspace.panes:
            pane.discard_edit()
        self.window.close()
        self.window.deleteLater()
        QCoreApplication.sendPostedEvents(None, QEvent.Type.DeferredDelete)

    def leave(self):
        self.quit()
        self._watch.stop()
        assert (self.faults, list(self._answers)) == ([], []), self.faults

    def settle(self):
        window = self.window
        self.qtbot.waitUntil(lambda: not self._answers and not window.workspace.loading_bar.is_loading, timeout=60_000)
        QApplication.processEvents()
        self.qtbot.waitUntil(lambda: window.is_current, timeout=60_000)
        if window.isVisible():
            self._activate(window)

    def press(self, *keys, then=()):
        """`then` answers the dialogs that follow, in order: a key, or a function of the dialog."""
        self._answers.extend(then)
        for key in keys:
            self.key(key)
        self.settle()

    def choose(self, command, then=()):
        """A menu item that has no key."""
        self._answers.extend(then)
        self.window.commands[command].trigger()
        self.settle()

    def key(self, key):
        combination = QKeySequence(key)[0]
        QTest.keyClick(self._focus(), combination.key(), combination.keyboardModifiers())
        if key.startswith("Alt+"):
            self.qtbot.waitUntil(lambda: not any(button.isDown() for button in _buttons()))  # it clicks on release
        QApplication.processEvents()

    def type(self, text):
        QTest.keyClicks(self._focus(), text)

    def hold(self, key):
        self._simulate(key, [(True, False)])
        self.repeat(key)
        self.settle()

    def repeat(self, key):
        """A key that is down already repeats and comes up, each time in whatever has the focus by then."""
        self._simulate(key, [*[(False, True), (True, True)] * 5, (False, False)])

    def compose(self, text):
        """As an input method shows text that has not been committed."""
        QApplication.sendEvent(self._focus(), QInputMethodEvent(text, []))

    def select(self, tag):
        """Arrows down to the first thing that can be selected in a field."""
        for key in ["Down", *["Up"] * 12]:
            self.key(key)
        for _ in range(30):
            if (self.pane.selected_line or "").startswith(tag):
                return
            self.key("Down")
        raise AssertionError(f"no {tag}")

    def click(self, widget, point=None):
        QTest.mouseClick(widget, Qt.MouseButton.LeftButton, pos=point or widget.rect().center())

    def naming(self, path):
        def answer(dialog):
            line = dialog.findChild(QLineEdit, "fileNameEdit")
            line.setText(str(path))
            QTest.keyClick(line, Qt.Key.Key_Return)

        return answer

    def open(self, path, then=()):
        self.press("Ctrl+O", then=[self.naming(path), *then])

    def override(self, text, key="Return"):
        self.key("E")
        self.key("Ctrl+A")
        self.type(text)
        self.press(key)

    def export(self, path, *keys):
        def answer(dialog):
            dialog.file.setText(str(path))
            for key in (*keys, "Return"):
                self.key(key)

        self.press("Ctrl+E", then=[answer, "Return"])
        return path

    @property
    def number(self):
        """The 001 of the record in sight."""
        return self.page.shown.entry.control_number

    @property
    def listed(self):
        lines = self.page.list.lines
        return [lines.line(row) for row in range(lines.rowCount())]

    @property
    def progress(self):
        return self.page.progress.text()

    def _simulate(self, key, strokes):
        combination = QKeySequence(key)[0]
        text = key.lower() if len(key) == 1 else ""
        for down, repeat in strokes:
            QTest.simulateEvent(self._focus(), down, combination.key(), combination.keyboardModifiers(), text, repeat)
            QApplication.processEvents()

    def _focus(self):
        if (dialog := QApplication.activeModalWidget()) and not dialog.isActiveWindow():
            self._activate(dialog)  # as a window manager would, once a question over it is answered
        elif not QApplication.activeWindow() and self.window.isVisible():
            self._activate(self.window)  # and once a progress dialog has gone, which a slow machine shows unasked
        self._popup = QApplication.activePopupWidget()  # kept, or its children's wrappers die with it
        focus = (self._popup or QApplication).focusWidget()
        assert focus, "nothing has the focus"
        return focus

    def _activate(self, window):
        window.activateWindow()
        self.qtbot.waitUntil(window.isActiveWindow)

    def _notice_dialog(self):
        dialog = QApplication.activeModalWidget()
        if dialog and not isinstance(dialog, ProgressDialog) and not dialog.property("noticed"):
            dialog.setProperty("noticed", True)
            # Later, because a timer does not fire again inside its own slot, and an answer may open another dialog.
            QTimer.singleShot(0, lambda: self._answer(dialog))

    def _answer(self, dialog):
        if isinstance(dialog, PurposeDialog) and not self.chooses_purposes:
            dialog.accept()
            return
        if isinstance(dialog, QMessageBox):
            self.told.append(dialog.text())
        try:
            assert self._answers, f"unexpected dialog: {self.told[-1:]} {dialog}"
            answer = self._answers.popleft()
            self._activate(dialog)
            answer(dialog) if callable(answer) else self.key(answer)
        except Exception as fault:
            self.faults.append(fault)
            dialog.done(0)


def _buttons():
    return [widget for widget in QApplication.allWidgets() if isinstance(widget, QAbstractButton)]
