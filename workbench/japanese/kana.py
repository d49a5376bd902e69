"""This module finds kana that a romanization does not spell. Kanji are not read, so they may stand for any letters."""

import re
import unicodedata
from collections.abc import Iterator

_ROWS = {
    "あいうえお": "a i u e o",
    "かきくけこがぎぐげご": "ka ki ku ke ko ga gi gu ge go",
    "さしすせそざじずぜぞ": "sa shi su se so za ji zu ze zo",
    "たちつてとだぢづでど": "ta chi tsu te to da ji zu de do",
    "なにぬねのまみむめも": "na ni nu ne no ma mi mu me mo",
    "はひふへほばびぶべぼぱぴぷぺぽ": "ha hi fu he ho ba bi bu be bo pa pi pu pe po",
    "やゆよらりるれろわゐゑをんゔ": "ya yu yo ra ri ru re ro wa i e o n vu",
    "ぁぃぅぇぉゃゅょゎ": "a i u e o ya yu yo wa",
}
_HEPBURN = {kana: sound for row, sounds in _ROWS.items() for kana, sound in zip(row, sounds.split(), strict=True)}
_SMALL = "ぁぃぅぇぉゃゅょゎ"
# Kana are also read in these ways: as particles, in the spelling of before 1946, or where small kana are printed large.
_OTHER_SOUNDS = {"は": "wa", "へ": "e", "ひ": "i", "ふ": "u|o|", "ほ": "o", "を": "wo", "ゐ": "wi", "ゑ": "we|ye"}
_OTHER_SOUNDS |= {"ん": "m", "む": "n", "づ": "dzu", "ゔ": "bu", "つ": "[kstp]", "え": "ye", "わ": "a"}
_AS_HIRAGANA = {code: code - 0x60 for code in range(ord("ァ"), ord("ヴ") + 1)}
# ヶ, and ケ or ノ between kanji, abbreviate a particle that is read in several ways.
_KANA_RUN = re.compile("(?:(?![ケカヵヶ][\u4e00-\u9fff])[ぁ-ゔァ-ヴー]|(?<=[ァ-ヴー])[ケカ])+")
_SYLLABLE = re.compile(f"[^ーっ][{_SMALL}]?|[ーっ]")
_LONG_VOWELS = {"あ": "a", "い": "ie", "う": "uoie", "え": "e", "お": "o"}  # each lengthens these vowels


def unspelled_kana(letters: str, script: str) -> str:
    """Return the first run of kana that is not in the letters in its turn, or an empty string if all are.

    The letters are in lower case, with no macrons, spaces or punctuation.
    """
    script, position = unicodedata.normalize("NFKC", script), 0
    for run in _KANA_RUN.finditer(script):
        if not (found := re.compile("".join(_patterns(run[0].translate(_AS_HIRAGANA)))).search(letters, position)):
            return run[0]
        position = found.end()
    return ""


def hepburn(kana: str) -> str:
    """Return kana as they are spelled one by one, for a reviewer to compare. Word division would need a dictionary."""
    spelled = "".join(map(_sound, _SYLLABLE.findall(kana.translate(_AS_HIRAGANA))))
    spelled = re.sub("っ(?=(.))", lambda mark: mark[1].replace("c", "t"), spelled).replace("っ", "")
    return unicodedata.normalize("NFC", spelled.replace("ー", "\u0304"))


def _sound(syllable: str) -> str:
    first, *small = (_HEPBURN.get(kana, kana) for kana in syllable)
    if not small:
        return first
    consonant = {"u": "w", "i": "y"}.get(first, first[:-1])
    return consonant + (small[0].removeprefix("y") if consonant in ("sh", "ch", "j") else small[0])


def _patterns(run: str) -> Iterator[str]:
    """Yield a regular expression for each syllable of a run of hiragana."""
    syllables = _SYLLABLE.findall(run)
    for before, syllable, after in zip(["", *syllables], syllables, [*syllables[1:], ""], strict=False):
        yield f"(?:{'|'.join(_spellings(before, syllable, after))})"


def _spellings(before: str, syllable: str, after: str) -> Iterator[str]:
    """Yield a regular expression for each way in which a syllable may be romanized between its neighbours."""
    if syllable in "ーっ":
        yield "|[aiueo]" if syllable == "ー" else "|[kstpcgdbfhjz]"
        return
    yield (sound := _sound(syllable))
    if syllable in _OTHER_SOUNDS:
        yield _OTHER_SOUNDS[syllable]
    if syllable[1:] and syllable[1] not in "ゃゅょ":
        yield f"[a-z]{{0,3}}{sound[-1]}"  # catalogers differ on Western sounds: ティ is ti, tei or chi
    # A macron stands for the second vowel. After a kanji, the first one is not known.
    if syllable in _LONG_VOWELS and (not before or _sound(before)[-1] in _LONG_VOWELS[syllable] + "a"):
        yield ""
    # The old spelling has てふ for chō and かう for kō, and prints the や of しや as large as any other kana.
    if after in ("う", "ふ") and sound[-1] in "aei":
        yield "[a-z]{0,2}[ou]"
    if after in ("や", "ゆ", "よ", "わ"):
        yield sound[:-1]
    if before and syllable in "やゆよ":
        yield sound[1:]
