"""Hancha are the Chinese characters in Korean text. This module gives their readings in hangul."""

from workbench.korean.doubts import DoubtKind, Doubts
from workbench.korean.hangul import at_word_start, is_hangul, letters
from workbench.tables import Dictionaries

_NOT = "不"  # read 부 before ㄷ and ㅈ, and otherwise 불


class Hancha:
    def __init__(self, dictionaries: Dictionaries) -> None:
        self._readings: dict[str, tuple[str, ...]] = {}
        for row in dictionaries.rows("korean/hancha"):
            reading = row.cells["reading"]
            if len(reading) != 1 or not is_hangul(reading):
                raise row.error("a reading is one syllable in hangul")
            for character in row.cells["also"]:
                self._readings[character] = (*self._readings.get(character, ()), reading)
            for character in row.cells["usual"]:
                self._readings[character] = (reading, *self._readings.get(character, ()))
        self._words: dict[str, str] = {}
        self._doubtful: dict[str, str] = {}  # the second reading of each character that has two common ones
        for row in dictionaries.rows("korean/hancha-words"):
            word, reading = row.cells["word"], row.cells["reading"]
            if len(word) != len(reading) or not is_hangul(reading):
                raise row.error("give one syllable in hangul for each character")
            (self._words if len(word) > 1 else self._doubtful)[word] = reading
            for character, syllable in zip(word, reading, strict=True):
                self._readings[character] = (*self._readings.get(character, ()), syllable)
        self._longest = max(map(len, self._words), default=0)
        usual = {readings[0] for readings in self._readings.values()}
        self._syllables = usual | set(map(at_word_start, usual))

    def is_sino_korean(self, hangul: str) -> bool:
        """Return whether the syllables could be written in hancha. Many of a native or Western word could not."""
        return self._syllables.issuperset(hangul)

    def readings(self, character: str) -> tuple[str, ...]:
        """Return every reading of a character, the usual one first. A hangul syllable is its own reading."""
        return (character,) if is_hangul(character) else tuple(dict.fromkeys(self._readings.get(character, ())))

    def read(self, text: str, doubts: Doubts) -> str:
        """Return a syllable for each character, before the rule for initial sounds. All must have a reading."""
        hangul = ""
        while (start := len(hangul)) < len(text):
            words = (text[start : start + length] for length in range(self._longest, 1, -1))
            word = next((word for word in words if word in self._words), "")
            hangul += self._words[word] if word else self._read_alone(text[start], text[start + 1 : start + 2], doubts)
        return hangul

    def _read_alone(self, character: str, following: str, doubts: Doubts) -> str:
        if character == _NOT and following and letters(self.readings(following)[0]).initial in "ㄷㅈ":
            return "부"
        if character in self._doubtful and not doubts.keeps_first_choice(DoubtKind.READING, character):
            return self._doubtful[character]
        return self.readings(character)[0]
