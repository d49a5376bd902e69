"""A stretch of a subfield that gets one verdict: a subsection, or what a table lists."""

import re
from bisect import bisect_right
from collections.abc import Sequence
from dataclasses import dataclass

from workbench.pinyin.evidence.facts import LOOK_BACK, TITLES, Facts
from workbench.pinyin.evidence.miskeyed import Miskeyed
from workbench.pinyin.evidence.record import FieldShows
from workbench.pinyin.evidence.reference import Reference
from workbench.pinyin.lookup.generics import GenericTerm, Naming, Wording
from workbench.pinyin.lookup.headings import Listed
from workbench.pinyin.lookup.homographs import Namesake
from workbench.pinyin.readings.likelihood import NARROW, Beam
from workbench.pinyin.readings.script import Script
from workbench.pinyin.readings.stretch import stretch_in
from workbench.pinyin.readings.weighing import Readings
from workbench.pinyin.subfields import FieldKind
from workbench.pinyin.text.syllables import CONVERTIBLE, OTHER, Category
from workbench.pinyin.text.words import (
    LOWER_CASE,
    MARKED,
    START,
    Hyphens,
    Word,
    adjoin,
    any_must_change,
    sounds_by_word,
    sounds_of,
)
from workbench.pinyin.verdict import Assumed, Rule

_CAPITAL_AFTER_HYPHEN = re.compile(r"[a-z]-[A-Z]")
_ENGLISH = ("to", "so", "no", "I", "a", "an")
_WELL_KNOWN = 3e-6  # about fifty mentions in the word list


@dataclass(slots=True)
class Passage:
    reference: Reference
    text: str  # of the whole subfield
    all_words: Sequence[Word]  # of the whole subfield
    words: Sequence[Word] = ()  # none for what a table lists
    categories: frozenset[Category] = frozenset()
    unmistakable: bool = False  # it has unique Wade-Giles that is no European word
    script: Script | None = None
    always: bool = False  # it has syllables that its steps always convert: ti, min kuo
    listed: Listed | None = None
    table: Rule = Rule.HEADING  # the kind of table that lists it
    miskeyed: Miskeyed | None = None  # one of its words, which stands among them as it was meant
    _terms: tuple[Sequence[str], list[GenericTerm]] | None = None  # the last that were found, with their reading
    _homographs: list[Word] | None = None

    @property
    def own_text(self) -> str:
        """With what clings to its first and last words."""
        start, end = (self.listed.start, self.listed.end) if self.listed else (self.words[0].start, self.words[-1].end)
        return self.text[
            self.text.rfind(" ", 0, start) + 1 : max(self.text.find(" ", end), end)
            if " " in self.text[end : end + 40]
            else end + 40
        ]

    @property
    def must_change(self) -> bool:
        return any_must_change(self.words)

    @property
    def is_numbering(self) -> bool:
        """Pinyin has no ti before a number."""
        return len(self.words) > 1 and self.words[0].form.key == "ti" and not self.words[1].form.parts

    @property
    def pure(self) -> bool:
        return self.categories <= CONVERTIBLE

    @property
    def changing(self) -> list[Word]:
        return [word for word in self.words if word.form.converted]

    @property
    def hyphenated(self) -> bool:
        return any(word.form.hyphenated and word.form.converted for word in self.words)

    @property
    def marked(self) -> bool:
        return any(map(MARKED, self.words))

    @property
    def european(self) -> bool:
        """Whether all that would change is also words of European languages."""
        return all(word.form.european for word in self.changing)

    @property
    def has_capital_after_hyphen(self) -> bool:
        return _CAPITAL_AFTER_HYPHEN.search(self.text) is not None

    @property
    def may_be_english(self) -> bool:
        return self.european and any(word.form.text in _ENGLISH and word.form.converted for word in self.words[1:])

    @property
    def all_capitalized(self) -> bool:
        return not any(map(LOWER_CASE, self.words))

    def is_parallel(self, facts: Facts) -> bool:
        return self.words[0].start >= facts.parallel

    def may_quote(self, facts: Facts) -> bool:
        return facts.may_quote(self.words[0].start)

    def is_lone_word_in_note(self, facts: Facts) -> bool:
        """Ko-ko among the tunes of a contents note."""
        return facts.tag[0] == "5" and len(self.words) == 1 and not self.marked

    def is_name_in_english_title(self, facts: Facts) -> bool:
        """Li Po : selected poems."""
        if facts.tag not in TITLES or not self.all_capitalized:
            return False
        if self.is_parallel(facts):
            return facts.nearby.english_parallel
        return facts.nearby.english_title and facts.field is not FieldShows.ROMANIZED

    def text_before(self, facts: Facts) -> str:
        """In its field."""
        start = self.words[0].start
        return f"{facts.nearby.before} {self.text[max(0, start - LOOK_BACK) : start]}"

    def is_read_by_script(self, words: Sequence[Word]) -> bool:
        """Whether a character that agrees stands opposite most of the words that would change."""
        if not (script := self.script):
            return False
        lead = 0
        for word in words:
            if word.form.may_change:
                lead += 1 if word.start in script.characters and word.start not in script.odd else -1
        return lead > 0

    def opposite_characters(self) -> list[Word]:
        """The Chinese in mixed text: what stands opposite characters, with any Wade-Giles that runs on from it."""
        if not (script := self.script):
            return []
        placed = {word for word in self.words if word.start in script.characters and OTHER not in word.form.categories}
        beside = [word for run in self.runs() if not placed.isdisjoint(run) for word in run]
        placed.update(w for w in beside if w.start not in script.latin and (w.form.unmistakable or not w.form.parts))
        return sorted(placed, key=START)

    def is_well_known(self, name: Sequence[str]) -> bool:
        return self.reference.weigher.likelihood.lexicon.as_person(" ".join(name)) >= _WELL_KNOWN

    def weigh(self, words: Sequence[Word], facts: Facts, assumed: Assumed, beam: Beam = NARROW) -> Readings:
        stretch = stretch_in(facts, self.text, words, facts.nearby.known)
        return self.reference.weigher.weigh(stretch, self.script, assumed, beam)

    def terms(self, words: Sequence[Word] | None, reading: Sequence[str] | None, facts: Facts) -> list[GenericTerm]:
        """The generic terms among those words, so read."""
        words, generics = self.words if words is None else words, self.reference.generics
        if generics.first_sounds.isdisjoint(reading := reading or sounds_of(words)):
            return []
        if self._terms is None or self._terms[0] != reading:
            self._terms = reading, self._find_terms(words, reading, facts)
        return self._terms[1]

    def _find_terms(self, words: Sequence[Word], reading: Sequence[str], facts: Facts) -> list[GenericTerm]:
        generics = self.reference.generics
        if not generics.may_be_among(words):
            return []
        sounds = [" ".join(sounds) for sounds in sounds_by_word(words, reading)]
        for place, word in enumerate(words):
            if word.form.key in self.reference.homographs:
                sounds[place] = self.namesakes(word, facts)[0].pinyin.lower()
        characters = self.script.agreeing() if self.script else {}
        return generics.find(Wording(self.text, words, sounds, characters, facts.steps.generics, _naming(facts)))

    def homographs(self) -> list[Word]:
        if self._homographs is None:
            listed = self.reference.homographs
            self._homographs = [word for word in self.words if word.form.key in listed]
        return self._homographs

    def namesakes(self, word: Word, facts: Facts) -> list[Namesake]:
        """The homograph's name whose characters the 880 has, or else all of them, the likeliest first."""
        names, characters = self.reference.homographs[word.form.key], self.script.characters if self.script else {}
        opposite = {characters.get(start) for start in range(word.start, word.end)}
        proven = [name for name in names if not opposite.isdisjoint(name.characters)]
        return proven[:1] or sorted(names, key=lambda name: -len(facts.nearby.hints.intersection(name.hints)))

    def doubtful_hyphens(self, facts: Facts) -> list[Word]:
        """Hyphenated words that are no names, and pairs of capitals that may be a forename or two names."""
        found = []
        for place, word in enumerate(self.words) if "-" in self.text else ():
            if not (word.form.hyphenated and word.form.converted):
                continue
            is_pair = (
                place
                and facts.steps.hyphens is Hyphens.JOIN
                and _CAPITAL_AFTER_HYPHEN.search(word.form.text)
                and self.words[place - 1].form.capital
            )
            if word.form.lower_case or (
                is_pair and not self.is_well_known(sounds_of(self.words[place - 1 : place + 1]))
            ):
                found.append(word)
        return found

    def runs(self) -> list[list[Word]]:
        """The stretches that can be read as Wade-Giles, without the English "to" or "I" at their edges."""
        runs: list[list[Word]] = [[]]
        for word in self.words:
            if word.form.convertible or word.form.converted or (runs[-1] and not word.form.syllables):
                if runs[-1] and self._ends_sentence(runs[-1][-1], word):
                    runs.append([])
                runs[-1].append(word)
            elif runs[-1]:
                runs.append([])
        if OTHER in self.categories:
            runs = [self._trimmed(run) for run in runs if run]
        return [run for run in runs if any(word.form.converted for word in run)]

    def chinese_runs(self) -> list[list[Word]]:
        """The runs that show themselves to be Chinese."""
        among_pinyin = any(word.form.pinyin_only for word in self.words)
        return [run for run in self.runs() if _is_chinese(run, among_pinyin)]

    def _ends_sentence(self, one: Word, following: Word) -> bool:
        between = self.text[one.end : following.start]
        return not self.pure and any(mark in between for mark in '.()"“”')

    def _trimmed(self, run: list[Word]) -> list[Word]:
        text, words = self.text, self.words
        while len(run) > 1 and run[0].form.european and not run[0].form.capital and run[1].form.capital:
            run = run[1:]
        last = run[-1]
        if len(run) < 2 or last.form.text not in _ENGLISH or last == words[-1]:
            return run
        return run[:-1] if adjoin(text, last, words[bisect_right(words, last.start, key=START)]) else run


def _naming(facts: Facts) -> Naming:
    if facts.record.strict:
        return Naming.AS_SPECIFIED
    is_body = facts.tag[1:] in ("10", "11") and facts.code in "ab"
    if facts.kind is FieldKind.PLACE or ("G1" in facts.steps.generics and not is_body):
        return Naming.PLACE
    return (
        Naming.BODY
        if is_body or facts.tag in ("260", "264", "533") or facts.steps.hyphens is Hyphens.NAMES
        else Naming.TITLE
    )


def _is_chinese(run: list[Word], among_pinyin: bool) -> bool:
    """By unique Wade-Giles, a hyphenated name, or a small-lettered syllable that is no English word."""
    forms = [word.form for word in run]
    if any(form.unmistakable or (form.capital and form.hyphenated) for form in forms):
        return True
    chinese = [form for form in forms if form.lower_case and not (form.european or form.hyphenated)]
    return not among_pinyin and len(run) > (1 if any(form.converted for form in chinese) else 2) and bool(chinese)
