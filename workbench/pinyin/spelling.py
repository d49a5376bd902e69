"""Writing the pinyin of a passage (4.3.1)."""

from collections.abc import Mapping, Sequence

from workbench.pinyin.evidence.by_script import namesakes
from workbench.pinyin.evidence.facts import Facts
from workbench.pinyin.evidence.passage import Passage
from workbench.pinyin.evidence.script import Votes
from workbench.pinyin.lookup.generics import GenericTerm
from workbench.pinyin.text.edits import Edit, outside
from workbench.pinyin.text.syllables import OTHER, Syllabary, cased_like, join
from workbench.pinyin.text.words import Word
from workbench.pinyin.verdict import QUESTIONS, Verdict
from workbench.tables import Dictionaries


class Speller:
    def __init__(self, dictionaries: Dictionaries) -> None:
        self._in_words = {name: entry for name, entry in dictionaries.built(Syllabary).entries.items() if entry.words}

    def spellings(self, passage: Passage, words: Sequence[Word], verdict: Verdict, facts: Facts) -> list[list[Edit]]:
        """The ways to write those words of the passage, the best first."""
        if listed := passage.listed:
            return [[] if listed.replacement is None else [Edit(listed.start, listed.end, listed.replacement)]]
        terms = [term for term in passage.terms if all(word in words for word in term.words)]
        if facts.record.strict:
            return [self.edits(words, terms, {}, {})]
        votes, first, second = passage.votes, self.by_usage(words, passage.votes), {}
        if verdict.do in QUESTIONS and not votes:
            first |= (
                restored := passage.lexicon.lost_marks.restored(passage.text, passage.all_words, words, facts.steps)
            )
            second = {word.start: word.form.converted or word.form.text for word in words if word.start in restored}
        for word in words:
            if word.form.key in passage.lexicon.homographs:
                names = [cased_like(name.pinyin, word.form.text) for name in namesakes(word, passage, facts)]
                first[word.start] = names[0]
                if len(names) > 1:
                    second[word.start] = names[1]
        best = self.edits(words, terms, votes, first)
        return [best, self.edits(words, terms, votes, first | second)] if second else [best]

    def edits(
        self, words: Sequence[Word], terms: Sequence[GenericTerm], votes: Votes, chosen: Mapping[int, str]
    ) -> list[Edit]:
        """`chosen` settles the spelling of whole words, by their start."""
        syllables = {start: vote.pinyin for start, vote in votes.items() if vote.departs}
        if chosen or syllables:
            spelled = {word.start: chosen.get(word.start) or _spelled(word, syllables) for word in words}
        else:
            spelled = {start: form.converted or form.text for start, _, form in words}
        edits = [edit for term in terms for edit in term.edits(spelled)]
        rest = outside(words, [(edit.start, edit.end) for edit in edits]) if edits else words
        return edits + [Edit(start, end, spelled[start]) for start, end, form in rest if spelled[start] != form.text]

    def by_usage(self, words: Sequence[Word], votes: Votes) -> dict[int, str]:
        """Words whose neighbours show their reading where no 880 does: k'uai lo is kuai le, not kuai luo."""
        chosen: dict[int, str] = {}
        if not any(name in word.form.key for word in words for name in self._in_words):
            return chosen
        flat = [(word, syllable) for word in words for syllable in word.form.syllables]
        for place, (word, syllable) in enumerate(flat):
            if (entry := self._in_words.get(syllable.key)) and word.start + syllable.start not in votes:
                # A capital begins another word: Lo Kuan-chung is a name.
                before = flat[place - 1][1].key if place and word.form.text[syllable.start].islower() else ""
                following = flat[place + 1 : place + 2]
                after = next((one.key for other, one in following if other != word and not other.form.capital), "")
                if entry.words & {f"{before} _", f"_ {after}", f"{before} _ {after}"}:
                    chosen[word.start] = _spelled(word, {word.start + syllable.start: entry.others[0]})
        return chosen


def _spelled(word: Word, chosen: Mapping[int, str]) -> str:
    form = word.form
    if chosen and OTHER not in form.categories and (form.converted or form.convertible):
        pinyin = [chosen.get(word.start + syllable.start, syllable.pinyin) for syllable in form.syllables]
        if pinyin != [syllable.pinyin for syllable in form.syllables]:
            return cased_like(join(pinyin), form.text)
    return form.converted or form.text
