from tests.support import lines_of
from workbench.options import Stamp
from workbench.proposal import Choice, Decision
from workbench.review.editing.editable_record import EditableRecord, signed_corrections
from workbench.review.export.destination import Destination
from workbench.review.export.from_project import export_project
from workbench.review.project.history import History, Target
from workbench.review.project.record_rows import read_state
from workbench.review.project.records import entry_of
from workbench.review.project.rules import ProjectRules
from workbench.tables import Dictionaries

STAMP = Stamp("DLC", "20260102")
ACCEPT, KEEP = Decision(Choice.ACCEPT), Decision(Choice.KEEP)
DICTIONARIES = Dictionaries()


def history(project, who="reviewer", home=None):
    """`home` is the data folder of the computer that the project is open on."""
    return History(project, who, ProjectRules(project, Dictionaries(home) if home else DICTIONARIES, home))


def undo(project):
    history(project).reverse(history(project).next_undo())


def redo(project):
    history(project).reverse(history(project).next_redo())


def rewrite(project, record, change, who="reviewer", home=None):
    """`change` is given the record's lines, as the record editor shows them, and returns new ones."""
    steps, editable = history(project, who, home), EditableRecord(entry_of(project, record))
    if corrections := editable.with_lines(change([text for _, text in editable.lines])):
        steps.change({record: signed_corrections(corrections, steps)}, "correct", Target(record, ""))
    return steps


def replacing(old, new):
    return lambda lines: [line.replace(old, new) for line in lines]


def items_of(project, record):
    with project.read_access() as db:
        return read_state(db, record).items


def open_item(project, record):
    return next(item.proposal for item in items_of(project, record) if item.is_open)


def decide(project, record, proposal, decision):
    """A string is an override."""
    decision = Decision(Choice.OVERRIDE, decision) if isinstance(decision, str) else decision
    History(project, "reviewer").decide(record, proposal, decision)


def export(project, **how):
    output = project.path.with_name("export.mrc")
    export_project(project, Destination(output), STAMP, tell=lambda problem: None, **how)
    return lines_of(output)
