"""A passage is a part of a subfield that gets one verdict: a subsection, or what a table lists."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, field
from functools import cached_property, lru_cache

from workbench.pinyin import thresholds
from workbench.pinyin.evidence.facts import LOOK_BACK, TITLES, Facts
from workbench.pinyin.evidence.miskeyed import Miskeyed
from workbench.pinyin.evidence.record import ROMANIZED
from workbench.pinyin.evidence.resources import Resources
from workbench.pinyin.lookup.generics import GenericTerm, Naming, Wording
from workbench.pinyin.lookup.headings import TableMatch
from workbench.pinyin.lookup.homographs import HomographName
from workbench.pinyin.readings.likelihood import NARROW, Beam
from workbench.pinyin.readings.script import Script
from workbench.pinyin.readings.weighing import Readings
from workbench.pinyin.readings.word_run import WordRun, word_run
from workbench.pinyin.text.runs import ENGLISH_SYLLABLES, wade_giles_runs
from workbench.pinyin.text.signs import (
    any_lower_case,
    any_marked,
    any_must_change,
    is_in_ala_lc_style,
    is_plain_wade_giles,
    is_stock_phrase,
)
from workbench.pinyin.text.syllables import CONVERTIBLE, OTHER, Category
from workbench.pinyin.text.words import START, Word, keys_of, sounds_by_word, sounds_of
from workbench.pinyin.verdict import Assumptions, RuleName
from workbench.proposal import EvidenceKind

CAPITAL_AFTER_HYPHEN = re.compile(r"[a-z]-[A-Z]")


@dataclass(slots=True)
class WholeSubfield:
    """This is the subfield from which passages are taken."""

    resources: Resources
    facts: Facts
    text: str  # with its marks repaired
    all_words: Sequence[Word]

    def listed(self, match: TableMatch, table: RuleName) -> "Passage":
        return Passage(self.resources, self.facts, self.text, self.all_words, match=match, table=table)

    def part(
        self, words: Sequence[Word], categories: frozenset[Category], unmistakable: bool = False, always: bool = False
    ) -> "Passage":
        return Passage(
            self.resources, self.facts, self.text, self.all_words, words, categories, unmistakable, always=always
        )


@dataclass(eq=False)
class Passage:
    resources: Resources
    facts: Facts
    text: str  # of the whole subfield
    all_words: Sequence[Word]  # of the whole subfield
    words: Sequence[Word] = ()  # those that count; none for what a table lists
    categories: frozenset[Category] = frozenset()
    unmistakable: bool = False  # it can only be Wade-Giles
    script: Script | None = None
    naming: Naming = Naming.AS_SPECIFIED
    always: bool = False  # it has syllables that its steps always convert: ti, min kuo
    match: TableMatch | None = None
    table: RuleName = RuleName.HEADING  # the kind of table that made the match
    miskeyed: Miskeyed | None = None  # one of its words, which stands among them as it was meant

    # Most rules ask for some of these, so they are worked out once.
    changing: list[Word] = field(init=False)  # the words that the syllable table changes
    pure: bool = field(init=False)  # all its syllables can be Wade-Giles
    has_other_words: bool = field(init=False)
    must_change: bool = field(init=False)
    marked: bool = field(init=False)
    all_capitalized: bool = field(init=False)

    def __post_init__(self) -> None:
        words = self.words
        self.changing = [word for word in words if word.form.converted]
        self.pure, self.has_other_words = self.categories <= CONVERTIBLE, OTHER in self.categories
        self.must_change, self.marked = any_must_change(words), any_marked(words)
        self.all_capitalized = not any_lower_case(words)

    @property
    def hyphenated(self) -> bool:
        return any(word.form.hyphenated for word in self.changing)

    @property
    def european(self) -> bool:
        """Return whether every word that would change is also a word of a European language."""
        return all(word.form.european for word in self.changing)

    @property
    def is_parallel(self) -> bool:
        return self.words[0].start >= self.facts.parallel

    @property
    def may_quote(self) -> bool:
        return self.facts.may_quote(self.words[0].start)

    @property
    def is_in_romanized_field(self) -> bool:
        """Return whether a cataloger romanized the rest of the field, and this is not where the item is quoted."""
        return self.facts.field is ROMANIZED and not self.may_quote

    @property
    def is_name_in_english_title(self) -> bool:
        """Return whether it stands as Li Po does in "Li Po : selected poems"."""
        facts = self.facts
        if facts.tag not in TITLES or not self.all_capitalized:
            return False
        if self.is_parallel:
            return facts.english_parallel
        return facts.english_title and facts.field is not ROMANIZED

    @property
    def is_title_from_chinese(self) -> bool:
        """Return whether it is the uniform title of a translation from Chinese, which a cataloger romanized."""
        english = self.european and any(w.form.text in ENGLISH_SYLLABLES and w.form.converted for w in self.words[1:])
        return self.pure and not english and self.facts.record.from_chinese and self.facts.is_uniform_title

    @property
    def is_lone_word_in_note(self) -> bool:
        """Return whether it stands as Ko-ko does among the tunes of a contents note."""
        return self.facts.tag[0] == "5" and len(self.words) == 1 and not self.marked

    @property
    def text_before(self) -> str:
        """Return the end of the field's text before this passage."""
        start = self.words[0].start
        return f"{self.facts.before} {self.text[max(0, start - LOOK_BACK) : start]}"

    @cached_property
    def runs(self) -> list[list[Word]]:
        return wade_giles_runs(self.text, self.words, self.categories)

    @cached_property
    def plain_words(self) -> list[Word]:
        """Return the words of the runs that no cataloger could take for anything but Wade-Giles."""
        return [word for run in self.runs if is_plain_wade_giles(run) for word in run]

    @cached_property
    def is_catalogers(self) -> bool:
        """Return whether a cataloger plainly romanized it: by its brackets, a stock phrase, or ALA-LC's style."""
        if not (self.pure and self.changing):
            return False
        before = self.text[: self.words[0].start]
        in_brackets = before.rfind("[") > before.rfind("]") or (self.facts.in_brackets and "]" not in before)
        return (in_brackets and bool(self.plain_words)) or is_stock_phrase(self.words) or is_in_ala_lc_style(self.words)

    @cached_property
    def chinese_words(self) -> Sequence[Word]:
        """Return the words that are weighed: in mixed text, those that the 880 or a spelling shows to be Chinese."""
        if not self.has_other_words:
            return self.words
        return self._words_opposite_characters or self.plain_words

    @cached_property
    def _words_opposite_characters(self) -> list[Word]:
        """Return the words that stand opposite characters, with any Wade-Giles that runs on from them."""
        if not (script := self.script):
            return []
        words = {word for word in self.words if word.start in script.characters and OTHER not in word.form.categories}
        beside = [w for run in self.runs if not words.isdisjoint(run) for w in run if w.start not in script.latin]
        words.update(word for word in beside if word.form.unmistakable or not word.form.parts)
        return sorted(words, key=START)

    @cached_property
    def is_confirmed_by_script(self) -> bool:
        """Return whether a character that agrees stands opposite most of the Chinese words that may change."""
        if not (script := self.script):
            return False
        starts = [word.start for word in self.chinese_words if word.form.may_change]
        return 2 * len(script.agreeing.keys() & starts) > len(starts)

    @cached_property
    def homographs(self) -> list[tuple[Word, list[HomographName]]]:
        """Return each homograph with the one name that the 880 or the same book proves, or else with all its names."""
        listed = self.resources.homographs
        if listed.keys().isdisjoint(keys_of(self.words)):
            return []
        characters = self.script.characters if self.script else {}
        homographs = []
        for word in (word for word in self.words if word.form.key in listed):
            names, opposite = listed[word.form.key], {characters.get(start) for start in range(word.start, word.end)}
            proven = [name for name in names if not opposite.isdisjoint(name.characters)]
            proven = proven or self._names_in_same_book(names)
            by_hints = sorted(names, key=lambda name: -len(self.facts.hints.intersection(name.hints)))
            homographs.append((word, proven[:1] or by_hints))
        return homographs

    def _names_in_same_book(self, names: list[HomographName]) -> list[HomographName]:
        """Return the name that the same book has here, if it has only one. Another book may mean the other place."""
        texts = [p.evidence.text for p in self.facts.precedents if p.evidence.kind is EvidenceKind.SAME_BOOK]
        found = [name for name in names if any(name.pinyin in text for text in texts)]
        return found if len(found) == 1 else []

    def is_well_known(self, name: Sequence[str]) -> bool:
        lexicon = self.resources.weigher.likelihood.lexicon
        return lexicon.person_probability(" ".join(name)) >= thresholds.WELL_KNOWN_PERSON

    def run_of(self, words: Sequence[Word]) -> WordRun:
        run = word_run(self.facts, self.text, words, self.facts.known_names + self.facts.names_in_reference)
        if self.facts.phrases:
            run = run._replace(phrases=self.facts.phrases)
        return run._replace(years=self.facts.name.years) if self.facts.name else run

    def weigh(self, words: Sequence[Word], assumed: Assumptions, beam: Beam = NARROW) -> Readings:
        return self.resources.weigher.weigh(self.run_of(words), self.script, assumed, beam)

    def generic_terms(self, words: Sequence[Word] | None, reading: Sequence[str] | None) -> list[GenericTerm]:
        """Return the generic terms among those words under that reading. The defaults are all words, and the table."""
        words = self.words if words is None else words
        if self.resources.generics.first_sounds.isdisjoint(reading := reading or sounds_of(words)):
            return []
        return _find_terms(self, tuple(words), tuple(reading))


@lru_cache(maxsize=1)  # the doubts, the word division and the spelling ask in turn
def _find_terms(passage: Passage, words: tuple[Word, ...], reading: tuple[str, ...]) -> list[GenericTerm]:
    names = {word: known[0].pinyin.lower() for word, known in passage.homographs}
    pairs = zip(words, sounds_by_word(words, reading), strict=True)
    sounds = [names.get(word) or " ".join(sounds) for word, sounds in pairs]
    characters = passage.script.agreeing if passage.script else {}
    wording = Wording(passage.text, words, sounds, characters, passage.facts.steps.generics, passage.naming)
    return passage.resources.generics.find(wording)
