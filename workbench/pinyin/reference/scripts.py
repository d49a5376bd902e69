"""A record that has no characters is offered the 880s of the same book, as one decision."""

from collections.abc import Iterator, Sequence
from itertools import count

from pymarc import Field

from workbench.cjk.new_pairs import link_pair
from workbench.cjk.pairing import occurrence
from workbench.cjk.scripts import has_cjk, is_in_script, record_text, text_of
from workbench.fieldline import to_line
from workbench.pinyin.evidence.study import StudiedRecord
from workbench.pinyin.names.keys import DatesAgree, compare_dates
from workbench.pinyin.reference.books import Book
from workbench.pinyin.reference.keys import Keys, count_syllables, role_of
from workbench.pinyin.subfields import SubfieldText
from workbench.pinyin.text.keys import key
from workbench.pinyin.verdict import RuleName
from workbench.proposal import Action, Job, Level, Proposal

_ADDITION = Proposal(Job.PINYIN, RuleName.SCRIPT_OFFERED.value, Level.CERTAIN, "", Action.ADD_FIELD, tag="880")
_FOLLOWS = "It comes from the same record as the title's 880, and is added if that one is."


def script_offers(studied: StudiedRecord, books: Sequence[Book], keys: Keys) -> list[Proposal]:
    """Return a question on the title's 880, and for each other 880 a proposal that follows its answer."""
    record = studied.record
    if not books or "880" in record or has_cjk(record_text(record)):
        return []
    offers = [(dict(_scripts_by_field(studied, book, keys)), book) for book in books]
    offers = [offer for offer in offers if any(record.fields[index].tag == "245" for index in offer[0])]
    if not offers:
        return []
    scripts, book = max(offers, key=lambda offer: len(offer[0]))
    used = set(map(occurrence, record.fields))
    numbers = (number for number in count(1) if number not in used)
    additions = []
    for (index, script), number in zip(scripts.items(), numbers, strict=False):
        field = record.fields[index]
        _, linked = link_pair(field, Field(field.tag, field.indicators, script.subfields), number)
        additions.append(_ADDITION._replace(field=index, before=to_line(field), after=to_line(linked)))
    tags = ", ".join(dict.fromkeys(record.fields[index].tag for index in scripts))
    title = next(addition for addition in additions if addition.before.startswith("245"))
    reason = f"The reference has the same book, by its {book.known_by}. Accept to add its characters for {tags}."
    question = title._replace(level=Level.REVIEW, reason=reason)
    return [question if p is title else p._replace(reason=_FOLLOWS, derived_from=(title.key,)) for p in additions]


def _scripts_by_field(studied: StudiedRecord, book: Book, keys: Keys) -> Iterator[tuple[int, Field]]:
    """Yield the index of each field that the book has too, with its partner there. Another edition's is not taken."""
    for index, field in enumerate(studied.record.fields):
        ours = [subfield for subfield in studied.subfields if subfield.field == index]
        for number, script in enumerate(book.scripts if _romanized(ours) else ()):
            theirs = [subfield for subfield in book.subfields if subfield.field == number]
            is_same = _say_the_same(ours, theirs, keys) and _agree_otherwise(field, book.record.fields[number], ours)
            if script and is_in_script(script) and is_same:
                yield index, script
                break


def _romanized(subfields: Sequence[SubfieldText]) -> list[SubfieldText]:
    return [subfield for subfield in subfields if count_syllables(subfield.words)]


def _say_the_same(ours: Sequence[SubfieldText], theirs: Sequence[SubfieldText], keys: Keys) -> bool:
    ours, theirs = _romanized(ours), _romanized(theirs)
    return len(ours) == len(theirs) and all(
        (role_of(one), one.code) == (role_of(other), other.code)
        and keys.of_pinyin(other.words) in keys.of_either_system(one.words)
        for one, other in zip(ours, theirs, strict=True)
    )


def _agree_otherwise(ours: Field, theirs: Field, subfields: Sequence[SubfieldText]) -> bool:
    """Return whether two fields have the same numbers, such as the year of an imprint or the volume of a series."""
    if any(subfield.is_personal_name for subfield in subfields):
        return compare_dates(ours.get("d") or "", theirs.get("d") or "") is not DatesAgree.NO
    return _digits(ours) == _digits(theirs)


def _digits(field: Field) -> list[str]:
    return list(filter(str.isdigit, key(text_of(field))))
