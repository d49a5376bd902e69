"""This module sets each Korean syllable against its romanization, for the window."""

from workbench.cjk.scripts import has_hangul
from workbench.korean.alignment import Fit, align
from workbench.korean.hancha import Hancha
from workbench.tables import Dictionaries


def gloss_korean(roman: str, script: str, dictionaries: Dictionaries) -> list[tuple[str, str, bool]]:
    """Return each syllable with its romanization, and whether the two agree. A word that spells nothing stays whole.

    Return nothing for a text that is itself in script, or for hancha that are read in another language.
    """
    matches = [] if has_hangul(roman) else align(roman, script, dictionaries.cached(Hancha))
    if not has_hangul(script) and not any(match.syllables for match in matches):
        return []
    glosses = []
    for match in matches:
        for unit, syllable in zip(match.units, match.syllables, strict=False):
            glosses.append((unit[0], syllable.written.strip("-"), syllable.agrees))
        if match.fit in (Fit.WRONG, Fit.SCRIPT_ALONE):
            glosses.append((match.script, match.word[0] if match.word else "", False))
    return glosses
