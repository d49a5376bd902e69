"""A hyphenated word is joined if it is a name, keeps its hyphen if it is a range, and is otherwise divided."""

from workbench.chinese.readings import join
from workbench.chinese.word_tables import WordKind
from workbench.pinyin import thresholds
from workbench.pinyin.evidence.division.phrase import Division, DivisionDoubt, PhraseWord
from workbench.pinyin.evidence.passage import CAPITAL_AFTER_HYPHEN
from workbench.pinyin.lookup.generics import Naming
from workbench.pinyin.lookup.proper_names import FEATURES, NAME_KINDS
from workbench.pinyin.subfields import PLACE
from workbench.pinyin.text.syllables import cased_like
from workbench.pinyin.text.words import Hyphens

_OF_A_PEOPLE = ("yu", "zu")  # language and nation
_AFTER_A_NAME = (*_OF_A_PEOPLE, "wen", "hua", "ren", "dai", "chao")  # also script, speech, person and dynasty
_DIRECTIONS = ("dong", "xi", "nan", "bei")  # before a dynasty
_SENTENCE_ENDS = (".", "=", "--", "?", "!", '"', "“", "[", "(")


def in_small_letters(word: PhraseWord) -> Division:
    """Return the division of a hyphenated word that has no capital, and so is seldom a name."""
    phrase, facts, doubt = word.phrase, word.phrase.passage.facts, DivisionDoubt.SMALL_LETTERS
    if word.is_range:
        return word.divided(word.hyphenated)
    is_word = phrase.names.kind(word.sounds, word.characters) is WordKind.COMMON
    is_forename = phrase.names_people and word.follows_surname and (facts.is_personal_name or not is_word)
    if is_forename or (phrase.names.is_listed(word.sounds) and not is_word):
        return word.divided(word.joined.capitalize(), word.spaced, word.hyphenated, doubt=doubt)
    may_be_range = phrase.is_date and not phrase.names.is_catalog_word(word.sounds, word.characters)
    if may_be_range or (word.may_be_dash and not phrase.hyphenates_words):
        return word.divided(word.hyphenated, word.spaced, word.joined, doubt=doubt)
    if phrase.hyphenates_words:
        return word.divided(word.spaced)
    return word.divided(word.spaced, word.joined, word.hyphenated, doubt=doubt)


def with_capital(word: PhraseWord) -> Division | None:
    """Return the division of a capitalized, hyphenated word, or None if it is a name and so is simply joined."""
    phrase, passage = word.phrase, word.phrase.passage
    is_pair = word.follows_surname and passage.facts.steps.hyphens is Hyphens.JOIN
    is_pair = is_pair and CAPITAL_AFTER_HYPHEN.search(word.form.text) is not None
    if is_pair and not passage.is_well_known(phrase.sounds(word.index - 1, word.index + 1)):
        return word.divided(word.joined, word.hyphenated, word.spaced, doubt=DivisionDoubt.TWO_CAPITALS)
    if established := _as_established(word):
        return word.divided(established)
    is_place = passage.naming is Naming.PLACE or (word.after and word.after.is_generic_term)
    if phrase.names_people or phrase.is_date or is_place or phrase.names.is_listed(word.sounds):
        return None
    if division := _name_with_word(word):
        return division
    if phrase.has_hyphenated_word or (len(phrase.words) == 1 and len(word.sounds) > 2):
        return _where_words_are_hyphenated(word)
    return _first_word(word) if _begins_sentence(word) else None


def _as_established(word: PhraseWord) -> str:
    """Return a name that catalogs write without the apostrophe of 4.3.1.3: Minguo, or a jurisdiction's heading."""
    if "n'g" not in word.joined or word.phrase.names_people:
        return ""
    plain = word.joined.replace("n'g", "ng")
    is_heading = word.phrase.passage.facts.kind is PLACE and word.phrase.names.has_heading(plain)
    return plain if is_heading or (plain == "Minguo" and not word.follows_surname) else ""


def _first_word(word: PhraseWord) -> Division | None:
    """Divide a sentence's first word if it is a frequent ordinary word. Any other is taken for a name."""
    names, sounds, characters = word.phrase.names, word.sounds, word.characters
    is_long = len(sounds) > 2 and names.probability(sounds) >= thresholds.LONG_WORD
    is_frequent = names.is_catalog_word(sounds, characters) or (is_long and not names.is_jurisdiction(sounds))
    if not is_frequent or names.kind(sounds, characters) is not WordKind.COMMON:
        return None
    return word.divided(word.spaced, word.joined, doubt=None if characters else DivisionDoubt.CAPITAL)


def _where_words_are_hyphenated(word: PhraseWord) -> Division | None:
    """Tell a name from a word by the 880 and the word list, in text that hyphenates ordinary words too."""
    names, sounds, characters = word.phrase.names, word.sounds, word.characters
    kind, is_first = names.kind(sounds, characters), _begins_sentence(word)
    is_identified = bool(characters) or len(sounds) > 2  # two syllables alone can be many words
    if word.follows_surname or (kind in NAME_KINDS and is_identified):
        return None
    # A county, or a master whose book bears his name, need not be in the word list.
    may_be_name = not characters and (names.is_jurisdiction(sounds) or (sounds[-1] == "zi" and not kind))
    is_frequent = names.is_catalog_word(sounds, characters)
    is_clear = is_frequent or (is_identified and names.probability(sounds, characters) >= thresholds.LONG_WORD)
    if kind is WordKind.COMMON and is_first and is_clear and not may_be_name:
        return word.divided(word.spaced)
    is_joined = (kind in NAME_KINDS or may_be_name or not is_first) and not is_frequent
    ways = (word.joined, word.spaced) if is_joined else (word.spaced, word.joined)
    return word.divided(*ways, doubt=DivisionDoubt.CAPITAL)


def _name_with_word(word: PhraseWord) -> Division | None:
    """Divide a name from a word that was hyphenated with it, as in Han-yü, Sung-hua-chiang or Pei-sung."""
    names, characters, (*name, last) = word.phrase.names, word.characters, word.sounds
    kind, is_jurisdiction = names.kind(word.sounds, characters), names.is_jurisdiction(word.sounds)
    # Dynasties, countries and peoples have names of one syllable.
    is_short = [len(name) == 1 and names.is_short_name(part.key) for part in word.form.parts]

    def divided(second: str, is_clear: bool) -> Division:
        text = f"{cased_like(join(name), word.form.text)} {second}"
        return word.divided(text, word.joined, doubt=None if is_clear else DivisionDoubt.CAPITAL)

    if last in FEATURES and len(name) > 1 and kind is WordKind.PLACE:
        return divided(last.capitalize(), is_clear=not is_jurisdiction)
    if word.follows_surname or is_jurisdiction:
        return None
    if is_short[1] and (name[0] in _DIRECTIONS or (is_short[0] and kind is WordKind.COMMON)):
        return divided(last.capitalize(), is_clear=False)
    is_known = names.is_listed(name) or (is_short[0] and names.is_catalog_word(word.sounds, characters))
    if last in _AFTER_A_NAME and is_known:
        return divided(last, is_clear=True)
    if last in _OF_A_PEOPLE and word.phrase.has_hyphenated_word and not names.is_catalog_word(name, characters[:-1]):
        return divided(last, is_clear=False)
    return None


def _begins_sentence(word: PhraseWord) -> bool:
    """Return whether a word would have a capital even if it were no name. Other title information has none."""
    passage = word.phrase.passage
    if before := passage.text[: word.written.start].rstrip():
        return before.endswith(_SENTENCE_ENDS)
    is_other_title = (passage.facts.tag, passage.facts.code) == ("245", "b")
    return not is_other_title or passage.is_parallel or word.phrase.has_hyphenated_word
