"""Dividing a subfield into passages, without the words that are neither counted nor converted."""

import re
from collections.abc import Iterator, Sequence

from workbench.pinyin.evidence.facts import Facts
from workbench.pinyin.evidence.lexicon import Lexicon
from workbench.pinyin.evidence.passage import Passage
from workbench.pinyin.evidence.record import FieldShows
from workbench.pinyin.evidence.script import Votes, agreeing_characters, vote
from workbench.pinyin.lookup.generics import G1_IN_QUALIFIER
from workbench.pinyin.lookup.headings import QUALIFIER
from workbench.pinyin.lookup.phrases import Phrases
from workbench.pinyin.lookup.tables import Headings
from workbench.pinyin.lookup.taiwan import mentions_taiwan
from workbench.pinyin.names.exclusions import FAMILY, Exclusions
from workbench.pinyin.spec.mxtxt import is_pure, subsections
from workbench.pinyin.subfields import FieldKind
from workbench.pinyin.text import wordlists
from workbench.pinyin.text.edits import outside, overlaps
from workbench.pinyin.text.foreign_names import role_after_name, without_pinyin_names
from workbench.pinyin.text.syllables import CONVERTIBLE, OTHER, PINYIN, WADE_GILES, Category
from workbench.pinyin.text.words import (
    CONVERTED,
    LOWER_CASE,
    UNMISTAKABLE,
    Hyphens,
    Word,
    categories_of,
    is_unmistakable,
    within,
)
from workbench.tables import Dictionaries

_ELEMENT = re.compile(r"[^,:;]+")


class Divider:
    def __init__(self, dictionaries: Dictionaries) -> None:
        self._lexicon = dictionaries.built(Lexicon)
        self._phrases = dictionaries.built(Phrases)
        self._headings = dictionaries.built(Headings)
        self._exclusions = dictionaries.built(Exclusions)
        self._archaic = wordlists.pattern(wordlists.listed(dictionaries, "archaic"))
        self._stoplist = wordlists.pattern(wordlists.listed(dictionaries, "stoplist"))
        self._place_words = wordlists.keys(dictionaries, "place-words")
        self._captions = wordlists.keys(dictionaries, "captions")
        self._roles = wordlists.keys(dictionaries, "roles")

    def passages(self, text: str, facts: Facts) -> list[Passage]:
        """What the tables list, and then the subsections that hold something to convert."""
        all_words = self._lexicon.reader.words(text, facts.steps.hyphens)
        passages, finished = self._listed(text, all_words, facts)
        listed = [passage.listed for passage in passages if passage.listed]
        words = outside(all_words, [(found.start, found.end) for found in listed]) if listed else all_words
        if finished or not any(map(CONVERTED, words)):
            return passages
        if not facts.steps.method:
            is_asked = not (passages or facts.record.strict)
            return [Passage(self._lexicon, text, all_words, words, categories_of(words))] if is_asked else passages

        words = self._counted_in_subfield(text, words, facts)
        is_name = facts.steps.method == "PER"
        votes: Votes = vote(all_words, facts.script, self._lexicon.reader, is_name) if facts.script else {}
        always = _always_converted(words, facts) if facts.steps.words else []
        # The Wade-Giles that a table replaced still shows what its neighbours are.
        replaced = bool(listed) and any(found.replacement for found in listed) and is_unmistakable(all_words)
        for section in _sections(text, words, facts):
            counted, categories = self._counted_in_subsection(text, all_words, section, facts)
            if not any(map(CONVERTED, counted)):
                continue
            shown = replaced and categories <= CONVERTIBLE
            categories = categories | {WADE_GILES} if shown else categories
            passage = Passage(self._lexicon, text, all_words, counted, categories, shown or is_unmistakable(counted))
            passage.votes = votes
            if facts.steps.generics:
                steps = _generic_steps(facts)
                passage.terms = self._lexicon.generics.find(text, counted, steps, agreeing_characters(votes))
            if fixed := [word for word in always if word in counted]:
                passage.always = passage.pure
                if not passage.pure:
                    passages.append(Passage(self._lexicon, text, all_words, fixed, categories_of(fixed), always=True))
                    passage.words = [word for word in counted if word not in fixed]
            if any(map(CONVERTED, passage.words)):
                passages.append(passage)
        return passages

    def _listed(self, text: str, words: Sequence[Word], facts: Facts) -> tuple[list[Passage], bool]:
        """What each table finds, in order (2.3), and whether that finishes the subfield."""
        lexicon, phrases = self._lexicon, self._phrases.scan(text, words)
        passages = [Passage(lexicon, text, words, listed=found, is_phrase=True) for found in phrases]
        taken = [(found.start, found.end) for found in phrases]
        for table in facts.steps.tables:
            listed = self._headings.scan(table.name, text, facts.nearby.larger_place)
            for found in listed:
                if not overlaps(found.start, found.end, taken):
                    taken.append((found.start, found.end))
                    passages.append(Passage(lexicon, text, words, listed=found))
            if listed and table.final:
                return passages, True
        return passages, False

    def _counted_in_subfield(self, text: str, words: Sequence[Word], facts: Facts) -> Sequence[Word]:
        spans = [*map(re.Match.span, self._archaic.finditer(text))]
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
        spans = [*map(re.Match.span, self._stoplist.finditer(text, start, end))]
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
            if word.form.convertible or not (word.form.text.isupper() or word.form.key in self._captions)
        ]
        if not categories_of(rest) <= CONVERTIBLE:
            return []
        if any(word.form.unmistakable and not word.form.capital for word in rest):
            return rest
        spoken = [word for word in rest if word.form.syllables]
        is_phrase = any(map(LOWER_CASE, spoken)) and not all(word.form.european for word in spoken)
        return rest if romanized and (is_phrase or (len(spoken) == 1 and spoken[0].form.marked)) else []


def _sections(text: str, words: Sequence[Word], facts: Facts) -> list[Sequence[Word]]:
    """MXTXT divides only mixed text, and STD none. The evidence rules weigh each subsection on its own."""
    method = facts.steps.method
    if method == "PER" or (facts.record.strict and (method == "STD" or is_pure(categories_of(words)))):
        return [words] if words else []
    return subsections(text, words)


def _generic_steps(facts: Facts) -> frozenset[str]:
    """4.3.2.2 gives no G1 to a body's name, but its qualifier is a place's heading: (Fushun Shi, China)."""
    generics = facts.steps.generics
    return generics | {G1_IN_QUALIFIER} if "G2" in generics and not facts.record.strict else generics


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
