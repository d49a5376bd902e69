"""A medium statement as the rules build it up, and the field it comes to."""

from collections.abc import Iterator
from typing import NamedTuple

from pymarc import Field, Indicators, Subfield

from workbench.music.medium.instruments import COUNTED_IN_E, GROUPS, LCMPT, Instrument, Kind
from workbench.music.medium.totals import with_totals


class Part(NamedTuple):
    """One term of a statement."""

    instrument: Instrument  # for an unrecognized name, the name itself, unverified
    number: int | None  # of performers, or of ensembles
    note: str = ""  # for $v: "piano, 4 hands", "3 parts"
    recognized: bool = True
    meanings: tuple[Instrument, ...] = ()  # of an unrecognized name that is a variant of several terms
    one_if_accompanied: bool = False  # Songs may be for any number of singers; Songs with piano are for one

    def subfields(self, code: str) -> Iterator[Subfield]:
        yield Subfield(code, self.instrument.term)
        if self.number is not None:
            yield Subfield("e" if self.instrument.kind in COUNTED_IN_E else "n", str(self.number))
        if self.note:
            yield Subfield("v", self.note)


Parts = tuple[Part, ...]


class Statement(NamedTuple):
    """Performers by role. $a and $b are settled last, because a subdivision may yet change the accompaniment."""

    featured: Parts  # those before "with", or all of them
    accompaniment: Parts = ()
    partial: bool = False

    @property
    def parts(self) -> Parts:
        return self.featured + self.accompaniment

    @property
    def recognized(self) -> bool:
        return all(part.recognized for part in self.parts)

    @property
    def performers(self) -> int | None:
        """How many individuals, when every one of them is counted."""
        counts = [part.number for part in self.parts if part.instrument.kind not in GROUPS]
        return None if None in counts else sum(filter(None, counts))

    def accompanied(self, accompaniment: Parts) -> "Statement":
        featured = tuple(part._replace(number=1) if part.one_if_accompanied else part for part in self.featured)
        return self._replace(featured=featured, accompaniment=accompaniment)

    def field(self, materials: str) -> Field:
        """The finished 382 (5.5). `materials` is the $3 of its source."""
        indicators = Indicators("1" if self.partial else "0", "1")
        subfields = [Subfield("3", materials)] if materials else []
        for part in self.featured:
            subfields += part.subfields("b" if self._is_solo(part) else "a")
        for part in self.accompaniment:
            subfields += part.subfields("a")
        subfields = with_totals(subfields, indicators.first)
        if all(part.instrument.verified for part in self.parts):
            subfields.append(Subfield("2", LCMPT))
        return Field("382", indicators, subfields)

    def _is_solo(self, part: Part) -> bool:
        """$b needs an ensemble beside it (5.5.2), and a chorus or a continuo is never a soloist."""
        kind = part.instrument.kind
        if not self.accompaniment or kind in (Kind.CHORUS, Kind.UNCOUNTED):
            return False
        others = self.accompaniment if kind in GROUPS else self.parts
        return any(other.instrument.kind in GROUPS for other in others)


IMPLIED = "382 implied medium"  # the rule of a reading from a heading that names no performer


class Reading(NamedTuple):
    """A statement, and how it was reached."""

    statement: Statement
    rule: str
    reason: str
    doubt: str = ""  # a sentence on why it deserves a look
    is_reduction: bool = False
