"""Taking one subfield through its steps."""

from collections.abc import Iterator, Sequence
from functools import partial
from typing import NamedTuple

from workbench.pinyin.edits import Edit, edited, outside, overlaps
from workbench.pinyin.headings import Headings, Match
from workbench.pinyin.judge import Judge
from workbench.pinyin.lost_marks import LostMarks
from workbench.pinyin.mxtxt import is_pure, subsections
from workbench.pinyin.passage import Passage, Ruling, Setting
from workbench.pinyin.phrases import Phrases
from workbench.pinyin.script import Votes, vote
from workbench.pinyin.set_aside import SetAside
from workbench.pinyin.sources import Source
from workbench.pinyin.spelling import Speller, in_form
from workbench.pinyin.syllables import CONVERTIBLE, PINYIN, WADE_GILES, cased_like
from workbench.pinyin.verdict import ALWAYS, Do, Rule, Verdict
from workbench.pinyin.words import CONVERTED, SOLID, Reader, Word, categories_of, is_solid
from workbench.tables import Dictionaries

_UNLISTED = Verdict(Do.SUGGEST, Rule.LEFTOVER, "The subject has Wade-Giles, and no table gives its current form.")


class Change(NamedTuple):
    """What one table or one subsection calls for."""

    verdict: Verdict
    edits: list[Edit]
    words: Sequence[Word] = ()  # none for a table
    other_edits: Sequence[Edit] = ()  # a second way to read it


class Conversion(NamedTuple):
    source: Source
    changes: list[Change]
    decomposed: bool

    def text(self, *dos: Do) -> str:
        """The subfield with the changes of those kinds made."""
        return self._edited([edit for change in self.changes if change.verdict.do in dos for edit in change.edits])

    def alternatives(self) -> list[str]:
        """With every change made, and then with the second readings."""
        second = [edit for change in self.changes for edit in change.other_edits or change.edits]
        return [self.text(*Do), self._edited(second)]

    def _edited(self, edits: list[Edit]) -> str:
        return edited(self.source.text, in_form(edits, self.decomposed))


class Converter:
    def __init__(self, dictionaries: Dictionaries) -> None:
        self._reader = dictionaries.built(Reader)
        self._phrases = dictionaries.built(Phrases)
        self._headings = dictionaries.built(Headings)
        self._set_aside = dictionaries.built(SetAside)
        self._speller = dictionaries.built(Speller)
        self._lost_marks = dictionaries.built(LostMarks)
        self._judge = dictionaries.built(Judge)

    def convert(self, source: Source, setting: Setting) -> Conversion | None:
        """None when the subfield stays as it is, with no question."""
        changes: list[Change] = []
        taken: list[tuple[int, int]] = []

        finished = not source.steps.method
        for rule, matches, is_final in self._looked_up(source):
            for start, end, replacement, note in matches:
                if not overlaps(start, end, taken):
                    taken.append((start, end))
                    if replacement is not None:
                        changes.append(Change(_by_table(source, setting, rule, note), [Edit(start, end, replacement)]))
            if is_final:
                finished = True
                break
        words = outside(source.words, taken)
        if not finished and any(map(CONVERTED, words)):
            words = self._set_aside.in_subfield(source, words, setting)
            changes += self._syllables(source, words, setting, replaced=bool(changes))
        if not (source.steps.method or taken):
            changes += self._unlisted(source, setting)
        if not changes:
            return None
        is_ascii = "".join([edit.text for change in changes for edit in change.edits]).isascii()
        return Conversion(source, changes, not is_ascii and setting.is_decomposed(source.text))

    def _looked_up(self, source: Source) -> Iterator[tuple[Rule, list[Match], bool]]:
        """What each table finds, in order, and whether that finishes the subfield."""
        if matches := self._phrases.scan(source.text, source.words):
            yield Rule.PHRASE, matches, False
        for table in source.steps.tables:
            if matches := self._headings.scan(table.name, source.text, source.larger_place):
                yield Rule.HEADING, matches, table.final

    def _unlisted(self, source: Source, setting: Setting) -> list[Change]:
        """A subject that no table has stays as it is, but plain Wade-Giles in it is worth a question."""
        if not (setting.chinese and setting.evidence and setting.evidence.clear) or source.linked:
            return []
        if not any(map(SOLID, source.words)) or "Taiwan" in source.text:
            return []
        passage = Passage(source, source.words, categories_of(source.words), solid=True, forced=False, votes={})
        runs = [run for run in passage.runs() if any(w.form.solid and not w.form.key.isalpha() for w in run)]
        return [self._change(passage, _UNLISTED, [word for run in runs for word in run], setting)] if runs else []

    def _syllables(self, source: Source, words: Sequence[Word], setting: Setting, replaced: bool) -> list[Change]:
        if setting.evidence and setting.evidence.already_pinyin and PINYIN in categories_of(words):
            return []
        script = source.script
        votes: Votes = vote(source.words, script, self._reader, source.steps.method == "PER") if script else {}
        forced = _forced(source, words) if source.steps.words else []
        changes = []
        for section in _sections(source, words, setting):
            counted, categories = self._set_aside.in_subsection(source, section, setting)
            if not any(map(CONVERTED, counted)):
                continue
            # The Wade-Giles that a table replaced still shows what its neighbours are.
            shown = replaced and categories <= CONVERTIBLE and is_solid(source.words)
            passage = Passage(
                source,
                counted,
                categories | {WADE_GILES} if shown else categories,
                is_solid(counted) or shown,
                bool(forced) and any(word in forced for word in counted),
                votes,
            )
            changes += self._changes(passage, self._judge.rule_on(passage, setting), forced, setting)
        return [change for change in changes if change.edits]

    def _changes(self, passage: Passage, ruling: Ruling, forced: list[Word], setting: Setting) -> list[Change]:
        verdict, words = ruling
        changes = []
        # With the evidence rules, pure text is converted whole or not at all.
        evidence = setting.evidence
        if (
            passage.forced
            and verdict.do is not Do.CONVERT
            and not (evidence and (passage.pure or evidence.already_pinyin))
        ):
            changes.append(self._change(passage, ALWAYS, [word for word in passage.words if word in forced], setting))
            words = [word for word in words if word not in forced]
        if verdict.do is not Do.LEAVE:
            changes.append(self._change(passage, verdict, words, setting))
        return changes

    def _change(self, passage: Passage, verdict: Verdict, words: Sequence[Word], setting: Setting) -> Change:
        source, speller = passage.source, self._speller
        edits = partial(speller.edits, source.text, words, setting.generics(source), passage.votes)
        if setting.evidence is None:
            return Change(verdict, edits({}), words)
        restored = self._lost_marks.restored(source, words) if verdict.do.is_review and not passage.votes else {}
        if not speller.has_doubt(words):
            return Change(verdict, edits(restored), words, edits({}) if restored else ())
        first, second = speller.by_usage(words, passage.votes) | restored, {}
        for word in words:
            if not (readings := speller.homographs.get(word.form.key)):
                continue
            if proven := speller.proven(word, passage.votes):
                readings = [proven]
            elif len(readings) > 1:
                readings = sorted(
                    readings, key=lambda name: -sum(hint in setting.wider.whole_text for hint in name.hints)
                )
                second[word.start] = cased_like(readings[1].pinyin, word.form.text)
                reason = f"{word.form.text} is {' or '.join(name.pinyin for name in readings)}, and no 880 says which."
                verdict = verdict if verdict.do.is_review else Verdict(Do.SUGGEST, Rule.HOMOGRAPH, reason)
            first[word.start] = cased_like(readings[0].pinyin, word.form.text)
        return Change(verdict, edits(first), words, edits(first | second) if second else ())


def _sections(source: Source, words: Sequence[Word], setting: Setting) -> list[Sequence[Word]]:
    """MXTXT divides only mixed text, and STD none. The evidence rules weigh each subsection on its own."""
    method = source.steps.method
    if method == "PER" or (setting.evidence is None and (method == "STD" or is_pure(categories_of(words)))):
        return [words] if words else []
    return subsections(source.text, words)


def _forced(source: Source, words: Sequence[Word]) -> list[Word]:
    """The words that the subfield's steps always convert."""
    found: list[Word] = []
    for phrase in source.steps.words.get("always", ()):
        keys = phrase.split("-")
        for place, word in enumerate(words):
            run = words[place : place + len(keys)]
            if word.form.key == phrase:
                found.append(word)
            elif [other.form.key for other in run] == keys:
                found += run
    return found


def _by_table(source: Source, setting: Setting, rule: Rule, note: str) -> Verdict:
    if rule is Rule.HEADING and setting.evidence:
        if source.linked:
            return Verdict(Do.SUGGEST, Rule.LINKED, f"{note} The heading has $0 or $1.")
        if setting.evidence.already_pinyin and setting.chinese:
            return Verdict(Do.SUGGEST, rule, f"{note} The rest of the record is in pinyin already.")
    return Verdict(Do.CONVERT, rule, note)
