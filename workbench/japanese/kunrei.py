"""Kunrei is a romanization that is used in Japan. ALA-LC follows Hepburn, which differs in some syllables."""

import re

_HEPBURN = {"si": "shi", "ti": "chi", "tu": "tsu", "hu": "fu", "zi": "ji", "di": "ji", "du": "zu"}
_HEPBURN |= {"sy": "sh", "ty": "ch", "zy": "j", "dy": "j"}
_LONG = str.maketrans("āīūēōâîûêô", "aiueo" * 2)
# Without regard to case, i would also match the Turkish ı and İ.
_KUNREI = re.compile("[stzdSTZD][iīîyIĪÎY]|[tdTD][uūûUŪÛ]|(?<![scSC])[hH][uūûUŪÛ]")
_MACRONS = str.maketrans("âîûêôÂÎÛÊÔ", "āīūēōĀĪŪĒŌ")


def in_hepburn(text: str) -> str:
    """Return composed text with Hepburn's letters for Kunrei's. Text that has none of those stays as it is."""
    if not _KUNREI.search(text):
        return text
    respelled = _KUNREI.sub(_respell, text).translate(_MACRONS)
    return re.sub("m(?=[bpm])", "n", respelled)  # ALA-LC has n before these too


def _respell(syllable: re.Match[str]) -> str:
    written = syllable[0]
    hepburn = _HEPBURN[written.lower().translate(_LONG)]
    if written[1] not in "yY":
        hepburn = hepburn[:-1] + written[1]  # the vowel keeps its length
    return hepburn.capitalize() if written[0].isupper() else hepburn
