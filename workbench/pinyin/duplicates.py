"""Removing titles that conversion has made the same as 245 $a (2.2, scan 12)."""

from collections.abc import Iterator, Sequence

from pymarc import Record

from workbench.fieldline import to_line
from workbench.pinyin.subfields import SubfieldText
from workbench.pinyin.text.keys import key
from workbench.pinyin.verdict import Rule
from workbench.proposal import Action, Job, Level, Proposal

_TITLES = frozenset({"245", "246", "740"})
_REASON = "Conversion has made this title the same as 245 $a."


def duplicates(record: Record, subfields: Sequence[SubfieldText], proposals: Sequence[Proposal]) -> Iterator[Proposal]:
    titles = [own for own in subfields if own.tag in _TITLES and (own.tag != "245" or own.code in "ab")]
    if len(titles) < 2:
        return
    title = next((own for own in titles if (own.tag, own.code) == ("245", "a")), None)
    if title is None:
        return
    by_place = {(proposal.field, proposal.subfield): proposal for proposal in proposals}
    for own in titles:
        if (own.tag, own.code) not in (("245", "b"), ("246", "a"), ("740", "a")):
            continue
        pair = [by_place.get((one.field, one.subfield)) for one in (title, own)]
        needed = [proposal for proposal in pair if proposal]
        if not needed or any(proposal.level is Level.REVIEW for proposal in needed):
            continue
        first, second = (new.after if new else old.text for old, new in zip((title, own), pair, strict=True))
        if _bare(first) != _bare(second) or _bare(title.text) == _bare(own.text):
            continue
        field = record.fields[own.field]
        removal = Proposal(Job.PINYIN, Rule.DUPLICATE.value, Level.CHECK, _REASON, Action.REMOVE_FIELD, own.field)
        removal = removal._replace(tag=own.tag, needs=tuple(proposal.key for proposal in needed))
        if own.tag != "245":
            if len(field.subfields) == 1:
                yield removal._replace(before=to_line(field))
        elif not field.get_subfields("6") and _ends_the_title(field.subfields[own.subfield + 1 :]):
            yield removal._replace(action=Action.REMOVE_SUBFIELD, subfield=own.subfield, code="b", before=own.text)


def _ends_the_title(following: Sequence[tuple[str, str]]) -> bool:
    """A $n or $p after a parallel title belongs to it."""
    return not following or following[0][0] not in "np"


def _bare(title: str) -> str:
    return key(title).strip(" .,;:/=")
