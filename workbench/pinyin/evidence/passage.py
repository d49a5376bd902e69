"""A stretch of a subfield that gets one verdict: a subsection, or what a table lists."""

from bisect import bisect_right
from collections.abc import Sequence
from dataclasses import dataclass, field

from workbench.pinyin.evidence.facts import TITLES, Facts
from workbench.pinyin.evidence.lexicon import Lexicon
from workbench.pinyin.evidence.record import FieldShows
from workbench.pinyin.evidence.script import Votes
from workbench.pinyin.lookup.generics import GenericTerm
from workbench.pinyin.lookup.headings import Listed
from workbench.pinyin.subfields import FieldKind
from workbench.pinyin.text.syllables import CONVERTIBLE, OTHER, Category
from workbench.pinyin.text.words import LOWER_CASE, START, Word, adjoin

_ENGLISH = ("to", "so", "no", "I", "a", "an")


@dataclass(slots=True)
class Passage:
    lexicon: Lexicon
    text: str  # of the whole subfield
    all_words: Sequence[Word]  # of the whole subfield
    words: Sequence[Word] = ()  # none for what a table lists
    categories: frozenset[Category] = frozenset()
    unmistakable: bool = False  # it has unique Wade-Giles that is no European word
    always: bool = False  # it has syllables that its steps always convert: ti, min kuo
    votes: Votes = field(default_factory=dict)
    terms: Sequence[GenericTerm] = ()
    listed: Listed | None = None
    is_phrase: bool = False  # it is the phrases dictionary that lists it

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
    def european(self) -> bool:
        """Whether all that would change is also words of European languages."""
        return all(word.form.european for word in self.changing)

    @property
    def all_capitalized(self) -> bool:
        return not any(map(LOWER_CASE, self.words))

    def is_parallel(self, facts: Facts) -> bool:
        return self.words[0].start >= facts.parallel

    def may_quote(self, facts: Facts) -> bool:
        """Whether it stands where the item's own spelling is often given."""
        return facts.kind is FieldKind.QUOTING or self.words[0].start >= facts.parallel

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
        return f"{facts.nearby.before} {self.text[: self.words[0].start]}"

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


def _is_chinese(run: list[Word], among_pinyin: bool) -> bool:
    """By unique Wade-Giles, a hyphenated name, or a small-lettered syllable that is no English word."""
    forms = [word.form for word in run]
    if any(form.unmistakable or (form.capital and form.hyphenated) for form in forms):
        return True
    chinese = [form for form in forms if form.lower_case and not (form.european or form.hyphenated)]
    return not among_pinyin and len(run) > (1 if any(form.converted for form in chinese) else 2) and bool(chinese)
