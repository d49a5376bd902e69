"""The lexicon holds Chinese words and names, which are looked up by their characters or their toneless syllables."""

import unicodedata
from functools import cache, lru_cache
from typing import NamedTuple

from workbench.chinese.index_builder import ANY_READING, CONTINUES, FLATTENING
from workbench.chinese.index_file import WordIndex, load_index
from workbench.chinese.readings import readings
from workbench.chinese.word_tables import WordKind, read_tables
from workbench.tables import Dictionaries

_UNLISTED_SURNAME = 2e-6  # the share of people assumed for a syllable that is not a listed surname
_CACHE_SIZE = 30_000


class Sound(NamedTuple):
    """A sound is what the lexicon knows of some syllables in a row."""

    probability: float  # of all the words that are so read; 0 when none is
    continues: bool  # a longer word begins with them


class KnownWord(NamedTuple):
    characters: str  # simplified
    probability: float
    kind: WordKind
    fixed_readings: tuple[str, ...]  # empty for a character whose reading the word does not fix


NO_SOUND = Sound(0.0, False)


class Lexicon:
    def __init__(self, index: WordIndex) -> None:
        self._index, self._short_lists = index, index.short_lists
        self._simplify = str.maketrans(self._short_lists["simplified"])
        self.catalog_words = frozenset(self._short_lists["catalog_words"])
        self.works = frozenset(self._short_lists["works"])
        self.sound = lru_cache(maxsize=_CACHE_SIZE)(self._find_sound)
        self._sounds_starting_with = lru_cache(maxsize=_CACHE_SIZE)(self._find_sounds)
        self._people = cache(self._find_people)
        self._shared_sound = cache(self._make_sound)  # most words have the same weight, and so share one object
        self._words_starting_with = lru_cache(maxsize=_CACHE_SIZE)(self._find_words)

    def _find_sound(self, key: str) -> Sound:
        """Look up `key`, which is toneless syllables joined by spaces, with ü composed: `gong chan dang`."""
        syllables = key.split(" ")
        return self._sounds_starting_with(" ".join(syllables[: 1 if len(syllables) < 3 else 2])).get(key, NO_SOUND)

    def commonest_word(self, key: str) -> str:
        """Return the commonest word that is so read, in characters, or an empty string if there is none."""
        line = self._index.lines("sounds" if key.count(" ") < 2 else "longer", key.partition(" ")[0], f"{key}\t")
        return line.rpartition("\t")[2]

    def surname_share(self, key: str) -> float:
        """Return the share of people whose surname is so read: `wang`, `ou yang`. It is 0 only for two syllables."""
        return self._short_lists["surname_syllables"].get(key, 0.0 if " " in key else _UNLISTED_SURNAME)

    def person_probability(self, key: str) -> float:
        """Return the total probability of the people in the word list whose name is so read: `mao ze dong`."""
        weight = self._people(key.partition(" ")[0]).get(key)
        return float(weight) / self._short_lists["total"] if weight else 0.0

    def forename_syllable_share(self, syllable: str) -> float:
        """Return the probability that a syllable of a forename is this one."""
        return self._short_lists["forename_syllables"].get(syllable, 0.0)

    def simplify(self, characters: str) -> str:
        """Simplify each character alone. The result is for looking up only: 乾隆 comes out as 干隆."""
        return "".join(unicodedata.normalize("NFC", char)[0] for char in characters).translate(self._simplify)

    def words_at(self, simplified: str, start: int) -> list[KnownWord]:
        """Return the words that begin at this index of the text, the single character first."""
        longer = self._words_starting_with(simplified[start : start + 2]) if start + 1 < len(simplified) else ()
        here = [word for word in longer if simplified.startswith(word.characters, start)]
        return [*self._words_starting_with(simplified[start] + "\t"), *here]

    def word(self, simplified: str) -> KnownWord | None:
        return next((word for word in self.words_at(simplified, 0) if word.characters == simplified), None)

    def kind_of(self, simplified: str) -> WordKind | None:
        """Return the word's kind, or None if it is no word. Our tables overrule the general list's many false names."""
        if simplified in self.catalog_words or simplified in self.works:
            return WordKind.COMMON
        word = self.word(simplified) if simplified else None
        return word.kind if word else None

    def readings_in_use(self, character: str) -> tuple[str, ...]:
        """Return a character's readings without the rare ones. The one that catalogers prefer is first."""
        listed = self._short_lists["in_use"].get(unicodedata.normalize("NFC", character))
        return tuple(listed.split()) if listed else readings(character)[:1]

    def surname(self, characters: str) -> tuple[tuple[str, ...], float]:
        """Return the reading as a surname, which is empty if it is not one, and the share of people who bear it."""
        reading, share = self._short_lists["surnames"].get(self.simplify(characters), ("", 0.0))
        return tuple(reading.split()), share

    def forename_share(self, character: str) -> float:
        """Return the probability that a character of a forename is this one."""
        return self._short_lists["forename_characters"].get(self.simplify(character), 0.0)

    def surnames_read(self, syllable: str) -> list[str]:
        """Return the surnames that are so read, the commonest first."""
        shares = {name: share for name, (sound, share) in self._short_lists["surnames"].items() if sound == syllable}
        return sorted(shares, key=lambda name: -shares[name])

    def forename_characters_read(self, syllable: str) -> list[str]:
        """Return the characters of forenames that are usually so read, the commonest first."""
        shares = self._short_lists["forename_characters"]
        found = [character for character in shares if self.readings_in_use(character)[:1] == (syllable,)]
        return sorted(found, key=lambda character: -shares[character])

    def foreign_share(self, character: str) -> float:
        """Return the probability that a character of a transcribed foreign name is this one."""
        return self._short_lists["foreign_characters"].get(self.simplify(character), 0.0)

    def _find_sounds(self, prefix: str) -> dict[str, Sound]:
        """Return the sounds of up to two syllables if the prefix has one, or the longer sounds if it has two."""
        first, is_pair, _ = prefix.partition(" ")
        lines = self._index.lines("longer", first, f"{prefix} ") if is_pair else self._index.lines("sounds", first)
        cells = _cells(lines)
        return dict(zip(cells[::3], map(self._shared_sound, cells[1::3]), strict=True))

    def _find_people(self, first: str) -> dict[str, str]:
        cells = _cells(self._index.lines("people", first))
        return dict(zip(cells[::3], cells[1::3], strict=True))

    def _make_sound(self, weight: str) -> Sound:
        return Sound(float(weight.rstrip(CONTINUES)) / self._short_lists["total"], weight.endswith(CONTINUES))

    def _find_words(self, prefix: str) -> tuple[KnownWord, ...]:
        lines = self._index.lines("words", prefix[0], prefix)
        words: dict[str, KnownWord] = {}
        for line in lines.split("\n") if lines else ():
            characters, frequency, kind, reading = line.split("\t")
            probability = int(frequency) ** FLATTENING / self._short_lists["total"]
            syllables = reading.split() or [ANY_READING] * len(characters)
            fixed_readings = tuple("" if syllable == ANY_READING else syllable for syllable in syllables)
            # Two words may be simplified alike.
            if characters not in words or probability > words[characters].probability:
                words[characters] = KnownWord(characters, probability, WordKind(kind), fixed_readings)
        return tuple(words.values())


def _cells(lines: str) -> list[str]:
    return lines.replace("\n", "\t").split("\t") if lines else []


_last_opened: dict[str, Lexicon] = {}  # by the digest of its tables


def lexicon(dictionaries: Dictionaries) -> Lexicon:
    """Return the lexicon, which is loaded on the first call. Call it only when there is Chinese to look up."""
    return dictionaries.cached(_open)


def _open(dictionaries: Dictionaries) -> Lexicon:
    """Load the lexicon, or reuse the last one if it was made from the same rows."""
    tables = read_tables(dictionaries)
    if (opened := _last_opened.get(tables.digest)) is None:
        opened = Lexicon(load_index(tables))
        _last_opened.clear()
        _last_opened[tables.digest] = opened
    return opened
