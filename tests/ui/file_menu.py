from PySide6.QtWidgets import QApplication


def from_file_menu(reviewer, letter, then):
    reviewer.key("Alt+F")
    QApplication.activePopupWidget().setFocus()
    reviewer.press(letter, then=then)
