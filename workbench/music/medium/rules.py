"""The 382 fields of a whole record: derived, cleaned up (5.5) and proposed."""

from collections.abc import Sequence
from functools import lru_cache
from typing import NamedTuple

from pymarc import Field, Indicators, Record, Subfield

from workbench.fieldline import to_line
from workbench.music.candidates import Heading
from workbench.music.medium.headings import HeadingReader
from workbench.music.medium.instruments import GROUPS, LCMPT, Instruments, Kind
from workbench.music.medium.merge import completed, has_counts, is_for_the_item, materials, performing, same_medium
from workbench.music.medium.parser import Parser
from workbench.music.medium.statement import Reading, Statement
from workbench.music.medium.suggestions import is_answered, question, suggestions
from workbench.music.medium.titles import TITLE_TAGS, TitleReader
from workbench.music.medium.totals import totals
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
    at_least: int  # individuals, taking each uncounted term (continuo, percussion) as one
    singers: int  # solo voices among those
    has_chorus: bool  # a chorus or a vocal ensemble
    is_partial: bool
    sources: tuple[int, ...]  # every field that implies it, `source` first


class _Derived(NamedTuple):
    field: Field
    reading: Reading
    sources: list[int]


class MediumRules:
    def __init__(self, dictionaries: Dictionaries, vocabulary: Vocabulary) -> None:
        self._instruments = Instruments(dictionaries, vocabulary)
        parser = Parser(dictionaries, self._instruments)
        self._headings = HeadingReader(dictionaries, parser)
        self._titles = TitleReader(dictionaries, parser, self._headings)
        # A catalog repeats a few thousand headings.
        self._read_heading = lru_cache(maxsize=8192)(self._headings.read)
        self._suggestions = lru_cache(maxsize=256)(lambda statement: suggestions(statement, self._instruments))

    def is_medium(self, text: str) -> bool:
        """Whether a phrase is only a medium: `Violin and piano`, `Piano music`, `Accordion with orchestra`."""
        return self._headings.is_medium(text)

    def propose(self, record: Record, headings: Sequence[Heading]) -> list[Medium]:
        readings = self._readings(record, headings)
        if not readings:
            return []
        existing = {place: field for place, field in enumerate(record.fields) if is_for_the_item(field)}
        sure = _distinct(record, [pair for pair in readings if pair[1].statement.recognized])
        media = [_medium(derived, _proposal(record, derived, existing)) for derived in sure]
        doubtful = [pair for pair in readings if not pair[1].statement.recognized]
        return media + self._questions(record, doubtful, [derived.field for derived in sure])

    def _readings(self, record: Record, headings: Sequence[Heading]) -> list[tuple[int, Reading]]:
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

    def _questions(self, record: Record, readings: list[tuple[int, Reading]], sure: list[Field]) -> list[Medium]:
        """A review item for each heading with an unrecognized name, unless a 382 already answers it."""
        existing = list(filter(is_for_the_item, record.fields))
        unexplained = [field for field in existing if not any(same_medium(field, other) for other in sure)]
        media: dict[str, Medium] = {}
        for place, reading in readings:
            source, statements = record.fields[place], self._suggestions(reading.statement)
            fields = [_field(statement, source) for statement in statements]
            if is_answered(reading.statement, source, unexplained):
                continue
            # A slip of the pen beside the right heading needs no answer.
            if any(same_medium(other, fields[0]) for other in sure):
                continue
            reason = f"{question(reading.statement)} Choose a term, or edit the field."
            proposal = _addition(record, place, fields[0], "382 unrecognized instrument", Level.REVIEW, reason)
            proposal = proposal._replace(alternatives=tuple(map(to_line, fields[1:])))
            derived = _Derived(fields[0], reading._replace(statement=statements[0]), [place])
            media.setdefault(proposal.after, _medium(derived, proposal))
        return list(media.values())


def _field(statement: Statement, source: Field) -> Field:
    indicators = Indicators("1" if statement.partial else "0", "1")
    subfields = statement.subfields()
    subfields += totals(subfields, indicators.first)
    if specified := (source.get("3") or "").strip():
        subfields.insert(0, Subfield("3", specified))
    if all(part.instrument.verified for part in statement.parts):
        subfields.append(Subfield("2", LCMPT))
    return Field("382", indicators, subfields)


def _distinct(record: Record, readings: list[tuple[int, Reading]]) -> list[_Derived]:
    """One of each field (1.3), and none without counts beside the same one with them (5.5.4)."""
    kept: list[_Derived] = []
    for place, reading in readings:
        new = _Derived(_field(reading.statement, record.fields[place]), reading, [place])
        for index, old in enumerate(kept):
            if _repeats(new.field, old.field):
                old.sources.append(place)
                if old.reading.is_reduction and not reading.is_reduction:
                    kept[index] = old._replace(reading=old.reading._replace(is_reduction=False))
                break
            if _repeats(old.field, new.field):
                kept[index] = new._replace(sources=[place, *old.sources])
                break
        else:
            kept.append(new)
    return kept


def _repeats(field: Field, other: Field) -> bool:
    """Whether `field` says nothing that `other` does not."""
    ours, theirs = performing(field), performing(other)
    if materials(field) != materials(other) or [entry[:2] for entry in ours] != [entry[:2] for entry in theirs]:
        return False
    return not has_counts(field) or (ours == theirs and field.get_subfields("v") == other.get_subfields("v"))


def _proposal(record: Record, derived: _Derived, existing: dict[int, Field]) -> Proposal | None:
    """`existing` is kept as it will be, so that one of the cataloger's fields is completed only once."""
    field, reading, (source, *_) = derived
    alike = [place for place, other in existing.items() if same_medium(other, field)]
    if not alike:
        doubts = [
            reading.doubt,
            *(
                f"LCMPT does not have “{part.instrument.term}”, so there is no $2."
                for part in reading.statement.parts
                if not part.instrument.verified
            ),
        ]
        reason = " ".join(filter(None, [reading.reason, *doubts]))
        return _addition(record, source, field, reading.rule, Level.CHECK if any(doubts) else Level.CERTAIN, reason)
    better = {place: completed(existing[place], field) for place in alike}
    place = max(alike, key=lambda place: (better[place] is None, has_counts(existing[place])))
    replacement = better[place]
    if replacement is None or existing[place] is not record.fields[place]:
        return None
    existing[place] = replacement
    reason = (
        f"The record's 382 gains the counts, source code or spelling that its {record.fields[source].tag} gives (1.3)."
    )
    before, after = to_line(record.fields[place]), to_line(replacement)
    return Proposal(
        Job.MUSIC,
        "382 completed",
        Level.CHECK,
        reason,
        Action.REPLACE_FIELD,
        place,
        tag="382",
        before=before,
        after=after,
    )


def _addition(record: Record, source: int, field: Field, rule: str, level: Level, reason: str) -> Proposal:
    before, after = to_line(record.fields[source]), to_line(field)
    return Proposal(Job.MUSIC, rule, level, reason, Action.ADD_FIELD, source, tag="382", before=before, after=after)


def _medium(derived: _Derived, proposal: Proposal | None) -> Medium:
    statement = derived.reading.statement
    kinds = {part.instrument.kind for part in statement.parts}
    individuals = [part for part in statement.parts if part.instrument.kind not in GROUPS]
    return Medium(
        field=derived.field,
        source=derived.sources[0],
        proposal=proposal,
        performers=statement.performers,
        has_ensemble=not kinds.isdisjoint(GROUPS),
        is_reduction=derived.reading.is_reduction,
        at_least=sum(part.number or 1 for part in individuals),
        singers=sum(part.number or 1 for part in individuals if part.instrument.kind is Kind.VOICE),
        has_chorus=not kinds.isdisjoint({Kind.CHORUS, Kind.VOCAL_ENSEMBLE}),
        is_partial=statement.partial,
        sources=tuple(derived.sources),
    )
