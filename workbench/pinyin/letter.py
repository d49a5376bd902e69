"""The specification's own verdict on a subfield or subsection. Under --strict it is the last word."""

from workbench.pinyin.iswadegiles import IsWadeGiles
from workbench.pinyin.japanese_korean import JapaneseKorean
from workbench.pinyin.mxtxt import Matrix
from workbench.pinyin.passage import Passage, Ruling, Setting
from workbench.pinyin.syllables import OTHER, WADE_GILES, Category
from workbench.pinyin.verdict import LEAVE, Do, Rule, Verdict
from workbench.tables import Dictionaries

_STD = Verdict(Do.CONVERT, Rule.WADE_GILES, "All its syllables are in the Wade-Giles table (STD).")
_PER = Verdict(Do.CONVERT, Rule.PERSONAL_NAME, "All the name's syllables are Wade-Giles (PER).")
_HALF_A_NAME = Verdict(Do.SUGGEST, Rule.MIXED, "The name mixes Wade-Giles with pinyin.")


class Letter:
    def __init__(self, dictionaries: Dictionaries) -> None:
        self._matrix = dictionaries.built(Matrix)
        self._is_wade_giles = dictionaries.built(IsWadeGiles)
        self._japanese_korean = dictionaries.built(JapaneseKorean)

    def is_japanese_or_korean(self, passage: Passage, setting: Setting) -> bool:
        if setting.chinese:
            return False
        return self._japanese_korean.has_diacritics(passage.source.words) or any(
            self._japanese_korean.reads_as(language, passage.words) for language in setting.languages
        )

    def on_pure_chinese(self, method: str, categories: frozenset[Category]) -> Verdict:
        return self._matrix.verdict(categories) if method == "MXTXT" else _PER if method == "PER" else _STD

    def verdict(self, passage: Passage, setting: Setting) -> Verdict:
        method = passage.source.steps.method
        if setting.chinese:
            if passage.pure:
                return self.on_pure_chinese(method, passage.categories)
            if method == "MXTXT":
                return self._matrix.verdict(passage.categories)
            if method == "PER":
                return _HALF_A_NAME if WADE_GILES in passage.categories else LEAVE
        answer = self._is_wade_giles.answer(passage.source.text, passage.words)
        return answer.verdict(Do.CONVERT if setting.chinese else Do.LEAVE)


def ruling_for(verdict: Verdict, passage: Passage) -> Ruling:
    """Adds the words that the verdict is about. A question on mixed text gets its best suggestion."""
    if not verdict.do.is_review or passage.pure:
        return Ruling(verdict, passage.words)
    runs = passage.runs()
    chinese = passage.chinese_runs()
    if OTHER in passage.categories:
        # A name alone in English text is most likely spelled as on the item.
        others = sum(OTHER in word.form.categories for word in passage.words)
        mostly_chinese = sum(map(len, chinese)) > 2 * others
        chinese = [run for run in chinese if mostly_chinese or not all(word.form.capital for word in run)]
    else:
        # Among pinyin, a lone Wade-Giles word is a slip, and the common syllables beside it are pinyin.
        pinyin = len(passage.words) - sum(map(len, runs))
        if pinyin > 2 * sum(word.form.solid for word in passage.words):
            chinese = [[word for word in run if word.form.solid] for run in chinese]
        elif chinese:
            chinese = runs
    words = [word for run in chinese for word in run]
    if words and verdict.do is Do.SUGGEST:
        return Ruling(verdict, words)
    return Ruling(verdict._replace(do=Do.ASK), words or [word for run in runs for word in run])
