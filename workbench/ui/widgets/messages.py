"""These functions show messages and ask questions. Text may quote records, so it is never taken as markup."""

import traceback

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QLabel, QMessageBox, QWidget

from workbench.errors import WorkbenchError
from workbench.log import log
from workbench.ui.widgets.record_text import HeldKeyGuard


def plain_label(text: str = "", role: str = "") -> QLabel:
    label = QLabel()
    label.setTextFormat(Qt.TextFormat.PlainText)
    label.setWordWrap(True)
    label.setProperty("role", role)
    label.setText(text)
    return label


def format_count(number: int, noun: str) -> str:
    """Return a number with its noun, such as "1 record" or "1,200 records"."""
    return f"{number:,} {noun}{'' if number == 1 else 's'}"


def show_message(parent: QWidget | None, text: str, details: str = "", warning: bool = False) -> None:
    box = _make_box(parent, text, QMessageBox.Icon.Warning if warning else QMessageBox.Icon.Information)
    box.setDetailedText(details)
    box.addButton(QMessageBox.StandardButton.Ok)
    box.setDefaultButton(QMessageBox.StandardButton.Ok)
    box.setEscapeButton(QMessageBox.StandardButton.Ok)
    _run_box(box)
    box.deleteLater()


def show_error(parent: QWidget | None, error: BaseException) -> None:
    """Log an error and show it. For a bug, add the traceback and say what to do."""
    log.error("An action stopped", exc_info=error)
    if isinstance(error, WorkbenchError):
        show_message(parent, str(error), warning=True)
    else:
        text = (
            f"An unexpected fault stopped that action ({type(error).__name__}: {error}).\n\nYour decisions so far are "
            "saved. If it happens again, close and reopen the project, and send the maintainers what Help, Copy "
            "diagnostics gives you."
        )
        show_message(parent, text, "".join(traceback.format_exception(error)), warning=True)


def ask(parent: QWidget, text: str, *answers: str, refusal: str = "Cancel", details: str = "") -> str | None:
    """Return the answer that the user chose, or None if they refused. Enter gives the first answer, and Esc refuses."""
    box = _make_box(parent, text, QMessageBox.Icon.Question)
    box.setDetailedText(details)
    buttons = {box.addButton(answer, QMessageBox.ButtonRole.AcceptRole): answer for answer in answers}
    box.setEscapeButton(box.addButton(refusal, QMessageBox.ButtonRole.RejectRole))
    box.setDefaultButton(next(iter(buttons)))
    _run_box(box)
    chosen = next((answer for button, answer in buttons.items() if button is box.clickedButton()), None)
    box.deleteLater()
    return chosen


def ask_to_save_anyway(parent: QWidget, problems: list[str]) -> bool:
    save = "&Save it as it is"
    return ask(parent, "\n".join(problems), "&Go back", save) == save


def _run_box(box: QMessageBox) -> None:
    for button in box.buttons():
        HeldKeyGuard(button)
    box.exec()


def _make_box(parent: QWidget | None, text: str, icon: QMessageBox.Icon) -> QMessageBox:
    box = QMessageBox(parent)
    box.setWindowTitle("MARC Workbench")
    box.setIcon(icon)
    box.setTextFormat(Qt.TextFormat.PlainText)
    box.setText(text)
    return box
