"""The tables and the word list tell whether some syllables are a proper name or an ordinary word."""

from collections.abc import Iterable, Sequence

from workbench.chinese.lexicon import Lexicon, lexicon
from workbench.chinese.word_tables import WordKind
from workbench.pinyin import thresholds
from workbench.pinyin.lookup.gazetteer import Gazetteer
from workbench.pinyin.text import wordlists
from workbench.pinyin.text.keys import unmarked
from workbench.pinyin.text.tokenizer import Tokenizer
from workbench.pinyin.text.words import WordForm
from workbench.tables import Dictionaries

NAME_KINDS = (WordKind.PERSON, WordKind.PLACE, WordKind.JOINED)
FEATURES = ("jiang", "he", "hu", "shan", "dao")  # river, lake, mountain and island


class ProperNames:
    def __init__(self, dictionaries: Dictionaries) -> None:
        self._dictionaries, tokenizer = dictionaries, dictionaries.cached(Tokenizer)

        def hyphenated(names: Iterable[str]) -> list[WordForm]:
            words = (word for name in names if "-" in name for word in tokenizer.words(name))
            return [word.form for word in words if word.form.hyphenated]

        cells = [row.cells["names"] for table in ("places", "taiwan") for row in dictionaries.rows(f"pinyin/{table}")]
        places = [name for cell in cells for name in cell.split(";")]
        joined = hyphenated([*places, *wordlists.listed(dictionaries, "joined-names")])
        self._always_joined = {tuple(form.sounds) for form in joined}
        self._marked = {unmarked(form.text): form for form in joined if form.marked}
        # Catalogers differ on regions such as Hsi-pei, the Northwest.
        regions = hyphenated(wordlists.listed(dictionaries, "not-generic"))
        self._listed = self._always_joined | {tuple(form.sounds) for form in regions}
        self._dynasties_and_peoples = wordlists.keys(dictionaries, "paired-names")

    @property
    def _lexicon(self) -> Lexicon:
        return lexicon(self._dictionaries)

    def is_listed(self, sounds: Sequence[str]) -> bool:
        """Return whether our tables have it as a country, a province, a large city or another well-known name."""
        return tuple(sounds) in self._listed

    def well_known_with_other_marks(self, written: WordForm) -> WordForm | None:
        """Return the well-known place that has the letters of this name, and marks of its own."""
        place = self._marked.get(unmarked(written.text))
        return place if place and self.probability(place.sounds) >= thresholds.WELL_KNOWN_PLACE else None

    def is_jurisdiction(self, sounds: Sequence[str]) -> bool:
        return bool(self._dictionaries.cached(Gazetteer).terms("".join(sounds)))

    def has_heading(self, name: str) -> bool:
        """Return whether a jurisdiction's heading spells its name just so."""
        return name in self._dictionaries.cached(Gazetteer).names

    def is_short_name(self, key: str) -> bool:
        """Return whether a Wade-Giles syllable is the name of a dynasty, a country or a people."""
        return key in self._dynasties_and_peoples

    def kind(self, sounds: Sequence[str], characters: str) -> WordKind | None:
        """Return the kind of the word that the 880's characters make, or else of the commonest word so read."""
        if characters:
            return self._lexicon.kind_of(self._lexicon.simplify(characters))
        is_word = self.probability(sounds) >= thresholds.PLAIN_WORD or len(sounds) > 2
        return self._lexicon.kind_of(self._lexicon.commonest_word(" ".join(sounds))) if is_word else None

    def is_catalog_word(self, sounds: Sequence[str], characters: str) -> bool:
        """Return whether it is one of the ordinary words that titles and the names of bodies often have."""
        word = self._lexicon.simplify(characters) or self._lexicon.commonest_word(" ".join(sounds))
        return word in self._lexicon.catalog_words

    def probability(self, sounds: Sequence[str], characters: str = "") -> float:
        """Return the probability of the word that the 880's characters make, or else of all the words so read."""
        if not characters:
            return self._lexicon.sound(" ".join(sounds)).probability
        word = self._lexicon.word(self._lexicon.simplify(characters))
        return word.probability if word else 0.0

    def is_always_joined(self, sounds: Sequence[str], characters: str) -> bool:
        """Return whether the syllables are a name that catalogers join, and are seldom anything else."""
        is_frequent = tuple(sounds) in self._always_joined and self.probability(sounds) >= thresholds.WELL_KNOWN_PLACE
        return is_frequent and self.kind(sounds, characters) in NAME_KINDS
