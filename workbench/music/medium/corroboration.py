"""Confirming, sharpening or contradicting one source of a record's medium by its others."""

from collections.abc import Sequence
from dataclasses import dataclass

from workbench.music.candidates import Candidate, Heading
from workbench.music.facet import materials
from workbench.music.medium.coded import agrees
from workbench.music.medium.elimination import distinct, is_news, is_vaguer
from workbench.music.medium.families import Families
from workbench.music.medium.instruments import SUNG, Instrument, Kind
from workbench.music.medium.merge import performing, same_medium
from workbench.music.medium.sources import Background, MediumSources, medium
from workbench.music.medium.statement import IMPLIED, TITLED, Medium, MediumPart, MediumParts, medium_field
from workbench.music.naco import naco

_MOST_CODED = 50  # each is compared with every other


@dataclass
class Corroboration:
    """For one record."""

    _sources: MediumSources
    _families: Families
    _record: Candidate
    _headings: dict[int, Heading]
    _background: Background

    def confirmed_title(self, one: Medium) -> Medium:
        if one.reading.rule == TITLED and (
            tag := self._confirming(one, self._sources.headings_as_scores(self._headings))
        ):
            return one._replace(
                reading=one.reading._replace(reason=f"{one.reading.reason} The {tag} agrees.", doubt="")
            )
        return one

    def sharpened(self, one: Medium, coded: Sequence[Medium]) -> list[Medium]:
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
        if len(singers := _voices(self._sources.performed(self._record, self._background))) == 1:
            named.setdefault(singers[0].instrument, []).append("511")
        term = naco(voices[0].instrument.term)
        exact = {voice: tags for voice, tags in named.items() if term in self._families.lineage(naco(voice.term))[1:]}
        # Where they disagree, the voice range is the one sure thing, unless each has an 048 of its own.
        if not exact or (len(exact) > 1 and not all("048" in tags for tags in exact.values())):
            return [one]
        return [_with_voice(one, voices[0], voice, sorted(set(tags))) for voice, tags in exact.items()]

    def from_codes(self, found: list[Medium], coded: list[Medium]) -> list[Medium]:
        """The 048s that say something new, each at the level that the rest of the record gives it."""
        coded = distinct(one for one in coded[:_MOST_CODED] if not self._background.is_against(one))
        new = [one for one in coded if not any(self._covers(other, one) for other in found)]
        if not new:
            return []
        is_rival = any(
            not any(agrees(one.reading.statement, other.reading.statement, self._families) for other in coded)
            for one in found
            if one.reading.rule != IMPLIED
        )
        agreeing = [*self._sources.headings_as_scores(self._headings), *self._sources.titles(self._background)]
        agreeing += self._sources.notes(self._record, self._background)
        return [self._levelled(one, found, agreeing, is_rival) for one in new]

    def _covers(self, stated: Medium, coded: Medium) -> bool:
        """A heading's medium stands against a code for much the same, unless it names only a family or a chorus."""
        if not is_news(coded.field, [stated.field], self._families):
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
        played = [naco(part.instrument.term) for part in self._sources.performed(self._record, self._background)]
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


def _voices(parts: MediumParts) -> MediumParts:
    return tuple(part for part in parts if part.instrument.kind is Kind.VOICE)


def _with_voice(one: Medium, vague: MediumPart, voice: Instrument, tags: Sequence[str]) -> Medium:
    reading = one.reading
    featured = tuple(part._replace(instrument=voice) if part == vague else part for part in reading.statement.featured)
    reading = reading._replace(
        statement=reading.statement._replace(featured=featured),
        reason=f"{reading.reason} The voice is from the {' and the '.join(tags)}.",
        doubt=reading.doubt or ("Nothing else in the record confirms it." if len(tags) == 1 else ""),
        other=one.field.line,
    )
    return Medium(medium_field(reading.statement, materials(one.field)), reading, one.sources)
