"""A load overwrites whatever was edited in the catalog meanwhile, so it should hold only the records that need it."""

from pymarc import Field, Record

from workbench import marc
from workbench.fieldline import to_line
from workbench.review.revision import revised_fields


def needs_loading(source: Record, revision: marc.Revision | None, marker: Field | None) -> bool:
    """Return whether a revision changes a record. A 987 n alone, which says "nothing to convert", does not."""
    if revision is None:
        return False
    # Every revision sets the status to "corrected", so only another status is a change in itself.
    leader = str(source.leader)
    if revision.leader not in (leader, f"{leader[:5]}c{leader[6:]}"):
        return True
    fields = [field for field in revised_fields(source, revision) if not (field is marker and field.get("d") == "n")]
    return list(map(to_line, fields)) != list(map(to_line, source.fields))
