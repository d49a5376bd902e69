"""A reason tells the evidence for a reading in a cataloger's words."""

from collections.abc import Sequence
from functools import lru_cache

from workbench.chinese.lexicon import Lexicon
from workbench.chinese.readings import join
from workbench.pinyin import thresholds
from workbench.pinyin.evidence.comparison import compare
from workbench.pinyin.evidence.offers import offered_readings
from workbench.pinyin.evidence.passage import Passage
from workbench.pinyin.text.runs import role_after_name
from workbench.pinyin.text.syllables import COMMON
from workbench.pinyin.text.words import Hyphens, Word, parts_of, starts_of, unconverted_sounds

_MAX_QUOTED = 3  # characters of an 880


def as_the_880_reads(passage: Passage, reading: list[str]) -> str:
    """Quote the characters of the syllables that change, first those that the table alone would not have decided."""
    characters, words = passage.script.characters if passage.script else {}, passage.chinese_words
    quoted = []
    for start, part, sound in zip(starts_of(words), parts_of(words), reading, strict=True):
        if sound != part.key and start in characters:
            is_plain = part.category is not COMMON and sound == part.pinyin
            quoted.append((is_plain, f"{characters[start]} as {sound}"))
    distinct = list(dict.fromkeys(text for _, text in sorted(quoted, key=lambda pair: pair[0])))
    return f"880 reads {', '.join(distinct[:_MAX_QUOTED])}."


def why_mismatched(passage: Passage, starts: Sequence[int]) -> str:
    characters, words = passage.script.characters if passage.script else {}, passage.chinese_words
    parts = dict(zip(starts_of(words), parts_of(words), strict=True))
    quoted = [f"{characters[start]} is not read {parts[start].key}" for start in starts[:_MAX_QUOTED]]
    return f"In the 880, {', '.join(quoted)}. One of the two is wrong."


@lru_cache(maxsize=1)  # each part of a reason asks again
def rivals(passage: Passage) -> tuple[list[str], list[str]]:
    """Return the reading that a question offers first, and its nearest rival."""
    comparison = compare(passage)
    first, *others = (sounds for sounds, _ in offered_readings(passage, tuple(comparison.words), comparison.assumed))
    weighed = (reading for reading, _ in comparison.readings.ranked)
    return first, next(reading for reading in (*others, *weighed) if reading != first)


def syllable_in_doubt(passage: Passage) -> tuple[str, tuple[str, str]]:
    """Return the spelling of the first syllable in which the rivals differ, and their sounds for it."""
    first, second = rivals(passage)
    index = _first_difference(first, second)
    return parts_of(passage.chinese_words)[index].key, (first[index], second[index])


def the_choice(passage: Passage) -> str:
    """Name the two sounds that a syllable can have, and say why the first is offered."""
    spelling, (ours, theirs) = syllable_in_doubt(passage)
    return f"{spelling} can be {ours} or {theirs}. {why_first(passage)}"


def why_first(passage: Passage) -> str:
    """Say why the first offer comes before its rival: by its spelling, or because it is the likelier Chinese."""
    first, second = rivals(passage)
    weigher, run = passage.resources.weigher, passage.run_of(passage.chinese_words)
    is_less_likely = weigher.chance_of_reading(run, first) < weigher.chance_of_reading(run, second)
    if is_less_likely and not _commoner_in_reference(passage, first, second):
        return f"As it is spelled, it is {first[_first_difference(first, second)]}."
    return why_likelier(passage, first, second)


def why_undecoded(piece: str) -> str:
    return f"It holds {piece}, which stands for a character that could not be read."


def why_damaged(passage: Passage, reading: list[str]) -> str:
    written = unconverted_sounds(passage.chinese_words)
    index = _first_difference(reading, written)
    if passage.script and (character := passage.script.characters.get(starts_of(passage.chinese_words)[index])):
        return f"The 880 reads {character} as {reading[index]}, where an earlier conversion has {written[index]}."
    return f"An earlier conversion may have harmed it. {why_likelier(passage, reading, written)}"


def why_likelier(passage: Passage, best: list[str], other: list[str]) -> str:
    """Cite the place, name or word that makes one reading likelier than another where they first differ."""
    words, facts, likelihood = passage.chinese_words, passage.facts, passage.resources.weigher.likelihood
    index = _first_difference(best, other)
    word = [word for word in words for _ in word.form.parts][index]
    if word.form.hyphenated and (as_a_place := _as_a_place(passage, word, best, other)):
        return as_a_place
    if facts.steps.hyphens is Hyphens.NAMES and (word.form.capital or word in role_after_name(words)):
        if " ".join(best) in facts.known_names:
            return "The authority file or the record has the name so."
        if any(_covers(name, best, index) for name in facts.names_in_reference):
            return "The reference has the name so, for one of the record's headings."
        return f"{'In names' if word.form.capital else 'After a name'}, {best[index]} is commoner than {other[index]}."
    if by_reference := _commoner_in_reference(passage, best, other):
        return by_reference
    # The best word may be a rare compound, such as a publisher's whole name, of which a part is worth citing.
    for characters, start, end in likelihood.words_at(passage.run_of(words), best, index):
        if _is_citable(characters, likelihood.lexicon, is_whole=end - start == len(best)):
            return _cite_word(characters, " ".join(best[start:end]), " ".join(other[start:end]), likelihood.lexicon)
    return f"No word settles it, but {best[index]} is likelier here than {other[index]}."


def _cite_word(characters: str, ours: str, theirs: str, lexicon: Lexicon) -> str:
    """Set a word, which is read as `ours`, against whatever the rival sounds can be."""
    if (rival := lexicon.commonest_word(theirs)) == characters:
        return f"{characters} is read {ours} more often than {theirs}."
    if rival in lexicon.catalog_words:
        return f"{characters} ({ours}) is likelier here than {rival} ({theirs})."
    if rival:
        return f"{characters} ({ours}) is likelier here than {theirs}."
    return f"{characters} is a word; {theirs} is not."


def _commoner_in_reference(passage: Passage, best: list[str], other: list[str]) -> str:
    """Cite the longest phrase that the reference has more often in one reading than in the other, if there is one."""
    if not passage.facts.phrases:
        return ""
    times, index = dict(passage.facts.phrases), _first_difference(best, other)
    for start, end in ((index - before, index - before + length) for length in (3, 2) for before in range(length)):
        ours, theirs = " ".join(best[start:end]), " ".join(other[start:end])
        if start >= 0 and end <= len(best) and times.get(ours, 0) > times.get(theirs, 0):
            rival = "more often than" if theirs in times else "and never"
            return f"The reference has “{ours}” {rival} “{theirs}”."
    return ""


def _covers(phrase: str, reading: list[str], index: int) -> bool:
    """Return whether the reading has the phrase around the syllable at that index."""
    sounds = phrase.split()
    return any(reading[at : at + len(sounds)] == sounds for at in range(max(0, index + 1 - len(sounds)), index + 1))


def _is_citable(characters: str, lexicon: Lexicon, is_whole: bool) -> bool:
    """Return whether a cataloger would expect the word here: a frequent one, or a known work as the whole title."""
    word = lexicon.word(characters) if characters else None
    is_frequent = word is not None and word.probability >= thresholds.COMMON_WORD
    return is_frequent or characters in lexicon.catalog_words or (is_whole and characters in lexicon.works)


def _as_a_place(passage: Passage, name: Word, best: list[str], other: list[str]) -> str:
    words, places = passage.chinese_words, passage.resources.weigher.likelihood.place_names
    start = len(parts_of(words[: words.index(name)]))
    end = start + len(name.form.parts)
    ours, theirs = (places.listed_name(reading[start:end], reading[end:]) for reading in (best, other))
    if not (ours and name.form.capital):
        return ""
    if theirs:
        return f"{ours} and {theirs} are both places."
    return f"{ours} is a place, and we know of no {join(other[start:end]).capitalize()} {ours.partition(' ')[2]}."


def _first_difference(reading: list[str], other: list[str]) -> int:
    return next(index for index, (ours, theirs) in enumerate(zip(reading, other, strict=True)) if ours != theirs)
