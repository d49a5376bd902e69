"""With the option, a derived term gets the $0 that an import has for it."""

import pytest

from tests.music.support import added, music
from tests.support import lines_of, write_records
from workbench.cli import main
from workbench.music.house_rules import HouseRule, HouseRuleAction, add_house_rule
from workbench.music.job import MusicRules
from workbench.music.vocabulary import ImportedTerm, save_terms
from workbench.music.vocabulary_import import import_vocabulary
from workbench.options import Options
from workbench.proposal import Action, Job, Level, Proposal
from workbench.tables import Dictionaries
from workbench.ui.pane.overrides import saved_value

GENRES = "http://id.loc.gov/authorities/genreForms/"
LABEL = "<http://www.w3.org/2004/02/skos/core#prefLabel>"
SCHEME = "<http://www.w3.org/2004/02/skos/core#inScheme>"
SONATAS = f"655 #7 $a Sonatas. $2 lcgft $0 {GENRES}gf1"


@pytest.fixture
def rules(home):
    terms = [("lcgft", "gf1", "Sonatas"), ("lcgft", "gf2", "Suites"), ("lcgft", "Scores", "Scores")]
    save_terms(home, [ImportedTerm(*term) for term in (*terms, ("lcdgt", "dg3", "Children"), ("lcmpt", "mp4", "harp"))])
    return lambda: MusicRules(Dictionaries(home), Options(home=home, uris=True))


def test_only_a_term_that_was_imported_with_its_number_has_one(rules):
    assert added("Sonatas (Harp)--Scores--Juvenile", "Rondos", kind="c", rules=rules()) == [
        "348 ## $a score $2 rdafnm",
        "382 01 $a harp $n 1 $s 1 $2 lcmpt",
        "385 ## $a Children $2 lcdgt $0 http://id.loc.gov/authorities/demographicTerms/dg3",
        SONATAS,
        "655 #7 $a Scores. $2 lcgft",
        "655 #7 $a Rondos. $2 lcgft",
    ]


def test_the_records_own_fields_get_none(rules):
    assert added("Sonatas", "655 #7 $a Sonatas. $2 lcgft", rules=rules()) == []
    assert added("Sonatas", "655 #4 $a Sonatas.", rules=rules()) == ["655 #7 $a Sonatas. $2 lcgft"]


def test_a_house_rules_term_has_its_own(rules, home):
    add_house_rule(Dictionaries(home), HouseRule(HouseRuleAction.USE, term="Sonatas", instead="Suites"))
    assert added("Sonatas", rules=rules()) == [f"655 #7 $a Suites. $2 lcgft $0 {GENRES}gf2"]


@pytest.mark.parametrize(("term", "uri"), [("Suites", f" $0 {GENRES}gf2"), ("Rondos", "")])
def test_a_term_that_is_typed_over_does_not_keep_it(rules, home, term, uri):
    proposal = Proposal(Job.MUSIC, "655 heading", Level.CERTAIN, "", Action.ADD_FIELD, tag="655", after=SONATAS)
    typed = SONATAS.replace("Sonatas", term)
    assert saved_value(proposal, typed, Dictionaries(home), home) == f"655 #7 $a {term}. $2 lcgft{uri}"


def test_the_rda_registrys_lists_give_those_of_the_348(rules, home, tmp_path):
    lines = []
    for name, label, other in (("formatNoteMus", "score", "Partitur"), ("MusNotation", "staff notation", "Noten")):
        scheme = f"http://rdaregistry.info/termList/{name}"
        lines += [f'<{scheme}/9> {LABEL} "{other}"@de .', f'<{scheme}/9> {LABEL} "{label}"@en .']
        lines.append(f"<{scheme}/9> {SCHEME} <{scheme}> .")
    (path := tmp_path / "rda.nt").write_text("\n".join(lines), "utf-8")
    assert import_vocabulary([path], home) == {"rdafmn": 1, "rdafnm": 1}
    assert added("300 ## $a 1 score", "546 ## $b Staff notation.", tag="348", kind="c", rules=rules()) == [
        "348 ## $a score $2 rdafnm $0 http://rdaregistry.info/termList/formatNoteMus/9",
        "348 ## $c staff notation $2 rdafmn $0 http://rdaregistry.info/termList/MusNotation/9",
    ]


@pytest.mark.parametrize("options", [[], ["--uris"]])
def test_the_command_line_adds_them_on_request(rules, tmp_path, options):
    source = write_records(tmp_path / "in.mrc", music("Sonatas"))
    assert main(["convert", str(source), "-o", str(tmp_path / "out.mrc"), *options]) == 0
    assert (SONATAS in lines_of(tmp_path / "out.mrc")[0]) == bool(options)
