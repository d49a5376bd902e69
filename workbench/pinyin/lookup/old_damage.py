"""What the conversions of 2000 and 2001 did to English words and to headings that were right as they stood."""

import re
from collections import defaultdict
from collections.abc import Iterator, Sequence

from workbench.pinyin.lookup.headings import Listed, heading_span
from workbench.pinyin.lookup.places import Jurisdictions
from workbench.pinyin.lookup.tables import Headings
from workbench.pinyin.text import wordlists
from workbench.pinyin.text.edits import by_table, edited
from workbench.pinyin.text.syllables import COMMON, OTHER, cased_like, with_aspiration
from workbench.pinyin.text.words import Reader, Word, categories_of
from workbench.tables import Dictionaries

_SUBJECT_TABLES = ("CHRON", "SUBJ-1", "SUBJ-2", "SUBJ-4")
_CITY_REGION = re.compile(r"([^\W\d_][^()]*?) Shi (Region|Metropolitan Area|Suburban Area)(?: \(([^()]*)\))?")
_LETTERS = re.compile("[A-Za-z]+")
_NUMBER_FOLLOWS = re.compile(r"\. ?\d")


class OldDamage:
    def __init__(self, dictionaries: Dictionaries) -> None:
        reader = dictionaries.built(Reader)
        self._headings, self._places = dictionaries.built(Headings), dictionaries.built(Jurisdictions)
        entries = reader.syllabary.entries
        # For each syllable, what a conversion may have turned into it: pinyin, or Wade-Giles without its aspiration.
        self._meant: defaultdict[str, dict[str, str]] = defaultdict(dict)
        for spelling, entry in entries.items():
            if entry.category is COMMON:
                self._meant[entry.pinyin][spelling] = "A conversion took it for Wade-Giles."
            if (marked := with_aspiration(spelling)) != spelling and marked in entries:
                cause = "A conversion read its Wade-Giles without the aspiration mark."
                self._meant[entry.pinyin].setdefault(entries[marked].pinyin, cause)
        abbreviations = map(reader.form, sorted(wordlists.listed(dictionaries, "abbreviations")))
        self._abbreviations = {form.converted: form.text for form in abbreviations if form.converted}
        self._names = {}
        for name in sorted(wordlists.listed(dictionaries, "stoplist")):
            changed = [word for word in reader.words(name) if word.form.converted]
            if changed and all(word.form.european for word in changed):
                self._names[edited(name, map(by_table, changed))] = name
        self._any_name = wordlists.pattern(self._names)

    def scan(self, text: str, words: Sequence[Word], tables: Sequence[str], within: str) -> Iterator[Listed]:
        yield from self._subject(text, [table for table in tables if table in _SUBJECT_TABLES], within)
        if "C2" in tables:
            yield from self._region(text)
        for place, word in enumerate(words):
            if (meant := self._abbreviations.get(word.form.text)) and _is_abbreviation(text, words, place):
                yield Listed(
                    word.start, word.end, meant, f"A conversion took the abbreviation {meant}. for Wade-Giles."
                )
        for found in self._any_name.finditer(text) if OTHER in categories_of(words) else ():
            meant = self._names[found[0]]
            yield Listed(*found.span(), meant, f"A conversion may have taken {meant} for Wade-Giles.")

    def _subject(self, text: str, tables: Sequence[str], within: str) -> Iterator[Listed]:
        """Dang dynasty is in no table, and Tang dynasty is."""
        if not tables or any(self._headings.scan(table, text, within) for table in tables):
            return
        for letters in _LETTERS.finditer(text):
            for earlier, cause in self._meant.get(letters[0].lower(), {}).items():
                meant, (start, end) = cased_like(earlier, letters[0]), letters.span()
                mended = text[:start] + meant + text[end:]
                found = [listed for table in tables for listed in self._headings.scan(table, mended, within)]
                if found and all(listed.replacement is None for listed in found):
                    yield Listed(start, end, meant, f"The heading has {meant}. {cause}")

    def _region(self, text: str) -> Iterator[Listed]:
        """The region of a city is named as the city's heading is, and a conversion gave each city its Shi."""
        span = heading_span(text)
        if (parts := _CITY_REGION.fullmatch(text, *span)) and (place := self._places.headed(parts[1])):
            current = place.heading(f" {parts[2]}", brief=not (parts[3] or "").endswith("China"))
            yield Listed(*span, current, f"The city's heading is {place.heading()}, with no Shi.")


def _is_abbreviation(text: str, words: Sequence[Word], place: int) -> bool:
    """(Ba.), Philadelphia, Ba. and Ran. 1990."""
    word, earlier = words[place], words[place - 1] if place else None
    if not text.startswith(".", word.end):
        return False
    if earlier and text[earlier.end : word.start] in (", ", " ("):
        return OTHER in earlier.form.categories and earlier.form.capital
    return bool(_NUMBER_FOLLOWS.match(text, word.end)) and not (
        earlier and earlier.form.parts and OTHER not in earlier.form.categories
    )
