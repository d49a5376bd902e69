"""A syllable choice is where a reviewer stands who chooses by syllable: the draft, and the spot that is listed."""

from collections.abc import Sequence
from itertools import islice
from typing import TYPE_CHECKING

from workbench.pinyin.text.edits import Extent
from workbench.ui.pane.doubts import Doubt
from workbench.ui.shortcuts import OFFER_KEYS

if TYPE_CHECKING:
    from workbench.pinyin.choosing.candidates import Option
    from workbench.pinyin.choosing.draft import Draft, Spot

# A longer text has too many readings for nine keys, and its offers would crowd the record off a small screen.
_MAX_LENGTH_FOR_FURTHER_TEXTS = 80


class SyllableChoice:
    """Without a draft there are no readings to list, and the reviewer only moves between doubtful words."""

    def __init__(self, draft: "Draft | None" = None, doubts: Sequence[Doubt] = ()) -> None:
        self.draft = draft
        self.spot: Spot | None = None  # None while no list is open
        self.is_in_doubt = bool(doubts)  # a decided item has readings, but no doubts to mark
        self.doubtful_words = [doubt for doubt in doubts if doubt.is_word]
        self.further_texts: list[str] = []  # whole readings for the number keys that the stored offers leave free
        if draft and doubts and len(draft.text) <= _MAX_LENGTH_FOR_FURTHER_TEXTS:
            self.further_texts = list(islice(draft.other_texts(), len(OFFER_KEYS)))

    @property
    def options(self) -> "list[Option]":
        return self.draft.options(self.spot) if self.draft and self.spot else []

    @property
    def doubtful_spots(self) -> "list[Spot]":
        return self.draft.doubts if self.draft and self.is_in_doubt else []

    @property
    def has_readings(self) -> bool:
        return bool(self.draft and self.draft.spots)

    def follow(self, text: str) -> None:
        """Take up a text that was changed in some other way. That closes the list."""
        if self.draft and self.draft.text != text:
            self.draft, self.spot = self.draft.with_text(text), None

    def start_again(self) -> None:
        """Close the list, and forget what was picked."""
        self.draft, self.spot = self.draft and self.draft.with_text(self.draft.text), None

    def go_to_doubt(self, word: Extent | None, step: int) -> int | None:
        """Open the list in the selected word of the original, or else go on to the next doubt or the one before.

        Return the offset in the original that has been reached, or None if there is nowhere to go.
        """
        if self.spot is None and word and step > 0 and self._open_in(word):
            return word.start
        stops: dict[tuple[int, bool], Spot | Doubt] = {(d.original.end, True): d for d in self.doubtful_words}
        stops |= {spot.order: spot for spot in self.doubtful_spots}
        here = self.spot.order if self.spot else (word.end if word else -1, True)
        if not (orders := sorted(stops, reverse=step < 0)):
            if self.draft and not self.spot:
                self.spot = self.draft.spot_near(here)
            return self.spot.original.start if self.spot else None
        stop = stops[next((order for order in orders if (order > here if step > 0 else order < here)), orders[0])]
        if isinstance(stop, Doubt):
            self._open_in(stop.original)
        else:
            self.spot = stop
        return stop.original.start

    def step(self, step: int) -> None:
        if self.draft and self.spot:
            self.spot = self.draft.neighbour(self.spot, step)

    def pick(self, index: int) -> str:
        """Pick one of the options, move the list on, and return the new text."""
        assert self.draft and self.spot
        self.draft = self.draft.pick(self.spot, index)
        self.spot = self.draft.after_pick(self.spot)
        return self.draft.text

    def _open_in(self, word: Extent) -> bool:
        """Open the list at the word's first doubtful spot, or else its first. Return whether it has any."""
        spots = [*self.doubtful_spots, *self.draft.spots] if self.draft else []
        self.spot = next((spot for spot in spots if word.start < spot.original.end <= word.end), None)
        return self.spot is not None
