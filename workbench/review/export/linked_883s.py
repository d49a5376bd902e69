"""This module gives each field that the rules add an 883, and takes an 883 out with the field that it spoke of."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

from pymarc import Field, Record

from workbench import provenance
from workbench.fieldline import from_line
from workbench.marc import Revision
from workbench.options import Stamp
from workbench.proposal import Item
from workbench.provenance import checksum_of
from workbench.review.revision import insertion_index, revised_fields

_EARLIER_FIELD_RULES = (provenance.REMOVED_RULE, provenance.UPDATED_RULE)
_WITHOUT_LINKS = ("00", "066")  # MARC 21 defines no $8 for these


class _Origin(NamedTuple):
    checksum: str  # of the field as the rules gave it
    is_edited: bool  # a reviewer put other text in its place


def with_883s(record: Record, revision: Revision | None, items: Sequence[Item], stamp: Stamp) -> Revision | None:
    """Return the revision with its 883s. Those of earlier fields are kept true even if no new ones are asked for."""
    earlier = [item for item in items if item.proposal.rule in _EARLIER_FIELD_RULES and _is_applied(item)]
    if revision is None or not (stamp.provenance or earlier):
        return revision
    added = [item for item in items if stamp.provenance and (item.proposal.is_derived or item.proposal.pairs)]
    origins = dict(_origins([*added, *earlier]))
    changed = {item.proposal.field for item in earlier}
    outdated = [
        record.fields[each.field_index]
        for each in provenance.provenances(record.fields)
        if each.linked and changed.issuperset(each.linked)
    ]
    freed, numbers = provenance.link_numbers(outdated), provenance.free_link_numbers(record.fields)
    fields: list[int | Field] = []
    tags, new_883s = [], []
    for kept, field in zip(revision.fields, revised_fields(record, revision), strict=True):
        if any(field is other for other in outdated):
            continue
        if isinstance(kept, Field) and (origin := origins.pop(checksum_of(field), None)):
            number = min(freed & provenance.link_numbers([field]), default=None) or next(numbers)
            kept = provenance.with_link(provenance.without_link(field), number)
            new_883s.append(provenance.new_883(number, *origin, stamp))
        fields.append(kept)
        tags.append(field.tag)
    position = insertion_index(provenance.TAG, tags)
    return revision._replace(fields=[*fields[:position], *new_883s, *fields[position:]])


def _is_applied(item: Item) -> bool:
    return item.result not in (None, item.proposal.before)


def _origins(items: Sequence[Item]) -> Iterator[tuple[str, _Origin]]:
    """Yield the origin of each field that the items write, by the checksum of the field as it is written."""
    for item in items:
        if item.result and _is_applied(item) and not item.result.startswith(_WITHOUT_LINKS):
            # A reviewer may have typed over a field that was to be removed, which has no new text.
            given = checksum_of(from_line(item.proposal.after or item.proposal.before))
            written = checksum_of(from_line(item.result))
            yield written, _Origin(given, is_edited=written != given)
