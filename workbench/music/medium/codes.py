"""An 048 codes the instruments and voices of a work."""

import re
from functools import lru_cache

from pymarc import Subfield

from workbench.music.medium.instruments import GROUPS, UNNUMBERED, Instrument, Instruments, Kind
from workbench.music.medium.statement import CODED, Medium, MediumPart, Statement
from workbench.music.record import MusicRecord
from workbench.music.thresholds import MAX_CODED_ENSEMBLES, MAX_MEDIUM_PARTS
from workbench.tables import Dictionaries

_CODE = re.compile(r"([a-z]{2}) ?(\d{1,2})?\.?")


class CodeReader:
    def __init__(self, dictionaries: Dictionaries, instruments: Instruments) -> None:
        self._terms: dict[tuple[str, bool], Instrument | None] = {}  # by code, and by whether the music is popular
        for row in dictionaries.rows("music/medium-codes"):
            for is_popular, name in ((False, row.cells["term"]), (True, row.cells["popular"] or row.cells["term"])):
                self._terms[row.cells["code"].lower(), is_popular] = instruments.require(name, row) if name else None
        self._statement = lru_cache(maxsize=1024)(self._parse)

    def read(self, record: MusicRecord, is_popular: bool) -> list[Medium]:
        media = []
        for index, field in record.fields_with("048"):
            # Another list, such as IAML's, gives the same letters other meanings.
            is_readable = field.get("2", "marcmusperf") == "marcmusperf" and len(field.subfields) <= MAX_MEDIUM_PARTS
            if is_readable and (statement := self._statement(tuple(field.subfields), is_popular)):
                media.append(Medium(statement, CODED, "The 048 codes this medium.", field_indexes=(index,)))
        return media

    def _parse(self, subfields: tuple[Subfield, ...], is_popular: bool) -> Statement | None:
        """Return the statement of an 048, or None if it has an unknown code."""
        roles: dict[str, list[MediumPart]] = {"a": [], "b": []}
        for role, value in subfields:
            if role in roles:
                code = _CODE.fullmatch(value.strip().lower())
                if not code or not (instrument := self._terms.get((code[1], is_popular))):
                    return None
                _add_part(roles[role], _make_part(instrument, int(code[2] or 0)))
        soloists, others = tuple(roles["b"]), tuple(roles["a"])
        if soloists and others:
            return Statement(soloists, others)
        return Statement(soloists + others).with_soloists() if soloists or others else None


def _make_part(instrument: Instrument, number: int) -> MediumPart:
    """The number after a chorus counts its voice parts, and after percussion may count instruments or players."""
    if instrument.kind is Kind.CHORUS:
        return MediumPart(instrument, 1, note=f"{number} parts" if number > 1 else "")
    if instrument.kind in GROUPS:
        return MediumPart(instrument, number if 1 <= number <= MAX_CODED_ENSEMBLES else 1)
    return MediumPart(instrument, None if instrument.kind in UNNUMBERED else number or None)


def _add_part(parts: list[MediumPart], new: MediumPart) -> None:
    """Add up the parts that have the same term, as the codes for an ethnic woodwind and for another one do."""
    for index, old in enumerate(parts):
        if (old.instrument, old.note) == (new.instrument, new.note):
            parts[index] = old._replace(number=old.number + new.number if old.number and new.number else None)
            return
    parts.append(new)
