"""Terms inferred from coded data (Lists 7 and 8, A.7) and from words of the description."""

from collections.abc import Iterator, Sequence

from pymarc import Record

from workbench.music.candidates import SUBJECT_TAGS, is_mainly_music, record_types
from workbench.music.coded import FORM, Code
from workbench.music.derived import Grounds
from workbench.music.genres.lists import Conditional, Lists, applies
from workbench.music.genres.subjects import Finding, Subject
from workbench.music.naco import naco, whole_words
from workbench.music.terms import GENRE, Term
from workbench.proposal import Level


def inferred(
    record: Record, lists: Lists, subjects: Sequence[Subject], codes: Sequence[Code], found: set[Term]
) -> list[Finding]:
    """This evidence speaks of the whole item, so it adds nothing to a term `found` in the heading of some part."""
    evidence = [*_from_codes(record, lists, subjects, codes), *_from_description(record, lists)]
    known = {naco(term.text) for term in found}
    known.update(naco(field.get("a") or "") for field in record.get_fields(GENRE) if field.get("2") == "lcgft")
    named = known | {naco(term.text) for row, _ in evidence for term in row.terms}
    named |= {f"any {lists.traditions[key]} genre" for key in known if key in lists.traditions}
    return [
        Finding(term, grounds._replace(rule=f"{term.tag} {grounds.rule}"))
        for row, grounds in evidence
        for term in row.terms
        if term not in found and row.unless.isdisjoint(named)
    ]


def _from_codes(
    record: Record, lists: Lists, subjects: Sequence[Subject], codes: Sequence[Code]
) -> Iterator[tuple[Conditional, Grounds]]:
    # The disc of examples in a book about opera is coded for operas, but the book is none.
    is_about = not is_mainly_music(record) and not any(subject.names_music for subject in subjects)
    for code in codes:
        if row := lists.codes.get(code.key):
            if is_about and code.element == FORM and record.get_fields(*SUBJECT_TAGS):
                reason = f"{code.description}, but that is for accompanying material and no heading agrees."
                yield row, Grounds("code", Level.REVIEW, reason, code.position)
            else:
                yield row, Grounds("code", Level.CHECK, f"{code.description}.", code.position)


def _from_description(record: Record, lists: Lists) -> Iterator[tuple[Conditional, Grounds]]:
    types = "".join(record_types(record))
    for position, field in enumerate(record.fields):
        if field.tag not in lists.descriptions:
            continue
        rows = [item for item in lists.descriptions[field.tag].items() if applies(item[1].types, types)]
        if not rows:
            continue
        text = whole_words(" ".join(field.get_subfields("a")) if field.tag == "300" else field.value())
        for words, row in rows:
            if words in text:
                text = text.replace(words, "|")
                reason = f"The {field.tag} says “{' '.join(words.split())}”."
                yield row, Grounds("description", Level.CHECK, reason, position)
