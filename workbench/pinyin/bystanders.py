"""Words that stand in romanized Chinese without making it mixed text: letters, captions and names spelled otherwise."""

from collections.abc import Sequence
from itertools import pairwise

from workbench.pinyin import wordlists
from workbench.pinyin.sources import Source
from workbench.pinyin.syllables import CONVERTIBLE, OTHER, PINYIN
from workbench.pinyin.words import SMALL, SOLID, Word, categories_of
from workbench.tables import Dictionaries


class Bystanders:
    def __init__(self, dictionaries: Dictionaries) -> None:
        self._captions = wordlists.keys(dictionaries, "captions")
        self._roles = wordlists.keys(dictionaries, "roles")

    def chinese_in(self, source: Source, words: Sequence[Word], romanized: bool) -> Sequence[Word]:
        """The words that are left, or none if the text is really mixed. `romanized`: its field is in Wade-Giles."""
        is_mixed = OTHER in categories_of(words)
        chinese = self._without_labels(words, romanized) if is_mixed else without_pinyin_names(words)
        beside_wade_giles = romanized or (not is_mixed and any(map(SOLID, source.words)))
        if not chinese and beside_wade_giles and source.names_people:
            return self._role_alone(words)
        return chinese

    def _without_labels(self, words: Sequence[Word], romanized: bool) -> list[Word]:
        """I. Ta hsüeh, pt. 1. Lun wen chi, DNA yen chiu. Capitalized syllables alone may be a name: J. Pan."""
        rest = [
            word
            for word in words
            if word.form.convertible or not (word.form.text.isupper() or word.form.key in self._captions)
        ]
        if not categories_of(rest) <= CONVERTIBLE:
            return []
        if any(word.form.solid and not word.form.capital for word in rest):
            return rest
        spoken = [word for word in rest if word.form.syllables]
        is_phrase = any(map(SMALL, spoken)) and not all(word.form.noise for word in spoken)
        return rest if romanized and (is_phrase or (len(spoken) == 1 and spoken[0].form.marked)) else []

    def _role_alone(self, words: Sequence[Word]) -> Sequence[Word]:
        """Brian Bruya i: a foreign or pinyin name, in which nothing would change, and what the person did."""
        name = [word for word in words if word.form.capital]
        role = words[len(name) :]
        is_role = all(word.form.small and word.form.key in self._roles for word in role)
        return role if is_role and not any(word.form.converted for word in name) else []


def without_pinyin_names(words: Sequence[Word]) -> list[Word]:
    """Beijing ta hsüeh ch'u pan she: plain Wade-Giles around a joined name. Nothing if there is more pinyin."""
    names = [word for word in words if PINYIN in word.form.categories]
    rest = [word for word in words if word not in names]
    solid = [word for word in rest if word.form.solid]
    if len(solid) < 2 or not any(map(SMALL, solid)):
        return []
    if not all(word.form.capital and not (word.form.pinyin_only or word.form.hyphenated) for word in names):
        return []
    # In Chen Kaige, the surname is pinyin too.
    has_surname = any(word in names and one.form.capital and one.form.converted for one, word in pairwise(words))
    return [] if has_surname else rest
