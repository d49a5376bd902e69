"""The 382 fields of a whole record: derived, cleaned up (5.5) and proposed."""

from collections.abc import Sequence
from functools import lru_cache
from typing import NamedTuple

from pymarc import Field, Record

from workbench.fieldline import to_line
from workbench.music.candidates import Heading
from workbench.music.medium.elimination import Derived, distinct, is_superseded, is_vague
from workbench.music.medium.headings import HeadingReader
from workbench.music.medium.instruments import GROUPS, SUNG, Instruments, Kind
from workbench.music.medium.merge import completed, has_counts, is_for_the_item, materials, same_medium
from workbench.music.medium.parser import Parser
from workbench.music.medium.statement import IMPLIED, Reading
from workbench.music.medium.suggestions import is_answered, question, suggestions
from workbench.music.medium.titles import TITLE_TAGS, TitleReader
from workbench.music.vocabulary import Vocabulary
from workbench.proposal import Action, Job, Level, Proposal
from workbench.tables import Dictionaries


class Medium(NamedTuple):
    """One distinct 382 that the record implies, with what the genre rules need to know of it."""

    field: Field  # the finished 382; for a review item, the best suggestion
    source: int  # index of the field it came from
    proposal: Proposal | None  # None when the record already has it
    performers: int | None  # individuals; None when any term but an ensemble has no count
    has_ensemble: bool  # a chorus is one; continuo and electronics are not
    is_reduction: bool  # $v says that this edition is not for the work's own medium
    is_partial: bool
    sources: tuple[int, ...]  # every field that implies it, `source` first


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

    def propose(self, record: Record, headings: Sequence[Heading]) -> list[Medium]:
        readings = self._readings(record, headings)
        if not readings:
            return []
        existing = {place: field for place, field in enumerate(record.fields) if is_for_the_item(field)}
        found = distinct(
            Derived(reading.statement.field(_materials(record, place)), reading, (place,))
            for place, reading in readings
            if reading.statement.recognized
        )
        fields = [derived.field for derived in found]
        unexplained = [field for field in existing.values() if not any(same_medium(field, other) for other in fields)]
        wanted = [derived for derived in found if not is_superseded(derived, fields + unexplained, self._instruments)]
        # Completions come first: a field that gains counts may then no longer stand for another heading.
        completions = [_completion(record, derived, existing) for derived in wanted]
        media = [
            _medium(derived, completion)
            if any(same_medium(field, derived.field) for field in existing.values())
            else _medium(derived, _addition(record, derived, _doubts(derived, found, unexplained)))
            for derived, completion in zip(wanted, completions, strict=True)
        ]
        questions = (
            self._question(record, place, reading, fields)
            for place, reading in readings
            if not reading.statement.recognized
            and not is_answered(reading.statement, record.fields[place], record, fields)
        )
        return media + list({to_line(medium.field): medium for medium in questions if medium}.values())

    def _readings(self, record: Record, headings: Sequence[Heading]) -> list[tuple[int, Reading]]:
        """Each with the index of its field. $m is read only when no heading gives a medium (5.4)."""
        readings = [
            (heading.position, reading)
            for heading in headings
            for reading in self._read_heading(heading.field.tag, heading.term, heading.subdivisions)
        ]
        if any(reading.statement.recognized for _, reading in readings):
            return readings
        return readings + [
            (place, reading)
            for place, field in enumerate(record.fields)
            if field.tag in TITLE_TAGS and (reading := self._titles.read(field))
        ]

    def _question(self, record: Record, place: int, reading: Reading, sure: Sequence[Field]) -> Medium | None:
        """The review item for an unrecognized name. A slip of the pen beside the right heading needs none."""
        statements = self._suggestions(reading.statement)
        best, *others = (statement.field(_materials(record, place)) for statement in statements)
        if any(same_medium(field, best) for field in sure):
            return None
        others = [other for other in others if not any(same_medium(field, other) for field in sure)]
        reason = f"{question(reading.statement)} Choose a term, or edit the field."
        proposal = _proposal(record, place, best, "382 unrecognized instrument", Level.REVIEW, reason)
        derived = Derived(best, reading._replace(statement=statements[0]), (place,))
        return _medium(derived, proposal._replace(alternatives=tuple(map(to_line, others))))


def _materials(record: Record, place: int) -> str:
    return (record.fields[place].get("3") or "").strip()


def _doubts(derived: Derived, found: Sequence[Derived], unexplained: Sequence[Field]) -> list[str]:
    """Why a field that is applied should still be listed for a look."""
    doubts = [derived.reading.doubt] if derived.reading.doubt else []
    for part in derived.reading.statement.parts:
        if not part.instrument.verified:
            doubts.append(f"LCMPT does not have “{part.instrument.term}”, so there is no $2.")
    if unexplained:
        doubts.append("The record has a 382 of its own, which may say the same more exactly.")
    if derived.reading.rule == IMPLIED:
        kinds = {
            part.instrument.kind for other in found if other is not derived for part in other.reading.statement.parts
        }
        if is_vague(derived) and kinds and kinds.isdisjoint(SUNG):
            doubts.append("The other headings name only instruments, so the music may not be sung here.")
        if Kind.CHORUS in kinds and derived.reading.statement.parts[0].instrument.kind is Kind.CHORUS:
            doubts.append("Another heading names a chorus more exactly, perhaps for the same work.")
    return doubts


def _completion(record: Record, derived: Derived, existing: dict[int, Field]) -> Proposal | None:
    """`existing` is kept as it will be, so that each of the cataloger's fields is completed only once."""
    field = derived.field
    alike = {
        place: completed(other, field)
        for place, other in existing.items()
        if same_medium(other, field) and materials(other) == materials(field)
    }
    if not alike:
        return None
    place = max(alike, key=lambda place: (alike[place] is None, has_counts(existing[place])))
    better = alike[place]
    if better is None or existing[place] is not record.fields[place]:
        return None
    existing[place] = better
    source = record.fields[derived.sources[0]].tag
    reason = f"The {source} gives the same medium, and adds the counts, $2 or spelling that this field lacks (1.3)."
    return _proposal(record, place, better, "382 completed", Level.CHECK, reason)._replace(action=Action.REPLACE_FIELD)


def _addition(record: Record, derived: Derived, doubts: Sequence[str]) -> Proposal:
    field, reading, sources = derived
    level = Level.CHECK if doubts else Level.CERTAIN
    return _proposal(record, sources[0], field, reading.rule, level, " ".join([reading.reason, *doubts]))


def _proposal(record: Record, source: int, field: Field, rule: str, level: Level, reason: str) -> Proposal:
    before, after = to_line(record.fields[source]), to_line(field)
    return Proposal(Job.MUSIC, rule, level, reason, Action.ADD_FIELD, source, tag="382", before=before, after=after)


def _medium(derived: Derived, proposal: Proposal | None) -> Medium:
    statement = derived.reading.statement
    kinds = {part.instrument.kind for part in statement.parts}
    return Medium(
        field=derived.field,
        source=derived.sources[0],
        proposal=proposal,
        performers=statement.performers,
        has_ensemble=not kinds.isdisjoint(GROUPS),
        is_reduction=derived.reading.is_reduction,
        is_partial=statement.partial,
        sources=derived.sources,
    )
