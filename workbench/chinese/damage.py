"""A damaged character is one that a single wrong byte has turned into another: 人氱 for 人民.

Some older records have had the byte 91 in their UTF-8 changed to B1. What is left is a valid character, so only the
words around it show the damage.
"""

from math import log

from workbench.chinese.lexicon import Lexicon
from workbench.chinese.readings import HAN_RUN, readings
from workbench.chinese.segmentation import segment

_DAMAGED, _ORIGINAL = b"\xb1", b"\x91"
_MIN_ODDS = 10_000  # how much likelier the text must become
_CONTEXT = 3  # characters on each side


def restore_damaged(text: str, lexicon: Lexicon) -> str:
    """Return the text with each damaged character replaced by the one that was meant."""
    return HAN_RUN.sub(lambda run: _restore_run(run[0], lexicon), text)


def original_if_damaged(character: str) -> str:
    """Return what this character was if it is damaged, or an empty string if it cannot be damaged."""
    meant = character.encode().replace(_DAMAGED, _ORIGINAL, 1).decode(errors="replace")
    return meant if meant != character and readings(meant) else ""


def _restore_run(run: str, lexicon: Lexicon) -> str:
    characters = list(run)
    for index, character in enumerate(run):
        if not (meant := original_if_damaged(character)):
            continue
        before, after = run[max(index - _CONTEXT, 0) : index], run[index + 1 : index + 1 + _CONTEXT]
        gain = _log_likelihood(before + meant + after, lexicon) - _log_likelihood(before + character + after, lexicon)
        characters[index] = meant if gain > log(_MIN_ODDS) else character
    return "".join(characters)


def _log_likelihood(run: str, lexicon: Lexicon) -> float:
    return sum(log(word.probability) for word in segment(run, lexicon))
