"""The text a reviewer types: what stops it being saved, what deserves a warning, and the decision it amounts to."""

import re
from collections.abc import Sequence
from pathlib import Path
from typing import NamedTuple

from rapidfuzz import fuzz, process
from rapidfuzz.distance import Postfix, Prefix

from workbench.errors import WorkbenchError
from workbench.fieldline import from_line, to_line
from workbench.music.editing import complete_medium
from workbench.pinyin.glosses import leftover_wade_giles
from workbench.proposal import Action, Choice, Decision, Job, Proposal
from workbench.tables import Dictionaries
from workbench.ui.pane.words import Extent

LINE_ACTIONS = (Action.ADD_FIELD, Action.REPLACE_FIELD)
EDITABLE_ACTIONS = (Action.REPLACE_TEXT, Action.SET_INDICATORS, *LINE_ACTIONS)
# MARC 21 allows two control characters in text: U+0098 and U+009C, which enclose non-sorting words.
_CONTROL = re.compile("[\x00-\x1f\x7f-\x97\x99-\x9b\x9d-\x9f\u2028\u2029\ud800-\udfff\ufffe\uffff]")
_END_PUNCTUATION = re.compile(r"(?:--|[.,:;/=?!)\]。，：；])$")
_SUBFIELD_CODE = re.compile(r"(?:^| )[$‡ǂ][a-z0-9] ")
_INDICATORS = re.compile("[0-9a-z ]{2}")
_MEDIUM = re.compile(r"\$[abdp] ([^$]*)$")
_MOST_NAMED = 5
_SHORT_OFFER = 32  # characters
_MOST_EXCERPTED = 12  # words


class Offer(NamedTuple):
    label: str
    value: str


def editable(proposal: Proposal, value: str) -> str:
    """A value as the reviewer types it."""
    return value.replace(" ", "#") if proposal.action is Action.SET_INDICATORS else value


def saved_value(proposal: Proposal, text: str, dictionaries: Dictionaries, home: Path | None) -> str:
    """What typed text is saved as. Raises WorkbenchError for text that would damage the record."""
    if control := _CONTROL.search(text):
        raise WorkbenchError(f"A record cannot hold a line break or control character (U+{ord(control[0]):04X}).")
    if proposal.action is Action.SET_INDICATORS:
        return _indicators(text)
    if not text.strip():
        raise WorkbenchError("The text cannot be empty.")
    if proposal.action in LINE_ACTIONS:
        return _field_line(text.strip(), dictionaries, home)
    if proposal.tag in ("006", "008") and len(text) not in (len(proposal.before), len(proposal.after)):
        raise WorkbenchError(f"The {proposal.tag} needs {len(proposal.after)} characters; this has {len(text)}.")
    return text


def decision_for(proposal: Proposal, value: str) -> Decision:
    if value == proposal.after and proposal.job is not Job.MANUAL:
        return Decision(Choice.ACCEPT)
    if value == proposal.before and proposal.action is not Action.ADD_FIELD:
        return Decision(Choice.KEEP)
    return Decision(Choice.OVERRIDE, value)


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
        *(Offer("", value) for value in proposal.alternatives),
    ]
    if proposal.partial not in (None, proposal.before):
        candidates.append(Offer("Safe parts only", proposal.partial or ""))
    distinct: dict[str, Offer] = {}
    for offer in candidates:
        distinct.setdefault(offer.value, offer)
    return [offer for offer in distinct.values() if offer.value != shown]


def excerpt(proposal: Proposal, value: str, shown: str) -> str:
    """Where an offer differs from the value shown: a field's new subfields, or a text's words with their neighbours."""
    if proposal.action in LINE_ACTIONS:
        known = set(shown.split(" $"))
        head, *subfields = value.split(" $")
        fresh = [f"${subfield}" for subfield in subfields if subfield not in known]
        return " ".join(fresh) if fresh and head in known else value
    if len(value) <= _SHORT_OFFER:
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


def _indicators(text: str) -> str:
    indicators = re.sub(r"[#\\_]", " ", text)
    if not _INDICATORS.fullmatch(indicators):
        raise WorkbenchError("Indicators are two characters: digits, or # for a blank.")
    return indicators


def _field_line(line: str, dictionaries: Dictionaries, home: Path | None) -> str:
    field = from_line(line)
    if field.is_control_field():
        raise WorkbenchError(f"{field.tag} is a control field, which cannot be written here.")
    _indicators(f"{field.indicator1}{field.indicator2}")
    for code, value in field.subfields:
        if not re.fullmatch("[a-z0-9]", code):
            raise WorkbenchError(f"${code} is no subfield code. Use a lower-case letter or a digit.")
        if not value.strip():
            raise WorkbenchError(f"${code} is empty.")
    return complete_medium(line, dictionaries, home) if field.tag == "382" else to_line(field)
