"""The chronological subdivisions of a heading give 046 fields (section 3, B.4)."""

import re
from collections.abc import Iterator

from workbench.music.facet import Facet, new_facet
from workbench.music.genres.subjects import Subject
from workbench.music.naco import naco
from workbench.music.verdict import Candidate
from workbench.music.witnesses import Witnesses

_ORDINAL = r"([1-9]|1[0-9]|2[01])(?:st|nd|rd|th)"
_RANGE = re.compile(r"([0-9]{3,4}) ?[-–] ?([0-9]{4})")
_UNTIL = re.compile(r"to ([0-9]{4})")
_CENTURIES = re.compile(rf"{_ORDINAL} century|{_ORDINAL} {_ORDINAL} centuries")


class Period(Candidate):
    def __init__(self, field: Facet, text: str, subject: Subject, index: int) -> None:
        super().__init__(field, "046 period", reason="", field_index=index)
        self.text, self.subject = text, subject

    def unrelated_to_music(self) -> bool:
        return not self.subject.bears_on_music

    def of_the_music(self) -> str | bool:
        return self.subject.names_music and f"The subdivision “{self.text}” tells when the music was created."

    def of_a_topic(self) -> str | bool:
        """In `China--History--20th century--Songs and music`, the period is what the songs are about."""
        heading = self.subject.heading
        return (heading.tag != "650" or bool(heading.subdivisions)) and self.of_an_unknown_heading()

    def of_an_unknown_heading(self) -> str:
        return f"“{self.text}” dates the subject of this heading, which may not be when the music was created."


def periods(witnesses: Witnesses) -> Iterator[Period]:
    for index, subject in witnesses.subjects.items():
        for text in subject.heading.periods:
            yield from (Period(field, text, subject, index) for field in _fields(text, subject.heading.materials))


def _fields(period: str, materials: str) -> Iterator[Facet]:
    if (years := _RANGE.fullmatch(period)) and int(years[1]) <= int(years[2]):
        yield new_facet("046", materials, (("o", years[1].zfill(4)), ("p", years[2]), ("2", "edtf")))
    elif until := _UNTIL.fullmatch(naco(period)):
        yield new_facet("046", materials, (("p", until[1]), ("2", "edtf")))
    elif centuries := _CENTURIES.fullmatch(naco(period)):
        for ordinal in filter(None, centuries.groups()):
            yield new_facet("046", materials, (("o", f"{int(ordinal) - 1:02}"),))
