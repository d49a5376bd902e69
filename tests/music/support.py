"""Deriving facets for small records."""

from functools import cache

from pymarc import Record

from tests.support import make_record
from workbench.fieldline import from_line
from workbench.music.job import MusicRules
from workbench.options import Options
from workbench.proposal import Action, Level
from workbench.tables import Dictionaries

UNATTENDED = (Level.CERTAIN, Level.CHECK)
# Appendix D, example 1.
ACCORDION = [
    "Concertos (Accordion and guitar with string orchestra)",
    "Accordion and guitar with string orchestra.",
    "Accordion with orchestra.",
    "Accordion and guitar music.",
    "Concertos (Accordion)",
]


@cache
def shipped_rules():
    return MusicRules(Dictionaries(), Options())


def local_rules(home, **tables):
    """The rules of a library with these local tables, each given as its text."""
    folder = home / "dictionaries" / "music"
    folder.mkdir(parents=True, exist_ok=True)
    for name, text in tables.items():
        (folder / f"{name.replace('_', '-')}.tsv").write_text(text, encoding="utf-8")
    return MusicRules(Dictionaries(home), Options(home=home))


def music(*lines, kind="j", codes="uun  ", language="zxx"):
    """A line with no tag is an LCSH 650, with -- before each $v. `codes` is 008/18-22."""
    fields = [line if line[:3].isdigit() else "650 #0 $a " + line.replace("--", " $v ") for line in lines]
    return make_record(f"008 900101s1990    xx {codes:<17}{language} d", *fields, kind=f"{kind}m")


def proposals(*lines, tag="", rules=None, **coding):
    outcome = (rules or shipped_rules()).examine(music(*lines, **coding))
    return [proposal for proposal in outcome.proposals if proposal.tag.startswith(tag)]


def added(*lines, tag="", **choices):
    """The fields that are applied with no decision."""
    found = _applied(proposals(*lines, **choices), UNATTENDED)
    return [proposal.after for proposal in found if proposal.tag.startswith(tag)]


def terms(*lines, **choices):
    """The 655 terms, and the 385 and 386 terms after their tag. Each must be coded to its own vocabulary."""
    found = set()
    for field in map(from_line, added(*lines, **choices)):
        if field.tag == "655":
            assert (field.indicator2, field["2"]) == ("7", "lcgft")
            found.add(field["a"].removesuffix("."))
        elif field.tag in ("385", "386"):
            assert field["2"] == "lcdgt"
            found.add(f"{field.tag} {field['a']}")
    return found


def listed(text):
    return set(filter(None, text.split("; ")))


def accepted(record, outcome, levels):
    """The record with its proposals of those levels applied."""
    result = Record(leader=str(record.leader), fields=list(record.fields))
    for proposal in _applied(outcome.proposals, levels):
        if proposal.action is Action.ADD_FIELD:
            result.add_field(from_line(proposal.after))
        else:
            result.fields[proposal.field] = from_line(proposal.after) if proposal.after else None
    result.fields = [field for field in result.fields if field is not None]
    return result


def _applied(found, levels):
    chosen = {item.key: item for item in found if item.level in levels and item.action is not Action.NOTICE}
    return [item for item in chosen.values() if not item.derived_from or chosen.keys() & item.derived_from]
