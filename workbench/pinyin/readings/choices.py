"""A syllable's choices are the pinyin sounds that it can stand for, each with a weight."""

from functools import lru_cache

from workbench.pinyin import thresholds
from workbench.pinyin.text.syllables import COMMON, PINYIN, Syllabary, with_aspiration
from workbench.pinyin.verdict import Loss
from workbench.tables import Dictionaries

Choices = tuple[tuple[str, float], ...]  # each sound with its weight


def in_one_word(first: float, second: float) -> float:
    """Return the chance of two choices together. Whoever left one mark out of a word may have left out others."""
    least, again = thresholds.LEAST_SLIP, thresholds.SECOND_SLIP_IN_WORD
    if least < first < again and least < second < again:
        return min(first, second) * again
    return first * second


class SyllableChoices:
    def __init__(self, dictionaries: Dictionaries) -> None:
        self._syllabary = dictionaries.cached(Syllabary)
        self.of_wade_giles = lru_cache(maxsize=8192)(self._of_wade_giles)
        self.in_either_system = lru_cache(maxsize=8192)(self._in_either_system)
        lost = Loss(thresholds.DAMAGE_BY_LOST_MARK, thresholds.DAMAGE_BY_LOST_MARK)
        self._meant: dict[str, dict[str, float]] = {}
        for spelling, entry in self._syllabary.entries.items():
            if entry.category is not PINYIN:
                meant = self._meant.setdefault(entry.pinyin, {})
                for pinyin, weight in self._with_marks(spelling, lost).items():
                    meant.setdefault(pinyin, weight)
                if entry.category is COMMON:
                    meant[spelling] = 1.0

    def before_damage(self, pinyin: str, chance: float) -> Choices:
        """Return the syllable itself, what a conversion may have wrongly turned into it, and what it left undone."""
        meant = dict(self._meant.get(pinyin, {}))
        entry = self._syllabary.entries.get(pinyin)
        if entry and entry.category is COMMON:
            meant[entry.pinyin] = thresholds.DAMAGE_BY_LOST_MARK
        return ((pinyin, 1.0), *((other, chance * weight) for other, weight in meant.items() if other != pinyin))

    def _of_wade_giles(self, spelling: str, loss: Loss) -> Choices:
        """Return the choices for a Wade-Giles syllable, with the table's pinyin first."""
        entry = self._syllabary.entries[spelling]
        listed = {entry.pinyin: 1.0} | dict.fromkeys(entry.others, entry.share)
        return tuple((listed | self._with_marks(spelling, loss) | {entry.pinyin: 1.0}).items())

    def _with_marks(self, spelling: str, loss: Loss) -> dict[str, float]:
        """Return the sounds that the syllable would have with an aspiration mark, an umlaut or both."""
        aspirated, umlauted = with_aspiration(spelling), spelling.replace("u", "ü")
        both = aspirated.replace("u", "ü")
        weights = {both: in_one_word(*loss)} | {aspirated: loss.aspiration, umlauted: loss.umlaut}
        choices = {}
        for marked, weight in weights.items():
            entry = self._syllabary.entries.get(marked)
            if weight and marked != spelling and entry and entry.category is not PINYIN:
                choices[entry.pinyin] = weight
        return choices

    def _in_either_system(self, sound: str) -> tuple[str, ...]:
        """Return all that a syllable can be as Wade-Giles with any marks, or as pinyin."""
        choices = self.of_wade_giles(sound, Loss(1, 1)) if sound in self._syllabary.entries else ()
        return (*dict(choices), sound)
