"""This module finds what is in doubt in a suggestion: its doubtful syllables, or else whole words."""

from typing import TYPE_CHECKING, NamedTuple

from workbench.pinyin.text.edits import Extent
from workbench.proposal import Proposal
from workbench.tables import Dictionaries
from workbench.ui.pane import words

if TYPE_CHECKING:
    from workbench.pinyin.choosing.draft import Draft


class Doubt(NamedTuple):
    original: Extent
    suggested: Extent
    is_word: bool = False  # no reading is in doubt here, but perhaps whether to convert at all


def find_doubts(proposal: Proposal, draft: "Draft | None", dictionaries: Dictionaries) -> list[Doubt]:
    """Return the doubts, with the one to select first. A segment with no doubtful syllable may have a doubtful word."""
    before, after = proposal.before, proposal.after
    syllables = [Doubt(spot.original, spot.current) for spot in draft.doubts] if draft else []
    explained = {words.segment_at(doubt.original.start, before, after) for doubt in syllables}
    pairs = [
        words.pair_at_original(before, after, offset, dictionaries)
        for offset in words.doubts(proposal, dictionaries)
        if words.segment_at(offset, before, after) not in explained
    ]
    whole_words = [Doubt(*pair, is_word=True) for pair in pairs if pair]
    return sorted(syllables + whole_words) if syllables else whole_words
