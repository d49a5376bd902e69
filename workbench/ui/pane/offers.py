"""These functions list the other values that are offered for an item, and shorten each to what sets it apart."""

from collections.abc import Sequence
from itertools import pairwise
from typing import NamedTuple

from rapidfuzz.distance import Indel

from workbench.fieldline import for_display, from_line
from workbench.pinyin.text.edits import Extent
from workbench.proposal import Proposal
from workbench.review.editing.checks import Repair
from workbench.ui.pane.overrides import LINE_ACTIONS, editable
from workbench.ui.pane.words import changed_words
from workbench.ui.shortcuts import OFFER_KEYS

_MAX_OFFER_LENGTH = 32
_MAX_EXCERPT_WORDS = 12


class Offer(NamedTuple):
    """An offer is another value for an item, which a number key puts into the box."""

    label: str
    value: str


def offers_for(proposal: Proposal, shown: str, remembered: Sequence[str], further: Sequence[str] = ()) -> list[Offer]:
    """Return the item's possible values other than the one that is shown, each once.

    Remembered texts follow the rules' own, so that a key gives the same reading whatever was typed in other batches.
    The `further` readings, which a project does not store, come last, for the keys that are still free.
    """
    labels = {proposal.before: "As it is"} | dict.fromkeys(remembered, "Your earlier text")
    # Room is kept for them under the number keys.
    readings = proposal.alternatives[: len(OFFER_KEYS) - len(set(remembered) - set(proposal.alternatives))]
    values = (*readings, *remembered)
    candidates = [Offer("Suggested", proposal.after), *(Offer(labels.get(value, ""), value) for value in values)]
    if proposal.partial not in (None, proposal.before):
        candidates.append(Offer("Only what is certain", proposal.partial or ""))
    candidates += [Offer(labels.get(value, ""), value) for value in further]
    distinct: dict[str, Offer] = {}
    for offer in candidates:
        distinct.setdefault(offer.value, offer)
    return [offer for offer in distinct.values() if offer.value != shown]


def repaired_text(proposal: Proposal, repair: Repair) -> str:
    """Return the text of the box after a repair, which is a field line or the text of one subfield."""
    if proposal.action in LINE_ACTIONS:
        return for_display(repair.line)
    return from_line(repair.line).subfields[proposal.subfield or 0].value


def excerpt(proposal: Proposal, value: str, shown: str) -> tuple[str, list[Extent]]:
    """Return the part of an offer that differs from the shown value, and the extents in it of the words that do.

    That part is the new subfields of a field, or each word that differs with its neighbours.
    """
    value, shown = editable(proposal, value), editable(proposal, shown)
    if proposal.action in LINE_ACTIONS:
        known = shown.split(" $")
        head, *subfields = value.split(" $")
        if head in known and (new_subfields := [f"${subfield}" for subfield in subfields if subfield not in known]):
            value, shown = " ".join(new_subfields), " ".join(f"${old}" for old in known[1:] if old not in subfields)
    if len(value) <= _MAX_OFFER_LENGTH:
        return value, changed_words(value, shown)
    return _differing_words(value.split(" "), shown.split(" "))


def _differing_words(new: list[str], old: list[str]) -> tuple[str, list[Extent]]:
    """Return the words that differ and their neighbours, with an ellipsis for each gap, and where they differ."""
    blocks = [block for block in Indel.opcodes(old, new) if block.tag != "equal"]
    differing = {index for block in blocks for index in range(block.dest_start, block.dest_end)}
    near = {index for block in blocks for index in range(block.dest_start - 1, block.dest_end + 1)}
    kept = sorted(near.intersection(range(len(new))) or range(len(new)))[:_MAX_EXCERPT_WORDS]
    text, extents = "", []
    for previous, index in pairwise([-1, *kept]):
        text += "… " if index > previous + 1 else ""
        if index in differing:
            extents.append(Extent(len(text), len(text) + len(new[index])))
        text += f"{new[index]} "
    return text + "…" if kept[-1] < len(new) - 1 else text.rstrip(), extents
