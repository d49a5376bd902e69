"""Dividing a subfield into passages, without the words that are neither counted nor converted."""

import re
from collections.abc import Iterable, Iterator, Sequence

from workbench.pinyin.evidence.facts import Facts
from workbench.pinyin.evidence.lost_in_headings import with_marks_supplied
from workbench.pinyin.evidence.miskeyed import Miskeyed, Proofreader, with_meant
from workbench.pinyin.evidence.passage import Passage
from workbench.pinyin.evidence.record import FieldShows
from workbench.pinyin.evidence.reference import Reference
from workbench.pinyin.lookup.headings import QUALIFIER, Listed
from workbench.pinyin.lookup.jurisdictions import Gazetteer
from workbench.pinyin.lookup.old_damage import OldDamage
from workbench.pinyin.lookup.phrases import Phrases
from workbench.pinyin.lookup.tables import Headings
from workbench.pinyin.lookup.taiwan import mentions_taiwan
from workbench.pinyin.lookup.unaspirated import unaspirated_headings
from workbench.pinyin.names.exclusions import FAMILY, Exclusions
from workbench.pinyin.readings.script import Script
from workbench.pinyin.spec.mxtxt import is_pure, subsections
from workbench.pinyin.spec.steps import TableStep
from workbench.pinyin.subfields import FieldKind
from workbench.pinyin.text import wordlists
from workbench.pinyin.text.edits import outside
from workbench.pinyin.text.foreign_names import role_after_name, without_pinyin_names
from workbench.pinyin.text.syllables import CONVERTIBLE, OTHER, PINYIN, WADE_GILES, Category
from workbench.pinyin.text.words import (
    CONVERTED,
    LOWER_CASE,
    MAY_CHANGE,
    PARTS,
    UNMISTAKABLE,
    Hyphens,
    Word,
    adjoin,
    categories_of,
    is_unmistakable,
    within,
)
from workbench.pinyin.verdict import Rule
from workbench.tables import Dictionaries

_LONGEST = 50  # words
_ELEMENT = re.compile(r"[^,:;]+")


class PassageDivider:
    def __init__(self, dictionaries: Dictionaries) -> None:
        self._reference = dictionaries.built(Reference)
        self._dictionaries = dictionaries
        self._phrases = dictionaries.built(Phrases)
        self._headings = dictionaries.built(Headings)
        self._proofreader = dictionaries.built(Proofreader)
        self._exclusions = dictionaries.built(Exclusions)
        self._archaic = wordlists.pattern(wordlists.listed(dictionaries, "archaic"))
        self._stoplist = wordlists.pattern(wordlists.listed(dictionaries, "stoplist"))
        self._place_words = wordlists.keys(dictionaries, "place-words")
        self._roles = wordlists.keys(dictionaries, "roles")

    def passages(self, written: str, facts: Facts) -> list[Passage]:
        """What the tables list, and then the subsections that may hold something to convert."""
        reference, record = self._reference, facts.record
        reader = reference.strict_reader if record.strict else reference.reader
        text = reader.mended(written)
        all_words: Sequence[Word] = reader.words(written, facts.steps.hyphens)
        passages, finished = self._listed(text, all_words, facts)
        listed = [passage.listed for passage in passages if passage.listed] if passages else []
        words = outside(all_words, [(found.start, found.end) for found in listed]) if listed else all_words
        at_stake = CONVERTED if record.strict else PARTS if record.recheck else MAY_CHANGE
        if finished:
            return passages
        if not facts.steps.method:
            is_asked = not (passages or record.strict) and any(map(at_stake, words))
            return [Passage(reference, text, all_words, words, categories_of(words))] if is_asked else passages

        words = self._counted_in_subfield(text, words, facts)
        if miskeyed := self._miskeyed(text, words, facts):
            words, all_words = with_meant(words, miskeyed), with_meant(all_words, miskeyed)
        if not any(map(at_stake, words)):
            return passages
        script = Script(facts.script, all_words, reference.weigher.alternatives) if facts.script else None
        always = set(_always_converted(words, facts)) if facts.steps.words else None
        # The Wade-Giles that a table replaced still shows what its neighbours are.
        replaced = bool(listed) and any(found.replacement for found in listed) and is_unmistakable(all_words)
        for section in _sections(text, words, facts):
            counted, categories = self._counted_in_subsection(text, all_words, section, facts)
            shown = replaced and categories <= CONVERTIBLE
            categories = categories | {WADE_GILES} if shown else categories
            passage = Passage(
                reference, text, all_words, counted, categories, shown or is_unmistakable(counted), script
            )
            if miskeyed:
                passage.miskeyed = next((one for one in miskeyed if one.word in section), None)
            if always and (fixed := [word for word in counted if word in always]):
                passage.always = passage.pure
                if OTHER in categories or (record.strict and not passage.pure):
                    passages.append(Passage(reference, text, all_words, fixed, categories_of(fixed), always=True))
                    passage.words = [word for word in counted if word not in always]
            if any(map(at_stake, passage.words)):
                passages.append(passage)
        return passages

    def _listed(self, text: str, words: Sequence[Word], facts: Facts) -> tuple[list[Passage], bool]:
        """What each table finds, in order (2.3), and whether that finishes the subfield."""
        tables, phrases = facts.steps.tables, self._phrases.scan(text, words)
        if not (tables or phrases or facts.record.recheck):
            return [], False
        passages: list[Passage] = []
        taken: set[int] = set()

        def take(found: Iterable[Listed], table: Rule) -> None:
            for listed in found:
                if taken.isdisjoint(span := range(listed.start, listed.end)):
                    taken.update(span)
                    passages.append(Passage(self._reference, text, words, listed=listed, table=table))

        take(phrases, Rule.PHRASE)
        within = facts.nearby.larger_place
        if facts.record.recheck:
            damage = self._dictionaries.built(OldDamage)
            take(damage.scan(text, words, [table.name for table in tables], within), Rule.OLD_DAMAGE)
        for table in tables:
            found = self._in_table(table, text, words, facts)
            for listed, rule in found:
                take([listed], rule)
            if found and table.final:
                return passages, True
            if table.name == "C2" and not facts.record.strict and "China" in text + within:
                take(self._dictionaries.built(Gazetteer).former_names(text, within), Rule.FORMER_NAME)
        return passages, False

    def _in_table(self, table: TableStep, text: str, words: Sequence[Word], facts: Facts) -> list[tuple[Listed, Rule]]:
        """What it has as written, and then what it has only with an aspiration mark supplied."""
        within = facts.nearby.larger_place
        found = [(listed, Rule.HEADING) for listed in self._headings.scan(table.name, text, within)]
        if facts.record.strict or (found and table.final):
            return found
        unaspirated = self._dictionaries.built(unaspirated_headings).scan(table.name, text, within)
        return [*found, *with_marks_supplied(unaspirated, text, words, facts.record)]

    def _miskeyed(self, text: str, words: Sequence[Word], facts: Facts) -> list[Miskeyed]:
        """A listed name, such as Sun Yat-sen, is no keying error."""
        if not (found := {one.word: one for one in self._proofreader.miskeyed(text, words, facts)}):
            return []
        listed = self._exclusions.scan(text) + _spans(self._stoplist, text, 0, len(text))
        return [found[word] for word in outside([*found], listed)]

    def _counted_in_subfield(self, text: str, words: Sequence[Word], facts: Facts) -> Sequence[Word]:
        spans = _spans(self._archaic, text, 0, len(text))
        if "(" in text or ")" in text:
            spans += _qualifiers(text, words, facts)
        if facts.steps.words:
            spans += [(word.start, word.end) for word in words if _is_kept(text, word, facts)]
        if facts.kind is FieldKind.PLACE and not facts.record.strict:
            spans += [(word.start, word.end) for word in words if word.form.key in self._place_words]
        if facts.steps.method == "PER" and FAMILY in text:
            spans += [(word.start, word.end) for word in words if word.form.text == FAMILY]
        return outside(words, spans)

    def _counted_in_subsection(
        self, text: str, all_words: Sequence[Word], words: Sequence[Word], facts: Facts
    ) -> tuple[Sequence[Word], frozenset[Category]]:
        """The words that are left, and the subsection's categories."""
        categories, record = categories_of(words), facts.record
        if not (categories <= CONVERTIBLE or record.strict) and (chinese := self._chinese_in(all_words, words, facts)):
            words, categories = chinese, categories_of(chinese)
        start, end = words[0].start, words[-1].end
        spans = _spans(self._stoplist, text, start, end)
        if (OTHER in categories or not record.chinese) and facts.steps.method != "PER":
            spans += [(start + a, start + b) for a, b in self._exclusions.scan(text[start:end])]
        if not spans:
            return words, categories
        # A listed name stays where it stands alone or in English. Inside Chinese text it is syllables.
        rest = outside(words, spans)
        if OTHER in categories:
            return rest, categories_of(rest) | {OTHER}
        return (words, categories) if categories_of(rest) else ((), frozenset())

    def _chinese_in(self, all_words: Sequence[Word], words: Sequence[Word], facts: Facts) -> Sequence[Word]:
        """Without the letters, captions and foreign names in it. Nothing if the text is really mixed."""
        described = facts.kind is FieldKind.DESCRIPTION and facts.kind in facts.record.clear
        romanized = facts.record.chinese and (described or facts.field is FieldShows.ROMANIZED)
        romanized = romanized or (facts.record.from_chinese and facts.is_uniform_title)
        is_mixed = OTHER in categories_of(words)
        if chinese := self._without_labels(words, romanized) if is_mixed else without_pinyin_names(words):
            return chinese
        beside_wade_giles = romanized or (not is_mixed and any(map(UNMISTAKABLE, all_words)))
        if not beside_wade_giles or facts.steps.hyphens is not Hyphens.NAMES:
            return ()
        role = role_after_name(words)
        name = words[: len(words) - len(role)]
        is_known = all(word.form.key in self._roles for word in role)
        return role if is_known and all(word.form.capital and not word.form.converted for word in name) else ()

    def _without_labels(self, words: Sequence[Word], romanized: bool) -> list[Word]:
        """I. Ta hsüeh, pt. 1. Lun wen chi, DNA yen chiu. Capitalized syllables alone may be a name: J. Pan."""
        rest = [
            word
            for word in words
            if word.form.convertible or not (word.form.text.isupper() or word.form.key in self._reference.captions)
        ]
        if not categories_of(rest) <= CONVERTIBLE:
            return []
        if any(word.form.unmistakable and not word.form.capital for word in rest):
            return rest
        spoken = [word for word in rest if word.form.syllables]
        is_phrase = any(map(LOWER_CASE, spoken)) and not all(word.form.european for word in spoken)
        return rest if romanized and (is_phrase or (len(spoken) == 1 and spoken[0].form.marked)) else []


def _spans(pattern: re.Pattern[str], text: str, start: int, end: int) -> list[tuple[int, int]]:
    """Nearly every text has none, and one `search` then costs less than `finditer`."""
    spans = []
    while found := pattern.search(text, start, end):
        spans.append(found.span())
        start = found.end()
    return spans


def _sections(text: str, words: Sequence[Word], facts: Facts) -> list[Sequence[Word]]:
    """MXTXT divides only mixed text, and STD none. The evidence rules weigh each subsection on its own."""
    method = facts.steps.method
    if method == "PER" or (facts.record.strict and (method == "STD" or is_pure(categories_of(words)))):
        return [words] if words else []
    sections = subsections(text, words)
    if facts.record.strict or len(words) <= _LONGEST:
        return sections
    return [piece for section in sections for piece in _cut_short(text, section)]


def _cut_short(text: str, words: Sequence[Word]) -> Iterator[Sequence[Word]]:
    """Readings multiply with length, so a very long subsection is cut, at punctuation where there is any."""
    start = 0
    while len(words) - start > _LONGEST:
        ends = range(start + _LONGEST, start + _LONGEST // 2, -1)
        end = next((end for end in ends if not adjoin(text, words[end - 1], words[end])), ends[0])
        yield words[start:end]
        start = end
    yield words[start:]


def _always_converted(words: Sequence[Word], facts: Facts) -> list[Word]:
    found: list[Word] = []
    for phrase in facts.steps.words.get("always", ()):
        keys = phrase.split("-")
        for place, word in enumerate(words):
            run = words[place : place + len(keys)]
            if word.form.key == phrase:
                found.append(word)
            elif [other.form.key for other in run] == keys:
                found += run
    return found


def _qualifiers(text: str, words: Sequence[Word], facts: Facts) -> Iterator[tuple[int, int]]:
    """The parts of a qualifier that are English or pinyin: all of (Beijing, China), the end of (Fu-chou, China)."""
    for qualifier in QUALIFIER.finditer(text):
        in_taiwan = mentions_taiwan(qualifier[0].rpartition(",")[2])
        if in_taiwan and facts.tag not in ("260", "264"):
            yield qualifier.span()  # 4.3.1.8
        in_heading = facts.kind in (FieldKind.HEADING, FieldKind.PLACE)
        if facts.record.strict and not (in_heading or in_taiwan or qualifier[0].endswith("China)")):
            continue
        for element in _ELEMENT.finditer(text, *qualifier.span()):
            inside = within(words, *element.span())
            if categories_of(inside) & {OTHER, PINYIN} and not any(map(UNMISTAKABLE, inside)):
                yield element.span()


def _is_kept(text: str, word: Word, facts: Facts) -> bool:
    listed = facts.steps.words
    written = word.form.text
    kept = listed.get("keep", ())
    if written in kept or (f"{written}." in kept and text.startswith(".", word.end)):
        return True
    return any(word.form.key in listed.get(language, ()) for language in facts.record.languages)
