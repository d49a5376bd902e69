"""This module pairs each character of an 880 with its syllable, for the strip above the text box."""

from workbench.cjk.scripts import has_hangul
from workbench.pinyin.glosses import Gloss, convert_text, gloss
from workbench.tables import Dictionaries


def glosses_of(text: str, original: str, script: str, is_korean: bool, dictionaries: Dictionaries) -> list[Gloss]:
    """Return the glosses of a romanized text. If Chinese characters do not fit it, try its original."""
    if is_korean or has_hangul(script):
        from workbench.cjk.korean.glosses import gloss_korean  # most catalogs never need it

        return [Gloss(*entry) for entry in gloss_korean(text, script, dictionaries)]
    return gloss(text, script, dictionaries) or gloss(original, script, dictionaries)


def load_tables(dictionaries: Dictionaries, is_korean: bool) -> None:
    """Load the tables with which the pane glosses and tints romanized text. The first time, that takes a while."""
    convert_text("", dictionaries)
    glosses_of("", "", "", is_korean, dictionaries)
