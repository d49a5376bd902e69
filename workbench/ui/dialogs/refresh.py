"""This dialog says what a refresh does, and asks which catalog system the fresh export comes from."""

from collections.abc import Sequence
from pathlib import Path

from PySide6.QtWidgets import QComboBox, QFormLayout, QWidget

from workbench.catalog_systems import CatalogSystem
from workbench.ui.shortcuts import key_text
from workbench.ui.widgets.dialog import Dialog
from workbench.ui.widgets.messages import plain_label

_EXPLANATION = (
    "Your colleagues' edits stay, and your decisions and corrections follow their text. Where the two conflict, you "
    "are asked. New records are examined. Records that the fresh export lacks are taken as gone from the catalog, and "
    "are not exported."
)


class RefreshDialog(Dialog):
    def __init__(
        self, parent: QWidget, paths: Sequence[Path], systems: Sequence[CatalogSystem], current: CatalogSystem
    ) -> None:
        super().__init__(parent, "Refresh from the catalog")
        self._systems = systems
        self._choice = QComboBox()
        self._choice.addItems([system.description for system in systems])
        self._choice.setCurrentIndex(systems.index(current))
        names = ", ".join(path.name for path in paths)
        form = QFormLayout(self)
        form.addRow(plain_label(f"The records in {names} take the place of the project's."))
        form.addRow(plain_label(f"{_EXPLANATION} {key_text('undo')} undoes it all."))
        form.addRow("&Catalog system", self._choice)
        form.addRow(self.make_buttons("&Refresh"))
        self.setMinimumWidth(560)

    @property
    def system(self) -> CatalogSystem:
        return self._systems[self._choice.currentIndex()]
