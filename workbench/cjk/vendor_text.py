"""Some systems put text into a field that is no part of what the item says."""

import re

from pymarc import Field

from workbench.chinese.alignment import align, is_character, split_units
from workbench.chinese.lexicon import Lexicon
from workbench.cjk.pairing import matching_subfields
from workbench.cjk.romanization import WORD, pinyin_syllables
from workbench.cjk.scripts import CJK, has_cjk

_FILLER = re.compile("< ?>")  # OCLC's, where a field was input in script alone
_REPEAT_MARK = "/#/"  # Alma's, between the simplified and the traditional form of a title
_BRACKETED = re.compile(r" ?\[([^\[\]]+)\]")


def filler_subfields(roman: Field, script: Field) -> list[int]:
    """Return the indexes of the subfields that have OCLC's `<>` for text that the partner in script has."""
    pairs = zip(roman.subfields, matching_subfields(roman, script), strict=True)
    return [
        index
        for index, ((_, text), partner) in enumerate(pairs)
        # A serial's unknown dates and volumes are in angle brackets too, but then in both fields.
        if _FILLER.search(text) and (_is_only_filler(text) if partner is None else not _FILLER.search(partner))
    ]


def _is_only_filler(text: str) -> bool:
    return not any(map(str.isalnum, text))


def without_repeats(text: str, lexicon: Lexicon) -> str:
    """Return the text once, where Alma gives it in both kinds of characters, or with its pinyin in brackets."""
    if not has_cjk(text) or (_REPEAT_MARK not in text and "[" not in text):
        return text
    body = text.rstrip(" .,:;/=")
    parts = [part.strip() for part in dict.fromkeys(body.split(_REPEAT_MARK))]
    titles = {"".join(CJK.findall(part)) for part in parts}

    def is_pinyin(words: str) -> bool:
        return not has_cjk(words) and any(_spells(words, title) for title in titles)

    distinct: dict[str, str] = {}  # by their simplified characters and other words
    for part in parts:
        part = _BRACKETED.sub(lambda bracketed: "" if is_pinyin(bracketed[1]) else bracketed[0], part)
        if part.strip() and not is_pinyin(part):
            distinct.setdefault(lexicon.simplify("".join(split_units(part))), part)
    # Only the last form may have the rest of the subfield after it.
    whole = [
        part for key, part in distinct.items() if not any(other != key and other.startswith(key) for other in distinct)
    ]
    return " = ".join(whole) + text[len(body) :]


def _spells(words: str, characters: str) -> bool:
    """Return whether the words are pinyin for the characters. A machine wrote it, so a few readings may be wrong."""
    syllables = [syllable for word in WORD.findall(words) for syllable in pinyin_syllables(word)]
    agreeing = sum(bool(pair.reading) and is_character(pair.unit) for pair in align(syllables, characters))
    return agreeing > 0 and agreeing * 4 >= len(characters) * 3
