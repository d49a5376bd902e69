"""A reading is easier to recognize by its characters. This module finds those that a syllable is likely to have."""

from collections.abc import Sequence

from workbench.chinese.readings import readings
from workbench.pinyin.evidence.passage import Passage
from workbench.pinyin.text.words import Hyphens, Word, starts_of

_MAX_CHARACTERS = 3


def likely_characters(passage: Passage, words: Sequence[Word], reading: Sequence[str], index: int) -> str:
    """Return the 880's character if it fits. Otherwise return some for a name, or the word that the syllable is in."""
    likelihood, sound = passage.resources.weigher.likelihood, reading[index]
    lexicon = likelihood.lexicon
    opposite = passage.script.characters.get(starts_of(words)[index]) if passage.script else None
    if opposite and sound in readings(opposite):
        return opposite
    word = [word for word in words for _ in word.form.parts][index]
    if passage.facts.steps.hyphens is Hyphens.NAMES and word.form.capital:
        position = words.index(word)
        is_surname = len(word.form.parts) == 1 and not (position and words[position - 1].form.capital)
        if in_names := lexicon.surnames_read(sound) if is_surname else lexicon.forename_characters_read(sound):
            return " ".join(in_names[:_MAX_CHARACTERS])
    return likelihood.word_at(passage.run_of(words), reading, index)[0] or lexicon.commonest_word(sound)
