"""A library's own catalog shows which syllables follow which, and so helps with titles that it does not hold.

A phrase here is up to three syllables in a row. The beginning and the end of a run of words count as a syllable.
"""

from collections.abc import Iterator, Mapping, Sequence
from itertools import pairwise
from math import exp, log

from workbench.pinyin import thresholds
from workbench.pinyin.text.syllables import OTHER
from workbench.pinyin.text.words import Word, are_adjacent, word_bounds

ALL_SYLLABLES = ""  # the count of this phrase is that of all the syllables

_EDGE = "|"
_LONGEST = 3
_SYLLABLES = 400  # about as many as pinyin has

PhraseCounts = tuple[tuple[str, int], ...]  # each phrase with how often the reference has it


def run_spans(text: str, words: Sequence[Word]) -> list[tuple[int, int]]:
    """Return the spans of syllables that run on with no number, foreign word or punctuation between them."""
    spans: list[tuple[int, int]] = []
    earlier = None
    for word, (start, end) in zip(words, pairwise(word_bounds(words)), strict=True):
        if start == end or OTHER in word.form.categories:
            earlier = None
            continue
        goes_on = earlier is not None and are_adjacent(text, earlier, word)
        spans.append((spans.pop()[0] if goes_on else start, end))
        earlier = word
    return spans


def phrases_in(sounds: Sequence[str]) -> Iterator[str]:
    """Yield what is counted of one run of syllables."""
    padded = [_EDGE, *sounds, _EDGE]
    for end in range(2, len(padded) + 1):
        yield ALL_SYLLABLES
        yield from (" ".join(padded[start:end]) for start in range(max(0, end - _LONGEST), end))


def factors(text: str, words: Sequence[Word], counts: PhraseCounts, readings: Sequence[Sequence[str]]) -> list[float]:
    """Return what the reference's phrases multiply the weight of each reading by. The best reading has 1."""
    times, spans = dict(counts), run_spans(text, words)
    scores = [sum(_log_chance(reading[start:end], times) for start, end in spans) for reading in readings]
    # A catalog is no more than a hint about a title that it does not hold, however large it is.
    best = max(scores, default=0.0)
    return [max(exp(thresholds.PHRASES_EXPONENT * (score - best)), thresholds.LEAST_BY_PHRASES) for score in scores]


def _log_chance(sounds: Sequence[str], times: Mapping[str, int]) -> float:
    """Return the logarithm of a run's probability, with each syllable given the two before it."""
    padded, total = [_EDGE, *sounds, _EDGE], 0.0
    for end in range(2, len(padded) + 1):
        unseen = thresholds.UNSEEN_SYLLABLE
        chance = (times.get(padded[end - 1], 0) + unseen) / (times.get(ALL_SYLLABLES, 0) + unseen * _SYLLABLES)
        for start in range(end - 2, max(0, end - _LONGEST) - 1, -1):
            if before := times.get(" ".join(padded[start : end - 1]), 0):
                # The more often a beginning is seen, the less is left for what has never followed it.
                reserved = thresholds.UNSEEN_CONTINUATION * before**thresholds.GROWTH_OF_CONTINUATIONS
                chance = (times.get(" ".join(padded[start:end]), 0) + reserved * chance) / (before + reserved)
        total += log(chance)
    return total
