"""The tables of places: their form, and their agreement with OCLC's FAST."""

import re
import unicodedata
from collections import Counter, defaultdict

import pytest
from pypinyin import Style, pinyin

from tests.support import shared
from workbench.tables import Dictionaries

TERMS = [
    "Sheng",
    "Zizhiqu",
    "Shi",
    "Diqu",
    "Zhuanqu",
    "Zizhizhou",
    "Meng",
    "Xian",
    "Zizhixian",
    "Qi",
    "Zizhiqi",
    "Qu",
    "Tequ",
    "Xingzhengqu",
]
JURISDICTIONS = [row.cells for row in Dictionaries().rows("pinyin/jurisdictions")]
PROVINCES = {place["name"] for place in JURISDICTIONS if not place["province"]}
HEADINGS = [row.cells["heading"] for row in Dictionaries().rows("pinyin/places")]
# Spellings of place names that pypinyin does not give for the character.
PLACE_READINGS = {"陕": ["shaan"], "巂": ["sui"]}


def spelling_pattern(characters):
    """Every reading of the characters, with an apostrophe before a, e and o, and perhaps between n and g."""
    pattern = ""
    for character in characters:
        readings = pinyin(character, style=Style.NORMAL, heteronym=True, v_to_u=True)[0]
        choices = [*readings, *PLACE_READINGS.get(character, [])]
        if pattern:
            choices = [re.sub("^g", "(?:(?<=n)')?g", re.sub("^(?=[aeo])", "'", choice)) for choice in choices]
        pattern += f"(?:{'|'.join(choices)})"
    return pattern


def test_each_name_reads_as_its_characters():
    misread = [
        place
        for place in JURISDICTIONS
        if not (
            place["name"][0].isupper() and re.fullmatch(spelling_pattern(place["characters"]), place["name"].lower())
        )
    ]
    assert misread == []


def test_terms_and_provinces_are_known():
    assert [place for place in JURISDICTIONS if not set() < set(place["terms"].split()) <= set(TERMS)] == []
    assert {place["province"] for place in JURISDICTIONS} - PROVINCES == {""}


def test_a_place_has_one_row_in_a_province():
    rows = Counter((place["characters"], place["province"]) for place in JURISDICTIONS)
    assert [place for place, count in rows.items() if count > 1] == []


def test_former_spellings_are_names_other_than_the_pinyin():
    former = [
        (name, place["name"]) for place in JURISDICTIONS if place["former"] for name in place["former"].split("; ")
    ]
    assert ("Tsinkiang", "Quanzhou") in former
    assert [old for old, name in former if old == name or not re.fullmatch("[A-Z][a-z]+( [A-Z][a-z]+)?", old)] == []


def test_a_name_that_changes_unasked_has_one_heading():
    names = Counter(name for row in Dictionaries().rows("pinyin/places") for name in row.cells["names"].split("; "))
    assert [name for name, count in names.items() if count > 1] == []


@pytest.fixture(scope="module")
def fast():
    """FAST's places in China as names and qualifiers. `Wuhan--Hankou` is Hankou, qualified by Wuhan."""
    text = shared("reference/fast-china-places.txt").read_text(encoding="utf-8")
    lines = re.sub("[ʻʼ]", "'", unicodedata.normalize("NFC", text)).splitlines()
    parts = (re.fullmatch(r"China--(?:(.+)--)?(.+?)(?: \((.+)\))?", line) for line in lines)
    return {(part[2], part[3] or part[1] or "") for part in parts if part}


@pytest.fixture(scope="module")
def compared(fast):
    """For each of FAST's jurisdictions: its term, the province it states, and our rows of that name."""
    ours = defaultdict(list)
    for place in JURISDICTIONS:
        ours[place["name"]].append(place)
    found = []
    for heading, qualifier in fast:
        name, _, term = heading.rpartition(" ")
        if name and term in TERMS:
            proper_name = name.split()[0] if term.startswith("Zizhi") else name  # without its peoples
            province = next((word for word in re.findall(r"\w+", qualifier) if word in PROVINCES), "")
            found.append((term, province, ours[proper_name]))
    return found


# FAST also has slips, counties of the empire, and Mongolian, Tibetan and Uighur forms, which most banners bear.
@pytest.mark.parametrize(
    ("term", "share"),
    [("Sheng", 1), ("Shi", 0.95), ("Diqu", 0.85), ("Zhuanqu", 0.95), ("Xian", 0.95), ("Zizhixian", 0.9), ("Qu", 0.85)],
)
def test_fast_jurisdictions_are_covered(compared, term, share):
    known = [any(term in place["terms"].split() for place in rows) for theirs, _, rows in compared if theirs == term]
    assert sum(known) / len(known) >= share


def test_provinces_agree_with_fast(compared):
    agreed = [province in {place["province"] for place in rows} for _, province, rows in compared if province and rows]
    assert sum(agreed) / len(agreed) >= 0.97


def test_headings_of_conventional_names_are_in_fast(fast):
    parts = {heading: re.fullmatch(r"(.+) \((.*?)(?:, )?China\)", heading).groups() for heading in HEADINGS}
    # FAST has subjects, which take a place's latest name.
    earlier_names = {f"{name} Sheng (China)" for name in ("Guangxi", "Ningxia", "Xinjiang", "Zhili")}
    # FAST has these only with Shi. The first two qualify other headings without it, and the others change nothing.
    cities = {"Xi'an (Shaanxi Sheng, China)", "Yan'an (China)", "Kaifeng (China)", "Kunming (China)"}
    assert {heading for heading in HEADINGS if parts[heading] not in fast} == earlier_names | cities
