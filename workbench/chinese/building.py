"""Making the word index from jieba's frequencies, pypinyin's readings, OpenCC's character forms and our tables."""

import json
import re
from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from functools import cache
from typing import TypedDict

from workbench.chinese import packages
from workbench.chinese.readings import HAN, all_syllables, readings, toneless
from workbench.chinese.word_tables import WordKind, WordTables

FLATTENING = 0.8  # titles and names use rare words more than the newspapers that were counted
UNSETTLED = "-"  # in a word's reading: the word does not say how this character is read
CONTINUES = "+"
_WORD = re.compile(f"[{HAN}]+")
_KINDS = {"nr": WordKind.PERSON, "nrfg": WordKind.PERSON, "ns": WordKind.PLACE, "nrt": WordKind.JOINED}
_IN_USE = 0.04  # a reading with this share of a character's words is in use
_RARE_SHARE = 0.002
_LATER_SHARE = 0.3  # of a listed reading, against the one before it
_LONGEST_PHRASE = 4
_LONGEST_WITH_VARIANTS = 3
_MOST_SYLLABLES = 40
_Sounds = dict[str, tuple[str, str]]  # the weight of all the words that are so read, and the commonest


class LongLists(TypedDict):
    """They are kept as sorted lines, in pieces by their first character or syllable, and parsed when wanted."""

    words: dict[str, str]  # simplified word, frequency, kind, reading
    # One or two syllables, their weight with a + if a longer word begins with them, the commonest word
    sounds: dict[str, str]
    longer: dict[str, str]  # the same for more syllables
    people: dict[str, str]  # the same for the names of people


class ShortLists(TypedDict):
    total: float  # of all the weights
    simplified: dict[str, str]
    in_use: dict[str, str]  # readings, the preferred first, of each character that has several or is listed
    surnames: dict[str, tuple[str, float]]  # reading and probability
    forename_characters: dict[str, float]
    foreign_characters: dict[str, float]
    surname_syllables: dict[str, float]
    forename_syllables: dict[str, float]


def build(tables: WordTables) -> tuple[LongLists, ShortLists]:
    return _Builder(tables).index()


class _Builder:
    def __init__(self, tables: WordTables) -> None:
        self.tables = tables
        self.simplified = _simplified_forms(tables.variants)
        self.fold = str.maketrans(self.simplified)
        self.phrases = _phrases()
        self.shares = self._shares()
        self.phrases |= {listed.word: listed.reading for listed in tables.words if listed.reading}
        self.in_use = {
            character: [reading for reading, share in shares.items() if share >= _IN_USE]
            for character, shares in self.shares.items()
        } | {character: list(listed) for character, listed in tables.characters.items()}
        self.usual = cache(self._usual)
        self.surnames = {
            listed.word: (listed.reading or tuple(map(self.usual, listed.word)), listed.frequency)
            for listed in tables.surnames
        }

    def index(self) -> tuple[LongLists, ShortLists]:
        words: defaultdict[str, list[str]] = defaultdict(list)
        sounds: defaultdict[str, list[str]] = defaultdict(list)
        people: defaultdict[str, list[str]] = defaultdict(list)
        forenames: Counter[str] = Counter()
        foreign: Counter[str] = Counter()
        total = 0.0
        for word, frequency, kind in self._words():
            settled = self._settled(word, kind)
            folded = word.translate(self.fold)
            words[folded[0]].append(f"{folded}\t{frequency}\t{kind}\t{' '.join(settled)}")
            weight = frequency**FLATTENING
            total += weight
            is_person = kind is WordKind.PERSON and len(word) > 1 and word[0] in self.surnames
            for first, line in self._by_sound(word, settled, weight):
                sounds[first].append(line)
                if is_person:
                    people[first].append(line)
            if is_person and len(word) == 3:
                forenames.update(folded[1:])
            elif kind is WordKind.JOINED and len(word) > 2:
                foreign.update(folded)
        # By sound alone: among the words, a title would hide the names in it from romanizing.
        for title, reading, frequency, kind in self.tables.works:
            for first, line in self._by_sound(title, reading or self._settled(title, kind), frequency**FLATTENING):
                sounds[first].append(line)
        summed = {first: _with_beginnings(_summed(sounds.pop(first))) for first in list(sounds)}
        bearers = sum(frequency for _, frequency in self.surnames.values())
        long_lists = LongLists(
            words={first: "\n".join(["", *sorted(lines), ""]) for first, lines in words.items()},
            sounds={first: _lines(rows, range(1, 3)) for first, rows in summed.items()},
            longer={first: _lines(rows, range(3, _MOST_SYLLABLES)) for first, rows in summed.items()},
            people={first: _lines(_summed(lines), range(_MOST_SYLLABLES)) for first, lines in people.items()},
        )
        return long_lists, ShortLists(
            total=total,
            simplified=self.simplified,
            in_use={character: " ".join(used) for character, used in self.in_use.items()},
            surnames={
                surname.translate(self.fold): (" ".join(reading), frequency / bearers)
                for surname, (reading, frequency) in self.surnames.items()
            },
            forename_characters=_normalized(forenames),
            foreign_characters=_normalized(foreign),
            surname_syllables=self._surname_syllables(),
            forename_syllables=self._forename_syllables(forenames),
        )

    def _words(self) -> Iterator[tuple[str, int, WordKind]]:
        listed = {row.word: row for row in self.tables.words}
        for line in packages.package_data(packages.WORD_FREQUENCIES).decode("utf-8").splitlines():
            word, frequency, tag = line.split(" ")
            if row := listed.pop(word, None):
                yield word, max(row.frequency, int(frequency)), row.kind
            elif _WORD.fullmatch(word) and all(map(self.usual, word)):
                yield word, int(frequency), _KINDS.get(tag, WordKind.COMMON)
        yield from ((row.word, row.frequency, row.kind) for row in listed.values())

    def _usual(self, character: str) -> str:
        return next(iter(self.in_use.get(character) or readings(character)), "")

    def _shares(self) -> dict[str, dict[str, float]]:
        """How each character that has several readings divides among them, by the phrases that have it."""
        counts: defaultdict[str, Counter[str]] = defaultdict(Counter)
        for phrase, reading in self.phrases.items():
            for character, syllable in zip(phrase, reading, strict=True):
                counts[character][syllable] += 1
        shares = {}
        for character in {*counts, *self.simplified, *self.tables.characters}:
            known = [reading for reading in readings(character) if reading in all_syllables()]
            folded = character.translate(self.fold)
            listed = self.tables.characters.get(character) or self.tables.characters.get(folded, ())
            if character in self.tables.characters or (listed and set(listed) <= set(known)):
                weights = {reading: _LATER_SHARE**rank for rank, reading in enumerate(listed)}
            elif len(known) > 1:
                seen = counts[folded]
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

    def _settled(self, word: str, kind: WordKind) -> Sequence[str]:
        """The readings that a phrase, or the word's being a name, gives to the characters that have several."""
        if self.shares.keys().isdisjoint(word) and word not in self.phrases:
            return ()
        settled = list(self.phrases.get(word) or self._by_phrases(word))
        if kind is WordKind.PERSON and len(word) > 1 and settled[0] == UNSETTLED and word[0] in self.surnames:
            settled[0] = self.surnames[word[0]][0][0]
        return settled if set(settled) != {UNSETTLED} else ()

    def _by_phrases(self, word: str) -> Iterator[str]:
        start = 0
        while start < len(word):
            ends = range(min(len(word), start + _LONGEST_PHRASE), start + 1, -1)
            found = next(filter(None, (self.phrases.get(word[start:end]) for end in ends)), (UNSETTLED,))
            yield from found
            start += len(found)

    def _by_sound(self, word: str, settled: Sequence[str], weight: float) -> Iterator[tuple[str, str]]:
        """Its lines for the lists of sounds, each with its first syllable."""
        for syllables, share in self._spoken(word, settled):
            yield syllables[0], f"{' '.join(syllables)}\t{weight * share:.3g}\t{word}"

    def _spoken(self, word: str, settled: Sequence[str]) -> Iterator[tuple[list[str], float]]:
        """The word's syllables, and the other ways of saying it, each with its share of the word's weight."""
        syllables = list(map(self.usual, word))
        if len(word) == 1:
            shares = self.shares.get(word) or dict.fromkeys(readings(word), _RARE_SHARE) | {syllables[0]: 1}
            yield from (([reading], share) for reading, share in shares.items())
            return
        for place, syllable in enumerate(settled):
            if syllable != UNSETTLED:
                syllables[place] = syllable
        yield syllables, 1
        for place, character in enumerate(word if len(word) <= _LONGEST_WITH_VARIANTS else ""):
            if character in self.in_use and (not settled or settled[place] == UNSETTLED):
                for other in self.in_use[character][1:]:
                    yield [*syllables[:place], other, *syllables[place + 1 :]], self.shares[character][other]

    def _surname_syllables(self) -> dict[str, float]:
        counts: Counter[str] = Counter()
        for reading, frequency in self.surnames.values():
            counts[" ".join(reading)] += frequency
        return _normalized(counts)

    def _forename_syllables(self, forenames: Counter[str]) -> dict[str, float]:
        counts = Counter(all_syllables())  # any syllable may be in a forename
        for character, count in forenames.items():
            counts[self.usual(character)] += count
        return _normalized(counts)


def _normalized(counts: Counter[str]) -> dict[str, float]:
    total = counts.total()
    return {key: count / total for key, count in sorted(counts.items())}


def _summed(lines: list[str]) -> _Sounds:
    weights: defaultdict[str, float] = defaultdict(float)
    best: dict[str, tuple[float, str]] = {}
    for line in lines:
        key, figure, word = line.split("\t")
        weights[key] += (weight := float(figure))
        if key not in best or weight > best[key][0]:
            best[key] = weight, word
    return {key: (f"{weight:.3g}", best[key][1]) for key, weight in weights.items()}


def _with_beginnings(sounds: _Sounds) -> _Sounds:
    for key in list(sounds):
        while key := key.rpartition(" ")[0]:
            weight, word = sounds.get(key, ("0", ""))
            if weight.endswith(CONTINUES):
                break
            sounds[key] = weight + CONTINUES, word
    return sounds


def _lines(sounds: _Sounds, syllables: range) -> str:
    lines = (f"{key}\t{weight}\t{word}" for key, (weight, word) in sounds.items() if key.count(" ") + 1 in syllables)
    return "\n".join(["", *sorted(lines), ""])


def _phrases() -> dict[str, tuple[str, ...]]:
    plain = cache(toneless)
    toned = json.loads(packages.package_data(packages.PHRASE_READINGS))
    return {
        phrase: tuple([plain(choices[0]) for choices in reading])
        for phrase, reading in toned.items()
        if len(phrase) == len(reading) > 1
    }


def _simplified_forms(variants: dict[str, str]) -> dict[str, str]:
    simplified = _forms(packages.SIMPLIFIED_FORMS)
    regional = {variant: form for name in packages.REGIONAL_FORMS for variant, form in _forms(name).items()}
    # A regional form may be the simplified one as well, or another character altogether (著 for 着).
    regional = {
        variant: form
        for variant, form in regional.items()
        if variant not in simplified and readings(variant)[:1] == readings(form)[:1]
    }
    forms = simplified | {variant: simplified.get(form, form) for variant, form in (regional | variants).items()}
    return {character: form for character, form in forms.items() if character != form}


def _forms(name: str) -> dict[str, str]:
    rows = (line.split() for line in packages.package_data(name).decode("utf-8").splitlines())
    return {row[0]: row[1] for row in rows if len(row) > 1 and len(row[0]) == len(row[1]) == 1 and row[0] != "#"}
