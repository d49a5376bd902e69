"""What is to be done with a subfield or one of its subsections, and the names of the rules that say so."""

from enum import StrEnum
from typing import NamedTuple


class Rule(StrEnum):
    """What a reviewer filters by."""

    WADE_GILES = "Wade-Giles"
    PERSONAL_NAME = "Personal name"
    HEADING = "Heading table"
    PHRASE = "Phrase"
    G2 = "Two-syllable place"
    SCRIPT_AGREES = "880 agrees"
    SCRIPT_DIFFERS = "880 differs"
    MIXED = "Mixed text"
    COMMON = "Common syllables"
    HOMOGRAPH = "Two readings"
    LOST_MARK = "Lost mark"
    OWN_SPELLING = "Own spelling"
    LINKED = "Linked heading"
    UNMATCHED = "Unmatched name"
    AUTHORITY = "Authority match"
    TAIWAN = "Taiwan"
    DUPLICATE = "Duplicate title"
    LEFTOVER = "Leftover Wade-Giles"
    MARKED = "Marked for review"


class Note(StrEnum):
    """The codes of 987 $f."""

    MIXED = "MXT"
    G1 = "G1"
    G2 = "G2"
    G3 = "G3"
    TAIWAN = "Taiwan"
    UNMATCHED = "Not AC match but WG"
    ACCESS = "NON-CHI ACCESS"
    CONVERTED = "NON-CHI CONVRT"


class Do(StrEnum):
    CONVERT = "convert"
    SUGGEST = "suggest"  # ask, and suggest the pinyin
    ASK = "ask"  # ask, and suggest leaving it
    LEAVE = "leave"

    @property
    def is_review(self) -> bool:
        return self is Do.SUGGEST or self is Do.ASK


class Verdict(NamedTuple):
    do: Do
    rule: Rule = Rule.WADE_GILES
    reason: str = ""


LEAVE = Verdict(Do.LEAVE)
ALWAYS = Verdict(Do.CONVERT, Rule.WADE_GILES, "Ti in a numbering and min kuo in a date are always converted.")
