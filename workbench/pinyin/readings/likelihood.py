"""How likely each choice of syllables is as Chinese: the sum, over every division into words, of their frequencies."""

from collections.abc import Callable, Sequence
from functools import cached_property
from heapq import nlargest
from itertools import accumulate, combinations, pairwise
from math import prod
from operator import itemgetter
from typing import NamedTuple

from workbench.chinese.lexicon import NO_SOUND, Lexicon, lexicon
from workbench.pinyin.readings.choices import Choices, in_one_word
from workbench.pinyin.readings.jurisdictions import Jurisdictions
from workbench.pinyin.readings.stretch import IN_RUNNING_TEXT, Stretch
from workbench.pinyin.readings.usage import Context, Usage, Vocabulary, merged, vocabulary
from workbench.pinyin.text.words import PARTS
from workbench.tables import Dictionaries

_UNLISTED_NAME = 0.003  # the chance that a name which the word list lacks begins at a word
_KNOWN = 0.01  # a name that the record or the authority file gives in pinyin
_ANY_PLACE = 2e-6  # each reading of an unlisted place's name, so that no rare word decides it
_LISTED_SURNAME = 0.005
_OBSCURE = 1e-6  # the rarest names in the word list are as likely to be its mistakes
_ANY_SYLLABLE = 1e-4
_BEFORE_A_NAME = 0.05
_NO_WORD = 1e-8
_LONGEST_WORD, _MOST_SYLLABLES = 6, 80
_SCALES = [1e3**syllables for syllables in range(_MOST_SYLLABLES + 1)]  # so that long products stay within a float
_SOUND, _WEIGHT = itemgetter(0), itemgetter(1)

_Edge = tuple[int, str, float]  # where a word ends, its syllables and its weight
Weights = dict[str, float]  # by reading, each of its syllables after a space


class Beam(NamedTuple):
    """Which readings are kept as the search goes on."""

    most: int
    least_share: float


NARROW, WIDE = Beam(6, 5e-4), Beam(12, 1e-6)


class Likelihood:
    def __init__(self, dictionaries: Dictionaries) -> None:
        self._dictionaries = dictionaries
        self._usage = dictionaries.built(Usage)
        self.jurisdictions = dictionaries.built(Jurisdictions)

    @cached_property
    def lexicon(self) -> Lexicon:
        """Not opened until there is Chinese to weigh."""
        return lexicon(self._dictionaries)

    def weights(self, stretch: Stretch, slots: Sequence[Choices], beam: Beam) -> Weights:
        """`slots` has the choices for each syllable. Weights can be compared only within the same stretch."""
        words, usage, people = stretch.words, self._usage, stretch.people
        starts = [*accumulate(map(len, map(PARTS, words)), initial=0)]
        paths: dict[int, Weights] = {start: {} for start in starts}
        paths[0][""] = 1.0
        stops = _stops(stretch, starts)
        known = usage.in_element[stretch.element]
        known = merged(known, vocabulary(stretch.known, _KNOWN)) if stretch.known else known
        for place, (start, end) in enumerate(pairwise(starts)):
            if start == end or not (heads := paths[start]):
                continue
            stop, edges = stops[place], []
            may_be_name = end < stop and words[place].form.capital
            if may_be_name and words[place + 1].form.capital:
                edges = self._people(slots, start, end, starts[place + 2], people)
            if people < 1 or not edges:
                # Before another capital, an ordinary word of one syllable is unlikely.
                alone = _BEFORE_A_NAME if edges else 1.0
                edges += self._words(slots, start, stop, alone)
                if end > start + 1:
                    chance = 1 if people == 1 else _UNLISTED_NAME
                    edges += [(end, key, chance * weight) for key, weight in _spelled(slots[start:end], self._in_name)]
                elif people == 1:
                    edges += [(end, sound, weight * self._as_surname(sound)) for sound, weight in slots[start]]
                if may_be_name and self.jurisdictions.may_begin(stretch, place, slots[end]):
                    edges = self._with_places(edges, slots, start, end, stop, stretch.is_place)
                if context := _context(stretch, place, end == stop):
                    if (unlisted := usage.unlisted[context]) < 1 / 2:
                        edges = [(edge_end, key, weight * unlisted) for edge_end, key, weight in edges]
                    edges += _listed(usage.in_context[context], slots, start, stop)
            if not known.keys().isdisjoint(map(_SOUND, slots[start])):
                edges += _listed(known, slots, start, stop)
            for head, so_far in _best(heads, beam) if len(heads) > 1 else heads.items():
                for edge_end, key, weight in edges:
                    if edge_end in paths:
                        tails, reading = paths[edge_end], f"{head} {key}"
                        tails[reading] = tails.get(reading, 0.0) + so_far * weight * _SCALES[edge_end - start]
        return paths[starts[-1]]

    def chance(self, stretch: Stretch, slots: Sequence[Choices]) -> float:
        """The sum of the weights, on a scale that stretches of different lengths share."""
        return sum(self.weights(stretch, slots, NARROW).values()) / _SCALES[1] ** len(slots)

    def word_at(self, stretch: Stretch, reading: Sequence[str], place: int) -> tuple[str, int, int]:
        """The word of several syllables that best explains the one at that place: its characters, start and end."""
        edges = [*accumulate(map(len, map(PARTS, stretch.words)), initial=0)]
        stops = dict(zip(edges, _stops(stretch, edges), strict=False))
        best, found = 1.0, ("", place, place + 1)
        for start, end in combinations(sorted({edge for edge in edges if abs(edge - place) <= _LONGEST_WORD}), 2):
            key = " ".join(reading[start:end])
            may_be_word = start <= place < end and start + 1 < end <= stops[start]
            if may_be_word and (probability := self.lexicon.sound(key).probability):
                by_chance = prod(self.lexicon.sound(sound).probability or _NO_WORD for sound in reading[start:end])
                if probability / by_chance > best:
                    best, found = probability / by_chance, (self.lexicon.commonest(key), start, end)
        return found

    def _words(self, slots: Sequence[Choices], start: int, stop: int, alone: float) -> list[_Edge]:
        edges, sounds_from = [], self.lexicon.sounds_from
        for first, weight in slots[start]:
            sounds = sounds_from[first]
            probability, continues = sounds.get(first, NO_SOUND)
            edges.append((start + 1, first, weight * alone * (probability or _NO_WORD)))
            waiting = [(first, weight, start + 1)] if continues and start + 1 < stop else []
            for key, so_far, end in waiting:
                if end > start + 1:
                    sounds = sounds_from[" ".join(key.split(" ")[:2])]
                for following, more in slots[end]:
                    if (longer := f"{key} {following}") not in sounds:
                        continue
                    (probability, continues), chance = sounds[longer], in_one_word(so_far, more)
                    if probability:
                        edges.append((end + 1, longer, chance * probability))
                    if continues and end + 1 < stop:
                        waiting.append((longer, chance, end + 1))
        return edges

    def _people(self, slots: Sequence[Choices], start: int, middle: int, end: int, chance: float) -> list[_Edge]:
        """A surname and a forename: anyone's, or that of someone whom the word list knows."""
        edges, as_person, forenames = [], self.lexicon.as_person, _spelled(slots[middle:end], _anything)
        for surname, weight in _spelled(slots[start:middle], _anything):
            share = self._as_surname(surname)
            for forename, more in forenames if share else ():
                anyone, key = share * prod(map(self._in_name, forename.split())), f"{surname} {forename}"
                someone = max(0, as_person(key) - _OBSCURE) / IN_RUNNING_TEXT
                edges.append((end, key, weight * more * chance * (anyone + someone)))
        return edges

    def _with_places(
        self, edges: list[_Edge], slots: Sequence[Choices], start: int, end: int, stop: int, in_heading: bool
    ) -> list[_Edge]:
        """In a heading, a joined name is a listed jurisdiction if it can be, and otherwise may be any small place."""
        names = _spelled(slots[start:end], _anything)
        places = _listed(self.jurisdictions.vocabulary(map(_SOUND, names), in_heading), slots, start, stop)
        if not in_heading or end == start + 1:
            return edges + places
        return places or edges + [(end, name, weight * _ANY_PLACE) for name, weight in names]

    def _as_surname(self, sound: str) -> float:
        return max(self.lexicon.as_surname(sound), _LISTED_SURNAME * (sound in self._usage.surnames))

    def _in_name(self, syllable: str) -> float:
        return self.lexicon.in_forename(syllable) + _ANY_SYLLABLE


def _anything(syllable: str) -> float:
    return 1.0


def _spelled(slots: Sequence[Choices], share: Callable[[str], float]) -> list[tuple[str, float]]:
    """The likeliest ways to choose one syllable from each slot."""
    found = [(sound, weight * share(sound)) for sound, weight in slots[0]]
    for choices in slots[1:]:
        found = [
            (f"{key} {sound}", so_far * weight * share(sound)) for key, so_far in found for sound, weight in choices
        ]
        if len(found) > WIDE.most:
            found = nlargest(WIDE.most, found, key=_WEIGHT)
    return found


def _best(weights: Weights, beam: Beam) -> list[tuple[str, float]]:
    least = max(weights.values()) * beam.least_share
    kept = [pair for pair in weights.items() if pair[1] >= least]
    return nlargest(beam.most, kept, key=_WEIGHT) if len(kept) > beam.most else kept


def _stops(stretch: Stretch, starts: Sequence[int]) -> list[int]:
    """For each word, the syllable before which a Chinese word that begins there must end: at a number or a stop."""
    text, words, is_heading = stretch.text, stretch.words, stretch.people == 1
    stops = [starts[-1]] * len(words)
    for place in range(len(words) - 2, -1, -1):
        between = text[words[place].end : words[place + 1].start]
        goes_on = words[place + 1].form.parts and (between == " " or not between.strip(" ," if is_heading else " -"))
        stops[place] = stops[place + 1] if goes_on else starts[place + 1]
    return stops


def _context(stretch: Stretch, place: int, is_last: bool) -> Context | None:
    words = stretch.words
    form, earlier = words[place].form, words[place - 1].form if place else None
    if is_last and place + 1 < len(words) and not words[place + 1].form.parts:
        return Context.BEFORE_NUMBER
    if earlier and not earlier.parts:
        return Context.AFTER_NUMBER
    if form.capital:
        return Context.CAPITAL if stretch.people == IN_RUNNING_TEXT else None
    if stretch.people > IN_RUNNING_TEXT and (not earlier or earlier.capital):
        return Context.ROLE
    return Context.LAST if is_last else None


def _listed(words: Vocabulary, slots: Sequence[Choices], start: int, stop: int) -> list[_Edge]:
    edges, seconds = [], dict(slots[start + 1]) if start + 1 < stop else {}
    for first, weight in slots[start]:
        for syllables, probability in words[first].items() if first in words else ():
            if (len(syllables) == 1 or syllables[1] in seconds) and (end := start + len(syllables)) <= stop:
                chance = weight
                for syllable, choices in zip(syllables[1:], slots[start + 1 : end], strict=True):
                    chance = in_one_word(chance, dict(choices).get(syllable, 0.0))
                if chance:
                    edges.append((end, " ".join(syllables), chance * probability))
    return edges
