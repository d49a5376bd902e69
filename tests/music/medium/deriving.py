"""Running the 382 rules on field lines."""

from functools import cache

from tests.music.support import music
from workbench.fieldline import from_line, to_line
from workbench.music.candidates import Candidate
from workbench.music.medium import Background, MediumRules
from workbench.music.preferred_titles import preferred_titles
from workbench.music.vocabulary import Vocabulary
from workbench.proposal import Action
from workbench.tables import Dictionaries


@cache
def rules(home=None):
    return MediumRules(Dictionaries(home), Vocabulary(home))


def record_of(*lines):
    return music(*lines, kind="c")


def media_of(record, home=None):
    candidate = Candidate(record)
    return rules(home).propose(candidate, candidate.headings(), Background(titles=preferred_titles(candidate)))


def media(*lines, home=None):
    return media_of(record_of(*lines), home)


def proposals(*lines, home=None):
    return [medium.proposal for medium in media(*lines, home=home) if medium.proposal]


def added(*lines, home=None):
    return [proposal.after for proposal in proposals(*lines, home=home)]


def without_totals(*lines, home=None):
    """The subfields as the specification prints them outside 5.5."""
    return [
        " ".join(f"${code} {value}" for code, value in medium.field.subfields if code not in "rst")
        for medium in media(*lines, home=home)
    ]


def accept_all(record):
    """Applies every proposal to the record, and gives them."""
    found = [medium.proposal for medium in media_of(record) if medium.proposal]
    for proposal in found:
        if proposal.action is Action.REPLACE_FIELD:
            assert to_line(record.fields[proposal.field]) == proposal.before
            record.fields[proposal.field] = from_line(proposal.after)
        else:
            record.fields.append(from_line(proposal.after))
    return found
