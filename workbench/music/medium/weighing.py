"""Weighing what one record's headings, titles, codes and notes say of its medium against each other."""

from collections.abc import Sequence
from functools import lru_cache
from itertools import permutations

from workbench.music.candidates import Candidate, Heading
from workbench.music.facet import Facet, materials
from workbench.music.medium.coded import agrees
from workbench.music.medium.elimination import distinct, is_overruled, is_vaguer, joined
from workbench.music.medium.families import Families
from workbench.music.medium.instruments import SUNG, Instrument, Kind
from workbench.music.medium.merge import performing, same_medium
from workbench.music.medium.sources import Background, MediumSources, medium
from workbench.music.medium.statement import (
    CODED,
    IMPLIED,
    PERFORMERS,
    PHRASE,
    TITLED,
    Medium,
    MediumReading,
    Part,
    Parts,
    Statement,
    medium_field,
)
from workbench.music.naco import naco
from workbench.music.traditions import VERNACULAR

_MOST_SUGGESTIONS = 3
_MOST_CODED = 50  # each is compared with every other
_SAYS_LITTLE = ("singer", "instrumental ensemble")  # alone, they are not worth a question
_LARGE = ("orchestra", "chamber orchestra", "string orchestra", "band")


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
        found = [exact for one in found for exact in self._sharpened(self._confirmed_title(one), coded)]
        return self._with_codes(found, coded) if coded else found

    def suggested(self, fields: Sequence[Facet]) -> list[Medium]:
        """From notes and titles, or else from the performers, where `fields` leave the medium open."""
        if any(map(_is_exact, fields)):
            return []
        noted = [one for one in self._sources.notes(self._record, self._background) if not self.is_unreduced(one)]
        if noted:
            return [one for one in distinct(noted[:_MOST_SUGGESTIONS]) if self._is_news(one.field, fields)]
        # Nearly every recording lists its performers, so they are offered only where no instrument is known.
        known = {term for field in fields for term in performing(field).terms}
        if known - {"singer"} or self._record.kind not in "gj" or not self._record.tagged("511"):
            return []
        parts = self._performed()
        if all(part.instrument.term in _SAYS_LITTLE for part in parts):
            return []
        reason = "The 511 names these instruments and voices. There may be others, and not all need be in every work."
        first = self._record.tagged("511")[0][0]
        return [medium(MediumReading(Statement(parts, partial=True), PERFORMERS, reason), first)]

    def is_unreduced(self, one: Medium) -> bool:
        """Whether it has the orchestra of a work of which the item seems to be a reduction."""
        return (
            self._background.is_reduction
            and not one.reading.is_reduction
            and len(one.reading.statement.parts) > 1
            and any(part.instrument.term in _LARGE for part in one.reading.statement.parts)
        )

    def _is_news(self, field: Facet, fields: Sequence[Facet]) -> bool:
        return not any(same_medium(other, field) or is_vaguer(field, other, self._families) for other in fields)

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
            for played in self._performed()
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

    def _confirmed_title(self, one: Medium) -> Medium:
        if one.reading.rule == TITLED and (
            tag := self._confirming(one, self._sources.headings_as_scores(self._headings))
        ):
            return one._replace(
                reading=one.reading._replace(reason=f"{one.reading.reason} The {tag} agrees.", doubt="")
            )
        return one

    def _sharpened(self, one: Medium, coded: Sequence[Medium]) -> list[Medium]:
        """`Songs (High voice) with piano`, with the soprano whom the 048, a note or the 511 names."""
        statement = one.reading.statement
        voices = _voices(statement.parts) if len(statement.parts) > 1 else ()
        if len(voices) != 1 or voices[0].number != 1 or voices[0] not in statement.featured:
            return [one]
        named: dict[Instrument, list[str]] = {}  # each voice, with the tags that name it
        for other in (*coded, *self._sources.notes(self._record, self._background)):
            theirs = _voices(other.reading.statement.parts)
            if (
                len(theirs) == 1
                and (theirs[0].number or 1) == 1
                and agrees(statement, other.reading.statement, self._families)
            ):
                named.setdefault(theirs[0].instrument, []).append(self._record.fields[other.sources[0]].tag)
        if len(singers := _voices(self._performed())) == 1:
            named.setdefault(singers[0].instrument, []).append("511")
        term = naco(voices[0].instrument.term)
        exact = {voice: tags for voice, tags in named.items() if term in self._families.lineage(naco(voice.term))[1:]}
        # Where they disagree, the voice range is the one sure thing, unless each has an 048 of its own.
        if not exact or (len(exact) > 1 and not all("048" in tags for tags in exact.values())):
            return [one]
        return [_with_voice(one, voices[0], voice, sorted(set(tags))) for voice, tags in exact.items()]

    def _performed(self) -> Parts:
        notes = [field.get("a") or "" for _, field in self._record.tagged("511")]
        credits = [self._sources.credits(note, self._background) for note in notes]
        return tuple(dict.fromkeys(part for note in credits for part in note.parts))

    def _with_codes(self, found: list[Medium], coded: list[Medium]) -> list[Medium]:
        coded = distinct(one for one in coded[:_MOST_CODED] if not self.is_unreduced(one))
        new = [one for one in coded if not any(self._covers(other, one) for other in found)]
        if not new:
            return found
        is_rival = any(
            not any(agrees(one.reading.statement, other.reading.statement, self._families) for other in coded)
            for one in found
            if one.reading.rule != IMPLIED
        )
        agreeing = [*self._sources.headings_as_scores(self._headings), *self._sources.titles(self._background)]
        agreeing += self._sources.notes(self._record, self._background)
        new = [self._levelled(one, found, agreeing, is_rival) for one in new]
        return self._most_exact(found + new)

    def _covers(self, stated: Medium, coded: Medium) -> bool:
        """A heading's medium stands against a code for much the same, unless it names only a family or a chorus."""
        if not self._is_news(coded.field, [stated.field]):
            return True
        ours, theirs = performing(stated.field).terms, performing(coded.field).terms
        is_alike = len(ours) == len(theirs) and all(any(self._families.are_related(a, b) for b in theirs) for a in ours)
        return is_alike and not is_vaguer(stated.field, coded.field, self._families, may_be_two_works=True)

    def _levelled(self, one: Medium, found: Sequence[Medium], agreeing: Sequence[Medium], is_rival: bool) -> Medium:
        """`is_rival` says that some heading names a medium that no 048 codes."""
        reading, statement = one.reading, one.reading.statement
        matching = [other for other in found if agrees(other.reading.statement, statement, self._families)]
        is_only_sung = all(part.instrument.kind in SUNG for part in statement.parts)
        if is_only_sung and any(other.reading.statement.partial for other in matching):
            reading = reading._replace(statement=statement._replace(partial=True))
        played = [naco(part.instrument.term) for part in self._performed()]
        terms = performing(one.field).terms
        heard = [term for term in terms if any(self._families.are_related(term, other) for other in played)]
        is_all_heard = len(heard) == len(terms) == len(played)
        if tag := self._confirming(one, agreeing) or "511" * is_all_heard:
            reading = reading._replace(reason=f"{reading.reason} The {tag} agrees.")
        elif is_rival and not matching:
            reading = reading._replace(question="The subject headings name another medium.")
        elif played and not heard and not statement.has_ensemble:
            reading = reading._replace(question="The 511 names other performers.")
        else:
            reading = reading._replace(doubt="Nothing else in the record confirms the code.")
        return medium(reading, one.sources[0])

    def _confirming(self, one: Medium, others: Sequence[Medium]) -> str:
        """The tag of a field that gives the same medium."""
        for other in others:
            if not other.reading.statement.partial and same_medium(other.field, one.field):
                return self._record.fields[other.sources[0]].tag
        return ""


@lru_cache(maxsize=4096)
def _is_exact(field: Facet) -> bool:
    terms = performing(field).terms
    return field.indicator1 != "1" and not any(term.endswith(("instrument", "ensemble")) for term in terms)


def _is_several(statement: Statement) -> bool:
    return len(statement.parts) > 1 or statement.has_ensemble or (statement.performers or 1) > 1


def _voices(parts: Parts) -> Parts:
    return tuple(part for part in parts if part.instrument.kind is Kind.VOICE)


def _with_voice(one: Medium, vague: Part, voice: Instrument, tags: Sequence[str]) -> Medium:
    reading = one.reading
    featured = tuple(part._replace(instrument=voice) if part == vague else part for part in reading.statement.featured)
    reading = reading._replace(
        statement=reading.statement._replace(featured=featured),
        reason=f"{reading.reason} The voice is from the {' and the '.join(tags)}.",
        doubt=reading.doubt or ("Nothing else in the record confirms it." if len(tags) == 1 else ""),
        other=one.field.line,
    )
    return Medium(medium_field(reading.statement, materials(one.field)), reading, one.sources)
