"""A reading's likelihood as Chinese is the sum, over all its divisions into words, of those words' frequencies."""

from collections.abc import Callable, Sequence
from functools import cached_property
from heapq import nlargest
from itertools import combinations, pairwise
from math import prod
from operator import itemgetter
from typing import NamedTuple

from workbench.chinese.lexicon import Lexicon, lexicon
from workbench.pinyin import thresholds
from workbench.pinyin.readings.choices import Choices, in_one_word
from workbench.pinyin.readings.famous_people import FamousPeople
from workbench.pinyin.readings.place_names import PlaceNames
from workbench.pinyin.readings.usage import Context, Usage, Vocabulary, merged, vocabulary
from workbench.pinyin.readings.word_run import Purpose, WordRun
from workbench.pinyin.text.words import word_bounds
from workbench.tables import Dictionaries

_MAX_WORD_SYLLABLES = 6
_SCALE = 1e3  # each syllable multiplies a weight by this, so that long products stay within a float

_Candidate = tuple[int, str, float]  # a word that may begin at some syllable: where it ends, its sounds and its weight
Slots = Sequence[Choices]  # the choices for each syllable
Weights = dict[str, float]  # by reading, which has a space before each sound


class Beam(NamedTuple):
    """A beam says how many readings the search keeps at each word, and down to what share of the best."""

    width: int
    least_share: float


NARROW, WIDE = Beam(6, thresholds.NARROW_SEARCH), Beam(12, thresholds.WIDE_SEARCH)
WIDEST = Beam(40, thresholds.WIDE_SEARCH)  # for the likelihood of each syllable of one passage on the screen


class Likelihood:
    def __init__(self, dictionaries: Dictionaries) -> None:
        self._dictionaries = dictionaries
        self._usage = dictionaries.cached(Usage)
        self._famous = dictionaries.cached(FamousPeople)
        self.place_names = dictionaries.cached(PlaceNames)

    @cached_property
    def lexicon(self) -> Lexicon:
        """Open the word list, which is not done until there is Chinese to weigh."""
        return lexicon(self._dictionaries)

    def weights(self, run: WordRun, slots: Slots, beam: Beam) -> Weights:
        """Weigh the readings of a run.

        The search goes from word to word, and extends the best readings so far by each Chinese word that may begin
        there. Weights can be compared only within the same run.
        """
        bounds = word_bounds(run.words)
        stops = _stops(run, bounds)
        known = merged(self._usage.in_element[run.element], vocabulary(run.known_names, thresholds.KNOWN_NAME))
        readings_up_to: dict[int, Weights] = {bound: {} for bound in bounds} | {0: {"": 1.0}}
        for index, (start, end) in enumerate(pairwise(bounds)):
            if start == end or not readings_up_to[start]:
                continue
            candidates = self._candidates(run, slots, index, start, stops[index])
            candidates += _listed(known, slots, start, stops[index])
            for head, so_far in _best(readings_up_to[start], beam):
                for word_end, sounds, weight in candidates:
                    if (longer := readings_up_to.get(word_end)) is not None:
                        reading = f"{head} {sounds}"
                        longer[reading] = longer.get(reading, 0.0) + so_far * weight * _SCALE ** (word_end - start)
        return readings_up_to[bounds[-1]]

    def _candidates(self, run: WordRun, slots: Slots, index: int, start: int, stop: int) -> list[_Candidate]:
        """Return the names and words that may begin with the word at that index, whose first syllable is `start`."""
        form, in_name_heading = run.words[index].form, run.purpose is Purpose.PERSONAL_NAME
        end = start + len(form.parts)
        may_be_name = end < stop and form.capital
        candidates = []
        if may_be_name and (following := run.words[index + 1].form).capital:
            candidates = self._people(run, slots, start, end, end + len(following.parts))
        if candidates and in_name_heading:
            return candidates
        # Before another capital an ordinary word is unlikely, and in a statement none runs on into the forename.
        word_stop = end if candidates and run.purpose is Purpose.STATEMENT else stop
        candidates += self._words(slots, start, word_stop, thresholds.WORD_BEFORE_NAME if candidates else 1.0)
        if end > start + 1:
            chance = 1 if in_name_heading else thresholds.UNLISTED_NAME
            candidates += [(end, key, chance * weight) for key, weight in _spelled(slots[start:end], self._in_name)]
        elif in_name_heading:
            candidates += [(end, sound, weight * self._as_surname(sound)) for sound, weight in slots[start]]
        if may_be_name and self.place_names.may_begin(run, index, slots[end]):
            names = dict(_spelled(slots[start:end]))
            places = self._places(run, names, slots, start, stop)
            if run.is_place and end > start + 1:
                # In a heading, a joined name is a listed jurisdiction if it can be, or else any small place.
                candidates = places or candidates + [(end, name, names[name] * thresholds.ANY_PLACE) for name in names]
            else:
                candidates += places
        if context := _context(run, index, is_last=end == stop):
            # Where a few listed words make up most of what stands in this context, all others are less likely.
            if (unlisted := self._usage.unlisted[context]) < 1 / 2:
                candidates = [(word_end, key, weight * unlisted) for word_end, key, weight in candidates]
            candidates += _listed(self._usage.in_context[context], slots, start, stop)
        return candidates

    def chance(self, run: WordRun, slots: Slots) -> float:
        """Return the sum of the readings' weights, on a scale that runs of different lengths share."""
        return sum(self.weights(run, slots, NARROW).values()) / _SCALE ** len(slots)

    def word_at(self, run: WordRun, reading: Sequence[str], index: int) -> tuple[str, int, int]:
        """Return the characters, start and end of the longer word that best explains the syllable at that index."""
        return next(iter(self.words_at(run, reading, index)), ("", index, index + 1))

    def words_at(self, run: WordRun, reading: Sequence[str], index: int) -> list[tuple[str, int, int]]:
        """Return each word that explains the syllable at that index better than chance does, the best first."""
        bounds = word_bounds(run.words)
        stops = dict(zip(bounds, _stops(run, bounds), strict=False))
        odds: dict[tuple[str, int, int], float] = {}
        near = sorted({bound for bound in bounds if abs(bound - index) <= _MAX_WORD_SYLLABLES})
        for start, end in combinations(near, 2):
            key = " ".join(reading[start:end])
            may_be_word = start <= index < end and start + 1 < end <= stops[start]
            if may_be_word and (probability := self.lexicon.sound(key).probability):
                apart = (self.lexicon.sound(sound).probability for sound in reading[start:end])
                by_chance = prod(chance or thresholds.NO_WORD for chance in apart)
                if probability > by_chance:
                    odds[self.lexicon.commonest_word(key), start, end] = probability / by_chance
        return sorted(odds, key=lambda word: -odds[word])

    def _words(self, slots: Slots, start: int, stop: int, single_syllable: float) -> list[_Candidate]:
        """Return the word list's words that may begin at `start`. `single_syllable` weighs those of one syllable."""
        candidates = []
        for first, weight in slots[start]:
            probability, continues = self.lexicon.sound(first)
            candidates.append((start + 1, first, weight * single_syllable * (probability or thresholds.NO_WORD)))
            beginnings = [(first, weight, start + 1)] if continues else []
            for key, so_far, end in beginnings:  # the list grows as longer beginnings are found
                for following, more in slots[end] if end < stop else ():
                    longer, chance = f"{key} {following}", in_one_word(so_far, more)
                    probability, continues = self.lexicon.sound(longer)
                    if probability:
                        candidates.append((end + 1, longer, chance * probability))
                    if continues:
                        beginnings.append((longer, chance, end + 1))
        return candidates

    def _people(self, run: WordRun, slots: Slots, start: int, middle: int, end: int) -> list[_Candidate]:
        """Return a surname with a forename that begins at `middle`, as anyone's name or as a known person's."""
        candidates, forenames = [], _spelled(slots[middle:end])
        for surname, weight in _spelled(slots[start:middle]):
            share = self._as_surname(surname)
            for forename, more in forenames if share else ():
                anyone, key = share * prod(map(self._in_name, forename.split())), f"{surname} {forename}"
                known = max(0, self.lexicon.person_probability(key) - thresholds.OBSCURE_PERSON)
                someone = known / Purpose.RUNNING_TEXT.value if self._famous.may_be_famous(key, run.years) else 0
                candidates.append((end, key, weight * more * run.purpose.value * (anyone + someone)))
        return candidates

    def _places(self, run: WordRun, names: dict[str, float], slots: Slots, start: int, stop: int) -> list[_Candidate]:
        """Return the listed jurisdictions that one of the names begins, each with its generic term."""
        places = _listed(self.place_names.vocabulary(names, run.is_place), slots, start, stop)
        return [place for place in places if place[0] in word_bounds(run.words)]

    def _as_surname(self, sound: str) -> float:
        return max(self.lexicon.surname_share(sound), thresholds.LISTED_SURNAME * (sound in self._usage.surnames))

    def _in_name(self, syllable: str) -> float:
        return self.lexicon.forename_syllable_share(syllable) + thresholds.ANY_FORENAME_SYLLABLE


def _spelled(slots: Slots, share: Callable[[str], float] = lambda sound: 1.0) -> list[tuple[str, float]]:
    """Return the likeliest ways to choose one sound from each slot."""
    spellings = [(sound, weight * share(sound)) for sound, weight in slots[0]]
    for choices in slots[1:]:
        spellings = [(f"{key} {sound}", old * new * share(sound)) for key, old in spellings for sound, new in choices]
        if len(spellings) > WIDE.width:
            spellings = nlargest(WIDE.width, spellings, key=itemgetter(1))
    return spellings


def _best(weights: Weights, beam: Beam) -> list[tuple[str, float]]:
    least = max(weights.values()) * beam.least_share
    kept = [pair for pair in weights.items() if pair[1] >= least]
    return nlargest(beam.width, kept, key=itemgetter(1)) if len(kept) > beam.width else kept


def _stops(run: WordRun, bounds: Sequence[int]) -> list[int]:
    """Return, for each word, the syllable before which a Chinese word must end, at a number or at punctuation."""
    text, words, is_heading = run.text, run.words, run.purpose is Purpose.PERSONAL_NAME
    stops = [bounds[-1]] * len(words)
    for index in range(len(words) - 2, -1, -1):
        between = text[words[index].end : words[index + 1].start]
        goes_on = words[index + 1].form.parts and not between.strip(" ," if is_heading else " -")
        stops[index] = stops[index + 1] if goes_on else bounds[index + 1]
    return stops


def _context(run: WordRun, index: int, is_last: bool) -> Context | None:
    words = run.words
    form, earlier = words[index].form, words[index - 1].form if index else None
    if is_last and index + 1 < len(words) and not words[index + 1].form.parts:
        return Context.BEFORE_NUMBER
    if earlier and not earlier.parts:
        return Context.AFTER_NUMBER
    if form.capital:
        return Context.CAPITAL if run.purpose is Purpose.RUNNING_TEXT else None
    if run.purpose is not Purpose.RUNNING_TEXT and (not earlier or earlier.capital or is_last):
        return Context.ROLE if earlier else Context.ROLE_FIRST
    return Context.LAST if is_last else None


def _listed(words: Vocabulary, slots: Slots, start: int, stop: int) -> list[_Candidate]:
    """Return the words of a vocabulary that the choices from `start` onwards can spell."""
    candidates = []
    for first, weight in slots[start]:
        for syllables, probability in words.get(first, {}).items():
            if (end := start + len(syllables)) <= stop:
                chance = weight
                for syllable, choices in zip(syllables[1:], slots[start + 1 : end], strict=True):
                    if not (chance := in_one_word(chance, dict(choices).get(syllable, 0.0))):
                        break
                if chance:
                    candidates.append((end, " ".join(syllables), chance * probability))
    return candidates
