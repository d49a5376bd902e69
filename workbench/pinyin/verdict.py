"""A verdict says what is to be done with a passage, and why."""

from collections.abc import Sequence
from enum import IntEnum, StrEnum
from typing import NamedTuple

from workbench.pinyin.text.words import Word


class RuleName(StrEnum):
    """Reviewers filter by these names, and projects store them. Several rules may share one name."""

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
    MISKEYED = "Keying error"
    OWN_SPELLING = "Own spelling"
    LINKED = "Linked heading"
    UNMATCHED = "Unmatched name"
    AUTHORITY = "Authority match"
    SAME_BOOK = "Same book"
    SAME_PERSON = "Same person"
    SAME_HEADING = "Same heading"
    REFERENCE_OFFERS = "Reference offers"
    REFERENCE_DIFFERS = "Reference differs"
    SCRIPT_OFFERED = "Script from reference"
    TAIWAN = "Taiwan"
    DUPLICATE = "Duplicate title"
    LEFTOVER = "Leftover Wade-Giles"
    OLD_DAMAGE = "Old damage"
    FORMER_NAME = "Postal name"
    HYPHEN = "Hyphenated words"
    GENERIC_TERM = "Generic term"
    PARTICLE = "Particle de"
    UNDECODED = "Undecoded text"
    MARKED = "Marked for review"


class Note(StrEnum):
    """These are the codes of 987 $f."""

    MIXED = "MXT"
    G1 = "G1"
    G2 = "G2"
    G3 = "G3"
    TAIWAN = "Taiwan"
    UNMATCHED = "Not AC match but WG"
    ACCESS = "NON-CHI ACCESS"
    CONVERTED = "NON-CHI CONVRT"
    # These two describe the whole record. Once part of it is converted, nothing else would show the loss.
    LOST_ASPIRATION = "Aspiration lost"
    LOST_UMLAUTS = "Umlauts lost"


OF_LOST_MARKS = (Note.LOST_ASPIRATION, Note.LOST_UMLAUTS)


class Do(IntEnum):
    """These actions run from the least sure that the text should change, to the surest."""

    LEAVE = 0
    ASK = 1  # ask, and suggest leaving it
    SUGGEST = 2  # ask, and suggest the pinyin
    CHECK = 3  # convert, and list it for a look
    CONVERT = 4


QUESTIONS = (Do.ASK, Do.SUGGEST)


class Loss(NamedTuple):
    """A loss gives, for each mark, the chance that a syllable which should have it is written without it."""

    aspiration: float = 0.0
    umlaut: float = 0.0


class Assumptions(NamedTuple):
    """These assumptions are made of some words before their readings are weighed."""

    pinyin: float = 0.0  # the odds that they are pinyin already, against Wade-Giles
    loss: Loss = Loss()
    word_in_pinyin: float = 0.0  # in mixed text, the same odds for each word
    damage: float = 0.0  # they are pinyin, and this is the chance that a conversion has harmed a syllable


class Verdict(NamedTuple):
    do: Do
    rule: RuleName = RuleName.WADE_GILES
    reason: str = ""
    words: Sequence[Word] | None = None  # the words to convert, where that is not the whole passage
    reading: list[str] | None = None  # their syllables in pinyin, where that is not simply the table's
    assumed: Assumptions | None = None  # what their readings were weighed under
    first_offer: list[str] | None = None  # a reading to offer before those that their spelling allows
    selects: bool = True  # the question can be the reason to take up a non-Chinese record


LEAVE = Verdict(Do.LEAVE)


class Hold(NamedTuple):
    """A hold makes a whole subfield wait for a person, whatever its verdicts are."""

    rule: RuleName
    reason: str = ""  # it comes before the verdicts' own reasons
