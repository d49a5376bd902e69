"""Some separate syllables belong to a name, and are joined or capitalized although no hyphen says so."""

from workbench.chinese.readings import join
from workbench.chinese.word_tables import WordKind
from workbench.pinyin.evidence.division.phrase import Division, DivisionDoubt, PhraseWord
from workbench.pinyin.lookup.generics import Naming
from workbench.pinyin.lookup.proper_names import FEATURES
from workbench.pinyin.text.syllables import cased_like

_STATES = (["min", "guo"], ["gong", "he", "guo"])  # both mean republic


def name_without_hyphen(first: PhraseWord) -> Division | None:
    """Join two separate syllables that spell a well-known place, or a person's forename."""
    phrase, second = first.phrase, first.after
    if not (second and len(second.form.parts) == 1 and second.form.lower_case and first.runs_into(second)):
        return None
    if second.is_generic_term or not (first.form.converted or second.form.converted):
        return None
    sounds, characters = [*first.sounds, *second.sounds], phrase.characters(first, second)
    if phrase.names_people:
        is_name, is_clear = first.follows_surname and _is_forename(first, second), False
    else:
        is_name = phrase.names.is_always_joined(sounds, characters)
        is_clear = bool(characters) or (phrase.passage.naming is Naming.PLACE and len(phrase.words) == 2)
    ways = (cased_like(join(sounds), first.form.text), f"{first.joined} {second.joined}")
    doubt = None if is_clear else DivisionDoubt.NO_HYPHEN
    return Division(first.written.start, second.written.end, ways, doubt) if is_name else None


def _is_forename(first: PhraseWord, second: PhraseWord) -> bool:
    """Return whether a name ends with these syllables: before punctuation, another name, or what the person did."""
    passage, following = first.phrase.passage, second.after
    roles = passage.resources.roles
    if following and second.runs_into(following) and not (following.form.capital or following.form.key in roles):
        return False
    is_role = second.form.key in roles and not passage.facts.is_personal_name
    return not is_role or passage.is_well_known(first.phrase.sounds(first.index - 1, second.index + 1))


def feature_after_name(word: PhraseWord) -> Division | None:
    """Capitalize the term for a river, lake, mountain or island that the word list knows (4.3.1.5.1)."""
    phrase, (sound,) = word.phrase, word.sounds
    if sound not in FEATURES or phrase.names_people or not word.form.lower_case:
        return None
    name, following = word.before, word.after
    if not (name and name.form.hyphenated and name.form.capital and name.runs_into(word)):
        return None
    characters = phrase.characters(name, word)
    # Without characters it may begin the next word, or be "and" or "to" between two names.
    if not characters and following and word.runs_into(following):
        is_word = phrase.names.is_catalog_word([sound, *following.sounds[:1]], "")
        if is_word or (sound in ("he", "dao") and following.form.capital):
            return None
    is_place = phrase.names.kind([*name.sounds, sound], characters) is WordKind.PLACE
    return word.divided(sound.capitalize()) if is_place else None


def state_after_name(word: PhraseWord) -> Division | None:
    """Join and capitalize the word for a republic after a country's name, unless it begins a date."""
    if not (word.sounds and word.sounds[0] in ("min", "gong") and (before := word.before)):
        return None
    phrase, index = word.phrase, word.index
    if not phrase.names.is_listed(before.sounds if before.form.hyphenated else phrase.sounds(index - 2, index)):
        return None
    for last in phrase.words[index : index + 3]:
        sounds, is_date = phrase.sounds(index, last.index + 1), last.after and not last.after.form.parts
        if sounds in _STATES and not is_date:
            return Division(word.written.start, last.written.end, ("".join(sounds).capitalize(),))
    return None
