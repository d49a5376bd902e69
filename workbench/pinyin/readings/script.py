"""What the characters of an 880 say about each romanized syllable."""

from collections.abc import Sequence
from functools import cached_property, lru_cache

from pymarc import Field, Record

from workbench.chinese.alignment import align, is_character, units
from workbench.chinese.damage import perhaps_meant
from workbench.chinese.lexicon import Lexicon
from workbench.chinese.readings import readings
from workbench.chinese.segmenting import CharacterReading, read_characters
from workbench.cjk.pairing import linkage, partners
from workbench.pinyin.readings.choices import Alternatives, Choices
from workbench.pinyin.text.words import Word

_RARE = 0.01  # the weight of a reading that a character seldom has
_AGAINST_THE_WORD = 0.002
_NEGLIGIBLE = 3e-5


def script_fields(record: Record) -> dict[int, Field]:
    """Each romanized field's 880, by the field's index."""
    fields, paired = record.fields, partners(record)
    taken = set(paired.values())
    # An 880 that has lost its link still serves where its tag leaves no doubt.
    for index, field in enumerate(fields):
        if field.tag == "880" and index not in taken and (link := linkage(field)):
            alike = [place for place, other in enumerate(fields) if other.tag == link.tag]
            if len(alike) == 1:
                paired.setdefault(alike[0], index)
    return {index: fields[partner] for index, partner in paired.items()}


class Script:
    """A subfield of an 880, lined up with the romanized words. Syllables are named by their start in the text."""

    def __init__(self, text: str, words: Sequence[Word], alternatives: Alternatives) -> None:
        self.text = text
        self.characters: dict[int, str] = {}  # those that stand opposite a syllable
        self.odd: set[int] = set()  # the syllables that no reading of their character fits
        self.latin: set[int] = set()  # those that the 880 has in Latin letters too
        starts, spellings = [], []
        for word in words:
            spellings += alternatives.spellings[word.form]
            for offset in word.form.offsets:
                starts.append(word.start + offset)
        for start, sounds, (unit, reading) in zip(starts, spellings, align(spellings, text), strict=True):
            if is_character(unit):
                self.characters[start] = unit
                if reading:
                    continue
                # The romanization confirms a known kind of damage, which the CJK checks report.
                if (meant := perhaps_meant(unit)) and not set(sounds).isdisjoint(readings(meant)):
                    self.characters[start] = meant
                else:
                    self.odd.add(start)
            elif reading:
                self.latin.add(start)

    def agreeing(self) -> dict[int, str]:
        return {start: unit for start, unit in self.characters.items() if start not in self.odd}

    def by_word(self, start: int, choices: Choices, fits: Choices, lexicon: Lexicon, is_surname: bool) -> Choices:
        """Of the choices that fit the character opposite, those that it has as a surname or as part of its word."""
        character = self.characters[start]
        if is_surname and (as_surname := lexicon.surname(character)[0]):
            settled = as_surname[0]
        else:
            read = self._in_word(start, lexicon)
            settled = read.reading if read and read.by_word else ""
        if not (likely := dict(choices).get(settled)):
            return fits
        if likely >= _RARE:
            return ((settled, likely),)
        # It would take a lost mark in a record that has kept them, so the spelling is evidence too.
        return tuple([(sound, weight * (1 if sound == settled else _AGAINST_THE_WORD)) for sound, weight in fits])

    def is_particle(self, start: int, lexicon: Lexicon) -> bool:
        return self.characters.get(start) == "的" and bool((read := self._in_word(start, lexicon)) and read.is_particle)

    def _in_word(self, start: int, lexicon: Lexicon) -> CharacterReading | None:
        number = self._numbers.get(start)
        return None if number is None else _read(self._spaced, lexicon)[number]

    @cached_property
    def _spaced(self) -> str:
        return "".join(unit if is_character(unit) else " " for unit in units(self.text))

    @cached_property
    def _numbers(self) -> dict[int, int]:
        """For each syllable, which of the 880's characters stands opposite."""
        found, later = {}, enumerate(self._spaced.replace(" ", ""))
        for start, character in self.characters.items():
            ahead = later if character in self._spaced else iter(())
            if (number := next((number for number, other in ahead if other == character), None)) is not None:
                found[start] = number
        return found


_read = lru_cache(maxsize=4)(read_characters)


@lru_cache(maxsize=20_000)
def fitting(choices: Choices, character: str, lexicon: Lexicon) -> Choices:
    usual, known = lexicon.in_use(character), readings(character)
    fits = [(sound, weight * (1 if sound in usual else _RARE)) for sound, weight in choices if sound in known + usual]
    most = max((weight for _, weight in fits), default=0.0)
    return tuple((sound, weight) for sound, weight in fits if weight > most * _NEGLIGIBLE)
