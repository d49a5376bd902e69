"""A catalog that is only a list of records, and the ways in which a project goes back and forth to it."""

from itertools import count
from unicodedata import normalize

from pymarc import MARCReader

from tests.review.helpers import STAMP, export, items_of
from tests.support import write_records
from workbench.catalog_systems import catalog_system
from workbench.fieldline import from_line, to_line
from workbench.review.browse.overview import lapsed_decisions
from workbench.review.export.destination import Destination
from workbench.review.export.from_project import export_project
from workbench.review.refresh.refreshing import refresh
from workbench.tables import Dictionaries

_numbers = count()


def refresh_with(project, *records, system="", **how):
    fresh = write_records(project.path.with_name(f"fresh{next(_numbers)}.mrc"), *records)
    return refresh(project, [fresh], catalog_system(system, Dictionaries()), None, **how)


def loaded(project):
    """Return the records as a catalog has them once the project's export is loaded."""
    export(project)
    return list(MARCReader(project.path.with_name("export.mrc").read_bytes()))


def left_to_load(project):
    output = project.path.with_name("changed.mrc")
    export_project(project, Destination(output, changed_only=True), STAMP, tell=lambda problem: None)
    return [record["001"].data for record in MARCReader(output.read_bytes())]


def edited(record, old="", new="", add=(), drop=None):
    """Return a copy of the record as a colleague leaves it in the catalog."""
    (copy,) = MARCReader(record.as_marc())
    lines = [to_line(field) for field in copy.fields if not (drop and drop in to_line(field))]
    assert not old or any(old in line for line in lines), lines
    copy.fields = [from_line(line.replace(old, new) if old else line) for line in lines]
    copy.add_ordered_field(*map(from_line, add))
    return copy


def proposal_on(project, where, text="", record=1):
    proposals = (item.proposal for item in items_of(project, record))
    return next(p for p in proposals if p.where == where and text in (p.after if p.is_derived else p.before))


def questions(project, record=1):
    return [item.proposal for item in items_of(project, record) if item.is_open]


def fields(project, tag, index=0):
    return [normalize("NFC", line) for line in export(project)[index] if line.startswith(tag)]


def lapsed(project):
    return [lapsed.signed.proposal.where for lapsed in lapsed_decisions(project)]
