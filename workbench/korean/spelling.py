"""This module spells hangul in McCune-Reischauer, with the sound changes that happen where two syllables meet."""

from collections.abc import Container, Iterator
from functools import cache

from workbench.korean.hangul import SILENT, VOWELS_WITH_Y, Letters, at_word_start, letters

ASPIRATION = "\u02bb"  # the ayn
SEPARATOR = "\u02bc"  # the alif, which tells n and g from ng
SILENT_AFTER_VOWEL = "렬률"  # these lose their ㄹ after a vowel or ㄴ too


def _table(letters_in_order: str, spellings: str) -> dict[str, str]:
    return dict(zip(letters_in_order, spellings.replace("'", ASPIRATION).split(" "), strict=True))


VOWELS = _table(
    "ㅏㅐㅑㅒㅓㅔㅕㅖㅗㅘㅙㅚㅛㅜㅝㅞㅟㅠㅡㅢㅣ", "a ae ya yae ŏ e yŏ ye o wa wae oe yo u wŏ we wi yu ŭ ŭi i"
)
_INITIALS = _table("ㄱㄲㄴㄷㄸㄹㅁㅂㅃㅅㅆㅇㅈㅉㅊㅋㅌㅍㅎ", "k kk n t tt r m p pp s ss  ch tch ch' k' t' p' h")
_VOICED = _table("ㄱㄷㅂㅈ", "g d b j")
_ASPIRATED = _table("ㄱㄷㅂㅈ", "k' t' p' ch'")
# A syllable can end in only seven sounds.
_FINALS_BY_SOUND = {
    "k": "ㄱㄲㅋㄳㄺ",
    "n": "ㄴㄵㄶ",
    "t": "ㄷㅅㅆㅈㅊㅌㅎ",
    "l": "ㄹㄼㄽㄾㅀ",
    "m": "ㅁㄻ",
    "p": "ㅂㅍㅄㄿ",
}
_FINALS = {"": "", "ㅇ": "ng"} | {final: sound for sound, finals in _FINALS_BY_SOUND.items() for final in finals}
_SIMPLE_FINAL = {final: finals[0] for finals in _FINALS_BY_SOUND.values() for final in finals}
_NASALS = {"k": "ng", "t": "n", "p": "m"}
_BEFORE_VOWEL = _INITIALS | _VOICED | {"": "", "ㅇ": "ng", "ㅎ": ""}
_BEFORE_VOWEL |= _table("ㄳㄵㄶㄺㄻㄼㄽㄾㄿㅀㅄ", "ks nj n lg lm lb ls lt' lp' r ps")
_BEFORE_I = _table("ㄷㅌㄾ", "j ch' lch'")
_BEFORE_H = _table("ㄹㄺㄼ", "r lk lp")
_WITHOUT_H = {"ㅎ": "", "ㄶ": "n", "ㅀ": "l"}
_VERB_FINALS = ("ㄵ", "ㄻ", "ㄼ", "ㄾ")  # these end only the stems of verbs, whose endings are then reinforced


def spell(word: str, reinforced: Container[int] = ()) -> list[str]:
    """Return the spelling of each syllable of a word. `reinforced` has the indexes of those that stay voiceless."""
    syllables = [letters(syllable) for syllable in word]
    spellings, onset = [], initial_sound(syllables[0])
    for index, syllable in enumerate(syllables, 1):
        is_last = index == len(syllables)
        coda, next_onset = (
            (final_sound(syllable), "") if is_last else meet(syllable, syllables[index], index in reinforced)
        )
        spellings.append(onset + VOWELS[syllable.vowel] + coda)
        onset = next_onset
    return spellings


def hyphenate(first: str, second: str) -> str:
    """Join two parts of a word with a hyphen, which separates n from g by itself."""
    return f"{first.removesuffix(SEPARATOR)}-{second}"


def initial_sound(syllable: Letters) -> str:
    return "sh" if (syllable.initial, syllable.vowel) == ("ㅅ", "ㅟ") else _INITIALS[syllable.initial]


def final_sound(syllable: Letters) -> str:
    return _FINALS[syllable.final]


def meet(left: Letters, right: Letters, is_reinforced: bool) -> tuple[str, str]:
    """Return how the end of one syllable and the start of the next are spelled within a word."""
    final, initial = left.final, right.initial
    coda, onset = final_sound(left), initial_sound(right)
    if initial == SILENT:
        return (_BEFORE_I.get(final) if right.vowel == "ㅣ" else None) or _BEFORE_VOWEL[final], ""
    if initial == "ㅎ":
        if final in ("ㄷ", "ㅈ", "ㄵ") and right.vowel in "ㅣㅕ":
            return "n" if final == "ㄵ" else "", _ASPIRATED["ㅈ"]
        return _BEFORE_H.get(final, coda), onset
    if final in _WITHOUT_H and initial in _ASPIRATED:
        return _WITHOUT_H[final], _ASPIRATED[initial]
    if (initial == "ㄹ" and coda in ("n", "l")) or (initial == "ㄴ" and coda == "l"):
        return "l", "l"
    if coda and initial in "ㄴㄹㅁ":
        return _NASALS.get(coda, coda), "m" if initial == "ㅁ" else "n"
    if (final, initial) == ("ㄺ", "ㄱ"):
        return "l", onset
    if final in ("ㅆ", "ㅎ") and initial == "ㅅ":
        return "s", onset
    if coda in _NASALS:
        # No consonant is written three times.
        return coda, onset[1:] if initial in "ㄲㄸㅃㅉ" and onset[0] == coda else onset
    # 기 after ㄻ makes a new stem, as in 옮기다, and is no ending.
    is_ending = final in _VERB_FINALS and not (final == "ㄻ" and initial == "ㄱ" and right.vowel in "ㅣㅕ")
    if is_reinforced or is_ending or initial not in _VOICED:
        return coda, onset
    return coda + SEPARATOR * ((coda, initial) == ("n", "ㄱ")), _VOICED[initial]


@cache
def possible_meetings(left: Letters, right: Letters) -> tuple[tuple[str, str], ...]:
    """Return each way in which two syllables of a word can meet, the regular one first.

    Hangul does not show which is right, because that depends on the parts that the word is made of.
    """
    meetings = [meet(*pair, reinforced) for pair in _as_compounds(left, right) for reinforced in (False, True)]
    if final_sound(left) == "t" and right.initial in "ㄱㄷㅂㅅㅆㅈ":
        # Catalogers differ on whether this t takes on the sound after it.
        onset = initial_sound(right)
        meetings += [("t", onset), ("", onset), (onset[0], onset)]
    if right.initial == "ㅎ" and final_sound(left) in _NASALS:
        meetings.append(("", final_sound(left) + ASPIRATION))
    if (left.final, right.initial) == ("ㄹ", "ㅎ"):
        meetings.append(("l", "h"))
    if (left.final, right.initial) == ("ㅁ", "ㄹ"):
        meetings.append(("m", "l"))  # as in a word from a Western language
    return tuple(dict.fromkeys(meetings))


def _as_compounds(left: Letters, right: Letters) -> Iterator[tuple[Letters, Letters]]:
    """Yield two syllables as they are written, and as they are said where the parts of a compound meet."""
    yield left, right
    closed = left._replace(final=_SIMPLE_FINAL.get(left.final, left.final))
    yield closed, right
    gains_n = right.initial == SILENT and right.vowel in VOWELS_WITH_Y
    if left.final and (gains_n or right.initial == "ㄹ"):
        yield closed, right._replace(initial="ㄴ")
    if right.syllable in SILENT_AFTER_VOWEL:
        yield left, right._replace(initial=SILENT)
    if left.final == "ㄼ":
        yield left._replace(final="ㅂ"), right


@cache
def possible_initials(syllable: Letters) -> tuple[str, ...]:
    """Return each way in which a word can begin with this syllable, the regular one first."""
    sounds = [initial_sound(syllable), initial_sound(letters(at_word_start(syllable.syllable)))]
    if syllable.initial == "ㄹ":
        sounds.append("l")  # as in a word from a Western language
    if syllable.syllable in "이리":
        sounds.append("y")  # the surname Yi
    return tuple(dict.fromkeys(sounds))
