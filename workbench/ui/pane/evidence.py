"""The evidence list, under an item's reason, shows what the reference files have for its text."""

from collections.abc import Sequence

from PySide6.QtGui import QFont
from PySide6.QtWidgets import QGridLayout, QWidget

from workbench.fieldline import for_display
from workbench.proposal import Evidence, EvidenceKind
from workbench.ui.widgets.controls import TextLabel
from workbench.ui.widgets.layouts import NO_MARGINS
from workbench.ui.widgets.messages import plain_label

_KIND_NAMES = {
    EvidenceKind.SAME_BOOK: "Same book",
    EvidenceKind.SAME_PERSON: "Same dates",
    EvidenceKind.HEADING: "Same heading",
    EvidenceKind.NAMESAKE: "Name only",
}
_LINES_BY_ROW = (3, 2, 1, 1, 1)  # the strongest evidence has the most room, and the record keeps the rest


class EvidenceRow:
    def __init__(self, lines: int) -> None:
        self.kind, self.heading, self.sources = (
            plain_label(role="muted"),
            TextLabel(lines=lines),
            TextLabel(lines=lines),
        )
        self.kind.setWordWrap(False)
        self.labels = self.kind, self.heading, self.sources

    def show_evidence(self, evidence: Evidence | None) -> None:
        for label in self.labels:
            label.setVisible(evidence is not None)
        if evidence:
            self.kind.setText(_KIND_NAMES[evidence.kind])
            self.heading.show_text(_join(" ", evidence.text, evidence.characters.rstrip(" ,"), evidence.dates))
            count = f"in {evidence.records:,} records" if evidence.records > 1 else ""
            notes = (f"670 {note}" for note in evidence.notes)
            number = f"by {evidence.number}" if evidence.kind is EvidenceKind.SAME_BOOK else evidence.number
            self.sources.show_text(_join(" · ", count, *evidence.titles, *notes, number))


class EvidenceList(QWidget):
    def __init__(self) -> None:
        super().__init__()
        self.rows = [EvidenceRow(lines) for lines in _LINES_BY_ROW]
        grid = QGridLayout(self)
        grid.setContentsMargins(*NO_MARGINS)
        grid.setHorizontalSpacing(12)
        grid.setVerticalSpacing(2)
        for index, row in enumerate(self.rows):
            for column, label in enumerate(row.labels):
                grid.addWidget(label, index, column)
        grid.setColumnStretch(1, 2)
        grid.setColumnStretch(2, 3)
        self.setAccessibleName("Evidence from the reference")
        self.hide()

    def set_font(self, font: QFont) -> None:
        for row in self.rows:
            for label in (row.heading, row.sources):
                label.setFont(font)
                label.fit_text()

    def show_evidence(self, evidence: Sequence[Evidence]) -> None:
        self.setVisible(bool(evidence))
        for index, row in enumerate(self.rows if evidence else ()):
            row.show_evidence(evidence[index] if index < len(evidence) else None)


def _join(separator: str, *parts: str) -> str:
    return for_display(separator.join(filter(None, parts)))
