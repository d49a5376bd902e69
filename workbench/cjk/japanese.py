"""These checks cover what needs no dictionary in Japanese: Kunrei spellings, and kana against their romanization."""

import re
import unicodedata

from workbench.cjk.agreement import RULE as DISAGREES
from workbench.cjk.findings import Problem, SubfieldPair, first_few
from workbench.cjk.languages import CHINESE, JAPANESE
from workbench.cjk.practice import Practice
from workbench.cjk.romanization import WORD, fold, is_romanized, letters_of
from workbench.cjk.scripts import has_cjk, has_kana
from workbench.japanese.kana import hepburn, unspelled_kana
from workbench.japanese.kunrei import in_hepburn

KUNREI = "Kunrei spelling"
_MAX_NAMED = 4
# Hepburn too writes ti, di, tu and the like for these, which only Western words have.
_WESTERN_SOUNDS = re.compile("[テデ][ィイュユ]|[トド][ゥウ]|[スズ]ィ|[てで][ぃゅ]")


def check_japanese(pair: SubfieldPair, practice: Practice) -> Problem | None:
    if pair.is_name or has_cjk(pair.roman):  # a person's heading may be in the person's own spelling
        return None
    roman, script = unicodedata.normalize("NFC", pair.roman), unicodedata.normalize("NFKC", pair.script)
    if not has_kana(script) and in_hepburn(roman) == roman:
        return None
    copied = set(map(fold, WORD.findall(script)))
    words = [word for word in WORD.findall(roman) if fold(word) not in copied]
    # A translation, or a word in its Western spelling, cannot be compared with the kana.
    if not words or not all(is_romanized(in_hepburn(word), [JAPANESE]) for word in words):
        return None
    if not has_kana(script) and all(_may_be_other_language(word, practice) for word in words):
        return None
    kunrei = {word: in_hepburn(word) for word in words if in_hepburn(word) != word}
    if kunrei and not _WESTERN_SOUNDS.search(script):
        named = first_few([f"{right} for {word}" for word, right in kunrei.items()], _MAX_NAMED)
        repaired = WORD.sub(lambda word: kunrei.get(word[0], word[0]), roman)
        return Problem(KUNREI, f"ALA-LC follows Hepburn and not Kunrei, and so has {named}.", repaired)
    if pair.is_complete and (kana := unspelled_kana(letters_of(roman), _without_glosses(script))):
        return Problem(DISAGREES, f"The 880 has {kana} ({hepburn(kana)}), which the romanized field does not spell.")
    return None


def _may_be_other_language(word: str, practice: Practice) -> bool:
    return is_romanized(word, [CHINESE]) or fold(word) in practice.western_words


def _without_glosses(script: str) -> str:
    """Return the text without kana in parentheses after a kanji. They give its reading, which is romanized once."""
    return re.sub(r"(?<=[\u4e00-\u9fff]) ?[(\[][ぁ-ゔァ-ヴー ]+[)\]]", " ", script)
