"""A variant is a form of a character that neither the mainland nor Taiwan has made standard, such as 刋 for 刊.

Dictionaries give some variants only the reading of a rare character of the same shape, so they are replaced before any
text is read.
"""

import unicodedata

from workbench.chinese import packages
from workbench.chinese.word_tables import read_variants
from workbench.tables import Dictionaries

_STANDARD_SETS = ("gb2312", "big5")
_RADICALS = range(0x2F00, 0x2FD6)  # text taken from a PDF file has these in place of the characters that they look like


class Variants:
    def __init__(self, dictionaries: Dictionaries) -> None:
        # Some Japanese and regional forms are Chinese characters in their own right, as 芸 and 欠 are.
        listed = packages.read_forms(packages.JAPANESE_FORMS, *packages.REGIONAL_FORMS)
        forms = {variant: standard for variant, standard in listed.items() if not _is_standard(variant)}
        forms |= {chr(code): unicodedata.normalize("NFKC", chr(code)) for code in _RADICALS}
        self._forms = str.maketrans(forms | read_variants(dictionaries))

    def standardize(self, text: str) -> str:
        """Return the text with the standard form of each variant. Its length stays the same."""
        return text.translate(self._forms)


def _is_standard(character: str) -> bool:
    return any(character.encode(name, errors="ignore") for name in _STANDARD_SETS)
