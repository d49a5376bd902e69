"""The preferences are the command line's options, together with the window's theme and zoom."""

from PySide6.QtCore import Qt
from PySide6.QtWidgets import (
    QBoxLayout,
    QCheckBox,
    QComboBox,
    QDialogButtonBox,
    QFileDialog,
    QFormLayout,
    QLineEdit,
    QListWidget,
    QPushButton,
    QSpinBox,
    QWidget,
)

from workbench import marc
from workbench.errors import WorkbenchError
from workbench.options import USER_OPTIONS, UserOption
from workbench.review.run.jobs import JOBS
from workbench.settings import PROCESSES_RANGE, ZOOM_RANGE, Settings
from workbench.ui.dialogs.export import make_format_combo
from workbench.ui.theme import THEME_NAMES
from workbench.ui.widgets.dialog import Dialog
from workbench.ui.widgets.layouts import Stretch, hbox
from workbench.ui.widgets.messages import show_message


class PreferencesDialog(Dialog):
    """This dialog writes its values into `settings` when the user presses OK."""

    def __init__(self, parent: QWidget, settings: Settings) -> None:
        super().__init__(parent, "Preferences")
        self._settings = settings
        self.reviewer = QLineEdit(settings.reviewer, placeholderText="Recorded with each decision")
        self.agency = QLineEdit(settings.agency, placeholderText="Your MARC organization code, for 987 $b")
        self.jobs = {job: _check_box(row.label, job in settings.jobs) for job, row in JOBS.items()}
        self.offered = {option.name: _make_control(option, settings.offered[option.name]) for option in USER_OPTIONS}
        self.list_fields = _check_box(
            "Also list the fields &under review in 987 $f, as 245r 260r", settings.list_fields
        )
        self.authorities = FileList("Authority files", settings.authorities)
        self.reference = FileList("Reference files", settings.reference)
        self.reference.setToolTip("Records that are already in pinyin, which help to answer questions")
        self.processes = QSpinBox(minimum=PROCESSES_RANGE[0], maximum=PROCESSES_RANGE[1], value=settings.processes)
        self.processes.setSpecialValueText("One for each core")
        self.format = make_format_combo(settings.format)
        self.theme = QComboBox()
        self.theme.addItems([name.capitalize() for name in THEME_NAMES])
        self.theme.setCurrentText(settings.theme.capitalize())
        self.zoom = QSpinBox(minimum=ZOOM_RANGE[0], maximum=ZOOM_RANGE[1], singleStep=10, suffix=" %")
        self.zoom.setValue(settings.zoom)
        self._lay_out()

    def accept(self) -> None:
        settings = self._settings
        offered = {name: _control_value(control) for name, control in self.offered.items()}
        try:
            settings.offered = offered | {"encoding": marc.encoding_named(str(offered["encoding"]))}
        except WorkbenchError as error:
            show_message(self, str(error), warning=True)
            return
        settings.reviewer, settings.agency = self.reviewer.text().strip(), self.agency.text().strip()
        settings.agency_asked |= bool(settings.agency)
        settings.jobs = [str(job) for job, box in self.jobs.items() if box.isChecked()]
        settings.list_fields = self.list_fields.isChecked()
        settings.authorities, settings.reference = self.authorities.names(), self.reference.names()
        settings.processes, settings.format = self.processes.value(), self.format.currentData()
        settings.theme, settings.zoom = THEME_NAMES[self.theme.currentIndex()], self.zoom.value()
        super().accept()

    def _lay_out(self) -> None:
        form = QFormLayout(self)
        form.addRow("Your &name", self.reviewer)
        form.addRow("&Agency code", self.agency)
        switches = [control for control in self.offered.values() if isinstance(control, QCheckBox)]
        for title, boxes in (("Jobs", list(self.jobs.values())), ("Rules", [*switches, self.list_fields])):
            for index, box in enumerate(boxes):
                form.addRow("" if index else title, box)
        for option in USER_OPTIONS:
            if (control := self.offered[option.name]) not in switches:
                form.addRow(option.label, control)
        form.addRow("Authority files", self._file_row(self.authorities, "A&dd…", "&Remove"))
        form.addRow("Reference files", self._file_row(self.reference, "Add…", "Remo&ve"))
        form.addRow("Pr&ocesses", self.processes)
        form.addRow("Export &format", self.format)
        form.addRow("&Theme", self.theme)
        form.addRow("&Zoom", self.zoom)
        form.addRow(self.make_buttons(QDialogButtonBox.StandardButton.Ok))

    def _file_row(self, files: "FileList", *labels: str) -> QBoxLayout:
        add, remove = (QPushButton(label, autoDefault=False) for label in labels)
        add.clicked.connect(lambda: files.add_from(self._settings.folder))
        remove.clicked.connect(lambda: files.takeItem(files.currentRow()))
        return hbox(Stretch(files), add, remove)


class FileList(QListWidget):
    def __init__(self, title: str, names: list[str]) -> None:
        super().__init__()
        self.setAccessibleName(title)
        self.setMaximumHeight(3 * self.fontMetrics().height() + 12)  # the dialog must fit a small screen
        self.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.setTextElideMode(Qt.TextElideMode.ElideLeft)  # a file's own name says more than its folders
        self.addItems(names)

    def names(self) -> list[str]:
        return [self.item(row).text() for row in range(self.count())]

    def add_from(self, folder: str) -> None:
        self.addItems(QFileDialog.getOpenFileNames(self, self.accessibleName(), folder)[0])


def _make_control(option: UserOption, value: bool | str) -> QCheckBox | QComboBox | QLineEdit:
    if isinstance(value, bool):
        return _check_box(option.label, value)
    explanation = option.help[0].upper() + option.help[1:]
    if not option.choices:
        return QLineEdit(value, placeholderText=explanation)
    combo = QComboBox()
    combo.setToolTip(explanation)
    for name in option.choices:
        combo.addItem(name.capitalize(), name)
    combo.setCurrentIndex(option.choices.index(value))
    return combo


def _control_value(control: QCheckBox | QComboBox | QLineEdit) -> bool | str:
    if isinstance(control, QCheckBox):
        return control.isChecked()
    return str(control.currentData()) if isinstance(control, QComboBox) else control.text().strip()


def _check_box(text: str, is_checked: bool) -> QCheckBox:
    box = QCheckBox(text)
    box.setChecked(is_checked)
    return box
