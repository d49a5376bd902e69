"""Makes a reviewer's decision a standing rule, in the library's own dictionaries. Each gives a sentence to show."""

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
    if item is None or item.decision is None:
        raise WorkbenchError("Go to a decided item first: the dictionary takes the text that you settled on.")
    if item.proposal.is_correction and (texts := changed_subfield(item.proposal)):
        return add_phrase(dictionaries, *texts)
    if item.proposal.job is Job.MUSIC and item.result:
        return learn_medium(item.proposal, item.result, dictionaries, home)
    proposal = _romanized(item)
    return add_phrase(dictionaries, proposal.before, item.result or proposal.before)


def add_phrase(dictionaries: Dictionaries, text: str, pinyin: str) -> str:
    text, pinyin = _bare(text), _bare(pinyin)
    path = dictionaries.add_local("pinyin/phrases", {"text": text, "pinyin": pinyin, "note": _NOTE})
    outcome = "is now left as it is" if text == pinyin else f"now becomes “{pinyin}”"
    return f"“{text}” {outcome}, without a question. To take that back, delete its row in {path}."


def add_exclusion(dictionaries: Dictionaries, record: Record | None, item: Item | None) -> str:
    proposal = _romanized(item)
    if record is None or proposal.field is None or proposal.tag not in _PERSONAL_NAMES or proposal.code != "a":
        return add_phrase(dictionaries, proposal.before, proposal.before)
    name, dates = _bare(proposal.before), _bare(record.fields[proposal.field].get("d") or "")
    path = dictionaries.add_local("pinyin/exclusions", {"name": name, "dates": dates, "note": _NOTE})
    return (
        f"The name “{f'{name} {dates}'.strip()}” is now never converted. To take that back, delete its row in {path}."
    )


def _romanized(item: Item | None) -> Proposal:
    if (
        item is None
        or item.proposal.job not in (Job.PINYIN, Job.MANUAL)
        or item.proposal.action is not Action.REPLACE_TEXT
    ):
        raise WorkbenchError("Go to an item of romanized text first.")
    return item.proposal


def _bare(text: str) -> str:
    return text.strip().rstrip(" .,:;/=")
