"""A statement lists performers. A medium is a statement with its witnesses, and makes one 382."""

from collections.abc import Callable, Iterator
from functools import cached_property, lru_cache
from typing import NamedTuple

from pymarc import Subfield

from workbench.music.facet import Facet
from workbench.music.medium.instruments import COUNTED_IN_E, GROUPS, LCMPT, SUNG, UNNUMBERED, Instrument, Kind
from workbench.music.medium.totals import with_totals
from workbench.music.thresholds import MAX_SOLOISTS

# These are the origins of a medium. Each is also the stored name of its proposal's rule.
FORM_AND_MEDIUM = "382 form and medium"
IMPLIED = "382 implied medium"  # from a heading that names no performer
INSTRUCTION = "382 method or studies"
REDUCTION = "382 reduction"
PHRASE = "382 medium heading"
TITLED = "382 from $m"
CODED = "382 from 048"
NOTED = "382 from note or title"
PERFORMERS = "382 from performers"
OWN = "382 of the record"  # This one is only a witness, and so is never stored.


class MediumPart(NamedTuple):
    """A part is one term of a statement."""

    instrument: Instrument  # for an unrecognized name, the name itself, unverified
    number: int | None  # of performers, or of ensembles
    note: str = ""  # for $v: "piano, 4 hands", "3 parts"
    recognized: bool = True
    meanings: tuple[Instrument, ...] = ()  # the terms that an ambiguous name may stand for
    one_if_accompanied: bool = False  # Songs may be for any number of singers, but Songs with piano are for one.
    other_instruments: tuple[tuple[str, Instrument], ...] = ()  # doublings ($d) and alternatives ($p)

    @property
    def terms(self) -> list[str]:
        """Return its term, and then those of its doublings and alternatives."""
        if not self.other_instruments:
            return [self.instrument.term]
        return [self.instrument.term, *(other.term for _, other in self.other_instruments)]

    @property
    def is_sung(self) -> bool:
        return self.instrument.kind in SUNG

    def subfields(self, code: str) -> Iterator[Subfield]:
        yield Subfield(code, self.instrument.term)
        if self.number is not None:
            yield Subfield("e" if self.instrument.kind in COUNTED_IN_E else "n", str(self.number))
        if self.note:
            yield Subfield("v", self.note)
        for other_code, other in self.other_instruments:
            yield from MediumPart(other, None if other.kind in UNNUMBERED else self.number).subfields(other_code)


MediumParts = tuple[MediumPart, ...]


class _Roles(NamedTuple):
    featured: MediumParts  # those before "with", or all of them
    accompaniment: MediumParts = ()
    partial: bool = False


class Statement(_Roles):
    """Performers are kept by role, and get $a or $b last, because a subdivision may yet change the accompaniment.

    One statement serves every record that has its heading or note, so what follows from it is worked out once.
    """

    @cached_property
    def parts(self) -> MediumParts:
        return self.featured + self.accompaniment

    @cached_property
    def terms(self) -> tuple[str, ...]:
        """Return the term of each part, without its doublings and alternatives."""
        return tuple(part.instrument.term for part in self.parts)

    @cached_property
    def recognized(self) -> bool:
        return all(part.recognized for part in self.parts)

    @cached_property
    def has_ensemble(self) -> bool:
        """A chorus counts as an ensemble here, but continuo and electronics do not."""
        return any(part.instrument.kind in GROUPS for part in self.parts)

    @cached_property
    def is_only_sung(self) -> bool:
        return all(part.is_sung for part in self.parts)

    @property
    def is_solo(self) -> bool:
        """Tell whether one performer is all there is."""
        return not self.partial and not self.has_ensemble and self.performers == 1

    @property
    def has_alternatives(self) -> bool:
        return any(part.other_instruments for part in self.parts)

    @cached_property
    def performers(self) -> int | None:
        """Return the number of individuals, or None unless every one of them is counted."""
        counts = [part.number for part in self.parts if part.instrument.kind not in GROUPS]
        return None if None in counts else sum(filter(None, counts))

    @cached_property
    def field(self) -> Facet:
        """Return the 382 for the whole item."""
        return _make_field(self, "")

    def with_accompaniment(self, accompaniment: MediumParts) -> "Statement":
        featured = tuple(part._replace(number=1) if part.one_if_accompanied else part for part in self.featured)
        return self._replace(featured=featured, accompaniment=accompaniment)

    def with_each_part(self, replace: Callable[[MediumPart], MediumParts]) -> "Statement":
        """Return the statement with each part replaced by those that the function gives for it."""
        featured, accompaniment = (tuple(new for part in parts for new in replace(part)) for parts in self[:2])
        return Statement(featured, accompaniment, self.partial)

    def with_soloists(self) -> "Statement":
        """Make soloists of the few who come before a closing ensemble, as in `violin, orchestra`."""
        *soloists, last = self.featured
        if self.accompaniment or not soloists or last.instrument.kind not in GROUPS:
            return self
        if sum(part.instrument.kind is Kind.INSTRUMENT for part in soloists) > MAX_SOLOISTS:
            return self
        return self._replace(featured=tuple(soloists), accompaniment=(last,))

    def is_soloist(self, part: MediumPart) -> bool:
        """A soloist ($b) needs an ensemble beside it (5.5.2), and a chorus or a continuo is never one."""
        kind = part.instrument.kind
        if not self.accompaniment or kind in (Kind.CHORUS, Kind.UNCOUNTED):
            return False
        others = self.accompaniment if kind in GROUPS else self.parts
        return any(other.instrument.kind in GROUPS for other in others)


class Medium(NamedTuple):
    """A medium is a statement with what is known of its witnesses.

    It holds only facts and has no level. The rules in candidates.py judge it after reconciliation.
    """

    statement: Statement
    origin: str
    reason: str
    materials: str = ""  # the $3 of its witness
    field_indexes: tuple[int, ...] = ()  # those of all its witnesses, with its own first
    is_reduction: bool = False  # A subdivision says that this edition is not for the work's own medium.
    form_name: str = ""  # as in its heading, where it may say how many perform: Quartets
    unknown_qualifier: str = ""  # one that its heading has and its statement leaves out
    may_lack_orchestra: bool = False  # An orchestra was assumed for a concerto that names a large ensemble.
    is_arranged: bool = False
    is_featured: bool = False  # It is partial only because others may play too.
    is_in_item: bool = True  # The work in a score's added entry may be only its source.
    is_of_one_work: bool = False  # Its witness does not speak of the whole item.
    may_omit_performers: bool = False  # Its witness may leave the accompaniment unsaid, as a title often does.
    is_standard_combination: bool = False  # Its instruments are only the usual ones for a group such as a piano trio.
    # Reconciliation fills in the rest.
    is_confirmed: bool = False
    is_part: bool = False  # Its heading names one member of the group that the work is for.
    may_be_part: bool = False
    contradicted_by: str = ""  # the tag of a witness that names another medium, and is likelier to be right
    doubted_by: str = ""  # the tag of one that is not likelier to be
    omits_performers: bool = False
    exact_tags: tuple[str, ...] = ()  # those of the witnesses that made its terms exact
    alternatives: tuple[str, ...] = ()  # the lines of other fields to offer

    @property
    def is_in_question(self) -> bool:
        return self.is_part or bool(self.contradicted_by)

    @property
    def field(self) -> Facet:
        return _make_field(self.statement, self.materials) if self.materials else self.statement.field

    def as_partial(self, remark: str = "") -> "Medium":
        reason = f"{self.reason} {remark}" if remark else self.reason
        return self._replace(statement=self.statement._replace(partial=True), reason=reason)

    def as_featured(self, remark: str) -> "Medium":
        return self.as_partial(remark)._replace(is_featured=not self.statement.partial)


@lru_cache(maxsize=4096)
def _make_field(statement: Statement, materials: str) -> Facet:
    """Return the finished 382 (5.5)."""
    first_indicator = "1" if statement.partial else "0"
    subfields = [Subfield("3", materials)] if materials else []
    for part in statement.featured:
        subfields += part.subfields("b" if statement.is_soloist(part) else "a")
    for part in statement.accompaniment:
        subfields += part.subfields("a")
    subfields = with_totals(subfields, first_indicator)
    others = [other for part in statement.parts for _, other in part.other_instruments]
    if all(part.instrument.verified for part in statement.parts) and all(other.verified for other in others):
        subfields.append(Subfield("2", LCMPT))
    return Facet("382", (first_indicator, "1"), subfields)
