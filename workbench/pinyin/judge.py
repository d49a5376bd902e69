"""One verdict from the specification's letter and, unless --strict, the evidence of the record and its 880s."""

from itertools import takewhile

from workbench.pinyin.evidence import Evidence
from workbench.pinyin.japanese_korean import JapaneseKorean
from workbench.pinyin.letter import Letter, ruling_for
from workbench.pinyin.lost_marks import LostMarks
from workbench.pinyin.own_spellings import OwnSpellings
from workbench.pinyin.passage import Passage, Ruling, Setting
from workbench.pinyin.record_evidence import by_record
from workbench.pinyin.script_evidence import by_script
from workbench.pinyin.syllables import OTHER
from workbench.pinyin.verdict import LEAVE, Do, Rule, Verdict
from workbench.tables import Dictionaries


class Judge:
    def __init__(self, dictionaries: Dictionaries) -> None:
        self._letter = dictionaries.built(Letter)
        self._own_spellings = dictionaries.built(OwnSpellings)
        self._lost_marks = dictionaries.built(LostMarks)
        self._japanese_korean = dictionaries.built(JapaneseKorean)

    def rule_on(self, passage: Passage, setting: Setting) -> Ruling:
        if self._letter.is_japanese_or_korean(passage, setting):
            return Ruling(LEAVE)
        letter = self._letter.verdict(passage, setting)
        if setting.evidence is None:
            return ruling_for(letter, passage)
        if OTHER in passage.categories and self._is_foreign(passage, setting):
            return Ruling(LEAVE)
        if len(passage.words) == 1 and passage.noise and self._japanese_korean.has_diacritics(passage.source.words):
            return Ruling(LEAVE)  # Kayano Shirō [cho]
        return self._weigh(passage, letter, setting, setting.evidence)

    def _weigh(self, passage: Passage, letter: Verdict, setting: Setting, evidence: Evidence) -> Ruling:
        # The 880 settles a proposal. In a non-Chinese record it makes none where IsWadeGiles saw no reason to.
        proposed = setting.chinese or letter.do is not Do.LEAVE or passage.solid
        ruling = by_script(passage, setting, evidence) if proposed else None
        ruling = ruling or _with_role(
            ruling_for(by_record(passage, letter, setting, evidence), passage), passage, evidence
        )
        if ruling.verdict.do is Do.CONVERT:
            script_agrees = ruling.verdict.rule is Rule.SCRIPT_AGREES
            doubt = self._own_spellings.doubt(passage, setting, evidence, script_agrees)
            if not (doubt or script_agrees):
                doubt = self._lost_marks.doubt(passage.source, passage.words, evidence.lost_marks)
            if doubt:
                return ruling._replace(verdict=doubt)
        return ruling

    def _is_foreign(self, passage: Passage, setting: Setting) -> bool:
        """Japanese or Korean in a Chinese record, or other text whose only Wade-Giles is people's own spelling."""
        solid = {word for word in passage.words if word.form.solid}
        if setting.chinese:
            return len(solid) < 2 and self._japanese_korean.has_diacritics(passage.words)
        return solid <= set(self._own_spellings.in_western_order(passage.source.text, passage.words))


def _with_role(ruling: Ruling, passage: Passage, evidence: Evidence) -> Ruling:
    """Juan Ramón Jiménez chu: whatever the name is, the cataloger romanized what follows it."""
    source, words = passage.source, passage.words
    if ruling.verdict.do is not Do.ASK or passage.pure or passage.is_aside or source.field not in evidence.romanized:
        return ruling
    role = list(takewhile(lambda word: word.form.small and word.form.convertible, reversed(words)))[::-1]
    is_after_name = source.names_people and 0 < len(role) < len(words) and words[-len(role) - 1].form.capital
    return Ruling(ruling.verdict._replace(do=Do.SUGGEST), role) if is_after_name else ruling
