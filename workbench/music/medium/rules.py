"""The 382 fields of a whole record: derived, cleaned up (5.5) and proposed."""

from collections.abc import Sequence
from functools import lru_cache

from pymarc import Field, Subfield

from workbench.music.candidates import Candidate, Heading
from workbench.music.derived import Grounds, addition, replacement
from workbench.music.facet import Facet, as_facet, materials
from workbench.music.medium.authorizing import authorized
from workbench.music.medium.elimination import is_vaguer
from workbench.music.medium.families import Families
from workbench.music.medium.instruments import Instrument, Instruments
from workbench.music.medium.jazz import BIG_BAND, COMBO, sign_of_big_band
from workbench.music.medium.merge import completed, has_counts, media_of_the_item, performing, same_medium
from workbench.music.medium.sources import Background, MediumSources
from workbench.music.medium.statement import IMPLIED, INSTRUCTION, REDUCTION, Medium, Statement, medium_field
from workbench.music.medium.suggestions import is_answered, other_basses, question, suggestions
from workbench.music.medium.totals import TERM_CODES
from workbench.music.medium.weighing import Weighing
from workbench.music.naco import naco
from workbench.music.preferred_titles import preferred_titles
from workbench.music.vocabulary import Vocabulary
from workbench.proposal import Level, Proposal
from workbench.tables import Dictionaries

UNRECOGNIZED = "382 unrecognized instrument"  # the rule of a review item


class MediumRules:
    def __init__(self, dictionaries: Dictionaries, vocabulary: Vocabulary) -> None:
        self._instruments = Instruments(dictionaries, vocabulary)
        self._families = Families(dictionaries, vocabulary, self._instruments)
        self._sources = MediumSources(dictionaries, self._instruments)
        self.with_terms = lru_cache(maxsize=1024)(self._with_terms)
        self._suggestions = lru_cache(maxsize=256)(lambda statement: suggestions(statement, self._instruments))

    def is_medium(self, text: str) -> bool:
        """Whether a phrase is only a medium: `Violin and piano`, `Piano music`, `Accordion with orchestra`."""
        return self._sources.is_medium(text)

    def instrument_named(self, name: str) -> Instrument | None:
        return self._instruments.only(name)

    def _with_terms(self, field: Facet, changes: tuple[tuple[str, str], ...]) -> Facet:
        """The 382 with other terms in place of some, which are given by their comparison forms."""
        terms = dict(changes)
        subfields = [
            Subfield(code, terms.get(naco(value), value) if code in TERM_CODES else value)
            for code, value in field.subfields
        ]
        return as_facet(authorized(Field(field.tag, field.indicators, subfields), self._instruments))

    def unrecognized(self, record: Candidate) -> list[Statement]:
        """The statements that hold a name which is not recognized."""
        background = Background(titles=preferred_titles(record))
        return [medium.reading.statement for medium in self._read(record.headings(), background)[1]]

    def propose(self, record: Candidate, headings: dict[int, Heading], background: Background) -> list[Medium]:
        found, unrecognized = self._read(headings, background)
        existing = media_of_the_item(record)
        own = list(existing.values())
        weighing = Weighing(self._sources, self._families, record, headings, background)
        wanted = weighing.stated(found, own)
        media = self._fitted(record, wanted, existing, background) if wanted else []
        if unrecognized and (questions := self._questions(record, unrecognized, own, [one.field for one in found])):
            return media + questions
        if not own:
            for suggested in weighing.suggested([one.field for one in media]):
                media.append(self._suggestion(record, suggested))
        return media

    def _questions(
        self, record: Candidate, unrecognized: Sequence[Medium], own: Sequence[Facet], sure: Sequence[Facet]
    ) -> list[Medium]:
        questions = {
            asked.field.line: asked
            for medium in unrecognized
            if not is_answered(medium.reading.statement, materials(medium.field), own, sure)
            and (asked := self._question(record, medium, sure))
        }
        return list(questions.values())

    def _read(self, headings: dict[int, Heading], background: Background) -> tuple[list[Medium], list[Medium]]:
        """The media whose names are all recognized, and the others."""
        media = self._sources.headings(headings)
        # $m is read only when no heading gives a medium (5.4), or none but the singer that a genre implies.
        if background.titles and all(map(_is_open, media)):
            media += self._sources.titles(background)
        found: list[Medium] = []
        unrecognized: list[Medium] = []
        for medium in media:
            (found if medium.reading.statement.recognized else unrecognized).append(medium)
        return found, unrecognized

    def _fitted(
        self,
        record: Candidate,
        wanted: Sequence[Medium],
        existing: dict[int, Facet],
        background: Background,
    ) -> list[Medium]:
        """Each with the proposal that the record needs for it, if any."""
        unexplained = [own for own in existing.values() if not any(same_medium(own, one.field) for one in wanted)]
        # Completions come first: a field that gains counts may then no longer stand for another heading.
        completions = _completions(record, wanted, existing) if existing else {}
        media = []
        for medium in wanted:
            field, reading, sources, _ = medium
            if existing and any(same_medium(own, field) for own in existing.values()):
                proposal = completions.get(medium)
            elif unexplained and any(is_vaguer(field, own, self._families) for own in unexplained):
                proposal = None
            elif COMBO in performing(field).terms and (sign := sign_of_big_band(record, self._sources, background)):
                known = [*existing.values(), *(other.field for other in wanted)]
                proposal = self._size_question(record, medium, known, *sign)
            else:
                doubts = _doubts(medium, background.topics)
                if background.is_against(medium):
                    doubts.append("The item seems to be a reduction, which is not for the orchestra.")
                if unexplained and any(self._is_rival(own, field) for own in unexplained):
                    doubts.append("The record has a 382 of its own, which may be for the same performers.")
                grounds = Grounds(reading.rule, Level.CERTAIN, reading.reason).doubted(" ".join(doubts))
                if reading.question:
                    grounds = Grounds(reading.rule, Level.REVIEW, f"{reading.reason} {reading.question}")
                proposal = addition(record, field, grounds, sources[0], (reading.other,) if reading.other else ())
            media.append(Medium(field, reading, sources, proposal))
        return media

    def _is_rival(self, own: Facet, field: Facet) -> bool:
        theirs = performing(own).terms
        return any(self._families.are_related(term, other) for term in performing(field).terms for other in theirs)

    def _size_question(
        self, record: Candidate, medium: Medium, known: Sequence[Facet], why: str, is_likely: bool
    ) -> Proposal | None:
        """None where the record has or gains the same field with a big band."""
        large = self.with_terms(medium.field, ((COMBO, BIG_BAND),))
        if any(same_medium(field, large) for field in known):
            return None
        best, other = (large, medium.field) if is_likely else (medium.field, large)
        reason = f"A jazz ensemble may be a combo or a big band. {why}"
        grounds = Grounds("382 size of jazz ensemble", Level.REVIEW, reason)
        return addition(record, best, grounds, medium.sources[0], (other.line,))

    def _suggestion(self, record: Candidate, medium: Medium) -> Medium:
        field, reading, sources, _ = medium
        others = tuple(self.with_terms(field, (change,)).line for change in other_basses(reading.statement))
        grounds = Grounds(reading.rule, Level.REVIEW, reading.reason)
        return medium._replace(proposal=addition(record, field, grounds, sources[0], others))

    def _question(self, record: Candidate, medium: Medium, sure: Sequence[Facet]) -> Medium | None:
        """The review item for an unrecognized name. A slip of the pen beside the right heading needs none."""
        as_given, reading, sources, _ = medium
        statements = self._suggestions(reading.statement)
        best, *others = (medium_field(statement, materials(as_given)) for statement in statements)
        if any(same_medium(field, best) for field in sure):
            return None
        alternatives = tuple(other.line for other in others if not any(same_medium(field, other) for field in sure))
        reason = f"{question(reading.statement)} Choose a term, or edit the field."
        proposal = addition(record, best, Grounds(UNRECOGNIZED, Level.REVIEW, reason), sources[0], alternatives)
        reading = reading._replace(statement=statements[0])
        return Medium(best, reading, sources, proposal)


def _is_open(medium: Medium) -> bool:
    reading = medium.reading
    return not reading.statement.recognized or (reading.rule == IMPLIED and reading.statement.partial)


def _doubts(medium: Medium, topics: Sequence[int]) -> list[str]:
    """Why a field that is applied should still be listed for a look."""
    doubts = [medium.reading.doubt] if medium.reading.doubt else []
    for part in medium.reading.statement.parts:
        if not part.instrument.verified:
            doubts.append(f"LCMPT does not have “{part.instrument.term}”, so there is no $2.")
    # A reduction or a method rests on its subdivision, which is therefore no topic.
    if topics and set(medium.sources) <= set(topics) and medium.reading.rule not in (REDUCTION, INSTRUCTION):
        doubts.append("A subdivision suggests that the item may be about this music, and not hold it.")
    return doubts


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
