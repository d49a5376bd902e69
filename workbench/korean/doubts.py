"""A doubt is a choice in romanizing that the script does not settle, and that a reviewer should look at."""

from enum import Enum
from typing import NamedTuple


class DoubtKind(Enum):
    """Each value is a sentence for the reviewer, with a place for the words that it is about."""

    DIVISION = "Check the word division of {}."
    REINFORCEMENT = "Check {} for a reinforced consonant, which is written k, t, p or ch."
    READING = "Check the reading of {}, which has more than one."
    INITIAL = "Check {}: a Western word begins with r or l, as it does in its own language."
    NAME = "Check whether {} is a Korean personal name."
    SURNAME = "Check whether the surname in {} has one syllable or two."
    LANGUAGE = "{} does not look like a Korean name. If it is Chinese or Japanese, it is read in that language."
    DIGITS = "Libraries differ on writing {} in digits, so both ways are offered."


class Doubt(NamedTuple):
    kind: DoubtKind
    written: str


class Doubts:
    """This class collects the doubts about one field. Writing it with a `reversed_doubt` gives an alternative."""

    def __init__(self, reversed_doubt: Doubt | None = None) -> None:
        self._reversed = reversed_doubt
        self.raised: list[Doubt] = []

    def note(self, kind: DoubtKind, written: str) -> None:
        if Doubt(kind, written) not in self.raised:
            self.raised.append(Doubt(kind, written))

    def keeps_first_choice(self, kind: DoubtKind, written: str) -> bool:
        """Note a doubt, and return whether it is to be settled in the likelier way."""
        self.note(kind, written)
        return Doubt(kind, written) != self._reversed
