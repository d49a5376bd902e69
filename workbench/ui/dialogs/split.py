"""This dialog asks which records to share out, among how many reviewers, and where their parts go."""

from pathlib import Path

from PySide6.QtWidgets import QFileDialog, QFormLayout, QLineEdit, QRadioButton, QSpinBox, QWidget

from workbench.ui.dialogs.export import with_browse_button
from workbench.ui.widgets.dialog import Dialog
from workbench.ui.widgets.messages import plain_label

_INTRODUCTION = (
    "Each part is a project that holds its own records, for one reviewer. Alike items stay together where they can. "
    "This project keeps every record: merge the parts into it when they come back."
)


class SplitDialog(Dialog):
    def __init__(self, parent: QWidget, total: int, filtered: int, folder: Path) -> None:
        super().__init__(parent, "Split among reviewers")
        self._suggestion = folder
        self.parts = QSpinBox(minimum=1, maximum=99, value=2)
        self.filtered = QRadioButton(f"Fi&ltered in the queue ({filtered:,})")
        everything = QRadioButton(f"&All ({total:,})")
        self.filtered.setEnabled(bool(filtered))
        (self.filtered if filtered else everything).setChecked(True)
        self.folder_box = QLineEdit(str(folder))
        form = QFormLayout(self)
        form.addRow(plain_label(_INTRODUCTION))
        form.addRow("&Parts", self.parts)
        form.addRow("Records", self.filtered)
        form.addRow("", everything)
        form.addRow("Folder", with_browse_button(self.folder_box, "Folder", self._browse))
        form.addRow(self.make_buttons("&Split"))
        self.setMinimumWidth(560)
        self.parts.setFocus()

    @property
    def folder(self) -> Path:
        return self._suggestion.parent / Path(self.folder_box.text().strip()).expanduser()

    def _browse(self) -> None:
        if name := QFileDialog.getExistingDirectory(self, "Folder for the parts", str(self.folder.parent)):
            self.folder_box.setText(name)
