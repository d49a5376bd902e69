"""The specification divides a subfield into passages, and sets aside words that are neither counted nor converted."""

import re
from collections.abc import Iterator, Sequence

from workbench.normalization import normalize_accents
from workbench.pinyin.evidence.facts import Facts
from workbench.pinyin.evidence.passage import Passage, WholeSubfield
from workbench.pinyin.evidence.record import RecordEvidence
from workbench.pinyin.evidence.resources import Resources
from workbench.pinyin.lookup.headings import QUALIFIER, TableMatch
from workbench.pinyin.lookup.phrases import ListedPhrases
from workbench.pinyin.lookup.tables import HeadingTables
from workbench.pinyin.lookup.taiwan import mentions_taiwan
from workbench.pinyin.names.exclusions import FAMILY
from workbench.pinyin.names.personal import offered_name
from workbench.pinyin.spec.mxtxt import is_pure, subsections
from workbench.pinyin.spec.steps import TableStep
from workbench.pinyin.subfields import HEADING, PLACE, SubfieldText
from workbench.pinyin.text import wordlists
from workbench.pinyin.text.signs import any_converted, categories_of, is_unmistakable, unmistakable_words
from workbench.pinyin.text.syllables import CONVERTIBLE, OTHER, PINYIN, WADE_GILES, Category
from workbench.pinyin.text.tokenizer import Tokenizer
from workbench.pinyin.text.words import Word, words_outside, words_within
from workbench.pinyin.verdict import RuleName
from workbench.tables import Dictionaries

_QUALIFIER_PART = re.compile(r"[^,:;]+")

CountedWords = tuple[Sequence[Word], frozenset[Category]]
Matches = list[tuple[TableMatch, RuleName]]  # each with the kind of table that made it


class PassageDivider:
    def __init__(self, dictionaries: Dictionaries) -> None:
        self._resources = dictionaries.cached(Resources)
        self._tokenizer = dictionaries.cached(Tokenizer)
        self._phrases = dictionaries.cached(ListedPhrases)
        self._headings = dictionaries.cached(HeadingTables)
        self._archaic = wordlists.pattern(wordlists.listed(dictionaries, "archaic"))

    def may_find_passages(self, subfields: Sequence[SubfieldText], record: RecordEvidence) -> bool:
        """Return whether any of these subfields has a table to look in, a name or phrase, or a word to judge."""
        return record.recheck or any(
            subfield.steps.tables
            or subfield.is_personal_name
            or self._is_worth_judging(subfield.words, record)
            or self._phrases.may_be_in(subfield.words)
            for subfield in subfields
        )

    def passages(self, written: str, facts: Facts) -> list[Passage]:
        """Return what the tables list, and then the subsections that may hold something to convert."""
        text, all_words = self._tokenizer.repaired(written), self._tokenizer.words(written, facts.steps.hyphens)
        whole = WholeSubfield(self._resources, facts, text, all_words)
        if match := _authority_form(written, facts):
            return [whole.listed(match, RuleName.AUTHORITY)]
        found, is_finished = self._scan_tables(whole)
        if not found:
            return self._unlisted(whole, all_words, beside_wade_giles=False)
        matches = _without_overlaps(found)
        listed = [whole.listed(match, table) for match, table in matches]
        if is_finished or not facts.steps.method:
            return listed
        words = words_outside(all_words, [(match.start, match.end) for match, _ in matches])
        # The Wade-Giles that a table replaced still shows what its neighbours are.
        beside_wade_giles = any(match.replacement for match, _ in matches) and is_unmistakable(all_words)
        return listed + self._unlisted(whole, words, beside_wade_giles)

    def _unlisted(self, whole: WholeSubfield, words: Sequence[Word], beside_wade_giles: bool) -> list[Passage]:
        """Return the passages of the words that no table lists."""
        if not whole.facts.steps.method:
            return self._unlisted_subject(whole, words)
        return self._subsections(whole, self._counted_in_subfield(whole, words), beside_wade_giles)

    def _scan_tables(self, whole: WholeSubfield) -> tuple[Matches, bool]:
        """Return what each table finds, in order, and whether that finishes the subfield."""
        matches = self._scan_first(whole)
        for table in whole.facts.steps.tables:
            found = self._scan_table(table, whole)
            matches += found
            if found and table.final:
                return matches, True
        return matches, False

    def _scan_first(self, whole: WholeSubfield) -> Matches:
        """Return what is looked for in every subfield, before its own tables (2.2, scan 3)."""
        return [(match, RuleName.PHRASE) for match in self._phrases.scan(whole.text, whole.all_words)]

    def _scan_table(self, table: TableStep, whole: WholeSubfield) -> Matches:
        matches = self._headings.scan(table.name, whole.text, whole.facts.larger_place)
        return [(match, RuleName.HEADING) for match in matches]

    def _unlisted_subject(self, whole: WholeSubfield, words: Sequence[Word]) -> list[Passage]:
        """Return the passages of a topic or period that no table has. The specification leaves it alone."""
        return []

    def _subsections(self, whole: WholeSubfield, words: Sequence[Word], beside_wade_giles: bool) -> list[Passage]:
        passages: list[Passage] = []
        record = whole.facts.record
        if not self._is_worth_judging(words, record):
            return passages
        always = set(_always_converted(words, whole.facts))
        for section in self._divide(whole, words):
            counted, categories = self._counted_in_subsection(whole, section)
            unmistakable = is_unmistakable(counted)
            if beside_wade_giles and categories <= CONVERTIBLE:
                categories, unmistakable = categories | {WADE_GILES}, True
            fixed = [word for word in counted if word in always] if always else []
            if fixed and self._is_mixed(categories):
                passages.append(whole.part(fixed, categories_of(fixed), always=True))
                counted = [word for word in counted if word not in always]
            if self._is_worth_judging(counted, record):
                is_always = bool(fixed) and categories <= CONVERTIBLE
                passages.append(whole.part(counted, categories, unmistakable, is_always))
        return passages

    def _is_worth_judging(self, words: Sequence[Word], record: RecordEvidence) -> bool:
        return any_converted(words)

    def _is_mixed(self, categories: frozenset[Category]) -> bool:
        """Return whether the words that are always converted must be judged apart from the rest."""
        return not categories <= CONVERTIBLE

    def _divide(self, whole: WholeSubfield, words: Sequence[Word]) -> list[Sequence[Word]]:
        """Divide the words into subsections. Only MXTXT does that, and only with mixed text."""
        is_divided = whole.facts.steps.method == "MXTXT" and not is_pure(categories_of(words))
        return subsections(whole.text, words) if is_divided else [words]

    def _counted_in_subfield(self, whole: WholeSubfield, words: Sequence[Word]) -> Sequence[Word]:
        """Set aside archaic spellings, qualifiers that need nothing, and the words that the steps keep."""
        spans = wordlists.spans(self._archaic, whole.text)
        if "(" in whole.text or ")" in whole.text:
            spans += self._qualifiers(whole, words)
        return words_outside(self._without_kept(whole, words), spans)

    def _without_kept(self, whole: WholeSubfield, words: Sequence[Word]) -> Sequence[Word]:
        facts, listed = whole.facts, whole.facts.steps.words
        if not (listed or facts.is_personal_name):
            return words
        kept = {*listed.get("keep", ()), FAMILY if facts.is_personal_name else ""}
        keys = {key for language in facts.record.languages for key in listed.get(language, ())}
        return [
            word
            for word in words
            if word.form.text not in kept
            and word.form.key not in keys
            and not (f"{word.form.text}." in kept and whole.text.startswith(".", word.end))
        ]

    def _qualifiers(self, whole: WholeSubfield, words: Sequence[Word]) -> Iterator[tuple[int, int]]:
        """Yield the parts of qualifiers that are English or pinyin, such as the end of (Fu-chou, China)."""
        for qualifier in QUALIFIER.finditer(whole.text):
            in_taiwan = mentions_taiwan(qualifier[0].rpartition(",")[2])
            if in_taiwan and whole.facts.tag not in ("260", "264"):
                yield qualifier.span()  # 4.3.1.8
            if not (in_taiwan or self._is_qualifier(qualifier[0], whole.facts)):
                continue
            for part in _QUALIFIER_PART.finditer(whole.text, *qualifier.span()):
                inside = words_within(words, *part.span())
                if categories_of(inside) & {OTHER, PINYIN} and not unmistakable_words(inside):
                    yield part.span()

    def _is_qualifier(self, parenthesis: str, facts: Facts) -> bool:
        return facts.kind in (HEADING, PLACE) or parenthesis.endswith("China)")

    def _counted_in_subsection(self, whole: WholeSubfield, words: Sequence[Word]) -> CountedWords:
        """Set aside the names of the stoplist and the exclusion list. Return the rest, and the text's categories."""
        facts, categories = whole.facts, categories_of(words)
        start, end = words[0].start, words[-1].end
        spans = wordlists.spans(self._resources.stoplist, whole.text, start, end)
        if (OTHER in categories or not facts.record.chinese) and not facts.is_personal_name:
            names = self._resources.exclusions.scan(whole.text[start:end])
            spans += [(start + name_start, start + name_end) for name_start, name_end in names]
        if not spans:
            return words, categories
        # A listed name stays where it stands alone or in English. Inside Chinese text it is syllables.
        rest = words_outside(words, spans)
        if OTHER in categories:
            return rest, categories_of(rest) | {OTHER}
        return (words, categories) if categories_of(rest) else ((), frozenset())


def _authority_form(written: str, facts: Facts) -> TableMatch | None:
    """Return what an authority record makes of the whole subfield."""
    if facts.is_personal_name and facts.name and (person := facts.name.match) and not person.is_established:
        reason = f"The name matches authority record {person.number}: {person.heading}"
        return TableMatch(0, len(written), offered_name(person, written), reason)
    if not (matched := facts.matched):
        return None
    established = normalize_accents(matched.established, decomposed=False)
    stands = matched.match.is_respelling and established == normalize_accents(written, decomposed=False)
    return TableMatch(0, len(written), None if stands else established, matched.match.reason, (matched.by_table,))


def _without_overlaps(matches: Matches) -> Matches:
    """Drop each match that overlaps an earlier one, since later scans pass over what was matched (2.3)."""
    kept: Matches = []
    taken: set[int] = set()
    for match, table in matches:
        if taken.isdisjoint(span := range(match.start, match.end)):
            taken.update(span)
            kept.append((match, table))
    return kept


def _always_converted(words: Sequence[Word], facts: Facts) -> Iterator[Word]:
    for phrase in facts.steps.words.get("always", ()):
        keys = phrase.split("-")
        for index, word in enumerate(words):
            run = words[index : index + len(keys)]
            if word.form.key == phrase:
                yield word
            elif [other.form.key for other in run] == keys:
                yield from run
