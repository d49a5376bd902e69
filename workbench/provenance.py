"""An 883 says that this program made a field. The two are linked by their $8.

    655 #7 $8 1\\p $a Jazz. $2 lcgft
    883 0# $8 1\\p $a marc-workbench 1.0.0, checksum 7a68c155 $d 20260102 $q DLC

The checksum is of the field as the rules gave it, so a later run can tell whether anyone has changed it since. These
fields stay in catalogs for years, so every release must read them, and the way the checksum is made must not change.
"""

import re
import unicodedata
import zlib
from collections.abc import Iterable, Iterator, Sequence
from itertools import count
from typing import NamedTuple

from pymarc import Field, Indicators, Subfield

from workbench.fieldline import to_line
from workbench.options import Stamp
from workbench.version import VERSION

TAG = "883"
# These are the stored names of the rules that take out or change a field that an earlier run added.
REMOVED_RULE = "earlier field removed"
UPDATED_RULE = "earlier field updated"

_BY_MACHINE, _PARTLY_BY_MACHINE = "0", "1"  # the first indicator
_PROCESS = re.compile(r"marc-workbench \S+, checksum ([0-9a-f]{8})\.?")
_LINK_NUMBER = re.compile(r"\s*([0-9]{1,9})")
_PROVENANCE_LINK = re.compile(r"\s*[0-9]+\\p\s*")


class Provenance(NamedTuple):
    """This is what one of our 883s says, with what has become of its field."""

    field_index: int  # of the 883
    checksum: str
    linked: tuple[int, ...]  # the indexes of the other fields that have its link number
    is_intact: bool  # it has exactly one field, which is wholly by machine and still as it was written


def provenances(fields: Sequence[Field]) -> Iterator[Provenance]:
    """Yield each of the record's 883s that this program wrote."""
    for index, field in enumerate(fields):
        if field.tag == TAG and (process := _PROCESS.fullmatch((field.get("a") or "").strip())):
            numbers = link_numbers([field])
            linked = tuple(n for n, other in enumerate(fields) if n != index and numbers & link_numbers([other]))
            is_intact = [checksum_of(fields[n]) for n in linked] == [process[1]] and field.indicator1 == _BY_MACHINE
            yield Provenance(index, process[1], linked, is_intact)


def checksum_of(field: Field) -> str:
    """Return a checksum of all of a field but its links, which a system may renumber, and its accents' form."""
    subfields = [subfield for subfield in without_link(field).subfields if subfield.code != "6"]
    line = unicodedata.normalize("NFC", to_line(Field(field.tag, field.indicators, subfields)))
    return f"{zlib.crc32(line.encode('utf-8', 'surrogatepass')):08x}"


def link_numbers(fields: Iterable[Field]) -> set[int]:
    """Return the link numbers in the fields' $8s, of whatever type."""
    links = (_LINK_NUMBER.match(value) for field in fields for code, value in field.subfields if code == "8")
    return {int(link[1]) for link in links if link}


def free_link_numbers(fields: Iterable[Field]) -> Iterator[int]:
    taken = link_numbers(fields)
    return (number for number in count(1) if number not in taken)


def without_link(field: Field) -> Field:
    """Return a data field without the $8 that links it to an 883."""
    subfields = [each for each in field.subfields if not (each.code == "8" and _PROVENANCE_LINK.fullmatch(each.value))]
    return Field(field.tag, field.indicators, subfields)


def with_link(field: Field, number: int) -> Field:
    """Return the field with a $8 for an 883. It comes first, or after a $6, which MARC 21 puts before all else."""
    subfields = list(field.subfields)
    subfields.insert(int(bool(subfields) and subfields[0].code == "6"), Subfield("8", f"{number}\\p"))
    return Field(field.tag, field.indicators, subfields)


def new_883(number: int, checksum: str, is_edited: bool, stamp: Stamp) -> Field:
    values = {"a": f"marc-workbench {VERSION}, checksum {checksum}", "d": stamp.date, "q": stamp.agency}
    indicators = Indicators(_PARTLY_BY_MACHINE if is_edited else _BY_MACHINE, " ")
    return with_link(Field(TAG, indicators, [Subfield(code, text) for code, text in values.items() if text]), number)
