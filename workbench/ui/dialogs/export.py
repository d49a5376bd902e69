"""The export dialog asks which records to export, where to write them, and with which reports."""

from collections.abc import Callable
from pathlib import Path
from typing import NamedTuple

from PySide6.QtCore import QDate
from PySide6.QtWidgets import (
    QBoxLayout,
    QCheckBox,
    QComboBox,
    QDateEdit,
    QFileDialog,
    QFormLayout,
    QGridLayout,
    QLineEdit,
    QPushButton,
    QRadioButton,
    QWidget,
)

from workbench.catalog_systems import CatalogSystem, catalog_systems
from workbench.errors import WorkbenchError
from workbench.marc import Format, format_for
from workbench.options import Stamp, agency_problem, stamp_for
from workbench.review.export.chunk_export import ReviewSet
from workbench.review.export.destination import Destination
from workbench.review.export.from_project import Scope
from workbench.review.export.load_check import system_to_check
from workbench.review.export.notes import note_on_005
from workbench.tables import Dictionaries
from workbench.ui.dialogs.export_summary import ExportSummary
from workbench.ui.user import User
from workbench.ui.widgets.dialog import Dialog
from workbench.ui.widgets.layouts import Stretch, hbox
from workbench.ui.widgets.messages import ask, plain_label, show_error

_FORMATS = {
    Format.SAME: ("MARC, each record in its own encoding", ".mrc"),
    Format.MARC: ("MARC in UTF-8", ".mrc"),
    Format.MARC8: ("MARC in MARC-8", ".mrc"),
    Format.XML: ("MARCXML", ".xml"),
    Format.JSON: ("MARC-in-JSON", ".json"),
    Format.MRK: ("MarcEdit text", ".mrk"),
}
# Each further file is named after the output, with its key here as a suffix.
_RUN_REPORTS = {"report.html": "&Web page", "report.csv": "&Spreadsheet (CSV)", "report.json": "&JSON"}
_REPORTS = {
    **_RUN_REPORTS,
    "headings.csv": "&Music headings, and what each gave",
    "audit.csv": "Audit: w&ho decided what",
}
_RECORD_FILES = {
    str(ReviewSet.SELECTED): "Selected for pinyin",
    str(ReviewSet.FLAGGED): "Still marked 987 r",
    str(ReviewSet.CONSER): "Converted CONSER serials",
    "not-chosen": "Not selected by any job (moved there)",
}


class ExportRequest(NamedTuple):
    destination: Destination
    scope: Scope
    stamp: Stamp
    report_names: list[str]
    system_name: str  # empty if none was chosen


def make_format_combo(current: str) -> QComboBox:
    combo = QComboBox()
    for name, (label, ending) in _FORMATS.items():
        combo.addItem(f"{label} ({ending})", str(name))
    combo.setCurrentIndex(max(combo.findData(current), 0))
    return combo


def with_browse_button(line: QLineEdit, name: str, browse: Callable[[], None]) -> QBoxLayout:
    line.setAccessibleName(name)
    button = QPushButton("&Browse…", autoDefault=False)
    button.clicked.connect(browse)
    return hbox(Stretch(line), button)


class ExportDialog(Dialog):
    def __init__(
        self,
        parent: QWidget,
        user: User,
        summary: ExportSummary,
        protected: list[Path],
        suggestion: Path,
        originals_ending: str,
        provenance: bool,
        system_name: str,
    ) -> None:
        super().__init__(parent, "Export")
        settings, counts = user.settings, summary.counts
        self._protected, self._folder, self._list_fields = protected, suggestion.parent, settings.list_fields
        self._originals_ending, self._dictionaries = originals_ending, Dictionaries(user.home)
        self.scopes = {
            Scope.ALL: QRadioButton(f"&All ({counts.total:,})"),
            Scope.FINISHED: QRadioButton(f"F&inished ({counts.total - counts.unfinished:,})"),
            Scope.UNFINISHED: QRadioButton(f"&Unfinished ({counts.unfinished:,})"),
            Scope.FILTERED: QRadioButton(f"Fi&ltered in the queue ({summary.filtered:,})"),
        }
        self.scopes[Scope.ALL].setChecked(True)
        self.format, self.file = make_format_combo(settings.format), QLineEdit(str(suggestion))
        self.agency = QLineEdit(settings.agency)
        self.agency.setPlaceholderText("Your MARC organization code; left empty, there is no $b")
        self.date = QDateEdit(QDate.currentDate())
        self.date.setDisplayFormat("yyyy-MM-dd")
        self.extras = {name: QCheckBox(text) for name, text in (_REPORTS | _RECORD_FILES).items()}
        # Only the choice of reports is remembered. "Not chosen" takes records out of the export, so it is never preset.
        for name in _REPORTS:
            self.extras[name].setChecked(name in settings.export_reports)
        self.update_005_040 = QCheckBox("Update &005, and add the agency to 040 $d")
        self.update_005_040.setChecked(settings.update_005_040)
        self.provenance = QCheckBox("Give each added field an 883 (&provenance)")
        self.provenance.setChecked(provenance)
        self.system = _make_system_combo(catalog_systems(self._dictionaries), system_name)
        self.changed_only = QCheckBox("&Only records that need loading")
        self.originals = QCheckBox("Keep their o&riginals, to take the load back")
        self.originals.setChecked(settings.keep_originals)
        self.on_005 = plain_label(role="warning")
        self.changes = plain_label(summary.changes_text)
        is_unfinished = counts.unfinished or not counts.complete
        self.still_open = plain_label(summary.unfinished_text, "warning" if is_unfinished else "muted")
        self._lay_out()
        self._set_ending_from_format()
        self.format.activated.connect(self._set_ending_from_format)
        self.file.textEdited.connect(self._set_format_from_ending)
        self._warn_of_005()
        self.system.currentIndexChanged.connect(self._warn_of_005)
        self.update_005_040.toggled.connect(self._warn_of_005)
        self.file.selectAll()
        (self.file if settings.agency_asked else self.agency).setFocus()

    @property
    def request(self) -> ExportRequest:
        output = self._folder / Path(self.file.text().strip()).expanduser()
        extra_paths = {
            name: output.parent / f"{output.stem}-{name}{'' if name in _REPORTS else output.suffix}"
            for name, box in self.extras.items()
            if box.isChecked()
        }
        originals = output.parent / f"{output.stem}-originals{self._originals_ending}"
        destination = Destination(
            output,
            to=Format(self.format.currentData()),
            not_chosen=extra_paths.get("not-chosen"),
            review_sets={name: extra_paths[name] for name in ReviewSet if name in extra_paths},
            reports=[extra_paths[name] for name in _RUN_REPORTS if name in extra_paths],
            audit=extra_paths.get("audit.csv"),
            source_headings=extra_paths.get("headings.csv"),
            changed_only=self.changed_only.isChecked(),
            originals=originals if self.originals.isChecked() else None,
            system=self._system_to_check(),
        )
        scope = next(scope for scope, button in self.scopes.items() if button.isChecked())
        date = None if self.date.date() == QDate.currentDate() else self.date.date().toString("yyyyMMdd")
        agency = " ".join(self.agency.text().split())
        stamp = stamp_for(agency, date, self._list_fields, self.update_005_040.isChecked(), self.provenance.isChecked())
        report_names = [name for name in extra_paths if name in _REPORTS]
        return ExportRequest(destination, scope, stamp, report_names, self.system.currentData())

    def accept(self) -> None:
        request = self.request
        try:
            if problem := agency_problem(request.stamp.agency):
                raise WorkbenchError(f"{problem}.")
            request.destination.check(self._protected)
        except WorkbenchError as error:
            show_error(self, error)
            return
        existing = "\n".join(str(path) for path in request.destination.paths if path.exists())
        if not existing or ask(self, f"This is there already:\n\n{existing}", "&Replace"):
            super().accept()

    def _lay_out(self) -> None:
        form = self._form = QFormLayout(self)
        form.setVerticalSpacing(10)
        form.addRow(self.changes)
        form.addRow(self.still_open)
        form.addRow("Records", _two_columns(list(self.scopes.values())))
        form.addRow("&Format", self.format)
        form.addRow("File", with_browse_button(self.file, "File", self._browse))
        form.addRow("A&gency (987 $b)", self.agency)
        form.addRow("&Date (987 $c)", self.date)
        form.addRow("Changed records", _two_columns([self.update_005_040, self.provenance]))
        form.addRow("&Catalog system", self.system)
        form.addRow("For the load", _two_columns([self.changed_only, self.originals]))
        form.addRow("", self.on_005)
        form.addRow("Reports", _two_columns([self.extras[name] for name in _REPORTS]))
        form.addRow("More files", _two_columns([self.extras[name] for name in _RECORD_FILES]))
        form.addRow("", plain_label("Reports and further files are saved beside the export, under its name.", "muted"))
        form.addRow(self.make_buttons("&Export"))
        self.setMinimumWidth(760)

    def _system_to_check(self) -> CatalogSystem | None:
        is_for_load = self.changed_only.isChecked() or self.originals.isChecked()
        return system_to_check(self.system.currentData(), is_for_load, self._dictionaries)

    def _warn_of_005(self) -> None:
        self.on_005.setText(note_on_005(self._system_to_check(), self.update_005_040.isChecked()))
        self._form.setRowVisible(self.on_005, bool(self.on_005.text()))
        # Qt does not make room for wrapped text by itself, and would cut off the last lines of the summary.
        width = max(self.width(), self.minimumWidth())
        self.fit_to_screen(width, self._form.totalHeightForWidth(width))

    def _browse(self) -> None:
        no_confirmation = QFileDialog.Option.DontConfirmOverwrite
        if name := QFileDialog.getSaveFileName(self, "Export to", self.file.text(), options=no_confirmation)[0]:
            self.file.setText(name)
            self._set_format_from_ending()

    def _set_ending_from_format(self) -> None:
        if (path := Path(self.file.text())).name:
            _, ending = _FORMATS[Format(self.format.currentData())]
            self.file.setText(str(path.with_suffix(ending)))

    def _set_format_from_ending(self) -> None:
        path = Path(self.file.text().strip())
        _, typed_ending = _FORMATS[format_for(path)]
        _, current_ending = _FORMATS[Format(self.format.currentData())]
        if path.suffix.lower() == typed_ending and typed_ending != current_ending:
            self.format.setCurrentIndex(self.format.findData(str(format_for(path))))


def _make_system_combo(systems: list[CatalogSystem], current: str) -> QComboBox:
    combo = QComboBox()
    combo.addItem("None chosen", "")
    for system in systems:
        combo.addItem(system.description, system.name)
    combo.setCurrentIndex(max(combo.findData(current), 0))
    return combo


def _two_columns(widgets: list[QWidget]) -> QGridLayout:
    grid = QGridLayout()
    grid.setVerticalSpacing(3)
    for index, widget in enumerate(widgets):
        grid.addWidget(widget, *divmod(index, 2))
        grid.setColumnStretch(index % 2, 1)
    return grid
