"""Characters that one wrong byte has turned into others: 人氱 for 人民.

Some older records have had the byte 91 in their UTF-8 changed to B1. What is left is a valid character, so only the
words around it show the damage.
"""

import re
from math import log

from workbench.chinese.lexicon import Lexicon
from workbench.chinese.readings import HAN, readings
from workbench.chinese.segmenting import segment

_RUN = re.compile(f"[{HAN}]+")
_DAMAGED, _SOUND = b"\xb1", b"\x91"
_ODDS = 10_000  # how much likelier the text must become
_CONTEXT = 3  # characters on each side


def restored(text: str, words: Lexicon) -> str:
    """The text as it was meant, character for character."""
    return _RUN.sub(lambda run: _restored_run(run[0], words), text)


def perhaps_meant(character: str) -> str:
    """The character that this one is if it is damaged. Empty if it cannot be."""
    meant = character.encode().replace(_DAMAGED, _SOUND, 1).decode(errors="replace")
    return meant if meant != character and readings(meant) else ""


def _restored_run(run: str, words: Lexicon) -> str:
    characters = list(run)
    for place, character in enumerate(run):
        if not (meant := perhaps_meant(character)):
            continue
        before, after = run[max(place - _CONTEXT, 0) : place], run[place + 1 : place + 1 + _CONTEXT]
        gain = _likelihood(before + meant + after, words) - _likelihood(before + character + after, words)
        characters[place] = meant if gain > log(_ODDS) else character
    return "".join(characters)


def _likelihood(run: str, words: Lexicon) -> float:
    return sum(log(word.probability) for word in segment(run, words))
