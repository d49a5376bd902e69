"""Finding the one miskeyed word in a cataloger's Wade-Giles, which would otherwise pass for another language."""

import re
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from workbench.chinese.readings import readings
from workbench.pinyin.evidence.facts import Facts
from workbench.pinyin.evidence.reference import Reference
from workbench.pinyin.readings.stretch import stretch_in
from workbench.pinyin.spec.mxtxt import subsections
from workbench.pinyin.text.edits import outside
from workbench.pinyin.text.keys import FILLER, key
from workbench.pinyin.text.respellings import Respeller, Respelling
from workbench.pinyin.text.syllables import CONVERTIBLE, OTHER, cased_like
from workbench.pinyin.text.words import MARKED, START, UNMISTAKABLE, Hyphens, Word, categories_of
from workbench.tables import Dictionaries

_MARK = re.compile("(?:ch|t[sz]|[kpt])'|ü")
# Syllables as people spell their own names, in any dialect: Kwok, Tsit, Ng, Szeto.
_ANY_SYLLABLE = "(?:[^aeiou][hjswyz]?|ng|tsh)?[aeiouwy]++(?:ng|nn|rh|ck|[hkmnprt])?|ng|sz"
_IN_SOME_SPELLING = re.compile(f"(?:{_ANY_SYLLABLE}){{1,3}}")
_NEIGHBOURS = 4  # words on each side that are read with it
_A_FOREIGN_WORD = 5e-5  # the chance of one, at any place in Chinese text
_AGAINST_PINYIN = 10  # how much better a word that is also joined pinyin must read as Wade-Giles


class Miskeyed(NamedTuple):
    word: Word  # as it was meant, in the place of what is written
    written: str


class _Suspect(NamedTuple):
    """The only word of a subsection that is not Wade-Giles."""

    before: Sequence[Word]
    own: Sequence[Word]  # several where the reader has parted it at its hyphens
    after: Sequence[Word]
    written: str

    @property
    def company(self) -> list[Word]:
        return [word for word in (*self.before, *self.after) if word.form.syllables]

    @property
    def is_among_wade_giles(self) -> bool:
        return any(map(UNMISTAKABLE, self.company))

    @property
    def is_pinyin(self) -> bool:
        return OTHER not in categories_of(self.own)


class Proofreader:
    def __init__(self, dictionaries: Dictionaries) -> None:
        self._reference = dictionaries.built(Reference)
        self._respeller = dictionaries.built(Respeller)

    def miskeyed(self, text: str, words: Sequence[Word], facts: Facts) -> Iterator[Miskeyed]:
        """Only where the rest of the record shows that Wade-Giles is to be expected."""
        record = facts.record
        if not (record.chinese and facts.kind in record.clear) or categories_of(words) <= CONVERTIBLE:
            return
        for section in subsections(text, words):
            suspect = self._suspect(text, section)
            if suspect and suspect.written not in facts.script and (meant := self._meant(text, suspect, facts)):
                yield Miskeyed(meant, suspect.written)

    def _suspect(self, text: str, words: Sequence[Word]) -> _Suspect | None:
        odd = [place for place, word in enumerate(words) if not word.form.categories <= CONVERTIBLE]
        if not odd:
            return None
        start, end = odd[0], odd[0] + 1
        while start and _are_hyphenated(text, words[start - 1], words[start]):
            start -= 1
        while end < len(words) and _are_hyphenated(text, words[end - 1], words[end]):
            end += 1
        form, written = words[start].form, text[words[start].start : words[end - 1].end]
        is_meant = form.european or form.abbreviation or form.key in self._reference.captions or written.isupper()
        if odd[-1] >= end or (is_meant and "-" not in written):
            return None
        return _Suspect(words[:start], words[start:end], words[end:], written)

    def _meant(self, text: str, suspect: _Suspect, facts: Facts) -> Word | None:
        """The respelling that reads best as Chinese. One that the 880 can have comes before any other."""
        pieces = suspect.written.split("-")
        odd = [place for place, piece in enumerate(pieces) if key(piece) not in self._respeller.known]
        if len(odd) != 1:
            return None
        (place,), start, end = odd, suspect.own[0].start, suspect.own[-1].end
        before, after = suspect.before[-_NEIGHBOURS:], suspect.after[:_NEIGHBOURS]

        def chance(*words: Word) -> float:
            return self._reference.weigher.chance(stretch_in(facts, text, words), facts.record.loss) if words else 1.0

        heard = {sound for character in facts.script for sound in readings(character)}
        ranked = []
        for spelling, weight, _ in self._respellings(key(pieces[place]), suspect, facts):
            meant = "-".join([*pieces[:place], cased_like(spelling, pieces[place]), *pieces[place + 1 :]])
            word = Word(start, end, self._reference.reader.form(meant + FILLER))
            ranked.append((heard.issuperset(word.form.sounds), weight * chance(*before, word, *after), word))
        if not ranked:
            return None
        _, best, word = max(ranked, key=lambda row: row[:2])
        if suspect.is_pinyin:
            return word if best > _AGAINST_PINYIN * chance(*before, *suspect.own, *after) else None
        # Among plain Wade-Giles it is asked in any case, and the first offer may as well keep a foreign word.
        if suspect.is_among_wade_giles and suspect.written.isascii() and suspect.written.isalpha():
            return word if best > _A_FOREIGN_WORD * chance(*before) * chance(*after) else None
        return word

    def _respellings(self, piece: str, suspect: _Suspect, facts: Facts) -> list[Respelling]:
        """The less there is to show that a cataloger romanized it, the more telling the fault must be."""
        written, company = suspect.written, suspect.company
        may_be_person = facts.steps.hyphens is Hyphens.NAMES and written[0].isupper()
        if _MARK.search(key(written)):
            is_romanized = True
        elif facts.may_quote(suspect.own[0].start) and not suspect.is_among_wade_giles:
            return []
        elif may_be_person:
            has_forename = "-" in written or any(word.form.hyphenated for word in company)
            is_romanized = "-" in written and any(map(MARKED, company))
            is_romanized = is_romanized or (has_forename and not _IN_SOME_SPELLING.fullmatch(piece))
        else:
            is_romanized = "-" in written or (written.islower() and bool(company))

        if "-" not in written and not (suspect.is_among_wade_giles if suspect.is_pinyin else is_romanized or company):
            return []
        found = [one for one in self._respeller.mistyped(piece) if is_romanized or one.is_telling]
        # People run their own forenames together.
        return [*found, *self._respeller.run_together(piece)] if is_romanized or not may_be_person else found


def with_meant(words: Sequence[Word], miskeyed: Sequence[Miskeyed]) -> list[Word]:
    meant = [one.word for one in miskeyed]
    return sorted([*outside(words, [(word.start, word.end) for word in meant]), *meant], key=START)


def _are_hyphenated(text: str, one: Word, following: Word) -> bool:
    return text[one.end : following.start] == "-" and bool(one.form.syllables and following.form.syllables)
