"""A medium statement as the rules build it up, and the field it comes to."""

from collections.abc import Iterator
from functools import lru_cache
from operator import attrgetter
from typing import NamedTuple

from pymarc import Subfield

from workbench.music.facet import Facet
from workbench.music.medium.instruments import COUNTED_IN_E, GROUPS, LCMPT, UNNUMBERED, Instrument, Kind
from workbench.music.medium.totals import with_totals
from workbench.proposal import Proposal

_IS_RECOGNIZED = attrgetter("recognized")
_KIND = attrgetter("instrument.kind")
_MOST_SOLOISTS = 6


class MediumPart(NamedTuple):
    """One term of a statement."""

    instrument: Instrument  # for an unrecognized name, the name itself, unverified
    number: int | None  # of performers, or of ensembles
    note: str = ""  # for $v: "piano, 4 hands", "3 parts"
    recognized: bool = True
    meanings: tuple[Instrument, ...] = ()  # of an unrecognized name that is a variant of several terms
    one_if_accompanied: bool = False  # Songs may be for any number of singers; Songs with piano are for one
    also: tuple[tuple[str, Instrument], ...] = ()  # doublings ($d) and alternatives ($p)

    def subfields(self, code: str) -> Iterator[Subfield]:
        yield Subfield(code, self.instrument.term)
        if self.number is not None:
            yield Subfield("e" if self.instrument.kind in COUNTED_IN_E else "n", str(self.number))
        if self.note:
            yield Subfield("v", self.note)
        for other_code, instrument in self.also:
            yield from MediumPart(instrument, None if instrument.kind in UNNUMBERED else self.number).subfields(
                other_code
            )


MediumParts = tuple[MediumPart, ...]


class Statement(NamedTuple):
    """Performers by role. $a and $b are settled last, because a subdivision may yet change the accompaniment."""

    featured: MediumParts  # those before "with", or all of them
    accompaniment: MediumParts = ()
    partial: bool = False

    @property
    def parts(self) -> MediumParts:
        return self.featured + self.accompaniment

    @property
    def recognized(self) -> bool:
        return all(map(_IS_RECOGNIZED, self.featured + self.accompaniment))

    @property
    def has_ensemble(self) -> bool:
        """A chorus is one; continuo and electronics are not."""
        return not GROUPS.isdisjoint(map(_KIND, self.featured + self.accompaniment))

    @property
    def performers(self) -> int | None:
        """How many individuals, when every one of them is counted."""
        counts = [part.number for part in self.parts if part.instrument.kind not in GROUPS]
        return None if None in counts else sum(filter(None, counts))

    def accompanied(self, accompaniment: MediumParts) -> "Statement":
        featured = tuple(part._replace(number=1) if part.one_if_accompanied else part for part in self.featured)
        return self._replace(featured=featured, accompaniment=accompaniment)

    def with_soloists(self) -> "Statement":
        """`violin, orchestra`: whoever comes before a closing ensemble is a soloist."""
        *soloists, last = self.featured
        if self.accompaniment or not soloists or last.instrument.kind not in GROUPS:
            return self
        # A long list of instruments that ends in an ensemble has no soloists.
        if sum(part.instrument.kind is Kind.INSTRUMENT for part in soloists) > _MOST_SOLOISTS:
            return self
        return self._replace(featured=tuple(soloists), accompaniment=(last,))

    def is_solo(self, part: MediumPart) -> bool:
        """$b needs an ensemble beside it (5.5.2), and a chorus or a continuo is never a soloist."""
        kind = part.instrument.kind
        if not self.accompaniment or kind in (Kind.CHORUS, Kind.UNCOUNTED):
            return False
        others = self.accompaniment if kind in GROUPS else self.parts
        return any(other.instrument.kind in GROUPS for other in others)


@lru_cache(maxsize=4096)
def medium_field(statement: Statement, materials: str) -> Facet:
    """The finished 382 (5.5). `materials` is the $3 of its source."""
    first_indicator = "1" if statement.partial else "0"
    subfields = [Subfield("3", materials)] if materials else []
    for part in statement.featured:
        subfields += part.subfields("b" if statement.is_solo(part) else "a")
    for part in statement.accompaniment:
        subfields += part.subfields("a")
    subfields = with_totals(subfields, first_indicator)
    if all(part.instrument.verified and all(other.verified for _, other in part.also) for part in statement.parts):
        subfields.append(Subfield("2", LCMPT))
    return Facet("382", (first_indicator, "1"), subfields)


# The rules of a reading that other rules ask about.
IMPLIED = "382 implied medium"  # from a heading that names no performer
INSTRUCTION = "382 method or studies"
REDUCTION = "382 reduction"
PHRASE = "382 medium heading"
TITLED = "382 from $m"
CODED = "382 from 048"
NOTED = "382 from note or title"
PERFORMERS = "382 from performers"


class MediumReading(NamedTuple):
    """A statement, and how it was reached."""

    statement: Statement
    rule: str
    reason: str
    doubt: str = ""  # a sentence on why it deserves a look
    is_reduction: bool = False  # $v says that this edition is not for the work's own medium
    question: str = ""  # a sentence on why it is not applied until a person decides
    other: str = ""  # the line of a field to offer in its place


class Medium(NamedTuple):
    """One 382 that the record implies."""

    field: Facet  # for a review item, the best suggestion
    reading: MediumReading
    sources: tuple[int, ...]  # the position of every field that implies it, its own source first
    proposal: Proposal | None = None  # None when the record already has it
