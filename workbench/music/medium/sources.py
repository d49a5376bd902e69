"""Every place in a record that may give its medium, each read with the one parser."""

from collections.abc import Sequence
from functools import lru_cache
from typing import NamedTuple

from workbench.music.candidates import Candidate, Heading
from workbench.music.facet import Facet, materials
from workbench.music.medium.coded import CodedMediumReader
from workbench.music.medium.headings import HeadingReader
from workbench.music.medium.instruments import Instruments
from workbench.music.medium.notes import NoteReader
from workbench.music.medium.parser import Parser
from workbench.music.medium.performers import Credits, PerformerReader
from workbench.music.medium.prose import ProseReader
from workbench.music.medium.statement import Medium, MediumParts, MediumReading, medium_field
from workbench.music.medium.titles import TitleReader
from workbench.music.preferred_titles import PreferredTitle
from workbench.music.traditions import JAZZ, POPULAR, leading
from workbench.tables import Dictionaries

_LARGE = ("orchestra", "chamber orchestra", "string orchestra", "band")


class Background(NamedTuple):
    """What the rest of the record says, against which a medium is weighed."""

    traditions: frozenset[str] = frozenset()  # of its genres
    titles: Sequence[PreferredTitle] = ()
    is_reduction: bool = False
    topics: tuple[int, ...] = ()  # the positions of the headings whose music may be only discussed

    def is_against(self, one: Medium) -> bool:
        """Whether a medium has the orchestra of a work of which the item seems to be a reduction."""
        return (
            self.is_reduction
            and not one.reading.is_reduction
            and len(one.reading.statement.parts) > 1
            and any(part.instrument.term in _LARGE for part in one.reading.statement.parts)
        )


class MediumSources:
    def __init__(self, dictionaries: Dictionaries, instruments: Instruments) -> None:
        parser = Parser(dictionaries, instruments)
        headings, prose = HeadingReader(dictionaries, parser), ProseReader(dictionaries, parser)
        self._titles = TitleReader(dictionaries, parser, headings)
        self._codes = CodedMediumReader(dictionaries, instruments)
        self._notes, self._performers = NoteReader(prose), PerformerReader(prose)
        self._headings = headings
        # A catalog repeats a few thousand headings.
        self._read_heading = lru_cache(maxsize=8192)(self._fields_of)
        self.is_medium = lru_cache(maxsize=8192)(headings.is_medium)

    def headings(self, headings: dict[int, Heading]) -> list[Medium]:
        return [
            Medium(field, reading, (position,))
            for position, heading in headings.items()
            for field, reading in self._read_heading(heading)
        ]

    def _fields_of(self, heading: Heading) -> list[tuple[Facet, MediumReading]]:
        readings = self._headings.read(heading.tag, heading.term, heading.subdivisions)
        return [(medium_field(reading.statement, heading.materials), reading) for reading in readings]

    def headings_as_scores(self, headings: dict[int, Heading]) -> list[Medium]:
        """`Orchestral music` gives a 382 only with $v Scores (5.2.3), but confirms a code without it."""
        return self.headings({n: h._replace(subdivisions=("Scores",)) for n, h in headings.items() if not h.forms})

    def titles(self, background: Background) -> list[Medium]:
        return [
            medium(reading, title.position, materials(title.field))
            for title in background.titles
            if (reading := self._titles.read(title))
        ]

    def codes(self, record: Candidate, background: Background) -> list[Medium]:
        if not record.tagged("048"):
            return []
        is_popular = leading(background.traditions) in (JAZZ, POPULAR)
        return [medium(reading, position) for position, reading in self._codes.read(record, is_popular)]

    def notes(self, record: Candidate, background: Background) -> list[Medium]:
        return [
            medium(reading, position, materials(record.fields[position]))
            for position, reading in self._notes.read(record, leading(background.traditions))
        ]

    def performed(self, record: Candidate, background: Background) -> MediumParts:
        """Each instrument and voice of the 511s."""
        credits = [self.credits(field.get("a") or "", background) for _, field in record.tagged("511")]
        return tuple(dict.fromkeys(part for note in credits for part in note.parts))

    def credits(self, note: str, background: Background) -> Credits:
        return self._performers.read(note, leading(background.traditions))


def medium(reading: MediumReading, position: int, materials: str = "") -> Medium:
    return Medium(medium_field(reading.statement, materials), reading, (position,))
