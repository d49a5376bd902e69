"""A respelling is the Wade-Giles that may have been meant by a piece of a word that is no syllable."""

import re
import unicodedata
from collections.abc import Iterator
from itertools import combinations
from typing import NamedTuple

from workbench.pinyin import thresholds
from workbench.pinyin.text.keys import unmarked
from workbench.pinyin.text.syllables import CONVERTIBLE, Syllabary, with_aspiration
from workbench.tables import Dictionaries

_KEYED = re.compile("[a-zü']{3,18}")  # any shorter piece is one letter from some syllable
_TWO_VOWELS = re.compile("[aeiou]{2}")
# People double a vowel or a last letter in spelling their own names: Koo, Ann.
_DOUBLED = re.compile(r"([^eo])\1(?!$)")
_MARKS = frozenset("'ü")


class Respelling(NamedTuple):
    spelling: str  # as a key, with a hyphen between syllables
    weight: float
    is_telling: bool = False  # nobody would spell a name or a word so on purpose


class Respeller:
    def __init__(self, dictionaries: Dictionaries) -> None:
        entries = dictionaries.cached(Syllabary).entries
        self._syllables = [spelling for spelling, entry in entries.items() if entry.category in CONVERTIBLE]
        self.known = frozenset(self._syllables)

    def run_together(self, piece: str) -> Iterator[Respelling]:
        """Yield the ways to divide the piece into two or three syllables, as Peiching divides into Pei-ching."""
        for count in (1, 2) if _KEYED.fullmatch(piece) else ():
            for cuts in combinations(range(1, len(piece)), count):
                parts = [piece[start:end] for start, end in zip((0, *cuts), (*cuts, None), strict=True)]
                if self.known.issuperset(parts):
                    yield Respelling("-".join(parts), 1.0)

    def mistyped(self, piece: str) -> Iterator[Respelling]:
        """Yield the syllables that are one letter away, and the one whose umlaut the piece writes as ue."""
        from rapidfuzz import distance, process  # it is slow to import, and many runs meet no keying error

        marked = with_aspiration(unmarked(piece))
        if "\u0301" in unicodedata.normalize("NFD", piece) and marked in self.known:
            yield Respelling(marked, 1.0, is_telling=False)  # the aspiration mark slid onto the vowel as an acute
        if not _KEYED.fullmatch(piece):
            return
        only_wade_giles = piece.startswith("hs")
        if (umlauted := piece.replace("ue", "ü", 1)) in self.known:
            yield Respelling(umlauted, 1.0, only_wade_giles)
        for meant, *_ in process.extract_iter(piece, self._syllables, scorer=distance.OSA.distance, score_cutoff=1):
            if sorted(piece) == sorted(meant):
                # Three letters are a name in any order (Ann, Hus), and Cantonese has Chau where Mandarin has chua.
                may_be_meant = len(piece) < 4 or (piece[:-2] == meant[:-2] and _TWO_VOWELS.fullmatch(piece[-2:]))
                yield Respelling(meant, thresholds.SWAPPED_OR_DOUBLED_LETTER, only_wade_giles or not may_be_meant)
            elif _DOUBLED.sub(r"\1", piece) == meant:
                yield Respelling(meant, thresholds.SWAPPED_OR_DOUBLED_LETTER, True)
            else:
                loses_a_mark = _MARKS.intersection(piece).difference(meant)
                weight = thresholds.STRAY_MARK if loses_a_mark else thresholds.ANY_WRONG_LETTER
                yield Respelling(meant, weight, only_wade_giles)
