"""Headings, titles, codes, notes, performers and the record's own 382s are the witnesses to its medium."""

from collections.abc import Iterable
from functools import cached_property, lru_cache, partial

from workbench.music.corrections import Correction, with_corrections
from workbench.music.facet import Facet
from workbench.music.genres.subjects import Subject
from workbench.music.medium.agreement import Agreement, compare, lists_members
from workbench.music.medium.clauses import ClauseReader
from workbench.music.medium.codes import CodeReader
from workbench.music.medium.comparison import own_media
from workbench.music.medium.families import Families
from workbench.music.medium.headings import HeadingReader
from workbench.music.medium.instruments import Instruments
from workbench.music.medium.notes import NoteReader
from workbench.music.medium.own_fields import OwnFieldReader
from workbench.music.medium.parser import Parser
from workbench.music.medium.performers import Credits, PerformerReader
from workbench.music.medium.prose import ProseReader
from workbench.music.medium.statement import CODED, IMPLIED, Medium, Statement
from workbench.music.medium.titles import TitleReader
from workbench.music.naco import naco
from workbench.music.terms import JAZZ, POPULAR, TRADITIONS
from workbench.music.thresholds import MAX_STATEMENTS, MIN_ENSEMBLE_MEMBERS
from workbench.music.vocabulary import Vocabulary
from workbench.music.witnesses import Witnesses
from workbench.music.works import has_several_works
from workbench.tables import Dictionaries

_ORCHESTRAS = {"orchestra", "chamber orchestra", "string orchestra", "band"}


class MediumReader:
    """This holds a reader for each kind of witness. All of them use the same parser."""

    def __init__(self, dictionaries: Dictionaries, vocabulary: Vocabulary) -> None:
        self.instruments = Instruments(dictionaries, vocabulary)
        self.families = Families(dictionaries, vocabulary, self.instruments)
        parser = Parser(dictionaries, self.instruments)
        self.headings, prose = HeadingReader(dictionaries, parser), ProseReader(dictionaries, parser)
        self.titles = TitleReader(dictionaries, parser, self.headings)
        self.codes = CodeReader(dictionaries, self.instruments)
        self.notes, self.performers = NoteReader(ClauseReader(prose)), PerformerReader(prose)
        self.own_fields = OwnFieldReader(self.instruments)
        self.is_medium = lru_cache(maxsize=8192)(self.headings.is_medium)
        self.of_subject = lru_cache(maxsize=8192)(self._read_subject)

    def _read_subject(self, subject: Subject, index: int, as_scores: bool = False) -> list[Medium]:
        """Return the media of the heading at this index of its record, or those that it would give with $v Scores."""
        heading = subject.heading
        if as_scores:
            heading = heading._replace(subdivisions=("Scores",), subdivision_keys=("scores",))
        media = self.headings.read(heading)
        return [medium._replace(materials=heading.materials, field_indexes=(index,)) for medium in media]


class MediumWitnesses:
    """This has every statement of medium in one record. Headings and $m give the first media to reconcile."""

    def __init__(self, witnesses: Witnesses, reader: MediumReader, traditions: set[str]) -> None:
        self._witnesses, self.reader, self.families = witnesses, reader, reader.families
        self.record = record = witnesses.record
        self.subjects = witnesses.subjects
        # In a record of several traditions, the first decides what `bass` or `drums` means.
        self.tradition = min(traditions, key=TRADITIONS.index) if traditions else ""
        self.corrections: dict[int, Correction] = {}
        self.own_fields: dict[int, Facet] = {}
        own = []
        if record.fields_with("382"):
            # The record's own 382s are compared as they will be once their faults are corrected.
            self.corrections = reader.own_fields.corrections(record)
            self.own_fields = with_corrections(own_media(record), self.corrections)
            own = [reader.own_fields.medium(field, index) for index, field in self.own_fields.items()]
        titles = reader.titles.read(witnesses.titles)
        self.codes = reader.codes.read(record, is_popular=self.tradition in (JAZZ, POPULAR))
        self.notes = reader.notes.read(record, self.tradition)
        media: list[Medium] = []
        for index in witnesses.headings:
            media += reader.of_subject(self.subjects[index], index)
        if titles:
            # $m gives a 382 by itself when no heading does (5.4), or none but the singer that a genre implies.
            recognized = [medium for medium in media if medium.statement.recognized]
            if all(medium.origin == IMPLIED and medium.statement.partial for medium in recognized):
                media += titles
            titles = [title for title in titles if title.is_in_item]
        self.recognized_media: list[Medium] = []
        self.unrecognized_media: list[Medium] = []
        for medium in media:
            (self.recognized_media if medium.statement.recognized else self.unrecognized_media).append(medium)
        # These are all the statements but the headings. In a reduction, one with the orchestra is of the original.
        self.statements = [
            medium
            for kind in (own, self.notes, titles, self.codes)
            if kind
            for medium in kind[:MAX_STATEMENTS]
            if medium.statement.parts and not self.has_reduced_orchestra(medium)
        ]

    @cached_property
    def has_several_works(self) -> bool:
        return has_several_works(self.record, self._witnesses.titles)

    @cached_property
    def headings_as_scores(self) -> list[Medium]:
        """`Orchestral music` gives a 382 only with $v Scores (5.2.3), but is a witness to the medium without it."""
        media: list[Medium] = []
        for index, heading in self._witnesses.headings.items():
            if not heading.subdivisions:
                media += self.reader.of_subject(self.subjects[index], index, as_scores=True)
        return media

    @cached_property
    def credits(self) -> Credits:
        return self.reader.performers.read_record(self.record, self.tradition)

    def tag_of(self, medium: Medium) -> str:
        return self.record.fields[medium.field_indexes[0]].tag

    def statements_about(self, medium: Medium) -> list[Medium]:
        """Return the other statements that may be of the same work, as far as each $3 tells."""
        if not self.statements:
            return []
        scope = naco(medium.materials)
        return [
            other
            for other in self.statements
            if other.field_indexes[0] not in medium.field_indexes
            and (not scope or naco(other.materials) in ("", scope))
        ]

    def compare(self, medium: Medium, other: Medium) -> Agreement:
        """Compare two media. "String trio" agrees with any three strings that a heading names."""
        ours, theirs = medium.statement, other.statement
        agreement = compare(ours, theirs, self.families)
        if other.is_standard_combination and ours.performers and ours.performers == theirs.performers:
            return Agreement.SAME
        # An 048 may count the pianos where a heading counts the players.
        if other.origin == CODED and agreement is Agreement.MORE and len(ours.parts) == len(theirs.parts):
            return Agreement.SAME if any("hands" in part.note for part in ours.parts) else agreement
        # In "flute, oboe or violin and piano" it cannot be told how many are only alternatives.
        if agreement is Agreement.FEWER and len(ours.parts) > 1 and theirs.has_alternatives:
            return Agreement.SAME
        return agreement

    def has_other_players(self, media: Iterable[Medium]) -> bool:
        """Tell whether the credits name an instrument or voice that none of these media has."""
        terms = [term for medium in media for part in medium.statement.parts for term in part.terms]
        return not all(self.is_among(played, terms) for played in self.credits.terms)

    def is_among(self, term: str, others: Iterable[str]) -> bool:
        return any(map(partial(self.families.may_be_same, term), others))

    def has_reduced_orchestra(self, medium: Medium) -> bool:
        """Tell whether the medium has the orchestra of a work of which the item seems to be a reduction."""
        terms = medium.statement.terms
        has_orchestra = len(terms) > 1 and not _ORCHESTRAS.isdisjoint(terms)
        if not has_orchestra or medium.is_reduction or not self._witnesses.is_reduction:
            return False
        # A set that has both the full score and a reduction has a heading for each.
        subject = self.subjects.get(medium.field_indexes[0])
        is_full_score = subject and any(key.startswith(("score", "part")) for key in subject.heading.subdivision_keys)
        return not (is_full_score and any(other.is_reduction for other in self.recognized_media))

    def is_orchestra_by_parts(self, statement: Statement) -> bool:
        """Tell whether the statement lists the parts of an orchestra or band that the same work is said to be for."""
        if (statement.performers or MIN_ENSEMBLE_MEMBERS) < MIN_ENSEMBLE_MEMBERS:
            return False
        others = (*self.recognized_media, *self.headings_as_scores, *self.statements)
        is_listed = any(lists_members(statement, other.statement, self.families) for other in others)
        return is_listed and not self.has_several_works
