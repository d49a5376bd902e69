"""A title that conversion has made the same as 245 $a is removed (2.2, scan 12)."""

from collections.abc import Iterator, Sequence

from pymarc import Record

from workbench.fieldline import to_line
from workbench.pinyin.subfields import SubfieldText
from workbench.pinyin.text.keys import key
from workbench.pinyin.verdict import RuleName
from workbench.proposal import Action, Job, Level, Proposal

_OTHER_TITLES = {"245": "b", "246": "a", "740": "a"}
_REASON = "Conversion has made this title the same as 245 $a."
_REMOVAL = Proposal(Job.PINYIN, RuleName.DUPLICATE.value, Level.CHECK, _REASON, Action.REMOVE_FIELD)


def duplicates(record: Record, subfields: Sequence[SubfieldText], proposals: Sequence[Proposal]) -> Iterator[Proposal]:
    others = [subfield for subfield in subfields if subfield.code == _OTHER_TITLES.get(subfield.tag)]
    titles = (subfield for subfield in subfields if (subfield.tag, subfield.code) == ("245", "a"))
    if not others or not (title := next(titles, None)):
        return
    by_position = {(proposal.field, proposal.subfield): proposal for proposal in proposals}
    for other in others:
        pair = [by_position.get(subfield.position) for subfield in (title, other)]
        needed = [proposal for proposal in pair if proposal]
        if not needed or any(proposal.level is Level.REVIEW for proposal in needed):
            continue
        first, second = (new.after if new else old.text for old, new in zip((title, other), pair, strict=True))
        if _title_key(first) != _title_key(second) or _title_key(title.text) == _title_key(other.text):
            continue
        field, index = record.fields[other.field], other.position[1]
        removal = _REMOVAL._replace(field=other.field, tag=other.tag, needs=tuple(proposal.key for proposal in needed))
        # A $n or $p after a parallel title belongs to it.
        has_part = any(code in "np" for code, _ in field.subfields[index + 1 : index + 2])
        if other.tag != "245" and len(field.subfields) == 1:
            yield removal._replace(before=to_line(field))
        elif other.tag == "245" and not field.get_subfields("6") and not has_part:
            yield removal._replace(action=Action.REMOVE_SUBFIELD, subfield=index, code="b", before=other.text)


def _title_key(title: str) -> str:
    return key(title).strip(" .,;:/=")
