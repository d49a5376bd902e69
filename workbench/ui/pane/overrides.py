"""The text a reviewer types: what stops it being saved, what deserves a warning, and the decision it amounts to."""

import re
from collections.abc import Sequence
from pathlib import Path
from typing import NamedTuple

from rapidfuzz import fuzz, process
from rapidfuzz.distance import Postfix, Prefix

from workbench.errors import WorkbenchError
from workbench.fieldline import for_reading, from_line, to_line
from workbench.music.editing import complete_medium
from workbench.pinyin.glosses import leftover_wade_giles
from workbench.proposal import Action, Job, Proposal
from workbench.review.editing.checks import Mend, read_indicators, refuse_control_characters, refuse_damage
from workbench.tables import Dictionaries
from workbench.ui.pane.words import Extent

LINE_ACTIONS = (Action.ADD_FIELD, Action.REPLACE_FIELD)
EDITABLE_ACTIONS = (Action.REPLACE_TEXT, Action.SET_INDICATORS, *LINE_ACTIONS)
_END_PUNCTUATION = re.compile(r"(?:--|[.,:;/=?!)\]。，：；])$")
_SUBFIELD_CODE = re.compile(r"(?:^| )[$‡ǂ][a-z0-9] ")
_MEDIUM = re.compile(r"\$[abdp] ([^$]*)$")
_MOST_NAMED = 5
_SHORT_OFFER = 32  # characters
_ROW_OF_OFFERS = 80  # characters
_MOST_EXCERPTED = 12  # words


class Offer(NamedTuple):
    label: str
    value: str


def editable(proposal: Proposal, value: str) -> str:
    """A value as the reviewer types it."""
    if proposal.action in LINE_ACTIONS:
        return for_reading(value)
    return value.replace(" ", "#") if proposal.action is Action.SET_INDICATORS else value


def saved_value(proposal: Proposal, text: str, dictionaries: Dictionaries, home: Path | None) -> str:
    """What typed text is saved as. Raises WorkbenchError for text that would damage the record."""
    refuse_control_characters(text)
    if proposal.action is Action.SET_INDICATORS:
        return read_indicators(text)
    if not text.strip():
        raise WorkbenchError("The text cannot be empty.")
    if proposal.action in LINE_ACTIONS:
        return _field_line(text.strip(), dictionaries, home)
    if proposal.tag in ("006", "008") and len(text) not in (len(proposal.before), len(proposal.after)):
        raise WorkbenchError(f"The {proposal.tag} needs {len(proposal.after)} characters; this has {len(text)}.")
    return text


def warnings(proposal: Proposal, text: str, dictionaries: Dictionaries) -> list[str]:
    """Likely slips. They never stop the text being saved."""
    if proposal.action is not Action.REPLACE_TEXT or proposal.subfield is None:
        return []
    found = []
    if proposal.job is Job.PINYIN and (leftovers := list(dict.fromkeys(leftover_wade_giles(text, dictionaries)))):
        more = " and more" if len(leftovers) > _MOST_NAMED else ""
        found.append(f"Still Wade-Giles: {', '.join(leftovers[:_MOST_NAMED])}{more}.")
    # The suggestion's ending, since a rule may have changed the original's on purpose.
    ending = _END_PUNCTUATION.search(proposal.after.rstrip())
    if ending and not text.rstrip().endswith(ending[0]):
        found.append(f"The closing “{ending[0]}” is missing.")
    if text != text.strip() and proposal.before == proposal.before.strip():
        found.append("There is a space at the start or end.")
    if _SUBFIELD_CODE.search(text) and not _SUBFIELD_CODE.search(proposal.before):
        found.append("This is one subfield: a code typed in it is saved as text.")
    return found


def offers(proposal: Proposal, shown: str, remembered: Sequence[str]) -> list[Offer]:
    """Values other than the one shown, each once."""
    candidates = [
        Offer("Suggested", proposal.after),
        *(Offer("Remembered", value) for value in remembered),
        *(Offer("As it is" if value == proposal.before else "", value) for value in proposal.alternatives),
    ]
    if proposal.partial not in (None, proposal.before):
        candidates.append(Offer("Safe parts only", proposal.partial or ""))
    distinct: dict[str, Offer] = {}
    for offer in candidates:
        distinct.setdefault(offer.value, offer)
    return [offer for offer in distinct.values() if offer.value != shown]


def mended(proposal: Proposal, mend: Mend) -> str:
    """What the box holds once a mend is made: a field line, or the one subfield's text."""
    if proposal.action in LINE_ACTIONS:
        return for_reading(mend.line)
    return from_line(mend.line).subfields[proposal.subfield or 0].value


def excerpt(proposal: Proposal, value: str, shown: str, among: int = 1) -> str:
    """Where an offer differs from the value shown: a field's new subfields, or a text's words with their neighbours."""
    if proposal.action in LINE_ACTIONS:
        value, known = for_reading(value), set(for_reading(shown).split(" $"))
        head, *subfields = value.split(" $")
        fresh = [f"${subfield}" for subfield in subfields if subfield not in known]
        return " ".join(fresh) if fresh and head in known else value
    if len(value) <= min(_SHORT_OFFER, _ROW_OF_OFFERS // among) or proposal.action is Action.SET_INDICATORS:
        return editable(proposal, value)
    new, old = value.split(" "), shown.split(" ")
    start = max(Prefix.similarity(new, old) - 1, 0)
    end = min(max(len(new) - Postfix.similarity(new, old) + 1, start + 2), start + _MOST_EXCERPTED)
    return " ".join(["…"] * bool(start) + new[start:end] + ["…"] * (end < len(new)))


def term_at(line: str, position: int) -> Extent | None:
    """The medium of performance in which the cursor stands, in a 382 field line."""
    match = _MEDIUM.search(line, 0, position) if line.startswith("382") else None
    if not match:
        return None
    return Extent(match.start(1), max(position, len((line[:position] + line[position:].partition("$")[0]).rstrip())))


def nearest_terms(typed: str, terms: Sequence[str]) -> list[str]:
    """Terms that go on from what is typed, shortest first; if it is no term, also those spelled nearly alike."""
    typed = typed.strip().casefold()
    if not typed:
        return []
    found = sorted((term for term in terms if term.casefold().startswith(typed)), key=len)
    if found and found[0].casefold() == typed:
        return found[1 : _MOST_NAMED + 1]
    near = process.extract(typed, terms, scorer=fuzz.ratio, processor=str.casefold, score_cutoff=70)
    return list(dict.fromkeys(found + [term for term, _, _ in near]))[:_MOST_NAMED]


def _field_line(line: str, dictionaries: Dictionaries, home: Path | None) -> str:
    field = from_line(line)
    if field.is_control_field():
        raise WorkbenchError(f"{field.tag} is a control field, which cannot be written here.")
    refuse_damage(field)
    return complete_medium(line, dictionaries, home) if field.tag == "382" else to_line(field)
