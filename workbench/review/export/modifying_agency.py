"""This module notes in a changed record when it was changed (005) and by which library (040 $d)."""

from pymarc import Field, Indicators, Record, Subfield

from workbench.marc import Revision
from workbench.options import Stamp
from workbench.review.revision import revised_fields


def with_005_040(record: Record, revision: Revision | None, stamp: Stamp) -> Revision | None:
    if revision is None or not stamp.update_005_040:
        return revision
    fields, present = list(revision.fields), revised_fields(record, revision)

    def put(field: Field) -> None:
        tags = [other.tag for other in present]
        if field.tag in tags:
            fields[tags.index(field.tag)] = field
        else:
            index = next((n for n, tag in enumerate(tags) if tag.isdecimal() and tag > field.tag), len(tags))
            fields.insert(index, field)
            present.insert(index, field)

    put(Field("005", data=f"{stamp.date}{stamp.time}.0"))
    source = next((field for field in present if field.tag == "040"), _new_040(stamp.agency))
    # MARC 21 does not repeat a library that was also the last to modify the record.
    if stamp.agency and [code.strip() for code in source.get_subfields("d")[-1:]] != [stamp.agency]:
        put(_with_agency(source, stamp.agency))
    return revision._replace(fields=fields)


def creates_040(record: Record, revision: Revision | None, stamp: Stamp) -> bool:
    """Return whether `with_005_040` gives the record its first 040."""
    if revision is None or not (stamp.update_005_040 and stamp.agency):
        return False
    return all(field.tag != "040" for field in revised_fields(record, revision))


def _new_040(agency: str) -> Field:
    """Return an 040 for a record that names no source. A $d cannot stand alone, so it counts as the library's own."""
    return Field("040", Indicators(" ", " "), [Subfield("a", agency), Subfield("b", "eng"), Subfield("c", agency)])


def _with_agency(source: Field, agency: str) -> Field:
    """Return the 040 with a $d for the agency, after any other agencies."""
    subfields = list(source.subfields)
    last = max((n for n, subfield in enumerate(subfields) if subfield.code in "cd"), default=len(subfields))
    subfields.insert(last + 1, Subfield("d", agency))
    return Field(source.tag, source.indicators, subfields)
