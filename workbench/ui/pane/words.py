"""Which words of a text answer to which words of its original, and which of them are in doubt."""

import re
import unicodedata
from functools import lru_cache
from itertools import accumulate, pairwise
from typing import NamedTuple

from rapidfuzz.distance import Levenshtein, Prefix

from workbench.pinyin.glosses import convert_text, leftover_wade_giles
from workbench.proposal import Job, Proposal
from workbench.review.diff import Piece
from workbench.tables import Dictionaries

LONG = 240  # characters; a longer field is read a passage at a time
_WORD = re.compile(r"(?:(?!--)\S)+")
_CONTENTS_BREAK = re.compile(r"--\s*(?=[^\s-])")
_PROSE_BREAK = re.compile(r"(?<=\w\w)(?: ?;|\.) +(?=\S)")


class Extent(NamedTuple):
    start: int
    end: int

    def of(self, text: str) -> str:
        return text[self.start : self.end]

    def shifted(self, by: int) -> "Extent":
        return Extent(self.start + by, self.end + by)


class WordPair(NamedTuple):
    """The same word, or few words, in two texts."""

    original: Extent
    current: Extent


def passages(*texts: str) -> list[tuple[Extent, ...]]:
    """Forms of one text, cut alike at the dashes of a contents note or between sentences. Whole if they don't agree."""
    is_prose = len(texts[0]) > 2 * LONG and "--" not in texts[0]
    cut = [_cut(text, is_prose) for text in texts]
    if len(set(map(len, cut))) > 1:
        return [tuple(Extent(0, len(text)) for text in texts)]
    return list(zip(*cut, strict=True))


def passage_at(position: int, *texts: str) -> tuple[Extent, ...]:
    """The passage that holds a position of the first text, in each of the texts."""
    return next(passage for passage in reversed(passages(*texts)) if passage[0].start <= max(position, 0))


def words(text: str, within: Extent | None = None) -> list[Extent]:
    """Each word with the punctuation that touches it."""
    matches = _WORD.finditer(text, *(within or (0, len(text))))
    return [Extent(*match.span()) for match in matches if any(map(str.isalnum, match[0]))]


def changes(pieces: list[Piece]) -> list[Extent]:
    """Where the changed pieces of one side of a diff are."""
    ends = accumulate(len(piece.text) for piece in pieces)
    return [Extent(end - len(text), end) for (text, changed), end in zip(pieces, ends, strict=True) if changed]


def pair_at(original: str, current: str, position: int, dictionaries: Dictionaries) -> WordPair | None:
    """The word at a position of `current`, with what it was in `original`."""
    here, there = passage_at(position, current, original)
    pairs = _align(original, words(original, there), current, words(current, here), dictionaries)
    return next((pair for pair in pairs if position <= pair.current.end), pairs[-1] if pairs else None)


def pair_from(original: str, current: str, position: int, dictionaries: Dictionaries) -> WordPair | None:
    """The word at a position of `original`, with what it is in `current`."""
    there, here = passage_at(position, original, current)
    pairs = _align(original, words(original, there), current, words(current, here), dictionaries)
    return next((pair for pair in pairs if position <= pair.original.end), pairs[-1] if pairs else None)


def other_form(proposal: Proposal, current: str, pair: WordPair, dictionaries: Dictionaries) -> str:
    """A changed word's original, or an original word's conversion: the rules' own where they made one."""
    original = pair.original.of(proposal.before)
    if pair.current.of(current) != original:
        return original
    suggested = pair_from(proposal.before, proposal.after, pair.original.start, dictionaries)
    if suggested and suggested.original == pair.original and suggested.current.of(proposal.after) != original:
        return suggested.current.of(proposal.after)
    return convert_text(original, dictionaries)


def doubts(proposal: Proposal, dictionaries: Dictionaries) -> list[int]:
    """Where, in the original, the doubtful word of each doubtful passage starts. The one to open on comes first.

    That is the first word which the next reading has otherwise. With no other reading, it is the first that the
    suggestion changes beyond its safe parts, or Wade-Giles that it leaves.
    """
    found = _unsettled(proposal, dictionaries)
    if (fork := _fork(proposal, dictionaries)) is None:
        return found
    start, end = passage_at(fork, proposal.before, proposal.after)[0]
    return [fork, *(offset for offset in found if not start <= offset < end)]


def _fork(proposal: Proposal, dictionaries: Dictionaries) -> int | None:
    after = proposal.after
    if (other := next((text for text in proposal.alternatives if text != after), None)) is None:
        return None
    pair = pair_at(proposal.before, after, min(Prefix.similarity(after, other), len(after)), dictionaries)
    return pair.original.start if pair else None


def _unsettled(proposal: Proposal, dictionaries: Dictionaries) -> list[int]:
    before, after = proposal.before, proposal.after
    safe = proposal.partial or before
    # Each distinct word is read once: a long note repeats most of them.
    distinct = " ".join(dict.fromkeys(after.split()))
    leftovers = set(leftover_wade_giles(distinct, dictionaries)) if proposal.job is Job.PINYIN else set()
    found = []
    for original, suggested, settled in passages(before, after, safe):
        new, old = suggested.of(after), settled.of(safe)
        if new == old and not any(syllable in new for syllable in leftovers):
            continue
        kept, suggestion = set(_WORD.findall(old)), set(_WORD.findall(new))
        for word in words(before, original):
            text = word.of(before)
            stays = text in suggestion
            if (leftovers and leftover_wade_giles(text, dictionaries)) if stays else text in kept:
                found.append(word.start)
                break
        else:
            if new != old:
                found.append(original.start)
    return found


@lru_cache(maxsize=16)
def _cut(text: str, is_prose: bool) -> list[Extent]:
    breaks = (_PROSE_BREAK if is_prose else _CONTENTS_BREAK).finditer(text)
    return list(map(Extent._make, pairwise([0, *(match.end() for match in breaks), len(text)])))


def _align(
    original: str, old: list[Extent], current: str, new: list[Extent], dictionaries: Dictionaries
) -> list[WordPair]:
    """Conversion joins and parts words (`Miao tsu`, `Ch'i-hsien`), so pairs end where both texts have a space."""
    if not old or not new:
        return []
    spelled = [word.of(current) for word in new]
    unchanged = set(spelled)
    originals = (word.of(original) for word in old)
    old_forms = [_letters(word if word in unchanged else convert_text(word, dictionaries)) for word in originals]
    new_forms = [_letters(word) for word in spelled]
    old_spaces, new_spaces = _spaces(old_forms), _spaces(new_forms)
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


def _spaces(forms: list[str]) -> dict[int, int]:
    """For each space in the joined forms, by its offset, how many words precede it."""
    return {end - 1: count for count, end in enumerate(accumulate(len(form) + 1 for form in forms[:-1]), 1)}
