"""Ideographs do not show their language, so this module decides it from the record's codes and its other script."""

import re

from pymarc import Field, Record

from workbench.cjk.pairing import tag_of
from workbench.cjk.scripts import (
    IDEOGRAPHS,
    coded_languages,
    control_data,
    has_hangul,
    has_kana,
    main_language,
    record_text,
    text_of,
)

CHINESE, JAPANESE, KOREAN = "chi", "jpn", "kor"
_COUNTRIES = {"cc": CHINESE, "ch": CHINESE, "hk": CHINESE, "ko": KOREAN, "kn": KOREAN}
_IDEOGRAPH = re.compile(f"[{IDEOGRAPHS}]")


def ideograph_language(record: Record) -> str:
    """Return the language in which the record's ideographs are read, or an empty string if that is in doubt."""
    title = " ".join(text_of(field, "a") for field in record.fields if tag_of(field) == "245")
    country = control_data(record, "008")[15:18].strip()
    main, coded, by_country = main_language(record), coded_languages(record), _COUNTRIES.get(country, "")
    if main == KOREAN:
        return "" if has_kana(title) and not has_hangul(title) else KOREAN
    if has_kana(title):
        return JAPANESE
    if has_hangul(title):
        return KOREAN if coded <= {KOREAN} else ""
    if main == CHINESE and by_country == KOREAN:
        # Korea's own classics are coded as Chinese, but are romanized as Korean.
        return "" if KOREAN in coded or has_hangul(record_text(record)) else CHINESE
    if main in coded:
        return main
    if coded:
        return coded.pop() if len(coded) == 1 else ""
    text = record_text(record)
    return "" if has_kana(text) or (has_hangul(text) and by_country != KOREAN) else by_country


def field_language(field: Field, of_ideographs: str) -> str:
    """Return the language of a field in script, given that of the record's ideographs, or an empty string."""
    text = text_of(field)
    if has_kana(text):
        return "" if has_hangul(text) else JAPANESE
    if not has_hangul(text):
        return of_ideographs
    # In a record in another language, ideographs beside hangul may be in either.
    return KOREAN if of_ideographs == KOREAN or not _IDEOGRAPH.search(text) else ""
