"""The builder makes the word index from jieba's frequencies, pypinyin's readings, OpenCC's forms and our tables."""

import json
from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from functools import cache
from typing import TypedDict

from workbench.chinese import packages
from workbench.chinese.readings import HAN_RUN, all_syllables, readings, toneless
from workbench.chinese.word_tables import WordKind, WordTables

FLATTENING = 0.8  # a weight is a frequency to this power, as titles use rare words more than newspapers do
ANY_READING = "-"  # in a word's reading: the word does not say how this character is read
CONTINUES = "+"  # after a weight: a longer word begins with these syllables
_JIEBA_KINDS = {"nr": WordKind.PERSON, "nrfg": WordKind.PERSON, "ns": WordKind.PLACE, "nrt": WordKind.JOINED}
# Titles and names of bodies are mostly nouns. The verbs' tags take in adjectives, set phrases, times and positions.
_NOUN_TAGS, _VERB_TAGS = ("n", "j", "b", "vn", "an"), ("v", "a", "l", "t", "f", "s")
_FUNCTION_TAGS = ("c", "p", "r", "u", "y", "e", "o")  # conjunctions, prepositions, pronouns, particles and cries
_SHARE_OF_VERBS, _SHARE_OF_FUNCTION_WORDS, _SHARE_OF_SINGLE_CHARACTERS = 0.4, 0.12, 0.45
_MIN_SHARE_IN_USE = 0.04  # a reading with this share of a character's words is in use
_RARE_SHARE = 0.002
_LATER_SHARE = 0.3  # each reading in our table has this share of the one listed before it
_MAX_PHRASE_LENGTH = 4
_MAX_LENGTH_WITH_VARIANTS = 3
_MAX_SYLLABLES = 40
_Sounds = dict[str, tuple[str, str]]  # by syllables: the weight of all the words so read, and the commonest one


class LongLists(TypedDict):
    """The long lists are sorted lines, in pieces by their first character or syllable, and are parsed on demand."""

    words: dict[str, str]  # simplified word, frequency, kind, reading
    sounds: dict[str, str]  # one or two syllables, their weight and perhaps CONTINUES, the commonest word
    longer: dict[str, str]  # the same for more syllables
    people: dict[str, str]  # the same for the names of people


class ShortLists(TypedDict):
    total: float  # of all the weights
    simplified: dict[str, str]
    catalog_words: list[str]  # those of our tables that are no names
    works: list[str]
    in_use: dict[str, str]  # readings, the preferred first, of each character that has several or is listed
    surnames: dict[str, tuple[str, float]]  # reading and probability
    forename_characters: dict[str, float]
    foreign_characters: dict[str, float]
    surname_syllables: dict[str, float]
    forename_syllables: dict[str, float]


def build_index(tables: WordTables) -> tuple[LongLists, ShortLists]:
    return _Builder(tables).build_lists()


class _Builder:
    def __init__(self, tables: WordTables) -> None:
        self.tables = tables
        tables.check()  # a mistake is named before seconds are spent
        self.simplified = _simplified_forms(tables.variants)
        self.simplify = str.maketrans(self.simplified)
        self.phrases = _phrase_readings()
        self.shares = self._reading_shares()
        self.phrases |= {listed.word: listed.reading for listed in tables.words if listed.reading}
        self.in_use = {
            character: [reading for reading, share in shares.items() if share >= _MIN_SHARE_IN_USE]
            for character, shares in self.shares.items()
        } | {character: list(listed) for character, listed in tables.characters.items()}
        self.usual_reading = cache(self._usual_reading)
        self.surnames = {
            listed.word: (listed.reading or tuple(map(self.usual_reading, listed.word)), listed.frequency)
            for listed in tables.surnames
        }

    def build_lists(self) -> tuple[LongLists, ShortLists]:
        words: defaultdict[str, list[str]] = defaultdict(list)
        sounds: defaultdict[str, list[str]] = defaultdict(list)
        people: defaultdict[str, list[str]] = defaultdict(list)
        forenames: Counter[str] = Counter()
        foreign: Counter[str] = Counter()
        total = 0.0
        for word, frequency, kind, share in self._words():
            fixed = self._fixed_readings(word, kind)
            simplified_text = word.translate(self.simplify)
            words[simplified_text[0]].append(f"{simplified_text}\t{frequency}\t{kind}\t{' '.join(fixed)}")
            weight = frequency**FLATTENING
            total += weight
            is_person = kind is WordKind.PERSON and len(word) > 1 and word[0] in self.surnames
            for first, line in self._sound_lines(word, fixed, weight * share):
                sounds[first].append(line)
                if is_person:
                    people[first].append(line)
            if is_person and len(word) == 3:
                forenames.update(simplified_text[1:])
            elif kind is WordKind.JOINED and len(word) > 2:
                foreign.update(simplified_text)
        # These are listed by sound alone, because as a word a title would hide the names in it from romanizing.
        for title, reading, frequency, kind in (*self.tables.works, *self.tables.catalog_words):
            fixed = reading or self._fixed_readings(title, kind)
            for first, line in self._sound_lines(title, fixed, frequency**FLATTENING):
                sounds[first].append(line)
        summed = {first: _add_prefixes(_sum_weights(sounds.pop(first))) for first in list(sounds)}
        bearers = sum(frequency for _, frequency in self.surnames.values())
        long_lists = LongLists(
            words={first: "\n".join(["", *sorted(lines), ""]) for first, lines in words.items()},
            sounds={first: _format_lines(rows, range(1, 3)) for first, rows in summed.items()},
            longer={first: _format_lines(rows, range(3, _MAX_SYLLABLES)) for first, rows in summed.items()},
            people={first: _format_lines(_sum_weights(rows), range(_MAX_SYLLABLES)) for first, rows in people.items()},
        )
        return long_lists, ShortLists(
            total=total,
            simplified=self.simplified,
            catalog_words=[
                row.word for row in (*self.tables.catalog_words, *self.tables.words) if row.kind is WordKind.COMMON
            ],
            works=[row.word for row in self.tables.works],
            in_use={character: " ".join(used) for character, used in self.in_use.items()},
            surnames={
                surname.translate(self.simplify): (" ".join(reading), frequency / bearers)
                for surname, (reading, frequency) in self.surnames.items()
            },
            forename_characters=_as_fractions(forenames),
            foreign_characters=_as_fractions(foreign),
            surname_syllables=self._surname_syllables(),
            forename_syllables=self._forename_syllables(forenames),
        )

    def _words(self) -> Iterator[tuple[str, int, WordKind, float]]:
        """Yield each word with its frequency, its kind, and the share of its weight that it keeps in catalogs."""
        listed = {row.word: row for row in self.tables.words}
        for line in packages.package_data(packages.WORD_FREQUENCIES).decode("utf-8").splitlines():
            word, frequency, tag = line.split(" ")
            if row := listed.pop(word, None):
                yield word, max(row.frequency, int(frequency)), row.kind, 1.0
            elif HAN_RUN.fullmatch(word) and all(map(self.usual_reading, word)):
                yield word, int(frequency), _JIEBA_KINDS.get(tag, WordKind.COMMON), _share_in_catalogs(word, tag)
        yield from ((row.word, row.frequency, row.kind, 1.0) for row in listed.values())

    def _usual_reading(self, character: str) -> str:
        return next(iter(self.in_use.get(character) or readings(character)), "")

    def _reading_shares(self) -> dict[str, dict[str, float]]:
        """Return the share of each reading of every character that has several, estimated from the phrases."""
        counts: defaultdict[str, Counter[str]] = defaultdict(Counter)
        for phrase, reading in self.phrases.items():
            for character, syllable in zip(phrase, reading, strict=True):
                counts[character][syllable] += 1
        shares = {}
        for character in {*counts, *self.simplified, *self.tables.characters}:
            known = [reading for reading in readings(character) if reading in all_syllables()]
            simplified_text = character.translate(self.simplify)
            listed = self.tables.characters.get(character) or self.tables.characters.get(simplified_text, ())
            if character in self.tables.characters or (listed and set(listed) <= set(known)):
                weights = {reading: _LATER_SHARE**rank for rank, reading in enumerate(listed)}
            elif len(known) > 1:
                seen = counts[simplified_text]
                # pypinyin puts the commonest first, and its phrases are mostly the exceptions.
                weights = {reading: float(seen[reading]) for reading in known}
                weights[known[0]] += seen.total() + 1
            else:
                continue
            whole = sum(weights.values())
            shares[character] = {
                reading: max(weights.get(reading, 0) / whole, _RARE_SHARE) for reading in (*weights, *known)
            }
        return shares

    def _fixed_readings(self, word: str, kind: WordKind) -> Sequence[str]:
        """Return the readings that a known phrase, or being a surname, fixes for the word's characters, if any."""
        if self.shares.keys().isdisjoint(word) and word not in self.phrases:
            return ()
        fixed = list(self.phrases.get(word) or self._readings_by_phrases(word))
        if kind is WordKind.PERSON and len(word) > 1 and fixed[0] == ANY_READING and word[0] in self.surnames:
            fixed[0] = self.surnames[word[0]][0][0]
        return fixed if set(fixed) != {ANY_READING} else ()

    def _readings_by_phrases(self, word: str) -> Iterator[str]:
        start = 0
        while start < len(word):
            ends = range(min(len(word), start + _MAX_PHRASE_LENGTH), start + 1, -1)
            reading = next(filter(None, (self.phrases.get(word[start:end]) for end in ends)), (ANY_READING,))
            yield from reading
            start += len(reading)

    def _sound_lines(self, word: str, fixed: Sequence[str], weight: float) -> Iterator[tuple[str, str]]:
        """Yield the word's lines for the lists of sounds, each with its first syllable."""
        for syllables, share in self._word_readings(word, fixed):
            yield syllables[0], f"{' '.join(syllables)}\t{weight * share:.3g}\t{word}"

    def _word_readings(self, word: str, fixed: Sequence[str]) -> Iterator[tuple[list[str], float]]:
        """Yield the word's usual reading and then its others, each with its share of the word's weight."""
        syllables = list(map(self.usual_reading, word))
        if len(word) == 1:
            shares = self.shares.get(word) or dict.fromkeys(readings(word), _RARE_SHARE) | {syllables[0]: 1}
            yield from (([reading], share) for reading, share in shares.items())
            return
        for index, syllable in enumerate(fixed):
            if syllable != ANY_READING:
                syllables[index] = syllable
        yield syllables, 1
        for index, character in enumerate(word if len(word) <= _MAX_LENGTH_WITH_VARIANTS else ""):
            if character in self.in_use and (not fixed or fixed[index] == ANY_READING):
                for other in self.in_use[character][1:]:
                    yield [*syllables[:index], other, *syllables[index + 1 :]], self.shares[character][other]

    def _surname_syllables(self) -> dict[str, float]:
        counts: Counter[str] = Counter()
        for reading, frequency in self.surnames.values():
            counts[" ".join(reading)] += frequency
        return _as_fractions(counts)

    def _forename_syllables(self, forenames: Counter[str]) -> dict[str, float]:
        counts = Counter(all_syllables())  # any syllable may be in a forename
        for character, count in forenames.items():
            counts[self.usual_reading(character)] += count
        return _as_fractions(counts)


def _share_in_catalogs(word: str, tag: str) -> float:
    """Return how much of a word's weight in newspapers and novels it keeps in catalogs, by its part of speech."""
    if len(word) == 1:
        return _SHARE_OF_FUNCTION_WORDS if tag.startswith(_FUNCTION_TAGS) else _SHARE_OF_SINGLE_CHARACTERS
    if tag.startswith(_NOUN_TAGS):
        return 1.0
    return _SHARE_OF_VERBS if tag.startswith(_VERB_TAGS) else _SHARE_OF_FUNCTION_WORDS


def _as_fractions(counts: Counter[str]) -> dict[str, float]:
    total = counts.total()
    return {key: count / total for key, count in sorted(counts.items())}


def _sum_weights(lines: list[str]) -> _Sounds:
    weights: defaultdict[str, float] = defaultdict(float)
    best: dict[str, tuple[float, str]] = {}
    for line in lines:
        key, figure, word = line.split("\t")
        weights[key] += (weight := float(figure))
        if key not in best or weight > best[key][0]:
            best[key] = weight, word
    return {key: (f"{weight:.3g}", best[key][1]) for key, weight in weights.items()}


def _add_prefixes(sounds: _Sounds) -> _Sounds:
    """Mark every beginning of a key with CONTINUES, adding those that are not words themselves."""
    for key in list(sounds):
        while key := key.rpartition(" ")[0]:
            weight, word = sounds.get(key, ("0", ""))
            if weight.endswith(CONTINUES):
                break
            sounds[key] = weight + CONTINUES, word
    return sounds


def _format_lines(sounds: _Sounds, syllables: range) -> str:
    lines = (f"{key}\t{weight}\t{word}" for key, (weight, word) in sounds.items() if key.count(" ") + 1 in syllables)
    return "\n".join(["", *sorted(lines), ""])


def _phrase_readings() -> dict[str, tuple[str, ...]]:
    plain = cache(toneless)
    toned = json.loads(packages.package_data(packages.PHRASE_READINGS))
    return {
        phrase: tuple(plain(choices[0]) for choices in reading)
        for phrase, reading in toned.items()
        if len(phrase) == len(reading) > 1
    }


def _simplified_forms(variants: dict[str, str]) -> dict[str, str]:
    """Map traditional, regional and variant characters to their simplified forms."""
    simplified = packages.read_forms(packages.SIMPLIFIED_FORMS)
    regional = packages.read_forms(*packages.REGIONAL_FORMS)
    # A regional form may be the simplified one as well, or another character altogether (著 for 着).
    regional = {
        variant: form
        for variant, form in regional.items()
        if variant not in simplified and readings(variant)[:1] == readings(form)[:1]
    }
    forms = simplified | {variant: simplified.get(form, form) for variant, form in (regional | variants).items()}
    return {character: form for character, form in forms.items() if character != form}
