"""This module matches the words of a text with those of its original, and finds the words that are in doubt.

A long field is first cut into segments: the titles of a contents note, or sentences.
"""

import re
import unicodedata
from functools import lru_cache
from itertools import accumulate, pairwise
from typing import NamedTuple

from rapidfuzz.distance import Indel, Levenshtein, Prefix

from workbench.pinyin.glosses import convert_text, leftover_wade_giles
from workbench.pinyin.text.edits import Extent
from workbench.proposal import Job, Proposal
from workbench.review.diff import Piece
from workbench.tables import Dictionaries

LONG_TEXT_LENGTH = 240  # a field with more characters than this is shown a segment at a time
_WORD = re.compile(r"(?:(?!--)\S)+")
_CONTENTS_BREAK = re.compile(r"--\s*(?=[^\s-])")
_PROSE_BREAK = re.compile(r"(?<=\w\w)(?: ?;|\.) +(?=\S)")


class WordPair(NamedTuple):
    """A word pair locates the same word, or the same few words, in two versions of a text."""

    original: Extent
    current: Extent


@lru_cache(maxsize=16)
def segments(*texts: str) -> list[tuple[Extent, ...]]:
    """Cut versions of one text into matching segments. If they have different numbers of segments, leave them whole."""
    is_prose = len(texts[0]) > 2 * LONG_TEXT_LENGTH and "--" not in texts[0]
    cut = [_cut_segments(text, is_prose) for text in texts]
    if len(set(map(len, cut))) > 1:
        return [tuple(Extent(0, len(text)) for text in texts)]
    return list(zip(*cut, strict=True))


def segment_at(position: int, *texts: str) -> tuple[Extent, ...]:
    """Return the segment that holds a position of the first text, as an extent in each of the texts."""
    return next(segment for segment in reversed(segments(*texts)) if segment[0].start <= max(position, 0))


def words(text: str, within: Extent | None = None) -> list[Extent]:
    """Return the extent of each word, with the punctuation that touches it."""
    matches = _WORD.finditer(text, *(within or (0, len(text))))
    return [Extent(*match.span()) for match in matches if any(map(str.isalnum, match[0]))]


def changes(pieces: list[Piece]) -> list[Extent]:
    """Return the extents of the changed pieces in one side of a diff."""
    ends = accumulate(len(piece.text) for piece in pieces)
    return [Extent(end - len(text), end) for (text, changed), end in zip(pieces, ends, strict=True) if changed]


def changed_words(text: str, other: str) -> list[Extent]:
    """Return the extent of each word of a text that another version of it does not have in that place."""
    extents = words(text)
    steps = Indel.editops([word.of(text) for word in extents], [word.of(other) for word in words(other)])
    return [extents[step.src_pos] for step in steps if step.tag == "delete"]


def pair_at_current(original: str, current: str, position: int, dictionaries: Dictionaries) -> WordPair | None:
    """Return the word at a position of `current`, paired with what it was in `original`."""
    in_current, in_original = segment_at(position, current, original)
    pairs = _align(original, words(original, in_original), current, words(current, in_current), dictionaries)
    return next((pair for pair in pairs if position <= pair.current.end), pairs[-1] if pairs else None)


def pair_at_original(original: str, current: str, position: int, dictionaries: Dictionaries) -> WordPair | None:
    """Return the word at a position of `original`, paired with what it is in `current`."""
    in_original, in_current = segment_at(position, original, current)
    pairs = _align(original, words(original, in_original), current, words(current, in_current), dictionaries)
    return next((pair for pair in pairs if position <= pair.original.end), pairs[-1] if pairs else None)


def other_form(proposal: Proposal, current: str, pair: WordPair, dictionaries: Dictionaries) -> str:
    """Return a changed word's original, or an unchanged word's conversion, preferring the one that was suggested."""
    original = pair.original.of(proposal.before)
    if pair.current.of(current) != original:
        return original
    suggested = pair_at_original(proposal.before, proposal.after, pair.original.start, dictionaries)
    if suggested and suggested.original == pair.original and suggested.current.of(proposal.after) != original:
        return suggested.current.of(proposal.after)
    return convert_text(original, dictionaries)


def doubts(proposal: Proposal, dictionaries: Dictionaries) -> list[int]:
    """Return the offset in the original of the doubtful word in each doubtful segment. The one to select comes first.

    That one is the first word in which the next reading differs. If there is no other reading, it is the first word
    that the suggestion changes beyond its safe parts, or the first Wade-Giles that the suggestion leaves.
    """
    offsets = _unsafe_words(proposal, dictionaries)
    if (first := _first_difference(proposal, dictionaries)) is None:
        return offsets
    start, end = segment_at(first, proposal.before, proposal.after)[0]
    return [first, *(offset for offset in offsets if not start <= offset < end)]


def _first_difference(proposal: Proposal, dictionaries: Dictionaries) -> int | None:
    """Return the offset in the original of the first word in which the next reading differs from the suggestion."""
    after = proposal.after
    if (other := next((text for text in proposal.alternatives if text != after), None)) is None:
        return None
    pair = pair_at_current(proposal.before, after, min(Prefix.similarity(after, other), len(after)), dictionaries)
    return pair.original.start if pair else None


def _unsafe_words(proposal: Proposal, dictionaries: Dictionaries) -> list[int]:
    """Return, for each segment, its first word that is changed beyond the safe parts or is left in Wade-Giles."""
    before, after = proposal.before, proposal.after
    safe = proposal.partial or before
    # Each distinct word is looked up once, because a long note repeats most of them.
    distinct = " ".join(dict.fromkeys(after.split()))
    leftovers = set(leftover_wade_giles(distinct, dictionaries)) if proposal.job is Job.PINYIN else set()
    offsets = []
    for in_original, in_suggestion, in_safe in segments(before, after, safe):
        suggestion, safe_text = in_suggestion.of(after), in_safe.of(safe)
        if suggestion == safe_text and not any(syllable in suggestion for syllable in leftovers):
            continue
        safe_words, suggested_words = set(_WORD.findall(safe_text)), set(_WORD.findall(suggestion))
        for word in words(before, in_original):
            text = word.of(before)
            is_leftover = text in suggested_words and leftovers and leftover_wade_giles(text, dictionaries)
            if is_leftover or (text in safe_words and text not in suggested_words):
                offsets.append(word.start)
                break
        else:
            if suggestion != safe_text:
                offsets.append(in_original.start)
    return offsets


@lru_cache(maxsize=16)
def _cut_segments(text: str, is_prose: bool) -> list[Extent]:
    breaks = (_PROSE_BREAK if is_prose else _CONTENTS_BREAK).finditer(text)
    return [Extent(start, end) for start, end in pairwise([0, *(match.end() for match in breaks), len(text)])]


def _align(
    original: str, old: list[Extent], current: str, new: list[Extent], dictionaries: Dictionaries
) -> list[WordPair]:
    """Pair the words. Conversion joins and splits some (`Miao tsu`, `Ch'i-hsien`), so a pair ends at a shared space."""
    if not old or not new:
        return []
    spelled = [word.of(current) for word in new]
    unchanged = set(spelled)
    originals = (word.of(original) for word in old)
    old_forms = [_letters(word if word in unchanged else convert_text(word, dictionaries)) for word in originals]
    new_forms = [_letters(word) for word in spelled]
    old_spaces, new_spaces = _words_before_spaces(old_forms), _words_before_spaces(new_forms)
    cuts = [(0, 0)]
    for block in Levenshtein.editops(" ".join(old_forms), " ".join(new_forms)).as_matching_blocks():
        for step in range(block.size):
            if block.a + step in old_spaces:
                cuts.append((old_spaces[block.a + step], new_spaces[block.b + step]))
    cuts.append((len(old), len(new)))
    return [
        WordPair(Extent(old[old_from].start, old[old_to - 1].end), Extent(new[new_from].start, new[new_to - 1].end))
        for (old_from, new_from), (old_to, new_to) in pairwise(cuts)
    ]


def _letters(word: str) -> str:
    return "".join(filter(str.isalnum, unicodedata.normalize("NFD", word.lower())))


def _words_before_spaces(forms: list[str]) -> dict[int, int]:
    """Map the offset of each space in the joined forms to the number of words before it."""
    return {end - 1: count for count, end in enumerate(accumulate(len(form) + 1 for form in forms[:-1]), 1)}
