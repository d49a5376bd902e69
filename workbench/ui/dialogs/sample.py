"""This dialog asks how large a spot check is to be, and says what a sample of that size can show."""

from collections.abc import Mapping

from PySide6.QtCore import QSignalBlocker
from PySide6.QtWidgets import QComboBox, QFormLayout, QSpinBox, QWidget

from workbench.errors import WorkbenchError
from workbench.proposal import Level
from workbench.review.browse.spot_check import CONFIDENCE, LARGEST_SAMPLE, Estimate, Scope, percent
from workbench.review.run.jobs import JOB_NAMES
from workbench.ui.widgets.dialog import Dialog
from workbench.ui.widgets.messages import plain_label

_DEFAULT_SIZE = 100


class SampleDialog(Dialog):
    def __init__(self, parent: QWidget, counts: Mapping[Scope, int], replaces: bool) -> None:
        """Create the dialog. `counts` gives the number of changes that were applied unattended, of each kind."""
        if not counts:
            raise WorkbenchError("No change in this batch is applied without review, so there is nothing to sample.")
        super().__init__(parent, "Draw a sample")
        self._counts = counts
        self.amount = QSpinBox(minimum=1, maximum=LARGEST_SAMPLE, value=_DEFAULT_SIZE)
        self.job, self.level, self.tag, self.rule = (QComboBox() for _ in Scope._fields)
        self.forecast = plain_label()
        jobs = {str(job): name for job, name in JOB_NAMES.items() if any(job == kind.job for kind in counts)}
        levels = {"": "Certain, and worth a look", Level.CERTAIN: "Only certain", Level.CHECK: "Only worth a look"}
        if any(kind.level == Level.REVIEW for kind in counts):
            levels |= {"": "All that nobody has seen", Level.REVIEW: "Only those accepted by likelihood"}
        _fill(self.job, {"": "Any job", **jobs})
        _fill(self.level, levels)
        for combo in (self.job, self.level, self.tag, self.rule):
            combo.currentIndexChanged.connect(self._show_choices)
        self.amount.valueChanged.connect(self._show_forecast)
        form = QFormLayout(self)
        form.addRow("&Changes to check:", self.amount)
        form.addRow("&Job:", self.job)
        form.addRow("&Level:", self.level)
        form.addRow("&Tag:", self.tag)
        form.addRow("&Rule:", self.rule)
        form.addRow(self.forecast)
        if replaces:
            form.addRow(plain_label("The present sample and its figures are dropped. Your decisions stay.", "warning"))
        form.addRow(self.make_buttons("Draw"))
        self.setMinimumWidth(480)
        self.amount.setFocus()
        self._show_choices()

    def choose(self) -> tuple[int, Scope] | None:
        """Return the size and scope of the sample, or None if the user cancelled."""
        return (self.amount.value(), self._scope) if self.run() else None

    @property
    def _scope(self) -> Scope:
        return Scope(*(combo.currentData() or "" for combo in (self.job, self.level, self.tag, self.rule)))

    def _show_choices(self) -> None:
        """List only the tags that the job changes, and only the rules that change that tag."""
        tags = sorted({kind.tag for kind in self._counts if Scope(self._scope.job).includes(kind)})
        _fill(self.tag, {"": "Any tag"} | {tag: tag for tag in tags})
        rules = sorted({kind.rule for kind in self._counts if self._scope._replace(level="", rule="").includes(kind)})
        _fill(self.rule, {"": "Any rule"} | {rule: rule for rule in rules})
        self._show_forecast()

    def _show_forecast(self) -> None:
        changes = sum(count for kind, count in self._counts.items() if self._scope.includes(kind))
        size = min(self.amount.value(), changes)
        self.accept_button.setEnabled(bool(changes))
        if (interval := Estimate("", changes, sampled=size, checked=size, wrong=0).interval) is None:
            self.forecast.setText("No change of that kind is applied without review.")
        elif size == changes:
            self.forecast.setText(f"There are only {changes:,} such changes, so you will see them all.")
        else:
            self.forecast.setText(
                f"{size:,} of {changes:,} changes. If you find none wrong, the error rate is below "
                f"{percent(interval[1])}, with {CONFIDENCE:.0%} confidence."
            )


def _fill(combo: QComboBox, labels: Mapping[str, str]) -> None:
    """Give the box these choices, each a value with its label, and keep its choice if that is still among them."""
    chosen = combo.currentData()
    with QSignalBlocker(combo):
        combo.clear()
        for value, label in labels.items():
            combo.addItem(label, str(value))
        combo.setCurrentIndex(max(combo.findData(chosen), 0))
