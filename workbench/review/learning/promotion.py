"""These functions add a reviewer's decision to the library's own dictionaries. Each returns a sentence to show."""

from pathlib import Path

from pymarc import Record

from workbench.errors import WorkbenchError
from workbench.music.editing import learn_medium
from workbench.proposal import Action, Item, Job, Proposal
from workbench.review.corrections import changed_subfield
from workbench.tables import Dictionaries

_PERSONAL_NAMES = ("100", "400", "600", "700", "800")
_NOTE = "Added from a review"


def promote(dictionaries: Dictionaries, item: Item | None, home: Path) -> str:
    """Add what was decided on an item to the dictionary that fits it: phrases, or for a 382 the instruments."""
    if item is None or item.decision is None:
        raise WorkbenchError("Go to a decided item first: the dictionary takes the text that you settled on.")
    if item.proposal.is_correction and (texts := changed_subfield(item.proposal)):
        return add_phrase(dictionaries, *texts)
    if item.proposal.job is Job.MUSIC and item.result:
        return learn_medium(item.proposal, item.result, dictionaries, home)
    proposal = _romanized_proposal(item)
    return add_phrase(dictionaries, proposal.before, item.result or proposal.before)


def add_phrase(dictionaries: Dictionaries, text: str, pinyin: str) -> str:
    text, pinyin = _without_punctuation(text), _without_punctuation(pinyin)
    path = dictionaries.add_local("pinyin/phrases", {"text": text, "pinyin": pinyin, "note": _NOTE})
    outcome = "is now left as it is" if text == pinyin else f"now becomes “{pinyin}”"
    return f"“{text}” {outcome}, without a question. To take that back, delete its row in {path}."


def add_exclusion(dictionaries: Dictionaries, record: Record | None, item: Item | None) -> str:
    """Keep an item's text from ever being converted. A personal name is known by its dates too."""
    proposal = _romanized_proposal(item)
    if record is None or proposal.field is None or proposal.tag not in _PERSONAL_NAMES or proposal.code != "a":
        return add_phrase(dictionaries, proposal.before, proposal.before)
    name = _without_punctuation(proposal.before)
    dates = _without_punctuation(record.fields[proposal.field].get("d") or "")
    path = dictionaries.add_local("pinyin/exclusions", {"name": name, "dates": dates, "note": _NOTE})
    heading = f"{name} {dates}".strip()
    return f"The name “{heading}” is now never converted. To take that back, delete its row in {path}."


def _romanized_proposal(item: Item | None) -> Proposal:
    if item and item.proposal.job in (Job.PINYIN, Job.MANUAL) and item.proposal.action is Action.REPLACE_TEXT:
        return item.proposal
    raise WorkbenchError("Go to an item of romanized text first.")


def _without_punctuation(text: str) -> str:
    return text.strip().rstrip(" .,:;/=")
