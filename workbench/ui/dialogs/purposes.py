"""This dialog asks what a batch is for."""

from collections.abc import Collection

from PySide6.QtWidgets import QCheckBox, QGridLayout, QWidget

from workbench.review.run.purposes import IMPLIED, Purpose, QuickLook
from workbench.ui.widgets.dialog import Dialog
from workbench.ui.widgets.layouts import vbox
from workbench.ui.widgets.messages import format_count, plain_label

# Each purpose has a label, and the words for the records that it concerns.
_WORDING = {
    Purpose.CONVERT: ("Convert Wade-Giles to &pinyin", "may be Chinese, with no 987"),
    Purpose.CLEAR: ("Clear records that are marked &r for review", "marked r"),
    Purpose.CLEAN_UP: ("Clean up &leftovers and damage from an earlier conversion", "marked as done"),
    Purpose.ROMANIZE: ("Romani&ze Chinese or Korean script", "in script only"),
    Purpose.CHECK_SERIALS: ("Check the script and romanization of &serials", "with parallel fields"),
    Purpose.CHECK_BOOKS: ("Check those of &books and other records too", "with parallel fields"),
    Purpose.MUSIC: ("Derive &music facets, such as 382 and 655", "may be music"),
}


class PurposeDialog(Dialog):
    def __init__(self, parent: QWidget, ticked: Collection[Purpose], look: QuickLook | None, accept: str) -> None:
        super().__init__(parent, "What is this batch for?")
        self._boxes = {purpose: QCheckBox(label) for purpose, (label, _) in _WORDING.items()}
        self._wanted = set(ticked)
        grid = QGridLayout()
        grid.setHorizontalSpacing(24)
        grid.setContentsMargins(0, 8, 0, 8)
        for row, (purpose, box) in enumerate(self._boxes.items()):
            box.clicked.connect(lambda is_ticked, purpose=purpose: self._choose(purpose, is_ticked))
            grid.addWidget(box, row, 0)
            if look and (count := look.counts[purpose]):
                finding = plain_label(f"{count:,} {_WORDING[purpose][1]}", "muted")
                finding.setWordWrap(False)
                grid.addWidget(finding, row, 1)
        self.setLayout(vbox(plain_label(_introduction(look)), grid, self.make_buttons(accept)))
        self._show_ticks()
        self.accept_button.setFocus()

    def choose(self) -> set[Purpose] | None:
        """Return the purposes that were chosen, or None if the user cancelled."""
        return self._wanted if self.run() else None

    def _choose(self, purpose: Purpose, is_ticked: bool) -> None:
        self._wanted = self._wanted | {purpose} if is_ticked else self._wanted - {purpose}
        self._show_ticks()

    def _show_ticks(self) -> None:
        implied = {IMPLIED.get(purpose) for purpose in self._wanted}
        for purpose, box in self._boxes.items():
            box.setChecked(purpose in self._wanted or purpose in implied)
            box.setEnabled(purpose not in implied)


def _introduction(look: QuickLook | None) -> str:
    if look is None:
        return "Only what is ticked is done to the records. Your decisions are kept."
    records = f"{'its' if look.is_whole else 'the first'} {format_count(look.records, 'record')}"
    return f"Only what is ticked is done to this batch. The ticks come from a quick look at {records}."
