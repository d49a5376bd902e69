"""The evidence for a reading, in a cataloger's words."""

from collections.abc import Sequence

from workbench.pinyin.evidence.facts import Facts
from workbench.pinyin.evidence.marks import LOST
from workbench.pinyin.evidence.passage import Passage
from workbench.pinyin.readings.stretch import stretch_in
from workbench.pinyin.readings.weighing import Readings
from workbench.pinyin.text.foreign_names import role_after_name
from workbench.pinyin.text.syllables import COMMON, join
from workbench.pinyin.text.words import Hyphens, Word, any_must_change, sounds_of, starts_of
from workbench.pinyin.verdict import Assumed, Rule

_MOST_QUOTED = 3
_BOTH = "Its syllables are valid in both systems"


def why_certain(
    passage: Passage, words: Sequence[Word], reading: list[str], facts: Facts, by_script: bool
) -> tuple[Rule, str]:
    if by_script:
        return Rule.SCRIPT_AGREES, f"{_as_the_880_reads(passage, words, reading)}."
    if reading != (by_table := sounds_of(words)):
        return Rule.LOST_MARK, _by_words(passage, words, reading, by_table, facts)
    if not any_must_change(words):
        return (
            Rule.COMMON,
            f"{_BOTH}, and the {'rest of the field' if facts.field.wade_giles else 'record'} is Wade-Giles.",
        )
    if facts.steps.method == "PER":
        return Rule.PERSONAL_NAME, "All the name's syllables are Wade-Giles."
    return Rule.WADE_GILES, "All its syllables are Wade-Giles."


def why_asked(
    passage: Passage, words: Sequence[Word], readings: Readings, assumed: Assumed, facts: Facts
) -> tuple[Rule, str]:
    if readings.odd and passage.script:
        written = {word.start + part.start: part.key for word in words for part in word.form.parts}
        odd = [f"{passage.script.characters[start]} is not read {written[start]}" for start in readings.odd]
        return Rule.SCRIPT_DIFFERS, f"In the 880, {', '.join(odd[:_MOST_QUOTED])}. One of the two is wrong."
    if assumed.word_in_pinyin:
        return Rule.MIXED, "It mixes Wade-Giles with pinyin."
    best = readings.ranked[0][0]
    if assumed.pinyin == 1:
        return Rule.COMMON, f"{_BOTH}, and nothing in the record shows which it uses."
    if len(readings.ranked) == 1 or (not assumed.pinyin and not passage.unmistakable and not facts.record.clear):
        return Rule.COMMON, "It can be read as Wade-Giles, but nothing else in the record is."
    second = readings.ranked[1][0]
    if assumed.pinyin and LOST not in assumed.loss and readings.stands >= readings.ranked[1][1]:
        return Rule.COMMON, f"{_BOTH}, and this may be pinyin already. {_by_words(passage, words, best, second, facts)}"
    place = _first_difference(best, second)
    spelling = [part.key for word in words for part in word.form.parts][place]
    choice = f"{spelling} can be {best[place]} or {second[place]}"
    # A rival may read far better, and come second only because the spelling is against it.
    weights = dict(passage.reference.weigher.alternatives.of_wade_giles(spelling, assumed.loss))
    shares = [share / weights.get(reading[place], 1.0) for reading, share in readings.ranked[:2]]
    by_words = _by_words(passage, words, *((best, second) if shares[0] >= shares[1] else (second, best)), facts)
    if {best[place], second[place]} & set(passage.reference.reader.syllabary.others(spelling)):
        return Rule.HOMOGRAPH, f"In Wade-Giles, {choice}. {by_words}"
    cause = "The record has lost marks" if LOST in assumed.loss else "A mark may have been lost"
    return Rule.LOST_MARK, f"{cause}, so {choice}. {by_words}"


def why_undecoded(piece: str) -> str:
    return f"It holds {piece}, which stands for a character that could not be read."


def why_damaged(passage: Passage, words: Sequence[Word], reading: list[str], facts: Facts) -> str:
    standing = [part.sound for word in words for part in word.form.parts]
    if passage.script:
        place = _first_difference(reading, standing)
        if character := passage.script.characters.get(starts_of(words)[place]):
            return f"The 880 reads {character} as {reading[place]}, where an earlier conversion has {standing[place]}."
    return f"An earlier conversion may have harmed it. {_by_words(passage, words, reading, standing, facts)}"


def _as_the_880_reads(passage: Passage, words: Sequence[Word], reading: list[str]) -> str:
    """The syllables that the 880 decides come first."""
    characters = passage.script.characters if passage.script else {}
    decided: dict[str, None] = {}
    others: dict[str, None] = {}
    sounds = iter(reading)
    for word in words:
        for part in word.form.parts:
            sound = next(sounds)
            if sound != part.key and (character := characters.get(word.start + part.start)):
                quoted = decided if part.category is COMMON or sound != part.pinyin else others
                quoted[f"{character} as {sound}"] = None
    return "880 reads " + ", ".join([*(decided | others)][:_MOST_QUOTED])


def _by_words(passage: Passage, words: Sequence[Word], best: list[str], other: list[str], facts: Facts) -> str:
    place, likelihood = _first_difference(best, other), passage.reference.weigher.likelihood
    word = [word for word in words for _ in word.form.parts][place]
    if word.form.hyphenated and (as_a_place := _as_a_place(passage, words, word, best, other)):
        return as_a_place
    if facts.steps.hyphens is Hyphens.NAMES and (word.form.capital or word in role_after_name(words)):
        if " ".join(best) in facts.nearby.known:
            return "The authority file or the record has the name so."
        return f"{'In names' if word.form.capital else 'After a name'}, {best[place]} is commoner than {other[place]}."
    characters, start, end = likelihood.word_at(stretch_in(facts, passage.text, words), best, place)
    ours, theirs = " ".join(best[start:end]), " ".join(other[start:end])
    if not characters:
        return f"No word settles it, but {ours} is likelier here than {theirs}."
    if (rival := likelihood.lexicon.commonest(theirs)) == characters:
        return f"{characters} is read {ours} more often than {theirs}."
    if rival:
        return f"{characters} ({ours}) is likelier here than {rival} ({theirs})."
    return f"{characters} is a word; {theirs} is not."


def _as_a_place(passage: Passage, words: Sequence[Word], name: Word, best: list[str], other: list[str]) -> str:
    jurisdictions = passage.reference.weigher.likelihood.jurisdictions
    start = len(sounds_of(words[: words.index(name)]))
    end = start + len(name.form.parts)
    ours, theirs = (jurisdictions.listed_name(reading[start:end], reading[end:]) for reading in (best, other))
    if not (ours and name.form.capital):
        return ""
    if theirs:
        return f"{ours} and {theirs} are both places."
    return f"{ours} is a place, and we know of no {join(other[start:end]).capitalize()} {ours.partition(' ')[2]}."


def _first_difference(one: list[str], other: list[str]) -> int:
    return next(place for place, (ours, theirs) in enumerate(zip(one, other, strict=True)) if ours != theirs)
