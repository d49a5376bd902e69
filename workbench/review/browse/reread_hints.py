"""These checks tell when a project should be read again, in another encoding or with its marks taken as mixed."""

from itertools import accumulate

from workbench import marc
from workbench.proposal import Job
from workbench.review.corrections import corrected_data
from workbench.review.project.inputs import is_complete, options_of
from workbench.review.project.records import iter_entries
from workbench.review.project.serialization import dumps
from workbench.review.project.store import Project
from workbench.review.run.worn_records import are_too_many, is_worn, unexpected_notes


def encoding_previews(project: Project) -> list[marc.Preview]:
    """Return text from the first records whose encoding is in doubt, in each likely encoding."""
    records = project.numbers("SELECT id FROM records WHERE is_encoding_in_doubt LIMIT 200", {})
    return marc.record_previews(entry.original for entry in iter_entries(project, records))


def may_be_garbled(project: Project) -> bool:
    return is_complete(project) and not options_of(project, None).encoding and bool(encoding_previews(project))


def has_worn_records(project: Project) -> bool:
    """Return whether too many records have lost marks that the survey found kept."""
    if not (is_complete(project) and (notes := unexpected_notes(options_of(project, None)))):
        return False
    # Searching the stored JSON only narrows the records down. `is_worn` decides.
    sql = "SELECT record FROM outcomes WHERE EXISTS (SELECT 1 FROM json_each(:notes) WHERE instr(body, value))"
    entries = iter_entries(project, project.numbers(sql, {"notes": dumps(notes)}))
    converted = project.query(f"SELECT count(DISTINCT record) FROM items WHERE job = '{Job.PINYIN}'")[0][0]
    worn = (is_worn(marc.parse(corrected_data(entry)), entry.proposals, notes) for entry in entries)
    # This stops as soon as there are too many, since closing the project waits for it.
    return any(are_too_many(count, converted) for count in accumulate(worn))
