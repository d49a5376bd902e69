"""The characters of an 880 tell which sound each romanized syllable has."""

from collections.abc import Sequence
from functools import cached_property, lru_cache

from workbench.chinese.alignment import align, is_character, split_units
from workbench.chinese.damage import original_if_damaged
from workbench.chinese.lexicon import Lexicon
from workbench.chinese.readings import readings
from workbench.chinese.segmentation import CharacterReading, read_characters
from workbench.pinyin import thresholds
from workbench.pinyin.readings.choices import Choices, SyllableChoices
from workbench.pinyin.text.words import Word


class Script:
    """A script is a subfield of an 880, lined up with the romanized words. Syllables are known by their offsets."""

    def __init__(self, text: str, words: Sequence[Word], choices: SyllableChoices) -> None:
        self.text = text
        self.characters: dict[int, str] = {}  # the character opposite each syllable
        self.mismatched: set[int] = set()  # the syllables that no reading of their character fits
        self.latin: set[int] = set()  # the syllables that the 880 has in Latin letters too
        starts: list[int] = []
        spellings: list[tuple[str, ...]] = []
        for word in words:
            # A number has no syllables, but is one unit of the 880.
            if not word.form.parts:
                starts.append(word.start)
                spellings.append(choices.in_either_system(word.form.key))
            for part in word.form.parts:
                starts.append(word.start + part.start)
                spellings.append(choices.in_either_system(part.sound))
        for start, sounds, (unit, reading) in zip(starts, spellings, align(spellings, text), strict=True):
            if is_character(unit):
                self.characters[start] = unit
                if reading:
                    continue
                # The romanization confirms a known kind of damage, which the CJK checks report.
                if (meant := original_if_damaged(unit)) and not set(sounds).isdisjoint(readings(meant)):
                    self.characters[start] = meant
                else:
                    self.mismatched.add(start)
            elif reading:
                self.latin.add(start)
        self.agreeing = {start: unit for start, unit in self.characters.items() if start not in self.mismatched}

    def by_word(self, start: int, choices: Choices, fits: Choices, lexicon: Lexicon, is_surname: bool) -> Choices:
        """Narrow the choices that fit a character to the sound that it has as a surname, or in its word."""
        character = self.characters[start]
        if is_surname and (as_surname := lexicon.surname(character)[0]):
            settled = as_surname[0]
        else:
            read = self._in_word(start, lexicon)
            settled = read.reading if read and read.by_word else ""
        if not (likely := dict(choices).get(settled)):
            return fits
        if likely >= thresholds.RARE_READING:
            return ((settled, likely),)
        # It would take a lost mark in a record that has kept them, so the spelling is evidence too.
        against = thresholds.AGAINST_THE_WORD
        return tuple((sound, weight * (1 if sound == settled else against)) for sound, weight in fits)

    def usual_instead_of(self, start: int, sound: str, lexicon: Lexicon) -> str:
        """Return the character's usual reading, if the sound is a rare one that its word does not call for."""
        character = self.characters.get(start)
        if not character or start in self.mismatched or sound in lexicon.readings_in_use(character):
            return ""
        read = self._in_word(start, lexicon)
        return read.reading if read and read.reading != sound else ""

    def is_particle(self, start: int, lexicon: Lexicon) -> bool:
        return self.characters.get(start) == "的" and bool((read := self._in_word(start, lexicon)) and read.is_particle)

    def _in_word(self, start: int, lexicon: Lexicon) -> CharacterReading | None:
        number = self._numbers.get(start)
        return None if number is None else _read_characters(self._characters_only, lexicon)[number]

    @cached_property
    def _characters_only(self) -> str:
        return "".join(unit if is_character(unit) else " " for unit in split_units(self.text))

    @cached_property
    def _numbers(self) -> dict[int, int]:
        """Return, for each syllable, the index of its character among the 880's characters."""
        numbers, later = {}, enumerate(self._characters_only.replace(" ", ""))
        for start, character in self.characters.items():
            ahead = later if character in self._characters_only else iter(())
            if (number := next((number for number, other in ahead if other == character), None)) is not None:
                numbers[start] = number
        return numbers


_read_characters = lru_cache(maxsize=4)(read_characters)


@lru_cache(maxsize=20_000)
def fitting_choices(choices: Choices, character: str, lexicon: Lexicon) -> Choices:
    """Return the choices that are readings of the character, with less weight for a rare reading."""
    usual, known = lexicon.readings_in_use(character), readings(character)
    factors = dict.fromkeys(known, thresholds.RARE_READING) | dict.fromkeys(usual, 1)
    fits = [(sound, weight * factors[sound]) for sound, weight in choices if sound in factors]
    best = max((weight for _, weight in fits), default=0.0)
    return tuple((sound, weight) for sound, weight in fits if weight > best * thresholds.NEGLIGIBLE_READING)
