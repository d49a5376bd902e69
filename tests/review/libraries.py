"""Computers with different data folders, and records whose proposals rest on what is in them."""

from tests.support import make_record, write_records
from workbench.music.house_rules import HouseRule, HouseRuleAction, add_house_rule
from workbench.music.vocabulary import ImportedTerm, save_terms
from workbench.options import Options
from workbench.review.learning.promotion import add_phrase
from workbench.review.project.loading import load, new_project
from workbench.tables import Dictionaries

EILEEN = make_record("001 n1", "100 1# $a Chang, Eileen", "400 1# $a Chang, Ai-ling, $d 1920-1995", kind="z ")
CHAO = make_record("001 n2", "100 1# $a Chao, Yuen Ren", "400 1# $a Chao, Yüan-jen, $d 1892-1982", kind="z ")


def book(number="book"):
    return make_record(
        f"001 {number}",
        "100 1# $a Chang, Ai-ling, $d 1920-1995.",
        "245 10 $a Tʻang shih hsüan chi.",
        "260 ## $a Pei-ching : $b Chung-hua shu chü, $a Pei-ching : $b Kʻai ming shu tien, $c 1990.",
        "500 ## $a A tpyo.",
        "740 0# $a Chʻüan Tʻang wen.",
    )


def score(number="score"):
    lines = ["245 10 $a Sonata.", "500 ## $a A tpyo.", "650 #0 $a Sonatas (Cello and piano) $v Scores."]
    lines.append("650 #0 $a Folk music $z Ruritania.")
    return make_record(f"001 {number}", *lines, language="zxx", country="gw", kind="cm")


def owners_options(home):
    """The name, the 740, the 655s and the 370 each come out otherwise than with the shipped rules alone."""
    add_phrase(Dictionaries(home), "Chʻüan Tʻang wen", "Quan Tangwen")
    add_house_rule(Dictionaries(home), HouseRule(HouseRuleAction.NEVER, "655", term="Scores"))
    places = [("n7", "Ruritania (Kingdom)", ("Ruritania",)), ("n8", "Elsewhere", ())]
    save_terms(home, [ImportedTerm("naf", *place) for place in places])
    return Options(home=home, authorities=[write_records(home / "names.mrc", EILEEN, CHAO)])


def colleagues_home(home):
    add_phrase(Dictionaries(home), "Tʻang shih hsüan chi", "Tangshi xuanji")
    add_house_rule(Dictionaries(home), HouseRule(HouseRuleAction.NEVER, "382"))
    return home


def project_with(options, folder, *records):
    project = new_project(folder / "batch.marcproj", [write_records(folder / "batch.mrc", *records)], options)
    load(project, options.home)
    return project
