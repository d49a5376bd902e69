"""These functions check the text that a reviewer types over a suggestion."""

import re
from pathlib import Path

from workbench.errors import WorkbenchError
from workbench.fieldline import for_display, from_line, to_line
from workbench.music.editing import complete_medium
from workbench.music.uris import Identifiers
from workbench.music.vocabulary import Vocabulary
from workbench.pinyin.glosses import leftover_wade_giles
from workbench.pinyin.text.edits import Extent
from workbench.proposal import Action, Job, Proposal
from workbench.review.editing.checks import read_indicators, refuse_control_characters, refuse_damage
from workbench.tables import Dictionaries

LINE_ACTIONS = (Action.ADD_FIELD, Action.REPLACE_FIELD)
EDITABLE_ACTIONS = (Action.REPLACE_TEXT, Action.SET_INDICATORS, *LINE_ACTIONS)
_END_PUNCTUATION = re.compile(r"(?:--|[.,:;/=?!)\]。，：；])$")
_SUBFIELD_CODE = re.compile(r"(?:^| )[$‡ǂ][a-z0-9] ")
_MEDIUM = re.compile(r"\$[abdp] ([^$]*)$")
_MAX_LISTED = 5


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
