"""A subfield or subsection under judgment, and the record it stands in."""

import re
import unicodedata
from collections.abc import Hashable, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple, Self

from pymarc import Record

from workbench.pinyin.evidence import Evidence
from workbench.pinyin.generics import G1_IN_QUALIFIER
from workbench.pinyin.heading_keys import key
from workbench.pinyin.script import Votes
from workbench.pinyin.sources import Role, Source
from workbench.pinyin.syllables import CONVERTIBLE, OTHER, Category
from workbench.pinyin.verdict import Verdict
from workbench.pinyin.words import Word, adjoin

_COMBINING = re.compile("[A-Za-z][\u0300-\u036f]")
_ENGLISH = ("to", "so", "no", "I", "a", "an")


@dataclass
class Setting:
    record: Record
    sources: list[Source]
    chinese: bool  # the stream
    languages: frozenset[str]  # jpn and kor
    evidence: Evidence | None  # None under --strict
    # A finding that rests only on its subfield and `circumstances` holds in other records too. So the rules reach
    # anything else through `wider`, which counts the looks.
    looks: int = 0

    @property
    def wider(self) -> Self:
        self.looks += 1
        return self

    def circumstances(self, field: int) -> Hashable:
        """What the subfields of a field are judged under."""
        if (evidence := self.evidence) is None:
            return self.chinese, self.languages
        own = (field in evidence.fields, field in evidence.pinyin_fields, field in evidence.romanized)
        return self.chinese, self.languages, evidence[:4], evidence.lost_marks, own

    def generics(self, source: Source) -> frozenset[str]:
        """4.3.2.2 gives no G1 to a body's name, but its qualifier is a place's heading: (Fushun Shi, China)."""
        generics = source.steps.generics
        return generics | {G1_IN_QUALIFIER} if self.evidence and "G2" in generics else generics

    @cached_property
    def decomposed(self) -> bool:
        text = " ".join(value for field in self.record.fields for _, value in field.subfields)
        return not unicodedata.is_normalized("NFC", "".join(_COMBINING.findall(text)))

    @cached_property
    def title(self) -> list[Word]:
        """The words of 245 $a and $b, without parallel titles."""
        titles = [source for source in self.sources if source.tag == "245" and source.code in "abnp"]
        return [word for source in titles for word in source.words if word.start < source.parallel]

    @cached_property
    def whole_text(self) -> str:
        return key(" ".join(value for field in self.record.fields for _, value in field.subfields))

    def is_decomposed(self, text: str) -> bool:
        """A text that is the same in both forms follows its record."""
        if not unicodedata.is_normalized("NFC", text):
            return True
        return unicodedata.is_normalized("NFD", text) and self.wider.decomposed

    def in_form(self, text: str) -> str:
        return unicodedata.normalize("NFD" if self.decomposed else "NFC", text)

    def in_english_title(self, passage: "Passage") -> bool:
        """Whether it is a name in a title that is otherwise English: "Li Po : selected poems"."""
        source = passage.source
        if source.tag not in ("245", "246", "740") or not passage.all_capitalized:
            return False
        is_parallel = passage.words[0].start >= source.parallel
        if not is_parallel and self.evidence and source.field in self.evidence.romanized:
            return False
        return any(
            OTHER in word.form.categories and (word.start >= other.parallel) == is_parallel
            for other in self.wider.sources
            if other.field == source.field and other.code != "c"
            for word in other.words
        )

    def text_before(self, source: Source, start: int) -> str:
        earlier = self.wider.record.fields[source.field].subfields[: source.subfield]
        return " ".join([*(value for _, value in earlier), source.text[:start]])


class Passage(NamedTuple):
    source: Source
    words: Sequence[Word]
    categories: frozenset[Category]
    solid: bool  # it has unique Wade-Giles that is no European word
    forced: bool  # it has syllables that are always converted: ti, min kuo
    votes: Votes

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
        return any(word.form.marked for word in self.words)

    @property
    def noise(self) -> bool:
        """Whether all that would change is also words of European languages."""
        return all(word.form.noise for word in self.changing)

    @property
    def is_lone_word_in_note(self) -> bool:
        """Ko-ko among the tunes of a contents note."""
        return self.source.tag[0] == "5" and len(self.words) == 1 and not self.marked

    @property
    def is_aside(self) -> bool:
        return self.source.role is Role.ASIDE or self.words[0].start >= self.source.parallel

    @property
    def all_capitalized(self) -> bool:
        return all(word.form.capital for word in self.words if word.form.syllables)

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
        between = self.source.text[one.end : following.start]
        return not self.pure and any(mark in between for mark in '.()"“”')

    def _trimmed(self, run: list[Word]) -> list[Word]:
        text, words = self.source.text, self.words
        while len(run) > 1 and run[0].form.noise and not run[0].form.capital and run[1].form.capital:
            run = run[1:]
        last = run[-1]
        leads_on = last != words[-1] and adjoin(text, last, words[words.index(last) + 1])
        return run[:-1] if len(run) > 1 and last.form.text in _ENGLISH and leads_on else run


class Ruling(NamedTuple):
    verdict: Verdict
    words: Sequence[Word] = ()  # those to convert, now or if a person agrees


def _is_chinese(run: list[Word], among_pinyin: bool) -> bool:
    """By unique Wade-Giles, a hyphenated name, or a small-lettered syllable that is no English word."""
    forms = [word.form for word in run]
    if any(form.solid or (form.capital and form.hyphenated) for form in forms):
        return True
    telling = [form for form in forms if form.small and not (form.noise or form.hyphenated)]
    return not among_pinyin and len(run) > (1 if any(form.converted for form in telling) else 2) and bool(telling)
