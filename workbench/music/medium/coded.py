"""The medium that an 048 codes, and how it stands to what the headings say."""

import re
from collections.abc import Iterator
from functools import lru_cache

from pymarc import Subfield

from workbench.music.candidates import Candidate
from workbench.music.medium.families import Families
from workbench.music.medium.instruments import GROUPS, UNNUMBERED, Instrument, Instruments, Kind
from workbench.music.medium.parser import MOST_PARTS
from workbench.music.medium.statement import CODED, MediumPart, MediumReading, Statement
from workbench.music.naco import naco
from workbench.tables import Dictionaries

_CODE = re.compile(r"([a-z]{2}) ?(\d{1,2})?\.?")


class CodedMediumReader:
    def __init__(self, dictionaries: Dictionaries, instruments: Instruments) -> None:
        self._terms: dict[tuple[str, bool], Instrument | None] = {}  # by code, and whether the music is popular
        for row in dictionaries.rows("music/medium-codes"):
            for is_popular, name in ((False, row.cells["term"]), (True, row.cells["popular"] or row.cells["term"])):
                if name and not instruments.only(name):
                    raise row.error(f"“{name}” is not a term of the instrument list")
                self._terms[row.cells["code"].lower(), is_popular] = instruments.only(name)
        self._reading = lru_cache(maxsize=1024)(self._read_subfields)

    def read(self, record: Candidate, is_popular: bool) -> Iterator[tuple[int, MediumReading]]:
        for position, field in record.tagged("048"):
            # Another list, such as IAML's, gives the same letters other meanings.
            is_marc = field.get("2", "marcmusperf") == "marcmusperf" and len(field.subfields) <= MOST_PARTS
            if is_marc and (reading := self._reading(tuple(field.subfields), is_popular)):
                yield position, reading

    def _read_subfields(self, subfields: tuple[Subfield, ...], is_popular: bool) -> MediumReading | None:
        roles: dict[str, list[MediumPart]] = {"a": [], "b": []}
        for role, value in subfields:
            if role in roles:
                code = _CODE.fullmatch(value.strip().lower())
                if not code or not (instrument := self._terms.get((code[1], is_popular))):
                    return None
                _add(roles[role], _part(instrument, int(code[2] or 0) or None))
        soloists, others = tuple(roles["b"]), tuple(roles["a"])
        if not soloists and not others:
            return None
        statement = Statement(soloists, others) if soloists and others else Statement(soloists + others).with_soloists()
        return MediumReading(statement, CODED, "The 048 codes this medium.")


def _part(instrument: Instrument, number: int | None) -> MediumPart:
    """The number after a chorus counts its voice parts, and after percussion may count instruments or players."""
    if instrument.kind in GROUPS:
        is_chorus = instrument.kind is Kind.CHORUS
        note = f"{number} parts" if is_chorus and number and number > 1 else ""
        return MediumPart(instrument, number if number and number < 4 and not is_chorus else 1, note)
    return MediumPart(instrument, None if instrument.kind in UNNUMBERED else number)


def _add(parts: list[MediumPart], new: MediumPart) -> None:
    """Two codes may give one term: an ethnic woodwind and another."""
    for place, old in enumerate(parts):
        if (old.instrument, old.note) == (new.instrument, new.note):
            parts[place] = old._replace(number=old.number + new.number if old.number and new.number else None)
            return
    parts.append(new)


def agrees(stated: Statement, coded: Statement, families: Families) -> bool:
    """Whether an 048 has all that a heading names. It may add soloists to a chorus, or spell out an ensemble."""
    codes = [naco(part.instrument.term) for part in coded.parts]
    is_spelled_out = sum(part.number or 1 for part in coded.parts if part.instrument.kind is Kind.INSTRUMENT) > 1
    for part in stated.parts:
        related = [
            other
            for other, term in zip(coded.parts, codes, strict=True)
            if families.are_related(naco(part.instrument.term), term)
        ]
        if not related and not (part.instrument.kind is Kind.ENSEMBLE and is_spelled_out):
            return False
        if part.number and any(
            o.instrument == part.instrument and o.number not in (None, part.number) for o in related
        ):
            return stated.has_ensemble
    is_closed = not stated.has_ensemble and not stated.partial
    return not is_closed or stated.performers is None or coded.performers in (None, stated.performers)
