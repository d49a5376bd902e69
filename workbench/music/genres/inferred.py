"""Terms inferred from coded data (Lists 7 and 8, A.7) and from words of the description."""

import re
from collections.abc import Iterator, Sequence
from functools import lru_cache
from typing import NamedTuple

from pymarc import Subfield

from workbench.music.candidates import SUBJECT_TAGS, Candidate
from workbench.music.coded import FORM, Code
from workbench.music.derived import Grounds
from workbench.music.genres.lists import ConditionalRow, Lists
from workbench.music.genres.subjects import FoundTerm, Subject, Subjects
from workbench.music.genres.titles import is_confirmed, title_words
from workbench.music.naco import naco, whole_words
from workbench.music.terms import GENRE, NOTATED_MUSIC, FacetTerm
from workbench.music.traditions import JAZZ, VERNACULAR
from workbench.proposal import Level

_CONCERT_MEDIUM = re.compile(r"^choruses|^chamber music|trios|tets|orchestra|organ music|harpsichord|continuo|voice\)")
_FOR_ANY_MEDIUM = ("Folk music", "Gospel music", "Popular music")
_DENIAL = re.compile(r" (?:not|no|never|none|nor|wasnt|without|simulated) (?: \w+ ){0,3}$")
_ONLY_IN_PART = re.compile(r" (?:studio|some|except|track|bonu|remainder|part|partly) ")  # as whole_words has them
_DENIAL_REACH = 60  # characters before the words


class _Evidence(NamedTuple):
    row: ConditionalRow
    kind: str
    level: Level
    reason: str
    position: int


def inferred(
    record: Candidate, lists: Lists, subjects: Subjects, codes: Sequence[Code], found: Sequence[FoundTerm]
) -> list[FoundTerm]:
    """This evidence speaks of the whole item, so it adds nothing to a term `found` for certain in some part."""
    coded = [(code, lists.codes[code.key]) for code in codes if code.key in lists.codes]
    evidence = _from_description(record, lists)
    if not coded and not evidence:
        return []
    sure = {one.term for one in found if one.grounds.level is Level.CERTAIN or one.materials}
    if unsure := [(code, row) for code, row in coded if not sure.issuperset(row.terms)]:
        evidence = [*_from_codes(record, lists, subjects, unsure, found), *evidence]
    evidence = [item for item in evidence if not sure.issuperset(item.row.terms)]
    if not evidence:
        return []
    named = _named(record, lists, found, evidence) if any(item.row.unless for item in evidence) else set()
    return [
        FoundTerm(term, Grounds(f"{term.tag} {kind}", level, reason), position)
        for row, kind, level, reason, position in evidence
        for term in row.terms
        if term not in sure and row.unless.isdisjoint(named)
    ]


def _named(record: Candidate, lists: Lists, found: Sequence[FoundTerm], evidence: Sequence[_Evidence]) -> set[str]:
    """All that may rule a row out, as its `unless` column writes it."""
    known = {naco(one.term.text) for one in found}
    known.update(own.term for own in record.facets(GENRE).values() if own.source == "lcgft")
    named = known | {naco(term.text) for item in evidence for term in item.row.terms}
    return named | {f"any {lists.traditions[key]} genre" for key in known if key in lists.traditions}


def _from_codes(
    record: Candidate,
    lists: Lists,
    subjects: Subjects,
    coded: Sequence[tuple[Code, ConditionalRow]],
    found: Sequence[FoundTerm],
) -> Iterator[_Evidence]:
    words = ""
    for code, row in coded:
        term, level, remark = row.terms[0], Level.CHECK, "."
        if code.is_confirmed or term == NOTATED_MUSIC:  # Leader/06 confirms that
            level = Level.CERTAIN
        elif code.element == FORM:
            # The disc of examples in a book about opera is coded for operas, but the book is none.
            is_about = not record.is_mainly_music and not any(subject.names_music for subject in subjects.values())
            if is_about and record.among(SUBJECT_TAGS):
                level, remark = Level.REVIEW, ", but that is for accompanying material and no heading agrees."
            elif not record.is_mainly_music:
                pass
            elif any(one.term == term for one in found) or _is_in_heading(term, subjects, lists):
                level, remark = Level.CERTAIN, ", and a heading or title agrees."
            elif any(map(_is_of_excerpts, subjects.values())):
                remark = ", but the item may hold only an excerpt of it."
            elif is_confirmed(term, words := words or title_words(record), lists):
                level, remark = Level.CERTAIN, ", and a title agrees."
            elif rival := _contradiction(term, record.fields[code.position].tag == "008", found, subjects, lists):
                level, remark = Level.REVIEW, f", but the headings and titles say {rival}."
        yield _Evidence(row, "code", level, code.description + remark, code.position)


def _is_of_excerpts(subject: Subject) -> bool:
    """Of works whose form the heading does not give, as it does for those of the stage."""
    is_named = any(grounds.rule == "655 heading" for _, grounds in subject.terms)
    return not is_named and any("excerpts" in form for form in subject.heading.forms)


def _is_in_heading(term: FacetTerm, subjects: Subjects, lists: Lists) -> bool:
    """`Canons, fugues, etc.` gives no Fugues, but confirms the code for them."""
    words = " ".join(subject.heading.term for subject in subjects.values() if subject.names_music and subject.terms)
    return term.text in lists.art_forms and is_confirmed(term, f" {naco(words)} ", lists)


def _contradiction(
    term: FacetTerm, is_whole_item: bool, found: Sequence[FoundTerm], subjects: Subjects, lists: Lists
) -> str:
    """A genre of the record that the coded one cannot well stand beside. The 008 names the form of the whole item."""
    tradition = lists.traditions.get(naco(term.text))
    art = [one.term.text for one in found if one.term.text in lists.art_forms]
    vernacular = [one.term.text for one in found if lists.traditions.get(naco(one.term.text)) in VERNACULAR]
    if tradition in VERNACULAR and not vernacular:
        # A piano trio may play jazz, and a chorus may sing folk, gospel or popular songs.
        is_narrow = is_whole_item and tradition != JAZZ and term.text not in _FOR_ANY_MEDIUM
        media = [one.heading.term for one in subjects.values() if _CONCERT_MEDIUM.search(one.heading.term.lower())]
        return next(iter(art + media if is_narrow else art), "")
    if term.text in lists.art_forms:
        return next(iter(art if art and is_whole_item else [] if art else vernacular), "")
    return ""


def _from_description(record: Candidate, lists: Lists) -> list[_Evidence]:
    return [
        _Evidence(row, "description", level, reason, position)
        for position, field in record.among(lists.tags_described(record.types))
        for row, level, reason in _described(lists, field.tag, tuple(field.subfields), record.types)
    ]


@lru_cache(maxsize=2048)
def _described(
    lists: Lists, tag: str, subfields: tuple[Subfield, ...], types: str
) -> tuple[tuple[ConditionalRow, Level, str], ...]:
    text = whole_words(" ".join([value for code, value in subfields if tag != "300" or code in ("a", "e")]))
    found = []
    for words, row in lists.described(tag, types):
        place = text.find(words)
        if place < 0:
            continue
        if not _DENIAL.search(text[max(0, place - _DENIAL_REACH) : place]):
            is_doubtful = tag != "300" and bool(_ONLY_IN_PART.search(text))
            reason = f"The {tag} says “{' '.join(words.split())}”{', perhaps of only a part' * is_doubtful}."
            found.append((row, Level.CHECK if is_doubtful else Level.CERTAIN, reason))
        text = text.replace(words, "|")
    return tuple(found)
