"""How far a record's aspiration marks and umlauts can be trusted, by its own signs and its file's."""

from collections.abc import Sequence
from functools import lru_cache
from operator import attrgetter

from workbench.options import Marks, MarksSurvey, Options
from workbench.pinyin.readings.stretch import stretch_in
from workbench.pinyin.readings.weighing import Weigher
from workbench.pinyin.subfields import SubfieldText
from workbench.pinyin.text.syllables import CONVERTIBLE
from workbench.pinyin.text.words import any_must_change, categories_of
from workbench.pinyin.verdict import Loss
from workbench.tables import Dictionaries

# The chances that a syllable has lost its mark. There are few, so that facts recur.
LOST, DOUBTFUL, UNCONFIRMED, SLIP = 1.0, 0.05, 1e-3, 2e-4
LEFT_OVER = Loss(DOUBTFUL, DOUBTFUL)
# The odds that a record which shows none of a mark has lost it, before its words are read.
_IN_A_SOUND_FILE, _IN_ANY_FILE, _IN_A_MIXED_FILE, _WITH_THE_OTHER_MARK = 2e-4, 0.01, 0.1, 0.3
_POSSIBLE = 0.007
_LONGEST = 50  # words of a subfield that are read for this
_ASPIRATED, _UMLAUTED, _LOST_UMLAUT = map(attrgetter, ("aspirated", "umlauted", "lost_umlaut"))


class MarkEvidence:
    def __init__(self, dictionaries: Dictionaries, options: Options) -> None:
        told = options.marks
        self._file = (options.survey or MarksSurvey()) if told is Marks.AUTO else MarksSurvey(told, told)
        # The source that dropped one mark from some records may have dropped the other from the same ones.
        suspected = (Marks.MIXED if Marks.MIXED in self._file and one is Marks.KEPT else one for one in self._file)
        self._file_if_unmarked = MarksSurvey(*suspected)
        self._odds_of_loss = lru_cache(maxsize=4096)(dictionaries.built(Weigher).odds_of_loss)

    def loss(self, subfields: Sequence[SubfieldText]) -> Loss:
        forms = {word.form for own in subfields for word in own.words}
        has_aspiration, has_umlaut = any(map(_ASPIRATED, forms)), any(map(_UMLAUTED, forms))
        file = self._file if has_aspiration or has_umlaut else self._file_if_unmarked
        lacks_umlauts = file.umlauts is Marks.LOST or any(map(_LOST_UMLAUT, forms))
        if has_umlaut:
            umlaut = DOUBTFUL if lacks_umlauts else SLIP
        elif lacks_umlauts or file.umlauts is Marks.KEPT:
            umlaut = LOST if lacks_umlauts else UNCONFIRMED
        else:
            odds = _IN_A_MIXED_FILE if file.umlauts is Marks.MIXED else _IN_ANY_FILE
            odds = odds / 2 if has_aspiration else odds
            umlaut = self._by_words(subfields, odds, Loss(SLIP, LOST), Loss(SLIP, 0))

        if has_aspiration:
            return Loss(DOUBTFUL if file.aspiration is Marks.LOST else SLIP, umlaut)
        if file.aspiration is Marks.LOST:
            return Loss(LOST, umlaut)
        if file.aspiration is not Marks.AUTO:
            odds = _IN_A_MIXED_FILE if file.aspiration is Marks.MIXED else _IN_A_SOUND_FILE
            odds = odds if umlaut != LOST or file.umlauts is Marks.LOST else _WITH_THE_OTHER_MARK
        else:
            odds = _WITH_THE_OTHER_MARK if umlaut == LOST else _IN_A_SOUND_FILE if umlaut == SLIP else _IN_ANY_FILE
        return Loss(self._by_words(subfields, odds, Loss(LOST, umlaut), Loss(0, umlaut)), umlaut)

    def _by_words(self, subfields: Sequence[SubfieldText], odds: float, lost: Loss, kept: Loss) -> float:
        """Chu pan she is a word only if a mark was lost. Chung-kuo is one as it stands, and shows nothing."""
        for own in subfields:
            # A statement of responsibility repeats the headings, and text valid in both systems may be pinyin.
            words = own.words[:_LONGEST]
            if (own.tag, own.code) != ("245", "c") and any_must_change(words) and categories_of(words) <= CONVERTIBLE:
                odds *= self._odds_of_loss(stretch_in(own, own.text, words), lost, kept)
        return next((chance for chance in (LOST, DOUBTFUL, _POSSIBLE) if odds > chance), UNCONFIRMED)
