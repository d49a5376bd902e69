"""046, from the chronological subdivisions of a heading (section 3, B.4)."""

import re
from collections.abc import Iterator

from pymarc import Record

from workbench.music.candidates import Heading, trimmed
from workbench.music.derived import Derived, Grounds, derive
from workbench.music.naco import naco
from workbench.proposal import Level

_ORDINAL = r"([1-9]|1[0-9]|2[01])(?:st|nd|rd|th)"
_RANGE = re.compile(r"([0-9]{3,4}) ?[-–] ?([0-9]{4})")
_UNTIL = re.compile(r"to ([0-9]{4})")
_CENTURIES = re.compile(rf"{_ORDINAL} century|{_ORDINAL} {_ORDINAL} centuries")


def date_fields(record: Record, heading: Heading, names_music: bool) -> Iterator[Derived]:
    for period in map(trimmed, heading.field.get_subfields("y")):
        if names_music:
            level, reason = Level.CERTAIN, f"The subdivision “{period}” tells when the music was created."
        else:
            # In "China--History--20th century--Songs and music" the period is what the songs are about.
            is_topic = heading.field.tag != "650" or heading.subdivisions
            level = Level.REVIEW if is_topic else Level.CHECK
            reason = f"“{period}” dates the subject of this heading, which may not be when the music was created."
        grounds = Grounds("046 period", level, reason, heading.position, heading.materials)
        for subfields in _coded(period):
            yield derive(record, grounds, "046", subfields)


def _coded(period: str) -> list[list[tuple[str, str]]]:
    if (years := _RANGE.fullmatch(period)) and int(years[1]) <= int(years[2]):
        return [[("o", years[1].zfill(4)), ("p", years[2]), ("2", "edtf")]]
    if until := _UNTIL.fullmatch(naco(period)):
        return [[("p", until[1]), ("2", "edtf")]]
    if centuries := _CENTURIES.fullmatch(naco(period)):
        return [[("o", f"{int(ordinal) - 1:02}")] for ordinal in centuries.groups() if ordinal]
    return []
