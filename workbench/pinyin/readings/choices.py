"""The pinyin that one syllable can stand for, each with a weight."""

from functools import lru_cache

from workbench.memo import Memo
from workbench.pinyin.text.syllables import COMMON, PINYIN, Syllabary, with_aspiration
from workbench.pinyin.text.words import WordForm
from workbench.pinyin.verdict import Loss
from workbench.tables import Dictionaries

Choices = tuple[tuple[str, float], ...]

# A conversion of pinyin turns every common syllable. One that met a lost mark is rarer.
_BY_LOST_MARK = 0.08
_SLIPS_TOGETHER = 0.3
_LEAST_SLIP = 5e-5  # a smaller weight is that of a wrong character in the 880


def in_one_word(one: float, other: float) -> float:
    """The chance of both choices. Whoever left one mark out of a word may well have left out its others."""
    if _LEAST_SLIP < one < _SLIPS_TOGETHER and _LEAST_SLIP < other < _SLIPS_TOGETHER:
        return min(one, other) * _SLIPS_TOGETHER
    return one * other


class Alternatives:
    def __init__(self, dictionaries: Dictionaries) -> None:
        self._syllabary = dictionaries.built(Syllabary)
        self.of_wade_giles = lru_cache(maxsize=8192)(self._of_wade_giles)
        self.spellings = Memo(self._spellings, 10_000)
        self._either_system = Memo(self._in_either_system, 2000)
        self._meant: dict[str, dict[str, float]] = {}
        for spelling, entry in self._syllabary.entries.items():
            if entry.category is not PINYIN:
                meant = self._meant.setdefault(entry.pinyin, {})
                for pinyin, weight in self._with_marks(spelling, Loss(_BY_LOST_MARK, _BY_LOST_MARK)).items():
                    meant.setdefault(pinyin, weight)
                if entry.category is COMMON:
                    meant[spelling] = 1.0

    def before_damage(self, pinyin: str, chance: float) -> Choices:
        """The syllable itself, what an earlier conversion may have wrongly turned into it, and what it left undone."""
        meant = dict(self._meant.get(pinyin, {}))
        entry = self._syllabary.entries.get(pinyin)
        if entry and entry.category is COMMON:
            meant[entry.pinyin] = _BY_LOST_MARK
        return ((pinyin, 1.0), *((other, chance * weight) for other, weight in meant.items() if other != pinyin))

    def _of_wade_giles(self, spelling: str, loss: Loss) -> Choices:
        """The table's pinyin comes first."""
        entry = self._syllabary.entries[spelling]
        listed = {entry.pinyin: 1.0} | dict.fromkeys(entry.others, entry.share)
        return tuple((listed | self._with_marks(spelling, loss) | {entry.pinyin: 1.0}).items())

    def _with_marks(self, spelling: str, loss: Loss) -> dict[str, float]:
        aspirated, umlauted = with_aspiration(spelling), spelling.replace("u", "ü")
        both = aspirated.replace("u", "ü")
        weights = {both: in_one_word(*loss)} | {aspirated: loss.aspiration, umlauted: loss.umlaut}
        found = {}
        for marked, weight in weights.items():
            entry = self._syllabary.entries.get(marked)
            if weight and marked != spelling and entry and entry.category is not PINYIN:
                found[entry.pinyin] = weight
        return found

    def _spellings(self, form: WordForm) -> list[tuple[str, ...]]:
        """All that each of its syllables can be in either system, for lining them up with characters."""
        return [self._either_system[part.sound] for part in form.parts] or [self._either_system[form.key]]

    def _in_either_system(self, sound: str) -> tuple[str, ...]:
        return (*(dict(self.of_wade_giles(sound, Loss(1, 1))) if sound in self._syllabary.entries else ()), sound)
