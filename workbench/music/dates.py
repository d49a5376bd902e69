"""046, from the chronological subdivisions of a heading (section 3, B.4)."""

import re
from collections.abc import Iterator
from functools import lru_cache

from workbench.music.candidates import Heading
from workbench.music.derived import Derived, Grounds
from workbench.music.facet import Pairs, new_facet
from workbench.music.naco import naco
from workbench.proposal import Level

_ORDINAL = r"([1-9]|1[0-9]|2[01])(?:st|nd|rd|th)"
_RANGE = re.compile(r"([0-9]{3,4}) ?[-–] ?([0-9]{4})")
_UNTIL = re.compile(r"to ([0-9]{4})")
_CENTURIES = re.compile(rf"{_ORDINAL} century|{_ORDINAL} {_ORDINAL} centuries")


def date_fields(heading: Heading, position: int, names_music: bool) -> Iterator[Derived]:
    for period in heading.periods:
        if names_music:
            level, reason = Level.CERTAIN, f"The subdivision “{period}” tells when the music was created."
        else:
            # In "China--History--20th century--Songs and music" the period is what the songs are about.
            is_topic = heading.tag != "650" or heading.subdivisions
            level = Level.REVIEW if is_topic else Level.CHECK
            reason = f"“{period}” dates the subject of this heading, which may not be when the music was created."
        for subfields in _coded(period):
            yield Derived(
                new_facet("046", heading.materials, subfields), Grounds("046 period", level, reason), position
            )


@lru_cache(maxsize=256)
def _coded(period: str) -> tuple[Pairs, ...]:
    """The subfields of each 046."""
    if (years := _RANGE.fullmatch(period)) and int(years[1]) <= int(years[2]):
        return ((("o", years[1].zfill(4)), ("p", years[2]), ("2", "edtf")),)
    if until := _UNTIL.fullmatch(naco(period)):
        return ((("p", until[1]), ("2", "edtf")),)
    if centuries := _CENTURIES.fullmatch(naco(period)):
        return tuple((("o", f"{int(ordinal) - 1:02}"),) for ordinal in centuries.groups() if ordinal)
    return ()
