"""Terms inferred from coded data (Lists 7 and 8, A.7) and from words of the description."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

from workbench.music.candidates import SUBJECT_TAGS, Candidate
from workbench.music.coded import FORM, Code
from workbench.music.derived import Grounds
from workbench.music.genres.lists import Conditional, Lists
from workbench.music.genres.subjects import FoundTerm, Subjects
from workbench.music.naco import naco, whole_words
from workbench.music.terms import GENRE, Term
from workbench.proposal import Level


class _Evidence(NamedTuple):
    row: Conditional
    kind: str
    level: Level
    reason: str
    position: int


def inferred(
    record: Candidate, lists: Lists, subjects: Subjects, codes: Sequence[Code], found: set[Term]
) -> list[FoundTerm]:
    """This evidence speaks of the whole item, so it adds nothing to a term `found` in the heading of some part."""
    evidence = [*_from_codes(record, lists, subjects, codes), *_from_description(record, lists)]
    named = _named(record, lists, found, evidence) if any(item.row.unless for item in evidence) else set()
    return [
        FoundTerm(term, Grounds(f"{term.tag} {kind}", level, reason), position)
        for row, kind, level, reason, position in evidence
        for term in row.terms
        if term not in found and row.unless.isdisjoint(named)
    ]


def _named(record: Candidate, lists: Lists, found: set[Term], evidence: Sequence[_Evidence]) -> set[str]:
    """All that may rule a row out, as its `unless` column writes it."""
    known = {naco(term.text) for term in found}
    known.update(naco(field.get("a") or "") for _, field in record.tagged(GENRE) if field.get("2") == "lcgft")
    named = known | {naco(term.text) for item in evidence for term in item.row.terms}
    return named | {f"any {lists.traditions[key]} genre" for key in known if key in lists.traditions}


def _from_codes(record: Candidate, lists: Lists, subjects: Subjects, codes: Sequence[Code]) -> Iterator[_Evidence]:
    # The disc of examples in a book about opera is coded for operas, but the book is none.
    is_about = not record.is_mainly_music and not any(subject.names_music for subject in subjects.values())
    for code in codes:
        if row := lists.codes.get(code.key):
            if is_about and code.element == FORM and record.among(SUBJECT_TAGS):
                reason = f"{code.description}, but that is for accompanying material and no heading agrees."
                yield _Evidence(row, "code", Level.REVIEW, reason, code.position)
            else:
                yield _Evidence(row, "code", Level.CHECK, f"{code.description}.", code.position)


def _from_description(record: Candidate, lists: Lists) -> Iterator[_Evidence]:
    for position, field in record.among(lists.descriptions):
        rows = lists.described(field.tag, record.types)
        if not rows:
            continue
        text = whole_words(" ".join(field.get_subfields("a")) if field.tag == "300" else field.value())
        for words, row in rows:
            if words in text:
                text = text.replace(words, "|")
                reason = f"The {field.tag} says “{' '.join(words.split())}”."
                yield _Evidence(row, "description", Level.CHECK, reason, position)
