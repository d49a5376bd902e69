"""The conversions of 2000 and 2001 damaged English words, and headings that were right as they stood."""

import re
from collections import defaultdict
from collections.abc import Iterator, Sequence

from workbench.pinyin.lookup.headings import TableMatch, heading_span
from workbench.pinyin.lookup.places import ConventionalNames
from workbench.pinyin.lookup.tables import HeadingTables
from workbench.pinyin.text import wordlists
from workbench.pinyin.text.edits import apply_edits, table_edit
from workbench.pinyin.text.signs import categories_of
from workbench.pinyin.text.syllables import COMMON, OTHER, cased_like, with_aspiration
from workbench.pinyin.text.tokenizer import Tokenizer
from workbench.pinyin.text.words import Word
from workbench.tables import Dictionaries

_SUBJECT_TABLES = ("CHRON", "SUBJ-1", "SUBJ-2", "SUBJ-4")
_CITY_REGION = re.compile(r"([^\W\d_][^()]*?) Shi (Region|Metropolitan Area|Suburban Area)(?: \(([^()]*)\))?")
_LETTERS = re.compile("[A-Za-z]+")
_NUMBER_FOLLOWS = re.compile(r"\. ?\d")


class OldDamage:
    def __init__(self, dictionaries: Dictionaries) -> None:
        tokenizer = dictionaries.cached(Tokenizer)
        self._headings, self._places = dictionaries.cached(HeadingTables), dictionaries.cached(ConventionalNames)
        entries = tokenizer.syllabary.entries
        # This gives, for each syllable, the syllables that a conversion may have wrongly turned into it, and how.
        self._meant: defaultdict[str, dict[str, str]] = defaultdict(dict)
        for spelling, entry in entries.items():
            if entry.category is COMMON:
                self._meant[entry.pinyin][spelling] = "A conversion took it for Wade-Giles."
            if (marked := with_aspiration(spelling)) != spelling and marked in entries:
                cause = "A conversion read its Wade-Giles without the aspiration mark."
                self._meant[entry.pinyin].setdefault(entries[marked].pinyin, cause)
        abbreviations = map(tokenizer.form, sorted(wordlists.listed(dictionaries, "abbreviations")))
        self._abbreviations = {form.converted: form.text for form in abbreviations if form.converted}
        self._names = {}
        for name in sorted(wordlists.listed(dictionaries, "stoplist")):
            changed = [word for word in tokenizer.words(name) if word.form.converted]
            if changed and all(word.form.european for word in changed):
                self._names[apply_edits(name, map(table_edit, changed))] = name
        self._any_name = wordlists.pattern(self._names)

    def scan(self, text: str, words: Sequence[Word], tables: Sequence[str], within: str) -> Iterator[TableMatch]:
        """Yield the damaged headings, abbreviations and names in a subfield, each with its repair."""
        yield from self._subject(text, [table for table in tables if table in _SUBJECT_TABLES], within)
        if "C2" in tables:
            yield from self._region(text)
        for index, word in enumerate(words):
            if (meant := self._abbreviations.get(word.form.text)) and _is_abbreviation(text, words, index):
                reason = f"A conversion took the abbreviation {meant}. for Wade-Giles."
                yield TableMatch(word.start, word.end, meant, reason)
        for match in self._any_name.finditer(text) if OTHER in categories_of(words) else ():
            meant = self._names[match[0]]
            yield TableMatch(*match.span(), meant, f"A conversion may have taken {meant} for Wade-Giles.")

    def _subject(self, text: str, tables: Sequence[str], within: str) -> Iterator[TableMatch]:
        """Yield the one syllable whose repair makes a current heading, as Dang dynasty becomes Tang dynasty."""
        if not tables or any(self._headings.scan(table, text, within) for table in tables):
            return
        for letters in _LETTERS.finditer(text):
            for earlier, cause in self._meant.get(letters[0].lower(), {}).items():
                meant, (start, end) = cased_like(earlier, letters[0]), letters.span()
                repaired = text[:start] + meant + text[end:]
                matches = [match for table in tables for match in self._headings.scan(table, repaired, within)]
                if matches and all(match.replacement is None for match in matches):
                    yield TableMatch(start, end, meant, f"The heading has {meant}. {cause}")

    def _region(self, text: str) -> Iterator[TableMatch]:
        """Yield the repair of a city's region, to which a conversion added a Shi that the city's heading lacks."""
        span = heading_span(text)
        if (parts := _CITY_REGION.fullmatch(text, *span)) and (place := self._places.with_heading(parts[1])):
            current = place.heading(f" {parts[2]}", brief=not (parts[3] or "").endswith("China"))
            yield TableMatch(*span, current, f"The city's heading is {place.heading()}, with no Shi.")


def _is_abbreviation(text: str, words: Sequence[Word], index: int) -> bool:
    """Return whether a word stands where a state or a month does, as in "Philadelphia, Ba." or "Ran. 1990"."""
    word, earlier = words[index], words[index - 1] if index else None
    if not text.startswith(".", word.end):
        return False
    if earlier and text[earlier.end : word.start] in (", ", " ("):
        return OTHER in earlier.form.categories and earlier.form.capital
    is_after_chinese = earlier and earlier.form.parts and OTHER not in earlier.form.categories
    return bool(_NUMBER_FOLLOWS.match(text, word.end)) and not is_after_chinese
