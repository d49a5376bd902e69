"""A record's own signs, and the survey of its file, tell how far its aspiration marks and umlauts can be trusted."""

from collections.abc import Sequence
from functools import lru_cache
from operator import attrgetter

from workbench.options import Marks, MarksSurvey, Options
from workbench.pinyin import thresholds
from workbench.pinyin.readings.weighing import Weigher
from workbench.pinyin.readings.word_run import word_run
from workbench.pinyin.subfields import SubfieldText
from workbench.pinyin.text.signs import any_must_change, categories_of
from workbench.pinyin.text.syllables import CONVERTIBLE
from workbench.pinyin.thresholds import DOUBTFUL, LOST, POSSIBLE, SLIP, UNCONFIRMED
from workbench.pinyin.verdict import Loss
from workbench.tables import Dictionaries

_MAX_WORDS = 50  # of a subfield that are weighed for this
_ASPIRATED, _UMLAUTED, _LOST_UMLAUT = attrgetter("aspirated"), attrgetter("umlauted"), attrgetter("lost_umlaut")


class MarkEvidence:
    def __init__(self, dictionaries: Dictionaries, options: Options) -> None:
        given = options.marks
        self._file = (options.survey or MarksSurvey()) if given is Marks.AUTO else MarksSurvey(given, given)
        # The source that dropped one mark from some records may have dropped the other from the same ones.
        is_mixed = Marks.MIXED in self._file
        suspected = (Marks.MIXED if is_mixed and marks is Marks.KEPT else marks for marks in self._file)
        self._file_if_unmarked = MarksSurvey(*suspected)
        self._odds_of_loss = lru_cache(maxsize=4096)(dictionaries.cached(Weigher).odds_of_loss)

    def loss(self, subfields: Sequence[SubfieldText]) -> Loss:
        """Return the chance that a syllable of this record has lost each mark."""
        forms = [word.form for subfield in subfields for word in subfield.words]
        has_aspiration, has_umlaut = any(map(_ASPIRATED, forms)), any(map(_UMLAUTED, forms))
        file = self._file if has_aspiration or has_umlaut else self._file_if_unmarked
        lacks_umlauts = file.umlauts is Marks.LOST or any(map(_LOST_UMLAUT, forms))
        if has_umlaut:
            umlaut = DOUBTFUL if lacks_umlauts else SLIP
        elif lacks_umlauts or file.umlauts is Marks.KEPT:
            umlaut = LOST if lacks_umlauts else UNCONFIRMED
        else:
            odds = thresholds.WORN_IN_MIXED_FILE if file.umlauts is Marks.MIXED else thresholds.WORN_IN_ANY_FILE
            odds = odds / 2 if has_aspiration else odds
            umlaut = self._chance_by_words(subfields, odds, lost=Loss(SLIP, LOST), kept=Loss(SLIP, 0))

        if has_aspiration:
            return Loss(DOUBTFUL if file.aspiration is Marks.LOST else SLIP, umlaut)
        if file.aspiration is Marks.LOST:
            return Loss(LOST, umlaut)
        odds = _odds_of_lost_aspiration(file, umlaut)
        return Loss(self._chance_by_words(subfields, odds, lost=Loss(LOST, umlaut), kept=Loss(0, umlaut)), umlaut)

    def _chance_by_words(self, subfields: Sequence[SubfieldText], odds: float, lost: Loss, kept: Loss) -> float:
        """Update the odds of a loss by the record's words: chu pan she is a word only if a mark was lost."""
        for subfield in subfields:
            # A statement of responsibility repeats the headings, and text valid in both systems may be pinyin.
            words, is_statement = subfield.words[:_MAX_WORDS], (subfield.tag, subfield.code) == ("245", "c")
            if not is_statement and any_must_change(words) and categories_of(words) <= CONVERTIBLE:
                odds *= self._odds_of_loss(word_run(subfield, subfield.text, words), lost, kept)
        return next((chance for chance in (LOST, DOUBTFUL, POSSIBLE) if odds > chance), UNCONFIRMED)


def _odds_of_lost_aspiration(file: MarksSurvey, umlaut: float) -> float:
    """Return the odds for a record that shows no aspiration mark, given the chance that it has lost its umlauts."""
    is_unsurveyed = file.aspiration is Marks.AUTO
    if umlaut == LOST and (is_unsurveyed or file.umlauts is not Marks.LOST):
        return thresholds.WORN_WITH_OTHER_MARK
    if is_unsurveyed and umlaut != SLIP:
        return thresholds.WORN_IN_ANY_FILE
    return thresholds.WORN_IN_MIXED_FILE if file.aspiration is Marks.MIXED else thresholds.WORN_IN_SOUND_FILE
