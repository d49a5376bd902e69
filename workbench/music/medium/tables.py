"""The tables that give a medium for a name: forms (5.2.3), whole headings (5.2.5) and combinations (Table B.2)."""

from collections.abc import Iterator
from enum import StrEnum
from typing import NamedTuple

from workbench.music.medium.instruments import Instruments
from workbench.music.medium.statement import MediumPart, MediumParts
from workbench.music.naco import naco
from workbench.music.terms import is_yes
from workbench.tables import Dictionaries, Row

NUMBER_WORDS = dict(
    zip(["duet", "trio", "quartet", "quintet", "sextet", "septet", "octet", "nonet"], range(2, 10), strict=True)
)
_NUMBER = "[number]"


class FormKind(StrEnum):
    INSTRUMENTAL = "instrumental"
    OTHER = "other"
    CONCERTO = "concerto"
    CHORAL = "choral"
    SONG = "song"
    MONOLOGUE = "monologue"
    STAGE = "stage"
    SCORE = "score"


class MusicalForm(NamedTuple):
    kind: FormKind
    alone: MediumParts  # the medium when the heading has no qualifier
    partial: bool = False


def load_forms(dictionaries: Dictionaries, instruments: Instruments) -> dict[str, MusicalForm]:
    """By comparison form. A heading of Lists 12 and 13 takes a language or an accompaniment as Songs does."""
    forms = {}
    for row in dictionaries.rows("music/medium-forms"):
        try:
            kind = FormKind(row.cells["kind"].lower() or FormKind.OTHER)
        except ValueError:
            raise row.error(f"the kind must be one of: {', '.join(FormKind)}") from None
        for name, medium in _numbered(row.cells["form"], row.cells["alone"], "s"):
            forms[name] = MusicalForm(kind, _parts(medium, row, instruments), is_yes(row, "partial"))
    for row in dictionaries.rows("music/medium-headings"):
        forms[naco(row.cells["heading"])] = MusicalForm(FormKind.SONG, _parts(row.cells["medium"], row, instruments))
    return forms


def load_combinations(dictionaries: Dictionaries, instruments: Instruments) -> dict[str, MediumParts]:
    return {
        name: _parts(medium, row, instruments)
        for row in dictionaries.rows("music/medium-combinations")
        for name, medium in _numbered(row.cells["combination"], row.cells["medium"], "")
    }


def load_styles(dictionaries: Dictionaries) -> frozenset[str]:
    return frozenset(naco(row.cells["style"]) for row in dictionaries.rows("music/styles"))


def _numbered(name: str, medium: str, ending: str) -> Iterator[tuple[str, str]]:
    if _NUMBER not in name:
        yield naco(name), medium
        return
    for word, number in NUMBER_WORDS.items():
        yield naco(name.replace(_NUMBER, word + ending)), medium.replace(_NUMBER, str(number))


def _parts(medium: str, row: Row, instruments: Instruments) -> MediumParts:
    """Reads `$a violin $n 2 $a viola`. Totals and $2 may be there, but are worked out afresh."""
    parts: list[MediumPart] = []
    for code, value in _subfields(medium):
        if code == "a":
            if not (known := instruments.only(value)):
                raise row.error(f"“{value}” is not a term of the instrument list")
            parts.append(MediumPart(known, None))
        elif code in ("n", "e") and parts and value.isdecimal():
            parts[-1] = parts[-1]._replace(number=int(value))
        elif code == "v" and parts:
            parts[-1] = parts[-1]._replace(note=value)
        elif code not in ("r", "s", "t", "2"):
            raise row.error(f"“${code} {value}” is out of place; write a medium as $a violin $n 2 $a orchestra $e 1")
    return tuple(parts)


def _subfields(medium: str) -> list[tuple[str, str]]:
    first, *rest = medium.split("$")
    # As in the toolkit's List 12, the first $a may be left out.
    return [("a", first.strip())] * bool(first.strip()) + [(piece[:1], piece[1:].strip()) for piece in rest]
