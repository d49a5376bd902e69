"""Selection decides which records are converted, and in which stream (1.1)."""

import re
from enum import Enum
from typing import NamedTuple

from pymarc import Record

from workbench.cjk.scripts import control_data, has_cjk
from workbench.marc import NOT_BIBLIOGRAPHIC, RawRecord

_COUNTRIES = ("cc", "ch", "hk", "si", "my", "pf", "xp")
_AREAS = ("a-cc", "a-ch", "a-hk", "a-si", "a-my", "aopf", "aoxp")
_NO_LANGUAGE = ("", "zxx", "und", "n/a", "|||", "###", "^^^")
# These languages are not written in Latin letters, so any romanization in their records is a cataloger's.
_OTHER_SCRIPTS = frozenset(
    {"ara", "bel", "ben", "bul", "bur", "chi", "gre", "heb", "hin", "jpn", "kaz", "khm", "kir", "kor", "lao", "mnc"}
    | {"mon", "mul", "nep", "per", "rus", "san", "srp", "tam", "tha", "tib", "uig", "ukr", "urd", "yid"}
)
_MUSIC = "cdij"
_MAX_LANGUAGES = 4
_RAW_AREA = re.compile("|".join(_AREAS).encode(), re.IGNORECASE)


class ConversionStream(Enum):
    CHINESE = "Chinese"
    NON_CHINESE = "non-Chinese"  # preselected: it must still pass the convertible test


class Selection(NamedTuple):
    stream: ConversionStream | None
    why: str  # a sentence without its period
    languages: frozenset[str] = frozenset()  # jpn and kor, where the record is coded for them
    roman_script: bool = False  # its language is written in Latin letters
    from_chinese: bool = False  # it is coded as partly in Chinese, or translated from it
    by_country: bool = False  # it is music that nothing but its country selects
    by_place: bool = False  # no combination selects it, but it is both from and about a Chinese area


def is_bibliographic(record: Record) -> bool:
    return str(record.leader)[6] not in NOT_BIBLIOGRAPHIC


def is_in_chinese(record: Record) -> bool:
    """Return whether the record's language codes alone put it in the Chinese stream."""
    language, _ = _language_and_country(control_data(record, "008"))
    return _is_chinese(language, _language_codes(record))


def _is_chinese(language: str, listed: set[str]) -> bool:
    return language == "chi" and listed.isdisjoint({"jpn", "kor", "mul"}) and len(listed) <= _MAX_LANGUAGES


def preselect(record: Record) -> Selection:
    language, country = _language_and_country(control_data(record, "008"))
    listed = _language_codes(record)
    if _is_chinese(language, listed):
        return Selection(ConversionStream.CHINESE, "Its language is Chinese")
    languages = frozenset({language, *listed} & {"jpn", "kor"})
    if language in _NO_LANGUAGE and str(record.leader)[6] in _MUSIC and country in _COUNTRIES:
        why = f"It is music with no language, published in {country}"
        by_country = not ("chi" in listed or _has_script(record))
        return Selection(ConversionStream.CHINESE, why, languages, by_country=by_country)
    why = "It is not in Chinese and meets none of the six preselect combinations"
    roman_script, from_chinese = language not in _OTHER_SCRIPTS, "chi" in (language, *listed)
    unselected = Selection(None, why, languages, roman_script=roman_script, from_chinese=from_chinese)

    # Each condition of 1.1, 3 A is either False or the words that tell it to the cataloger.
    script = _has_script(record) and "an 880 in CJK script"
    published = country in _COUNTRIES and f"country code {country}"
    area = _has_area(record) and "a Chinese area in 043"
    note = _mentions_chinese(record) and "“Chinese” in a note"
    combinations = (
        (language in ("chi", "mul") and "several languages",),
        (script, published),
        ("chi" in listed and "chi in 041",),
        (published or area, note),
        (script, area),
        (script, note),
    )
    for number, conditions in enumerate(combinations, 1):
        if all(conditions):
            why = f"It has {' and '.join(map(str, conditions))} (preselect combination {number})"
            return unselected._replace(stream=ConversionStream.NON_CHINESE, why=why)
    return unselected._replace(by_place=bool(published and area))


def could_preselect(raw: RawRecord) -> bool:
    """Return, from the bytes alone, whether `preselect` may select the record. It errs only towards yes."""
    kind = chr(raw.leader[6])
    if kind in NOT_BIBLIOGRAPHIC:
        return False
    language, country = _language_and_country(raw.text("008"))
    published = country in _COUNTRIES
    if language in ("chi", "mul") or (published and kind in _MUSIC and language in _NO_LANGUAGE):
        return True
    if raw.has("041") and b"chi" in b" ".join(raw.fields("041")).lower():
        return True
    script = raw.has("880")
    area = raw.has("043") and _RAW_AREA.search(b" ".join(raw.fields("043"))) is not None
    place = published or area
    if (script and place) or (published and area):
        return True
    return (script or place) and b"Chinese" in b" ".join(raw.fields("500") + raw.fields("546"))


def _language_and_country(fixed: str) -> tuple[str, str]:
    return fixed[35:38].strip().lower(), fixed[15:18].strip(" #^|").lower()


def _language_codes(record: Record) -> set[str]:
    """Return the codes of the 041. Old records run them together, as in chieng."""
    values = (value for field in record.get_fields("041") for code, value in field.subfields if code.isalpha())
    return set(re.findall("[a-z]{3}", " ".join(values).lower()))


def _has_script(record: Record) -> bool:
    """Return whether an 880 has CJK script, or holds the romanization of a field that has."""
    linked = [field for field in record.fields if field.tag == "880" or "6" in field] if "880" in record else []
    return any(has_cjk(value) for field in linked for _, value in field.subfields)


def _has_area(record: Record) -> bool:
    fields = record.get_fields("043")
    return any(area.strip().lower().startswith(_AREAS) for field in fields for area in field.get_subfields("a"))


def _mentions_chinese(record: Record) -> bool:
    return any("Chinese" in value for field in record.get_fields("500", "546") for _, value in field.subfields)
