import csv
import unicodedata

import pytest

from tests.music.support import added, local_rules, terms
from tests.support import shared
from workbench.music.genres.lists import Lists
from workbench.music.naco import naco
from workbench.music.vocabulary import ImportedTerm, save_terms
from workbench.tables import Dictionaries, DictionaryError

# LCSH uses these words for something other than music: a drink, a state of mind, poetry, a rite.
NOT_MUSIC = {
    *("Ballades", "Brunettes", "Chicha", "Chutney", "Dialogues", "Divine office", "Ghazals", "Interludes", "Introits"),
    *("Litanies", "Masques", "Monodramas", "Monologues", "Music", "Offertories", "Pantomimes", "Power electronics"),
    *("Romances", "Trance", "Tropicália", "Vespers"),
}


def reference(name):
    text = unicodedata.normalize("NFC", shared(f"reference/{name}").read_text(encoding="utf-8"))
    return list(csv.DictReader(text.splitlines(), delimiter="\t", quoting=csv.QUOTE_NONE))


@pytest.fixture(scope="module")
def lists():
    return Lists(Dictionaries())


def test_every_genre_is_in_lcgft(lists):
    ours = {text for (source, _), text in lists.verified.items() if source == "lcgft"}
    assert len(ours) > 700
    assert ours - {row["term"] for row in reference("lcgft-music.tsv")} == {"[style]"}


def test_no_group_is_a_variant_in_lcdgt(lists):
    ours = {text for (source, _), text in lists.verified.items() if source == "lcdgt"}
    rows = reference("lcdgt-part.tsv")
    assert {"Buddhists", "Jains", "Seventh-Day Adventists"} <= ours & {row["term"] for row in rows}
    assert ours.isdisjoint(variant for row in rows for variant in row["variants"].split("|"))


def test_list_3_has_every_heading_that_shares_its_name_with_a_genre(lists):
    names = [row["term"] for row in reference("lcgft-music.tsv") if row["under_music"] == "1"]
    stems = [name.partition(" (")[0] for name in names]
    forms = {*map(naco, names), *map(naco, stems), *(naco(f"{stem} music") for stem in stems)}
    lcsh = unicodedata.normalize("NFC", shared("reference/lcsh-music.txt").read_text(encoding="utf-8")).splitlines()
    assert {heading for heading in lcsh if naco(heading) in forms - lists.headings.keys()} == NOT_MUSIC


def test_language_codes_agree_with_the_marc_list(lists):
    codes = {}
    for row in reference("languages.tsv"):
        codes.setdefault(naco(row["name"]), set()).add(row["code"])
    checked = [language for key, language in lists.languages.items() if key in codes]
    assert len(checked) > 300
    assert [language for language in checked if codes[naco(language.name)].isdisjoint(language.codes)] == []


def test_no_shipped_row_hides_another():
    for name in ["codes", "descriptions", "formats", "forms", "groups", "headings", "languages", "places", "styles"]:
        keys = [naco(next(iter(row.cells.values()))) for row in Dictionaries().rows(f"music/{name}")]
        assert sorted(keys) == sorted(set(keys)), name


def test_local_rows_override_ours(home):
    rules = local_rules(
        home,
        headings="Operas\nGood Friday music\tlenten music\n",
        subdivisions="Methods (Suzuki [any])\t\tStudies (Music)",
    )
    assert terms("Operas", "Good Friday music, Arranged", rules=rules) == {"Lenten music", "Arrangements (Music)"}
    assert terms("Violin--Methods (Suzuki school)", rules=rules) == {"Studies (Music)"}


@pytest.mark.parametrize(
    ("cell", "subfields"),
    [("Hindus", "Hindus $2 lcdgt"), ("Vaishnavites $2 lcsh", "Vaishnavites $2 lcsh"), ("Vaishnavites", "Vaishnavites")],
)
def test_the_three_options_of_appendix_b(home, cell, subfields):
    rules = local_rules(
        home,
        headings=f"Vaishnavite hymns\tHymns\t{cell}\t{cell}\n",
        heading_subdivisions=f"Vaishnavites--Hymns\t650\tHymns\t{cell}\t{cell}\n",
    )
    for heading in ("Vaishnavite hymns", "Vaishnavite hymns, English", "Vaishnavites--Hymns"):
        assert [field for field in added(heading, rules=rules) if not field.startswith("382")] == [
            f"385 ## $a {subfields}",
            f"386 ## $a {subfields}",
            "655 #7 $a Hymns. $2 lcgft",
        ]


def test_a_local_genre_has_no_source_until_an_import_verifies_it(home):
    row = "Shanties\tSea shanties $2 lcgft\n"
    assert added("Shanties", rules=local_rules(home, headings=row)) == ["655 #4 $a Sea shanties."]
    save_terms(home, [ImportedTerm("lcgft", "gf1", "Sea shanties")])
    assert terms("Shanties", rules=local_rules(home, headings=row)) == {"Sea shanties"}


def test_an_import_brings_current_forms_and_new_terms(home):
    imported = [
        ImportedTerm("lcgft", "gf1", "Operas (Music)", ("Operas",)),
        ImportedTerm("lcgft", "gf2", "Hyperpop (Music)"),
        ImportedTerm("lcgft", "gf3", "Maps"),
        ImportedTerm("lcdgt", "dg1", "Gay people"),
    ]
    save_terms(home, imported)
    found = terms("Operas", "Hyperpop (Music)", "Maps", "Music by gay composers", rules=local_rules(home))
    assert found == {"Operas (Music)", "Hyperpop (Music)", "386 Gay people"}


@pytest.mark.parametrize(
    ("table", "row", "cause"),
    [
        ("headings", "Reels\tReels (Music)\t\t\tIrish", "the tradition is"),
        ("headings", "Reels\t$a Reels (Music)", "should be a term"),
        ("headings", "Reels\t[style]", "has no meaning"),
        ("heading_subdivisions", "Reels\t650", "joined by --"),
        ("heading_subdivisions", "Reels--Hymns\t245", "the tag is one of"),
        ("subdivisions", "Reels\tx", "the types are"),
        ("subdivisions", "Reels, [country]", "may hold each of"),
        ("forms", "Reels\tperhaps", "yes, no or empty"),
        ("languages", "Irish\tIrish", "MARC language codes"),
        ("codes", "008/18-19 reel", "the code is"),
        ("descriptions", "recorded live", "a tag followed by words"),
        ("formats", "245 score\tscore", "the evidence is"),
        ("places", "Sligo (Ireland)\tviaf", "naf, lcsh or empty"),
    ],
)
def test_a_mistake_is_reported_with_file_and_line(home, table, row, cause):
    with pytest.raises(DictionaryError, match=rf"{table.replace('_', '-')}\.tsv, line 2: .*{cause}"):
        local_rules(home, **{table: f"# Ours\n{row}\n"})


def test_what_is_called_checked_is_in_the_lists():
    lcsh = [shared(f"reference/lcsh-{name}.txt").read_text(encoding="utf-8") for name in ("music", "china-places")]
    lines = unicodedata.normalize("NFC", "\n".join(lcsh)).splitlines()
    known = {
        "lcsh": {place for line in lines for place in line.split("--")[1:]},
        "lcdgt": {term for row in reference("lcdgt-part.tsv") for term in (row["term"], *row["broader"].split("|"))},
    }
    rows = [row.cells for row in Dictionaries().rows("music/checked")]
    assert len(rows) > 150
    assert [row for row in rows if row["term"] not in known[row["list"]]] == []


def test_the_families_of_media_are_those_of_lcmpt():
    broader = {row["term"]: set(filter(None, row["broader"].split("|"))) for row in reference("lcmpt.tsv")}

    def above(term):
        return broader[term].union(*map(above, broader[term]))

    rows = [row.cells for row in Dictionaries().rows("music/medium-families")]
    assert [
        (row["term"], one) for row in rows for one in row["narrower"].split("|") if row["term"] not in above(one)
    ] == []
