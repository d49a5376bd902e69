"""Which of the media that one record names are worth a field, and which only a suggestion."""

from collections.abc import Sequence
from functools import lru_cache
from itertools import permutations

from workbench.music.candidates import Candidate, Heading
from workbench.music.facet import Facet, materials
from workbench.music.medium.corroboration import Corroboration
from workbench.music.medium.elimination import distinct, is_news, is_overruled, is_vaguer, joined
from workbench.music.medium.families import Families
from workbench.music.medium.merge import performing
from workbench.music.medium.sources import Background, MediumSources, medium
from workbench.music.medium.statement import CODED, IMPLIED, PERFORMERS, PHRASE, Medium, MediumReading, Statement
from workbench.music.naco import naco
from workbench.music.traditions import VERNACULAR

_MOST_SUGGESTIONS = 3
_SAYS_LITTLE = ("singer", "instrumental ensemble")  # alone, they are not worth a question


class Weighing:
    """For one record. `own` are the cataloger's 382s."""

    def __init__(
        self,
        sources: MediumSources,
        families: Families,
        record: Candidate,
        headings: dict[int, Heading],
        background: Background,
    ) -> None:
        self._sources, self._families = sources, families
        self._record, self._headings, self._background = record, headings, background

    def stated(self, from_headings: list[Medium], own: Sequence[Facet]) -> list[Medium]:
        """The media that are worth a field, among them those that the record has already."""
        found = (
            [self._as_featured(one, from_headings) for one in from_headings]
            if self._record.kind == "j"
            else from_headings
        )
        if len(found) > 1 or (found and found[0].reading.rule == IMPLIED):
            found = self._most_exact(self._not_overruled(distinct(found), own))
        if own:
            return found
        if len(found) == 1 and self._record.kind == "j" and not found[0].reading.doubt:
            found = [self._against_performers(found[0])]
        coded = self._sources.codes(self._record, self._background)
        others = Corroboration(self._sources, self._families, self._record, self._headings, self._background)
        found = [exact for one in found for exact in others.sharpened(others.confirmed_title(one), coded)]
        return self._most_exact(found + new) if coded and (new := others.from_codes(found, coded)) else found

    def suggested(self, fields: Sequence[Facet]) -> list[Medium]:
        """From notes and titles, or else from the performers, where `fields` leave the medium open."""
        if any(map(_is_exact, fields)):
            return []
        noted = [
            one for one in self._sources.notes(self._record, self._background) if not self._background.is_against(one)
        ]
        if noted:
            return [one for one in distinct(noted[:_MOST_SUGGESTIONS]) if is_news(one.field, fields, self._families)]
        # Nearly every recording lists its performers, so they are offered only where no instrument is known.
        known = {term for field in fields for term in performing(field).terms}
        if known - {"singer"} or self._record.kind not in "gj" or not self._record.tagged("511"):
            return []
        parts = self._sources.performed(self._record, self._background)
        if all(part.instrument.term in _SAYS_LITTLE for part in parts):
            return []
        reason = "The 511 names these instruments and voices. There may be others, and not all need be in every work."
        first = self._record.tagged("511")[0][0]
        return [medium(MediumReading(Statement(parts, partial=True), PERFORMERS, reason), first)]

    def _as_featured(self, one: Medium, found: Sequence[Medium]) -> Medium:
        """On a recording, `Sitar music`, or `Piano music` beside Jazz, may name only the leading player."""
        statement = one.reading.statement
        if one.reading.rule != PHRASE or statement.partial:
            return one
        # Where other headings name the groups, this one is for the solos.
        if any(_is_several(other.reading.statement) for other in found if other.reading.rule != IMPLIED):
            return one
        is_traditional = statement.parts[0].instrument.tradition in VERNACULAR
        if not is_traditional and not self._background.traditions and not self._has_other_players(found):
            return one
        reason = f"{one.reading.reason} Others may play too."
        reading = one.reading._replace(statement=statement._replace(partial=True), reason=reason)
        return medium(reading, one.sources[0], materials(one.field))

    def _has_other_players(self, found: Sequence[Medium]) -> bool:
        named = {naco(part.instrument.term) for one in found for part in one.reading.statement.parts}
        return not all(
            any(self._families.are_related(naco(played.instrument.term), term) for term in named)
            for played in self._sources.performed(self._record, self._background)
        )

    def _against_performers(self, one: Medium) -> Medium:
        """The only medium of a recording, with its total, should account for all who play."""
        if "s" in one.field and self._has_other_players([one]):
            return one._replace(reading=one.reading._replace(doubt="The 511 names other performers too."))
        return one

    def _not_overruled(self, found: list[Medium], own: Sequence[Facet]) -> list[Medium]:
        if all(one.reading.rule != IMPLIED for one in found):
            return found
        # `Orchestral music` gives no 382 by itself, but still says that the songs beside it are not sung.
        headings = (*found, *self._sources.headings_as_scores(self._headings))
        stated = [*own, *(one.field for one in headings if one.reading.rule != IMPLIED)]
        return [one for one in found if not is_overruled(one, stated, self._record.kind == "j")]

    def _most_exact(self, found: list[Medium]) -> list[Medium]:
        kept = dict(enumerate(found))
        for number, other in permutations(kept, 2):
            if number in kept and other in kept and self._gives_way(kept[number], kept[other]):
                kept[other] = joined(kept[other], kept.pop(number))
        return list(kept.values())

    def _gives_way(self, vague: Medium, exact: Medium) -> bool:
        """Never to a field that is not applied, or that says less of who else plays."""
        if exact.reading.question or (exact.reading.statement.partial and not vague.reading.statement.partial):
            return False
        # A concerto with a principal violin often has a second heading, for its orchestra alone.
        if self._record.kind != "j" and vague.reading.statement.parts == exact.reading.statement.accompaniment:
            return all(self._is_concerto(one) for one in (vague, exact))
        may_be_two_works = self._record.kind == "j" or exact.reading.rule == CODED
        return is_vaguer(vague.field, exact.field, self._families, may_be_two_works)

    def _is_concerto(self, one: Medium) -> bool:
        heading = self._headings.get(one.sources[0])
        return heading is not None and heading.term.startswith("Concertos")


@lru_cache(maxsize=4096)
def _is_exact(field: Facet) -> bool:
    terms = performing(field).terms
    return field.indicator1 != "1" and not any(term.endswith(("instrument", "ensemble")) for term in terms)


def _is_several(statement: Statement) -> bool:
    return len(statement.parts) > 1 or statement.has_ensemble or (statement.performers or 1) > 1
