"""A search finds what the reference has for each subfield of one record, and adds that to the subfield's facts."""

import json
from collections import Counter
from collections.abc import Callable, Iterator, Sequence
from functools import cached_property

from pymarc import Record

from workbench.options import Options
from workbench.pinyin import thresholds
from workbench.pinyin.evidence.facts import Facts, Precedent
from workbench.pinyin.evidence.study import StudiedRecord
from workbench.pinyin.names.keys import DatesAgree, compare_dates
from workbench.pinyin.readings.phrase_counts import PhraseCounts
from workbench.pinyin.readings.weighing import PARTICLE
from workbench.pinyin.reference.books import BY_TITLE, Book, book_keys, field_from, title_words
from workbench.pinyin.reference.contents import MAX_TITLES, ContentsReader, characters_of
from workbench.pinyin.reference.files import ReferenceFiles
from workbench.pinyin.reference.index import Table
from workbench.pinyin.reference.keys import (
    HeadingKind,
    Keys,
    comparable_parts,
    count_syllables,
    dates_of,
    heading_kind,
    is_pinyin,
    role_of,
    trimmed,
)
from workbench.pinyin.reference.scripts import script_offers
from workbench.pinyin.subfields import Position, SubfieldText
from workbench.pinyin.text.signs import any_may_change, any_must_change
from workbench.pinyin.text.words import Hyphens, Word, parts_of, starts_of, unconverted_sounds
from workbench.pinyin.text.worn_tokenizer import WornTokenizer
from workbench.proposal import Evidence, EvidenceKind, Proposal
from workbench.tables import Dictionaries

_DISTINCTIVE_TITLE = 4  # syllables. With its date, a shorter title needs a name or a publisher in common too
_Part = tuple[Sequence[Word], Evidence]  # some words of the reference, and where they stand


class Reference:
    def __init__(self, dictionaries: Dictionaries, options: Options) -> None:
        self._dictionaries = dictionaries
        self._files = ReferenceFiles(options.reference, options.home, dictionaries.local_data)

    def search(self, studied: StudiedRecord) -> "ReferenceSearch":
        return ReferenceSearch(self._files, self._dictionaries, studied)


class ReferenceSearch:
    def __init__(self, files: ReferenceFiles, dictionaries: Dictionaries, studied: StudiedRecord) -> None:
        self._files, self._studied, self._record = files, studied, studied.record
        self._keys, self._reader = dictionaries.cached(Keys), dictionaries.cached(ContentsReader)
        self._tokenizer = dictionaries.cached(WornTokenizer)
        self._found: dict[Position, tuple[Precedent, ...]] = {}

    def with_reference(self, subfield: SubfieldText, facts: Facts) -> Facts:
        if not any_may_change(subfield.words):
            return facts
        follows_headings = (facts.tag, facts.code) == ("245", "c") and max(facts.record.loss) >= thresholds.DOUBTFUL
        return facts._replace(
            precedents=self._precedents(subfield),
            names_in_reference=self._same_people if follows_headings else (),
            phrases=self._phrases(subfield) if _is_open_to_phrases(subfield, facts) else (),
        )

    def script_offers(self) -> list[Proposal]:
        return script_offers(self._studied, self._books, self._keys)

    @cached_property
    def _books(self) -> list[Book]:
        """Return the reference's records of the same book."""
        known_by: dict[str, str] = {}
        for key, words in book_keys(self._record, self._studied.subfields, self._keys.of_either_system).items():
            for (fields,) in self._files.rows(Table.BOOKS, key):
                known_by.setdefault(fields, words)
        books = [self._book(words, fields) for fields, words in known_by.items()]
        return [book for book in books if self._may_be_same(book)]

    def _book(self, known_by: str, fields: str) -> Book:
        pairs = json.loads(fields)
        record = Record(fields=[field_from(roman) for roman, _ in pairs])
        scripts = [field_from(script) if script else None for _, script in pairs]
        return Book(known_by, record, scripts, self._reader.subfields(record, {}))

    def _may_be_same(self, book: Book) -> bool:
        """Return whether the rest bears out what the two share. Titles recur, and publishers use an ISBN twice."""
        ours = _headings(self._record, self._studied.subfields, self._keys.of_either_system)
        theirs = _headings(book.record, book.subfields, lambda words: [self._keys.of_pinyin(words)])
        shared = {
            kind
            for kind, key, dates in ours
            for their_kind, their_key, their_dates in theirs
            if (kind, key) == (their_kind, their_key) and compare_dates(dates, their_dates) is not DatesAgree.NO
        }
        both_name_people = all(any(kind is HeadingKind.PERSON for kind, *_ in side) for side in (ours, theirs))
        has_other_people = both_name_people and HeadingKind.PERSON not in shared
        title = title_words(book.subfields)
        if book.known_by != BY_TITLE:
            our_title = self._keys.of_either_system(title_words(self._studied.subfields))
            return not has_other_people or self._keys.of_pinyin(title) in our_title
        return not has_other_people and (bool(shared) or count_syllables(title) >= _DISTINCTIVE_TITLE)

    @cached_property
    def _in_books(self) -> dict[tuple[str, str], list[_Part]]:
        """Return the parts of the same book's subfields, by their role and key."""
        parts: dict[tuple[str, str], list[_Part]] = {}
        for book in self._books:
            title = trimmed(book.record["245"].get("a") or "") if "245" in book.record else ""
            for subfield in book.subfields:
                field, script = book.record.fields[subfield.field], book.scripts[subfield.field]
                evidence = Evidence(
                    EvidenceKind.SAME_BOOK,
                    trimmed(subfield.text),
                    characters=characters_of(subfield, field, script),
                    dates=dates_of(field) if subfield.is_personal_name else "",
                    titles=(title,) if title else (),
                    number=book.known_by,
                )
                for words in filter(is_pinyin, comparable_parts(subfield)):
                    parts.setdefault((role_of(subfield), self._keys.of_pinyin(words)), []).append((words, evidence))
        return parts

    def _precedents(self, subfield: SubfieldText) -> tuple[Precedent, ...]:
        if subfield.position not in self._found:
            self._found[subfield.position] = tuple(dict.fromkeys(self._find_precedents(subfield)))
        return self._found[subfield.position]

    def _find_precedents(self, subfield: SubfieldText) -> Iterator[Precedent]:
        dates = dates_of(self._record.fields[subfield.field]) if subfield.is_personal_name else ""
        for words in comparable_parts(subfield) if self._in_books else ():
            for key in self._keys.of_either_system(words):
                for theirs, evidence in self._in_books.get((role_of(subfield), key), ()):
                    if compare_dates(dates, evidence.dates) is not DatesAgree.NO:
                        yield from _precedent(words, theirs, evidence)
        if kind := heading_kind(subfield):
            for evidence in self._in_headings(kind, subfield.words, dates):
                theirs = self._tokenizer.words(evidence.text, subfield.steps.hyphens)
                yield from _precedent(subfield.words, theirs, evidence)

    def _in_headings(self, kind: HeadingKind, words: Sequence[Word], dates: str) -> Iterator[Evidence]:
        """Yield the reference's headings that may be these words, but for people whose dates are someone else's."""
        keys = self._keys.of_either_system(words)
        rows = [row for key in keys for row in self._files.rows(Table.HEADINGS, f"{kind} {key}")]
        for text, their_dates, characters, titles, notes, number, records in rows:
            if (agreement := compare_dates(dates, their_dates)) is not DatesAgree.NO:
                of_person = EvidenceKind.SAME_PERSON if agreement is DatesAgree.YES else EvidenceKind.NAMESAKE
                found_as = of_person if kind is HeadingKind.PERSON else EvidenceKind.HEADING
                yield Evidence(found_as, text, characters, their_dates, _lines(titles), _lines(notes), number, records)

    @cached_property
    def _same_people(self) -> tuple[str, ...]:
        """Return the pinyin of each name that may have lost a mark, and that the book or its dates identify."""
        names = []
        for subfield in self._studied.subfields:
            precedents = self._precedents(subfield) if heading_kind(subfield) is HeadingKind.PERSON else ()
            readings = {p.sounds for p in precedents if p.evidence.kind is not EvidenceKind.NAMESAKE}
            if len(readings) == 1 and any(word.form.aspirable or word.form.umlautable for word in subfield.words):
                names.append(" ".join(readings.pop()))
        return tuple(names)

    def _phrases(self, subfield: SubfieldText) -> PhraseCounts:
        times: Counter[str] = Counter()
        for key in self._keys.of_phrases(subfield):
            for sounds, count in self._files.rows(Table.PHRASES, key):
                times[sounds] += count
        return tuple(sorted(times.items()))


def _headings(
    record: Record, subfields: Sequence[SubfieldText], keys_of: Callable[[Sequence[Word]], list[str]]
) -> list[tuple[HeadingKind, str, str]]:
    """Return the kind and the key of each of a record's headings, with its dates if it is a person's."""
    return [
        (kind, key, dates_of(record.fields[subfield.field]) if subfield.is_personal_name else "")
        for subfield in subfields
        if (kind := heading_kind(subfield))
        for key in keys_of(subfield.words)
    ]


def _is_open_to_phrases(subfield: SubfieldText, facts: Facts) -> bool:
    """Return whether the subfield has words, and not names, that its spelling leaves in doubt."""
    if subfield.steps.hyphens is Hyphens.NAMES:
        return False
    if any_must_change(subfield.words):
        return max(facts.record.loss) >= thresholds.POSSIBLE
    return not facts.record.mostly_pinyin


def _precedent(ours: Sequence[Word], theirs: Sequence[Word], evidence: Evidence) -> Iterator[Precedent]:
    """Yield the reference's sound for each of our syllables, if they can be set side by side."""
    parts, sounds = parts_of(ours), unconverted_sounds(theirs)
    if len(parts) == len(sounds):
        # Catalogers differ over the particle, and only a record's own 880 makes it de.
        pairs = zip(parts, sounds, strict=True)
        sounds = [part.pinyin if (part.key, sound) == ("ti", PARTICLE) else sound for part, sound in pairs]
        yield Precedent(tuple(starts_of(ours)), tuple(sounds), evidence)


def _lines(text: str) -> tuple[str, ...]:
    return tuple(line for line in dict.fromkeys(text.split("\n")) if line)[:MAX_TITLES]
