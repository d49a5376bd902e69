"""The table of 4.3.2.2 says which subfields are converted, and by which steps."""

import re
from dataclasses import dataclass, replace
from enum import StrEnum, auto
from functools import cache, partial
from typing import NamedTuple

from workbench.pinyin.text.keys import key
from workbench.pinyin.text.words import Hyphens
from workbench.tables import Dictionaries, Row

_SUBFIELD = re.compile(r"([0-8][\dx]{2}|xxx)(?: ([\d_#]{2}))? \$([a-z*])")
_ANY_CODE = "abcdefghijklmnopqrstvxyz"  # $u and $w hold addresses and numbers
_EXTENDED = "extended"
_TABLES = re.compile(r"(T[1-4]|C[1-3]|SUBJ-[1-4]|CHRON)(!?)")
_GENERICS = ("G1", "G2", "G3")
_METHODS = ("STD", "MXTXT", "PER")
_WORD_STEPS = ("keep", "always", "jpn", "kor")


class Coverage(StrEnum):
    """The coverage says what becomes of the subfields that the specification does not name."""

    SPECIFIED = auto()  # they are passed through
    REST_OFFERED = auto()  # Wade-Giles in them is offered for review, as suits a non-Chinese record
    EXTENDED = auto()  # the rows for a Chinese record apply


class TableStep(NamedTuple):
    name: str
    final: bool  # once it has applied, the subfield is finished


@dataclass(frozen=True, slots=True, eq=False)
class Steps:
    tables: tuple[TableStep, ...]
    generics: frozenset[str]  # G1, G2 and G3
    method: str  # STD, MXTXT or PER; empty where only tables apply
    excludes: bool  # the exclusion list (EXC) applies
    hyphens: Hyphens
    words: dict[str, tuple[str, ...]]  # the words to keep, to convert always, and to keep in jpn or kor records
    scope: str  # "chinese" to convert in the Chinese stream only, "ask" never to convert unasked, or empty

    def applies(self, chinese: bool) -> bool:
        """Return whether the subfield is converted in that stream, and not merely offered for review."""
        return not self.scope or (self.scope == "chinese" and chinese)


class StepTable:
    def __init__(self, dictionaries: Dictionaries) -> None:
        # Steps are kept by tag and indicators, and then by code. A row with no steps turns its subfield off.
        self._specified: dict[tuple[str, str], dict[str, Steps | None]] = {}
        self._extended: dict[tuple[str, str], dict[str, Steps | None]] = {}
        for row in dictionaries.rows("pinyin/steps"):
            if not (match := _SUBFIELD.fullmatch(row.cells["subfield"])):
                raise row.error("name the subfield as 245 $a, 110 1_ $a or 76x $t")
            field, codes = (match[1], (match[2] or "__").replace("#", " ")), _ANY_CODE if match[3] == "*" else match[3]
            steps = {code: _steps(row, match[1], code) if row.cells["steps"] else None for code in codes}
            if row.cells["scope"].startswith(_EXTENDED):
                self._extended.setdefault(field, {}).update(steps)
            else:
                self._specified.setdefault(field, {}).update(steps)
                if row.local:
                    self._extended.setdefault(field, {}).update(steps)
        self._only_offered = cache(partial(replace, scope="ask"))  # many tags share the steps of a general row
        general = [tags for tags, _ in (*self._specified, *self._extended)]
        named = re.compile("|".join(tags.replace("xxx", "[1-8]xx").replace("x", ".") for tags in general))
        self.tags = frozenset(filter(named.fullmatch, (f"{tag:03}" for tag in range(900)))) - {"880"}

    def for_field(self, tag: str, first: str, second: str, coverage: Coverage) -> dict[str, Steps]:
        """Return a field's steps by subfield code, given its tag and its two indicators."""
        specified, extended = (self._rows_for(tag, first, second, extended) for extended in (False, True))
        if coverage is Coverage.REST_OFFERED:
            return {code: self._only_offered(steps) for code, steps in extended.items()} | specified
        return extended if coverage is Coverage.EXTENDED else specified

    def _rows_for(self, tag: str, first: str, second: str, extended: bool) -> dict[str, Steps]:
        """Return the steps of a field's rows. A row for the very tag or indicator wins over a general one."""
        by_code: dict[str, Steps | None] = {}
        if tag in self.tags:
            is_local = tag[1] == "9" and tag != "490"
            general = ["xxx"] if tag >= "100" else []
            for tags in [tag] if is_local else [*general, tag[0] + "xx", tag[:2] + "x", tag]:
                for indicators in ("__", first + "_", "_" + second, first + second):
                    by_code |= self._specified.get((tags, indicators), {})
                    by_code |= self._extended.get((tags, indicators), {}) if extended else {}
        return {code: steps for code, steps in by_code.items() if steps}


def _steps(row: Row, tag: str, code: str) -> Steps:
    names = row.cells["steps"].split()
    tables = []
    words: dict[str, tuple[str, ...]] = {}
    for name in names:
        kind, _, word = name.partition(":")
        if table := _TABLES.fullmatch(name):
            tables.append(TableStep(table[1], bool(table[2])))
        elif kind in _WORD_STEPS and word:
            words[kind] = (*words.get(kind, ()), word if kind == "keep" else key(word))
        elif name not in (*_GENERICS, *_METHODS, "EXC", "hyphens"):
            raise row.error(f"{name} is not a step")
    if (scope := row.cells["scope"].removeprefix(_EXTENDED).strip()) not in ("", "chinese", "ask"):
        raise row.error("the scope is chinese, ask, extended or extended ask, or stays empty")
    method = next((name for name in names if name in _METHODS), "")
    # MXTXT 3.1 converts a subsection by G3 and then STD.
    generics = frozenset(name for name in _GENERICS if name in names or (name, method) == ("G3", "MXTXT"))
    people = method == "PER" or (tag, code) in (("245", "c"), ("505", "r"), ("508", "a"), ("511", "a"))
    hyphens = Hyphens.RETAIN if "hyphens" in names else Hyphens.NAMES if people else Hyphens.JOIN
    return Steps(tuple(tables), generics, method, excludes="EXC" in names, hyphens=hyphens, words=words, scope=scope)
