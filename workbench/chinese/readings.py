"""The Mandarin readings of Chinese characters, simplified and traditional, come from pypinyin."""

import json
import re
import unicodedata
from collections.abc import Container, Iterable
from functools import cache, lru_cache

from workbench.chinese.packages import CHARACTER_READINGS, package_data

HAN = "\u3007\u3400-\u4dbf\u4e00-\u9fff\uf900-\ufaff\U00020000-\U000323af"
# A pattern with so many characters takes milliseconds to compile, so modules share this one.
HAN_RUN = re.compile(f"[{HAN}]+")
_TONES = re.compile("[\u0300\u0301\u0302\u0304\u030c]")
_MAX_SYLLABLE_LENGTH = len("zhuang")
_MAX_WORD_LENGTH = 60


@lru_cache(maxsize=16384)
def readings(character: str) -> tuple[str, ...]:
    """Return toneless pinyin with ü composed, the commonest first. Anything but a Chinese character has none."""
    # MARC-8 maps some characters to compatibility ideographs, which NFC folds.
    folded = unicodedata.normalize("NFC", character)
    toned = _readings_by_code_point().get(str(ord(folded))) if len(folded) == 1 else None
    return tuple(dict.fromkeys(toneless(toned).split(","))) if toned else ()


@cache
def all_syllables() -> frozenset[str]:
    """Return every syllable that some character is read as, without interjections such as n and hm."""
    toned = set(",".join(_readings_by_code_point().values()).split(","))
    return frozenset(syllable for syllable in map(toneless, toned) if re.search("[aeiouü]", syllable))


def join(syllables: Iterable[str]) -> str:
    """Join syllables into one pinyin word, with the apostrophes of 4.3.1.2 (Xi'an) and 4.3.1.3 (Zhen'guo)."""
    word = ""
    for syllable in syllables:
        if word and (syllable[0] in "aeo" or (word[-1] == "n" and syllable[0] == "g")):
            word += "'"
        word += syllable
    return word


def capitalize(romanized: str) -> str:
    """Return the text with a capital first letter. Unlike `str.capitalize`, this keeps any later capitals."""
    return romanized[:1].upper() + romanized[1:]


def split_word(word: str, syllables: Container[str]) -> tuple[str, ...]:
    """Return the syllables of a lower-case pinyin word (`zhongguo`, `xi'an`), or none if it is not pinyin."""
    parts = [_split(part, syllables) for part in word.split("'")] if len(word) <= _MAX_WORD_LENGTH else [()]
    return tuple(syllable for part in parts for syllable in part) if all(parts) else ()


def _split(letters: str, syllables: Container[str]) -> tuple[str, ...]:
    if letters in syllables:
        return (letters,)
    for length in range(min(_MAX_SYLLABLE_LENGTH, len(letters) - 1), 0, -1):
        head, tail = letters[:length], letters[length:]
        # Inside a word, a syllable that begins with a, e or o has an apostrophe before it.
        if head in syllables and tail[0] not in "aeo" and (rest := _split(tail, syllables)):
            return (head, *rest)
    return ()


def toneless(toned: str) -> str:
    return unicodedata.normalize("NFC", _TONES.sub("", unicodedata.normalize("NFD", toned)))


@cache
def _readings_by_code_point() -> dict[str, str]:
    toned: dict[str, str] = json.loads(package_data(CHARACTER_READINGS))
    return toned
