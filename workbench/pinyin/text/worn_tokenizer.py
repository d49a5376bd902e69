"""Old catalogs hold Wade-Giles whose marks were lost, or garbled by a change of character set."""

import re
from functools import cached_property, lru_cache

from workbench.pinyin.text import wordlists
from workbench.pinyin.text.keys import ASPIRATION, FILLER, WAS_MACRON, key, unmarked
from workbench.pinyin.text.syllables import CONVERTIBLE, OTHER, WADE_GILES, Syllabary
from workbench.pinyin.text.tokenizer import Tokenizer
from workbench.pinyin.text.words import VARIANTS, WITHOUT_UMLAUT
from workbench.tables import Dictionaries

# A garbled mark is anything but a Latin letter, a number or punctuation, or is a mark that was stored as an accent.
_STRAY = rf"[^\w\s{ASPIRATION}\u0300-\u036f.,;:/=&+()\[\]\-–—]|[ʹʺʾˈˊˋº\u0312-\u0315]"
_INITIAL = rf"(?<![\w.{ASPIRATION}])(?:[Cc]h|[Tt][sz]|[KPTkpt])"
_IN_PLACE_OF_MARK = rf"{_STRAY}| |[{ASPIRATION}][{ASPIRATION} ]"  # or a space, or the mark doubled or spaced
_ASPIRATION = re.compile(rf"({_INITIAL})({_IN_PLACE_OF_MARK})([aeiouêüè][\w\u0302\u0306\u0308]*)")
_MISPLACED_MARK = re.compile(rf"([CcTt])(?<![\w{ASPIRATION}].)([{ASPIRATION}])([hsz])(\w+)")
# MARC-8 puts the umlaut before its letter, where some programs leave it. Read as Latin-1, it is è.
_STRAY_UMLAUT = re.compile(r"[è¨\u0308]u|u¨|u:(?=[aen])|[?\ufffd](?=[aen])|(?<=[Hh]s) (?=[aen])")
_UMLAUT = re.compile(rf"(?<![^\W\d])([A-Za-z][hs]?[^\w\s]?|[Cc]h\w)({_STRAY_UMLAUT.pattern})([a-z]{{0,2}})(?![^\W\d])")
# A macron keyed for the umlaut, in syllables that Japanese does not have.
_MACRON = re.compile(
    rf"(?<![^\W\d])([Hh]s|[Cc]h[{ASPIRATION}]|(?:[Cc]h|[YyLlNn])(?=..?(?:an|eh)))(ū|u\u0304)([a-z]{{0,2}})(?![^\W\d])"
)
_SYLLABLE = re.compile(rf"(?:[^\W\d]|[{ASPIRATION}\u0300-\u036f])+")
_AFTER_A_LETTER = ("a", "an", "en", "i", "o", "ou", "u")  # these may be words after a single letter: vitamin K an


class WornTokenizer(Tokenizer):
    """This tokenizer first repairs garbled marks and older spellings."""

    def __init__(self, dictionaries: Dictionaries) -> None:
        super().__init__(dictionaries)
        # Pei-Ching and Chung-Kuo are one name each, however they are written.
        places = (row.cells["names"] for name in ("places", "taiwan") for row in dictionaries.rows(f"pinyin/{name}"))
        names = [*(name for cell in places for name in cell.split(";")), *wordlists.listed(dictionaries, "not-generic")]
        self._one_name = frozenset(unmarked(name).partition(" ")[0] for name in names)
        self._dictionaries = dictionaries
        shared = dictionaries.rows("pinyin/jwg-kwg")
        self._japanese = frozenset(key(row.cells["syllable"]) for row in shared if "jpn" in row.cells["languages"])

    @cached_property
    def _cities(self) -> frozenset[str]:
        listed = (row.cells for row in self._dictionaries.rows("pinyin/jurisdictions"))
        return frozenset(key(row["name"]).replace("'", "") for row in listed if "Shi" in row["terms"].split())

    def repaired(self, text: str) -> str:
        text = _repair_marks(text, self.syllabary)
        return self._without_macrons(text) if _has_macron(text) else text

    def _without_macrons(self, text: str) -> str:
        """Take ū for ü in text that is all Wade-Giles and has syllables which Japanese lacks."""
        umlauted = text.replace("ū", WAS_MACRON).replace("u\u0304", f"ü{FILLER}")
        syllables = [*map(key, _SYLLABLE.findall(umlauted))]
        entries = map(self.syllabary.entries.get, syllables)
        is_wade_giles = all(entry and entry.category in CONVERTIBLE for entry in entries)
        beside = (syllable for syllable in syllables if "ü" not in syllable)
        return umlauted if is_wade_giles and not self._japanese.issuperset(beside) else text

    def _spelling(self, piece: str) -> str:
        """Return a syllable as the table spells it. Older Wade-Giles has kê, k'ê and hê for ko, k'o and ho."""
        spelling = key(piece)
        is_older = spelling == "k'e" or (spelling in ("ke", "he", "e") and not piece.isascii())
        return spelling.replace("e", "o") if is_older else spelling

    def _are_two_names(self, written: str, after_surname: bool) -> bool:
        """Take a hyphen before a capital to part two names, as in Ma-Lieh, unless they are a forename or one place."""
        if after_surname or unmarked(written) in self._one_name:
            return False
        return "".join(self.form(written).sounds) not in self._cities

    def _is_also_wade_giles(self, spelling: str, is_hyphenated: bool) -> bool:
        return spelling in WITHOUT_UMLAUT or spelling in VARIANTS


@lru_cache(maxsize=256)  # a subfield is repaired when its record is studied, and again when it is converted
def _repair_marks(text: str, syllabary: Syllabary) -> str:
    """Put a mark for whatever stands where only a mark can: T°ai, T ai, Hsèun. The text keeps its length."""

    def is_syllable(spelling: str) -> bool:
        entry = syllabary.entries.get(key(spelling))
        return (entry.category if entry else OTHER) is WADE_GILES

    def aspirated(match: re.Match[str]) -> str:
        initial, stray, final = match.groups()
        is_letter = stray == " " and len(initial) == 1 and final in _AFTER_A_LETTER
        repaired = f"{initial}'{FILLER * (len(stray) - 1)}{final}"
        return repaired if not is_letter and is_syllable(repaired) else match[0]

    def umlauted(match: re.Match[str]) -> str:
        initial, stray, ending = match.groups()
        repaired = f"{initial}ü{FILLER * (len(stray) - 1)}{ending}"
        return repaired if is_syllable(re.sub(_STRAY, "'", repaired)) or key(repaired) in ("lü", "nü") else match[0]

    def moved(match: re.Match[str]) -> str:
        repaired = match.expand(r"\1\3\2\4")
        return repaired if is_syllable(repaired) else match[0]

    text = _MISPLACED_MARK.sub(moved, text.replace("\u2010", "-").replace("\u2011", "-"))
    if _has_macron(text):
        text = _MACRON.sub(umlauted, text)
    if _STRAY_UMLAUT.search(text):
        text = _UMLAUT.sub(umlauted, text)
    return _ASPIRATION.sub(aspirated, text)


def _has_macron(text: str) -> bool:
    return "ū" in text or "u\u0304" in text
