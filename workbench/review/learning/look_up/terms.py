"""This module works out what to search for: a book's numbers, and the readings of its title and headings."""

import re
from collections.abc import Iterable, Iterator
from typing import NamedTuple

from pymarc import Record

from workbench.pinyin.reference.identifiers import identifiers
from workbench.proposal import Action, Item, Job, Proposal
from workbench.sru.servers import Index

_MAX_READINGS = 8
_TITLE_WORDS = 6  # the start of a title finds it, and has fewer doubtful syllables than the whole
_NUMBER_INDEXES = {"LCCN": Index.LCCN, "OCLC number": Index.OCLC_NUMBER, "ISBN": Index.ISBN}
_NAME_TAG = re.compile(r"[1678](?:00|10|11)")
_TITLE_TAG = re.compile(r"[1678]30|240|440|490")
_CLOSING = " .,:;/=[]"


class Search(NamedTuple):
    """A search asks for the records that have any of its terms in one index."""

    by: Index
    terms: tuple[str, ...]
    year: str = ""  # of a person, which the same index must hold too


def twin_searches(record: Record, items: Iterable[Item]) -> Iterator[Search]:
    """Yield the searches for another record of the same book, the surest first."""
    numbers = identifiers(record)
    for kind, index in _NUMBER_INDEXES.items():
        if terms := [number.value for number in numbers if number.kind == kind]:
            # Not every server finds a 10-digit ISBN by its 13 digits.
            terms += _isbns_as_written(record) if index is Index.ISBN else []
            yield Search(index, _distinct(terms))
    proposed = (item.proposal for item in items if _offers_readings(item.proposal))
    title = next((proposal for proposal in proposed if (proposal.tag, proposal.code) == ("245", "a")), None)
    readings = _readings(title) if title else [title_proper(record)]
    if starts := _distinct(" ".join(reading.split()[:_TITLE_WORDS]) for reading in readings):
        yield Search(Index.TITLE, starts)


def heading_search(record: Record, proposal: Proposal) -> Search | None:
    """Return the search for the authority record of the name or title that a proposal converts, if it is one."""
    if not _offers_readings(proposal) or not (terms := _distinct(_readings(proposal))):
        return None
    if _NAME_TAG.fullmatch(proposal.tag) and proposal.code in ("a", "b"):
        return Search(Index.NAME, terms, year_of_person(record, proposal))
    is_title = proposal.code == "t" or (proposal.code == "a" and _TITLE_TAG.fullmatch(proposal.tag))
    return Search(Index.TITLE, terms) if is_title else None


def title_proper(record: Record) -> str:
    return (record["245"].get("a") or "").strip(_CLOSING) if "245" in record else ""


def year_of_person(record: Record, proposal: Proposal) -> str:
    """Return the first year in the $d of the personal name that a proposal is about, or an empty string."""
    if proposal.field is None or proposal.code != "a" or not proposal.tag.endswith("00"):
        return ""
    year = re.search(r"[0-9]{3,4}", record.fields[proposal.field].get("d") or "")
    return year[0] if year else ""


def _offers_readings(proposal: Proposal) -> bool:
    return proposal.job is Job.PINYIN and proposal.action is Action.REPLACE_TEXT


def _readings(proposal: Proposal) -> list[str]:
    return [proposal.after, *proposal.alternatives]


def _isbns_as_written(record: Record) -> list[str]:
    texts = (text.replace("-", "") for field in record.get_fields("020") for text in field.get_subfields("a"))
    return [number[0] for text in texts if (number := re.match(r"[0-9]{9,12}[0-9X]", text.strip().upper()))]


def _distinct(terms: Iterable[str]) -> tuple[str, ...]:
    return tuple(dict.fromkeys(term.strip(_CLOSING) for term in terms if any(map(str.isalnum, term))))[:_MAX_READINGS]
