"""The 382 fields of a whole record: derived, cleaned up (5.5) and proposed."""

from collections.abc import Sequence
from functools import lru_cache

from pymarc import Field, Subfield

from workbench.music.candidates import Candidate, Heading
from workbench.music.derived import Grounds, addition, replacement
from workbench.music.facet import Facet, materials
from workbench.music.medium.authorizing import authorized_line
from workbench.music.medium.elimination import distinct, is_superseded, is_vague
from workbench.music.medium.headings import HeadingReader
from workbench.music.medium.instruments import SUNG, Instruments, Kind
from workbench.music.medium.merge import completed, has_counts, media_of_the_item, same_medium
from workbench.music.medium.parser import Parser
from workbench.music.medium.statement import (
    IMPLIED,
    INSTRUCTION,
    REDUCTION,
    Medium,
    MediumReading,
    Statement,
    medium_field,
)
from workbench.music.medium.suggestions import is_answered, question, suggestions
from workbench.music.medium.titles import TITLE_TAGS, TitleReader
from workbench.music.medium.totals import TERM_CODES
from workbench.music.naco import naco
from workbench.music.vocabulary import Vocabulary
from workbench.proposal import Level, Proposal
from workbench.tables import Dictionaries

UNRECOGNIZED = "382 unrecognized instrument"  # the rule of a review item


class MediumRules:
    def __init__(self, dictionaries: Dictionaries, vocabulary: Vocabulary) -> None:
        self._instruments = Instruments(dictionaries, vocabulary)
        parser = Parser(dictionaries, self._instruments)
        headings = HeadingReader(dictionaries, parser)
        self._titles = TitleReader(dictionaries, parser, headings)
        # A catalog repeats a few thousand headings.
        self._read_heading = lru_cache(maxsize=8192)(headings.read)
        self._is_medium = lru_cache(maxsize=8192)(headings.is_medium)
        self._suggestions = lru_cache(maxsize=256)(lambda statement: suggestions(statement, self._instruments))

    def is_medium(self, text: str) -> bool:
        """Whether a phrase is only a medium: `Violin and piano`, `Piano music`, `Accordion with orchestra`."""
        return self._is_medium(text)

    def with_terms(self, field: Field, terms: dict[str, str]) -> str:
        """The line of a 382 with other terms in place of some, which are given by their comparison forms."""
        subfields = [
            Subfield(code, terms.get(naco(value), value) if code in TERM_CODES else value)
            for code, value in field.subfields
        ]
        return authorized_line(Field(field.tag, field.indicators, subfields), self._instruments)

    def unrecognized(self, record: Candidate) -> list[Statement]:
        """The statements that hold a name which is not recognized."""
        return [medium.reading.statement for medium in self._read(record, record.headings())[1]]

    def propose(self, record: Candidate, headings: dict[int, Heading], topics: Sequence[int] = ()) -> list[Medium]:
        """`topics` are the positions of the headings whose music may be only discussed."""
        found, unrecognized = self._read(record, headings)
        if not found and not unrecognized:
            return []
        found, existing = distinct(found), media_of_the_item(record)
        fields = [medium.field for medium in found]
        questions = {
            asked.field.line: asked
            for medium in unrecognized
            if not is_answered(medium.reading.statement, materials(medium.field), existing.values(), fields)
            and (asked := self._question(record, medium, fields))
        }
        unexplained = [field for field in existing.values() if not any(same_medium(field, other) for other in fields)]
        wanted = [medium for medium in found if not is_superseded(medium, fields + unexplained, self._instruments)]
        # Completions come first: a field that gains counts may then no longer stand for another heading.
        completions = _completions(record, wanted, existing) if existing else {}
        media = []
        for medium in wanted:
            field, reading, sources, _ = medium
            if existing and any(same_medium(other, field) for other in existing.values()):
                proposal = completions.get(medium)
            else:
                grounds = Grounds(reading.rule, Level.CERTAIN, reading.reason)
                doubts = _doubts(medium, found, unexplained, topics)
                proposal = addition(record, field, grounds.doubted(doubts), sources[0])
            media.append(Medium(field, reading, sources, proposal))
        return [*media, *questions.values()]

    def _read(self, record: Candidate, headings: dict[int, Heading]) -> tuple[list[Medium], list[Medium]]:
        """The media whose names are all recognized, and the others."""
        found: list[Medium] = []
        unrecognized: list[Medium] = []

        def note(reading: MediumReading, position: int, materials: str) -> None:
            medium = Medium(medium_field(reading.statement, materials), reading, (position,))
            (found if reading.statement.recognized else unrecognized).append(medium)

        for position, heading in headings.items():
            for reading in self._read_heading(heading.tag, heading.term, heading.subdivisions):
                note(reading, position, heading.materials)
        # $m is read only when no heading gives a medium (5.4).
        for position, field in () if found else record.among(TITLE_TAGS):
            if from_title := self._titles.read(field):
                note(from_title, position, materials(field))
        return found, unrecognized

    def _question(self, record: Candidate, medium: Medium, sure: Sequence[Facet]) -> Medium | None:
        """The review item for an unrecognized name. A slip of the pen beside the right heading needs none."""
        as_given, reading, sources, _ = medium
        statements = self._suggestions(reading.statement)
        best, *others = (medium_field(statement, materials(as_given)) for statement in statements)
        if any(same_medium(field, best) for field in sure):
            return None
        alternatives = tuple(other.line for other in others if not any(same_medium(field, other) for field in sure))
        reason = f"{question(reading.statement)} Choose a term, or edit the field."
        proposal = addition(record, best, Grounds(UNRECOGNIZED, Level.REVIEW, reason), sources[0])
        reading = reading._replace(statement=statements[0])
        return Medium(best, reading, sources, proposal._replace(alternatives=alternatives))


def _doubts(medium: Medium, found: Sequence[Medium], unexplained: Sequence[Facet], topics: Sequence[int]) -> str:
    """Why a field that is applied should still be listed for a look."""
    doubts = [medium.reading.doubt] if medium.reading.doubt else []
    for part in medium.reading.statement.parts:
        if not part.instrument.verified:
            doubts.append(f"LCMPT does not have “{part.instrument.term}”, so there is no $2.")
    # A reduction or a method rests on its subdivision, which is therefore no topic.
    if topics and set(medium.sources) <= set(topics) and medium.reading.rule not in (REDUCTION, INSTRUCTION):
        doubts.append("A subdivision suggests that the item may be about this music, and not hold it.")
    if unexplained:
        doubts.append("The record has a 382 of its own, which may say the same more exactly.")
    if medium.reading.rule == IMPLIED:
        kinds = {
            part.instrument.kind for other in found if other is not medium for part in other.reading.statement.parts
        }
        if is_vague(medium) and kinds and kinds.isdisjoint(SUNG):
            doubts.append("The other headings name only instruments, so the music may not be sung here.")
        if Kind.CHORUS in kinds and medium.reading.statement.parts[0].instrument.kind is Kind.CHORUS:
            doubts.append("Another heading names a chorus more exactly, perhaps for the same work.")
    return " ".join(doubts)


def _completions(record: Candidate, wanted: Sequence[Medium], existing: dict[int, Facet]) -> dict[Medium, Proposal]:
    """`existing` is kept as it will be. Each of the cataloger's fields is completed only once."""
    completions: dict[Medium, Proposal] = {}
    for medium in wanted:
        alike = [
            (completed(field, medium.field), position)
            for position, field in existing.items()
            if same_medium(field, medium.field) and field.scope == medium.field.scope
        ]
        if not alike:
            continue
        better, position = max(alike, key=lambda pair: (pair[0] is None, has_counts(existing[pair[1]])))
        if better and all(proposal.field != position for proposal in completions.values()):
            existing[position] = better
            tag = record.fields[medium.sources[0]].tag
            reason = (
                f"The {tag} gives the same medium, and adds the counts, $2 or spelling that this field lacks (1.3)."
            )
            completions[medium] = replacement(record, better, Grounds("382 completed", Level.CHECK, reason), position)
    return completions
