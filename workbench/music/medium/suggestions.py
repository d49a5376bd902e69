"""What to offer a cataloger for a statement with an unrecognized name."""

from collections import Counter
from collections.abc import Iterable, Sequence

from workbench.music.facet import Facet
from workbench.music.medium.instruments import Instrument, Instruments
from workbench.music.medium.merge import performing, same_medium
from workbench.music.medium.parser import assumed_count
from workbench.music.medium.statement import MediumPart, MediumParts, Statement
from workbench.music.naco import naco

_LIKELY, _POSSIBLE = 72, 55  # likeness, of 100


def suggestions(statement: Statement, instruments: Instruments) -> list[Statement]:
    """The statement with each likely term in turn, best first."""
    choices = {part: _choices(part, instruments) for part in statement.parts if not part.recognized}

    def chosen(parts: MediumParts, rank: int) -> MediumParts:
        return tuple(
            _as(part, choices[part][min(rank, len(choices[part]) - 1)]) if part in choices else part for part in parts
        )

    return [
        statement._replace(
            featured=chosen(statement.featured, rank), accompaniment=chosen(statement.accompaniment, rank)
        )
        for rank in range(max(map(len, choices.values())))
    ]


def question(statement: Statement) -> str:
    return " ".join(
        f"“{part.instrument.term}” may be {' or '.join(meaning.term for meaning in part.meanings)}."
        if part.meanings
        else f"“{part.instrument.term}” is not a recognized instrument, voice or ensemble."
        for part in statement.parts
        if not part.recognized
    )


def is_answered(statement: Statement, materials: str, existing: Iterable[Facet], derived: Sequence[Facet]) -> bool:
    """Whether the record has a 382 with the recognized terms and some other in place of each unrecognized name.

    One that another heading accounts for is no answer.
    """
    known = Counter(naco(part.instrument.term) for part in statement.parts if part.recognized)
    scope = naco(materials)
    derived = [field for field in derived if scope in ("", field.scope)]
    for field in existing:
        terms = Counter(performing(field).terms)
        fits = scope in ("", field.scope) and known <= terms and terms.total() >= len(statement.parts)
        if fits and not any(same_medium(field, other) for other in derived):
            return True
    return False


def other_basses(statement: Statement) -> list[tuple[str, str]]:
    """A note's `bass` may be either of two instruments. Each change of term to offer."""
    terms = {part.instrument.term for part in statement.parts}
    pairs = (("double bass", "bass guitar"), ("bass guitar", "double bass"))
    is_band = not terms.isdisjoint(("drum set", "guitar", "electric guitar", "banjo"))
    return [(one, other) for one, other in pairs if is_band and one in terms and other not in terms]


def likely_terms(part: MediumPart, instruments: Instruments) -> list[Instrument]:
    """What an unrecognized name probably means, and then the name as it stands."""
    return [*(part.meanings or instruments.nearest(part.instrument.term, _LIKELY)), part.instrument]


def _choices(part: MediumPart, instruments: Instruments) -> list[Instrument]:
    """The name as it stands, with no $2, is a better offer than a term that is only a little like it."""
    possible = [] if part.meanings else instruments.nearest(part.instrument.term, _POSSIBLE)
    return list(dict.fromkeys([*likely_terms(part, instruments), *possible]))


def _as(part: MediumPart, instrument: Instrument) -> MediumPart:
    note = part.note.replace(f"{part.instrument.term},", f"{instrument.term},")
    count = assumed_count(instrument) if part.number == 1 else part.number
    return part._replace(instrument=instrument, number=count, note=note)
