"""Chinese, Japanese and Korean are told apart by a text's script, or by a record's language codes."""

import re

from pymarc import Field, Record

from workbench.chinese.readings import HAN
from workbench.cjk.romanization import LANGUAGES

IDEOGRAPHS = HAN + "々〆"
# The middle dot is left out, because it is punctuation.
KANA = "\u3041-\u309f\u30a1-\u30fa\u30fc-\u30ff\uff66-\uff9f"
HANGUL = "\uac00-\ud7a3\u1100-\u11ff"

CJK = re.compile(f"[{IDEOGRAPHS}{KANA}{HANGUL}]")
_KANA = re.compile(f"[{KANA}]")
_HANGUL = re.compile(f"[{HANGUL}]")


def has_cjk(text: str) -> bool:
    return not text.isascii() and CJK.search(text) is not None


def has_kana(text: str) -> bool:
    return _KANA.search(text) is not None


def has_hangul(text: str) -> bool:
    return _HANGUL.search(text) is not None


def is_in_script(field: Field) -> bool:
    """Return whether over a tenth of the field is CJK. A romanized field may quote a character or two."""
    text = text_of(field)
    return has_cjk(text) and len(CJK.findall(text)) * 10 > len(text)


def text_of(field: Field, codes: str = "") -> str:
    """Return the text of the subfields with these codes, or by default of all but the control subfields."""
    return " ".join([value for code, value in field.subfields if (code in codes if codes else code.isalpha())])


def record_text(record: Record) -> str:
    """Return the text of all the record's subfields, one to a line."""
    return "\n".join([value for field in record.fields for _, value in field.subfields])


def control_data(record: Record, tag: str) -> str:
    """Return the data of the record's first control field with this tag, or an empty string if it has none."""
    return next((field.data or "" for field in record.fields if field.tag == tag), "")


def main_language(record: Record) -> str:
    return control_data(record, "008")[35:38]


def coded_languages(record: Record) -> set[str]:
    """Return the CJK languages in the 008 and the 041, including the language of the original."""
    codes = " ".join([main_language(record), *map(text_of, record.get_fields("041"))])
    return {language for language in LANGUAGES if language in codes}
