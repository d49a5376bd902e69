"""These functions check the text that a reviewer types over a suggestion, and list other values to offer."""

import re
from collections.abc import Sequence
from pathlib import Path
from typing import NamedTuple

from rapidfuzz.distance import Postfix, Prefix

from workbench.errors import WorkbenchError
from workbench.fieldline import for_display, from_line, to_line
from workbench.music.editing import complete_medium
from workbench.music.uris import Identifiers
from workbench.music.vocabulary import Vocabulary
from workbench.pinyin.glosses import leftover_wade_giles
from workbench.pinyin.text.edits import Extent
from workbench.proposal import Action, Job, Proposal
from workbench.review.editing.checks import Repair, read_indicators, refuse_control_characters, refuse_damage
from workbench.tables import Dictionaries
from workbench.ui.pane.words import changed_words
from workbench.ui.shortcuts import OFFER_KEYS

LINE_ACTIONS = (Action.ADD_FIELD, Action.REPLACE_FIELD)
EDITABLE_ACTIONS = (Action.REPLACE_TEXT, Action.SET_INDICATORS, *LINE_ACTIONS)
_END_PUNCTUATION = re.compile(r"(?:--|[.,:;/=?!)\]。，：；])$")
_SUBFIELD_CODE = re.compile(r"(?:^| )[$‡ǂ][a-z0-9] ")
_MEDIUM = re.compile(r"\$[abdp] ([^$]*)$")
_MAX_LISTED = 5
_MAX_OFFER_LENGTH = 32
_MAX_EXCERPT_WORDS = 12


class Offer(NamedTuple):
    """An offer is another value for an item, which a number key puts into the box."""

    label: str
    value: str


def editable(proposal: Proposal, value: str) -> str:
    """Return a value in the form in which the reviewer types it."""
    if proposal.action in LINE_ACTIONS:
        return for_display(value)
    return value.replace(" ", "#") if proposal.action is Action.SET_INDICATORS else value


def saved_value(proposal: Proposal, text: str, dictionaries: Dictionaries, home: Path | None) -> str:
    """Return the value that typed text is saved as. Raise WorkbenchError for text that would damage the record."""
    refuse_control_characters(text)
    if proposal.action is Action.SET_INDICATORS:
        return read_indicators(text)
    if not text.strip():
        raise WorkbenchError("The text cannot be empty.")
    if proposal.action in LINE_ACTIONS:
        line = _checked_field_line(text.strip(), dictionaries, home)
        # The $0 that came with a derived term must not stay with another that is typed over it.
        _, has_uri, uri = proposal.after.rpartition(" $0 ")
        is_inherited = has_uri and proposal.job is Job.MUSIC and proposal.action is Action.ADD_FIELD and uri in line
        return Identifiers(Vocabulary(home)).with_uri(line) if is_inherited and line != proposal.after else line
    if proposal.tag in ("006", "008") and len(text) not in (len(proposal.before), len(proposal.after)):
        raise WorkbenchError(f"The {proposal.tag} needs {len(proposal.after)} characters; this has {len(text)}.")
    return text


def warnings(proposal: Proposal, text: str, dictionaries: Dictionaries) -> list[str]:
    """Return warnings about likely mistakes in a subfield's text. They never stop it from being saved."""
    if proposal.action is not Action.REPLACE_TEXT or proposal.subfield is None:
        return []
    messages = []
    if proposal.job is Job.PINYIN and (leftovers := list(dict.fromkeys(leftover_wade_giles(text, dictionaries)))):
        more = " and more" if len(leftovers) > _MAX_LISTED else ""
        messages.append(f"Still Wade-Giles: {', '.join(leftovers[:_MAX_LISTED])}{more}.")
    # Compare with the suggestion's ending, because a rule may have changed the original's on purpose.
    ending = _END_PUNCTUATION.search(proposal.after.rstrip())
    if ending and not text.rstrip().endswith(ending[0]):
        messages.append(f"The closing “{ending[0]}” is missing.")
    if text != text.strip() and proposal.before == proposal.before.strip():
        messages.append("There is a space at the start or end.")
    if _SUBFIELD_CODE.search(text) and not _SUBFIELD_CODE.search(proposal.before):
        messages.append("This is one subfield: a code typed in it is saved as text.")
    return messages


def offers(proposal: Proposal, shown: str, remembered: Sequence[str], further: Sequence[str] = ()) -> list[Offer]:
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

    That part is the new subfields of a field, or some words with their neighbours.
    """
    value, shown = editable(proposal, value), editable(proposal, shown)
    if proposal.action in LINE_ACTIONS:
        known = shown.split(" $")
        head, *subfields = value.split(" $")
        if head in known and (new_subfields := [f"${subfield}" for subfield in subfields if subfield not in known]):
            value, shown = " ".join(new_subfields), " ".join(f"${old}" for old in known[1:] if old not in subfields)
    if len(value) <= _MAX_OFFER_LENGTH:
        return value, changed_words(value, shown)
    new, old = value.split(" "), shown.split(" ")
    start = max(Prefix.similarity(new, old) - 1, 0)
    end = min(max(len(new) - Postfix.similarity(new, old) + 1, start + 2), start + _MAX_EXCERPT_WORDS)
    text = ("… " if start else "") + " ".join(new[start:end]) + (" …" if end < len(new) else "")
    return text, changed_words(text, " ".join(old[start : end + max(len(old) - len(new), 0)]))


def term_at(line: str, position: int) -> Extent | None:
    """Return the extent of the medium of performance in which the cursor stands, if the line is a 382."""
    match = _MEDIUM.search(line, 0, position) if line.startswith("382") else None
    if not match:
        return None
    return Extent(match.start(1), max(position, len((line[:position] + line[position:].partition("$")[0]).rstrip())))


def _checked_field_line(line: str, dictionaries: Dictionaries, home: Path | None) -> str:
    field = from_line(line)
    if field.is_control_field():
        raise WorkbenchError(f"{field.tag} is a control field, which cannot be written here.")
    refuse_damage(field)
    return complete_medium(line, dictionaries, home) if field.tag == "382" else to_line(field)
