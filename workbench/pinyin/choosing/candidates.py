"""A passage's candidates are all the ways to read and write it. The rules' own weighing and spelling supply them."""

from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from typing import NamedTuple

from workbench.pinyin import thresholds
from workbench.pinyin.calibration import FITS, kind_of
from workbench.pinyin.choosing.characters import likely_characters
from workbench.pinyin.choosing.placement import Sought
from workbench.pinyin.evidence.comparison import loss_in
from workbench.pinyin.evidence.offers import OfferedReading, all_readings, put_first
from workbench.pinyin.evidence.passage import Passage
from workbench.pinyin.spelling import Spellings, first_preferred, spell, spell_by_table, spellings_of
from workbench.pinyin.text.edits import Extent, Spelling, table_edit
from workbench.pinyin.text.words import Word, parts_of, sounds_of, unconverted_sounds, words_within
from workbench.pinyin.verdict import Assumptions, Do, Verdict

Fixed = Mapping[int, str]  # the sounds that a reviewer has settled, by the index of their syllables in the passage


class Option(NamedTuple):
    """An option is one thing that a reviewer can pick: a reading of a syllable, or a way to write some words."""

    text: str
    likelihood: float  # among the options that are listed with it
    characters: str = ""  # some that it is likely to stand for


class Candidates:
    """A passage that a table lists has no syllables to choose, and is sought in the text as one piece."""

    def __init__(self, passage: Passage, verdict: Verdict) -> None:
        self._passage, self._verdict = passage, verdict
        self.is_asked = Do.LEAVE < verdict.do < Do.CONVERT
        self._words = _words_to_read(passage, verdict)
        self._ranked: dict[frozenset[tuple[int, str]], list[OfferedReading]] = {}
        self._spellings: dict[tuple[str, ...], Spellings] = {}
        self.has_syllables = bool(self._words)
        self.pieces = self._syllables() if self._words else self._listed()

    def ranked(self, fixed: Fixed) -> list[OfferedReading]:
        """Return the readings that have the fixed sounds, the likeliest first, with calibrated weights."""
        key = frozenset(fixed.items())
        if key not in self._ranked:
            passage, verdict = self._passage, self._verdict
            assumed = verdict.assumed or Assumptions(loss=loss_in(self._words, passage.facts))
            readings = all_readings(passage, self._words, assumed, fixed)
            if (first := verdict.first_offer) and all(first[index] == sound for index, sound in fixed.items()):
                readings = put_first(first, readings)
            power = FITS[kind_of(verdict, passage.facts)].power if self.is_asked else 1.0
            self._ranked[key] = [OfferedReading(sounds, weight**power) for sounds, weight in readings]
        return self._ranked[key]

    def likelihoods(self, index: int, fixed: Fixed) -> dict[str, float]:
        """Return the chance of each sound of one syllable, given what is fixed of the others."""
        readings = self.ranked(_without(fixed, index))
        total = sum(weight for _, weight in readings) or 1.0
        shares = defaultdict(float, dict.fromkeys(self.pieces[index].forms, 0.0))
        for sounds, weight in readings:
            shares[sounds[index]] += weight / total
        return shares

    def options(self, index: int, fixed: Fixed) -> list[Option]:
        """Return all the readings of one syllable, the likeliest first."""
        readings, options = self.ranked(_without(fixed, index)), []
        for sound, share in self.likelihoods(index, fixed).items():
            best = next((sounds for sounds, _ in readings if sounds[index] == sound), readings[0].sounds)
            reading = [*best[:index], sound, *best[index + 1 :]]
            options.append(Option(sound, share, likely_characters(self._passage, self._words, reading, index)))
        return sorted(options, key=lambda option: -option.likelihood)

    def spellings(self, reading: Sequence[str]) -> Spellings:
        """Return the ways to divide and capitalize a reading, the likeliest first."""
        key = tuple(reading)
        if key not in self._spellings:
            passage = self._passage
            if self._words:
                ways = first_preferred(list(spellings_of(passage, self._words, list(reading))), 1.0)
                plain = spell(self._words, list(reading), terms=[])
            else:
                ways = spell_by_table(passage, self._verdict)
                listed = words_within(passage.all_words, *self.pieces[0].original)
                plain = tuple(table_edit(word) for word in listed if word.form.converted)
            # What the rules take for a place or a listed phrase may be ordinary words, divided as they were.
            self._spellings[key] = [*ways, Spelling(plain, thresholds.PLAIN_WAY)]
        return self._spellings[key]

    def _syllables(self) -> list[Sought]:
        words, resources = self._words, self._passage.resources
        pinyin = resources.tokenizer.syllabary.pinyin
        if self.is_asked:
            readings = [sounds for sounds, _ in self.ranked({})]
        elif self._verdict.do is Do.LEAVE:
            readings = [unconverted_sounds(words), sounds_of(words)]
        else:
            readings = [self._verdict.reading or sounds_of(words)]
        syllables = []
        for index, (extent, part) in enumerate(zip(_extents(words), parts_of(words), strict=True)):
            sounds = [*(reading[index] for reading in readings), *resources.weigher.choices.in_either_system(part.key)]
            forms = tuple(dict.fromkeys(sound for sound in sounds if sound in pinyin)) or (part.pinyin,)
            syllables.append(Sought(extent, forms))
        return syllables

    def _listed(self) -> list[Sought]:
        if not (match := self._passage.match) or match.replacement is None:
            return []
        return [Sought(Extent(match.start, match.end), (match.replacement, *match.others))]


def _words_to_read(passage: Passage, verdict: Verdict) -> tuple[Word, ...]:
    """Return the words that the verdict is about. Of a passage that is left, return those that could be Chinese."""
    if passage.match:
        return ()
    if verdict.do is Do.LEAVE:
        words = passage.chinese_words
    else:
        words = passage.words if verdict.words is None else verdict.words
    return tuple(words) if any(word.form.parts for word in words) else ()


def _extents(words: Sequence[Word]) -> Iterator[Extent]:
    """Yield where each syllable is. A miskeyed word has the syllables of what was meant, which may be longer."""
    for word in words:
        for part in word.form.parts:
            end = word.end if part is word.form.parts[-1] else min(word.start + part.end, word.end)
            yield Extent(min(word.start + part.start, end - 1), end)


def _without(fixed: Fixed, index: int) -> Fixed:
    return {other: sound for other, sound in fixed.items() if other != index}
