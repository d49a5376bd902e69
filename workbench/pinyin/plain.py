"""A short cut for the commonest subfield: plain Wade-Giles, in a Chinese record that is wholly Wade-Giles.

It decides nothing of its own. Wherever another step might have something to say it gives way to the full rules, and a
test holds it to their very proposals.
"""

import unicodedata
from functools import lru_cache

from workbench.pinyin.generics import Generics
from workbench.pinyin.letter import Letter
from workbench.pinyin.lost_marks import LostMarks
from workbench.pinyin.mxtxt import is_undivided
from workbench.pinyin.own_spellings import JOINED_COUNTER, MAY_BE_INITIALS
from workbench.pinyin.passage import Setting
from workbench.pinyin.phrases import Phrases
from workbench.pinyin.proposals import proposal_on
from workbench.pinyin.script import votes_in_order
from workbench.pinyin.script_evidence import agreement
from workbench.pinyin.set_aside import SetAside
from workbench.pinyin.sources import Role, Source
from workbench.pinyin.spelling import Speller
from workbench.pinyin.verdict import Do, Rule
from workbench.pinyin.words import FORM, SMALL, SOLID, Form, Reader, categories_of
from workbench.proposal import Level, Proposal
from workbench.tables import Dictionaries

_ROLES = (Role.DESCRIPTION, Role.HEADING)
_ALL_ROLES = frozenset(Role)


class PlainText:
    def __init__(self, dictionaries: Dictionaries) -> None:
        self._reader, self._letter = dictionaries.built(Reader), dictionaries.built(Letter)
        self._phrases, self._set_aside = dictionaries.built(Phrases), dictionaries.built(SetAside)
        self._speller, self._generics = dictionaries.built(Speller), dictionaries.built(Generics)
        self._lost_marks = dictionaries.built(LostMarks)
        self._is_plain_word = lru_cache(maxsize=20_000)(self._plain_word)

    def proposal(self, source: Source, setting: Setting) -> Proposal | None:
        """None when the full rules are needed."""
        text, words, steps = source.text, source.words, source.steps
        if not self._is_plain(source, setting):
            return None
        votes = votes_in_order(words, source.script, self._reader, steps.method == "PER") if source.script else {}
        if votes is None:
            return None
        if steps.generics:
            spelled = {start: form.converted or form.text for start, _, form in words}
            if self._generics.scan(text, words, setting.generics(source), spelled, votes):
                return None
        after, done = "", 0
        for start, end, form in words:
            if pinyin := form.converted:
                if not pinyin.isascii() and setting.is_decomposed(text):
                    pinyin = unicodedata.normalize("NFD", pinyin)
                after, done = after + text[done:start] + pinyin, end
        after += text[done:]
        if after == text:
            return None
        if votes:
            syllables = [syllable for word in words for syllable in word.form.syllables]
            reason = agreement(zip(syllables, votes.values(), strict=True))
            return proposal_on(source, Rule.SCRIPT_AGREES, Level.CERTAIN, f"{reason}.", after)
        do, rule, reason = self._letter.on_pure_chinese(steps.method, categories_of(words))
        return proposal_on(source, rule, Level.CERTAIN, reason, after) if do is Do.CONVERT else None

    def _is_plain(self, source: Source, setting: Setting) -> bool:
        text, words, steps, evidence = source.text, source.words, source.steps, setting.evidence
        return (
            any(map(SOLID, words))
            and evidence is not None
            and evidence.clear == _ALL_ROLES
            and setting.chinese
            and not evidence.lost_marks
            and source.role in _ROLES
            and not (
                source.linked or source.translated or steps.tables or steps.words or steps.scope or not steps.method
            )
            and source.parallel >= len(text)
            and all(map(self._is_plain_word, map(FORM, words)))
            # Names alone may be spelled as on the item.
            and (source.field in evidence.romanized or source.role is Role.HEADING or any(map(SMALL, words)))
            and (source.tag != "505" or any(word.form.solid and word.form.small for word in words))
            and not (steps.method == "PER" and words[-1].form.text in MAY_BE_INITIALS)
            and is_undivided(text, words)
            and self._set_aside.spares(text)
            and self._lost_marks.spares(source)
            and not ("-" in text and JOINED_COUNTER.search(text))
        )

    def _plain_word(self, form: Form) -> bool:
        special = self._speller.is_ambiguous(form) or self._phrases.may_begin(form)
        return (form.convertible or not form.syllables) and not special
