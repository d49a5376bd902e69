"""Help for a cataloger who edits a 382 by hand."""

from pathlib import Path

from pymarc import Field, Record

from workbench.errors import WorkbenchError
from workbench.fieldline import from_line, to_line
from workbench.music.candidates import Candidate
from workbench.music.medium.authorizing import authorized
from workbench.music.medium.instruments import LCMPT, Instruments
from workbench.music.medium.learning import lessons
from workbench.music.medium.rules import UNRECOGNIZED, MediumRules
from workbench.music.medium.totals import COUNT_CODES, TERM_CODES, as_number, counted_terms
from workbench.music.naco import naco
from workbench.music.terms import cell_items
from workbench.music.vocabulary import Vocabulary
from workbench.proposal import Proposal
from workbench.tables import Dictionaries


def complete_medium(line: str, dictionaries: Dictionaries, home: Path | None) -> str:
    """The field line with authorized terms and fresh totals (5.5), and with $2 lcmpt only if every term is verified."""
    field = from_line(line.strip())
    _check(field)
    return to_line(authorized(field, Instruments(dictionaries, Vocabulary(home))))


def medium_terms(dictionaries: Dictionaries, home: Path | None) -> list[str]:
    """The verified terms, in alphabetical order."""
    return Instruments(dictionaries, Vocabulary(home)).terms()


def learn_medium(proposal: Proposal, line: str, dictionaries: Dictionaries, home: Path | None) -> str:
    """Make the proposal's unrecognized name give the term that `line` has for it, and say what was learned."""
    if proposal.rule != UNRECOGNIZED:
        raise WorkbenchError("Only the term for an unrecognized instrument can be added to the instrument list.")
    field = from_line(line.strip())
    _check(field)
    vocabulary = Vocabulary(home)
    source = Candidate(Record(fields=[from_line(proposal.before)]))
    statements = MediumRules(dictionaries, vocabulary).unrecognized(source)
    if not statements:
        raise WorkbenchError("The instrument list now has every name in this heading. Run the batch again to use it.")
    performers = [entry for entry in counted_terms(field.subfields) if entry.code in "ab"]
    learned = lessons(statements[0], performers, Instruments(dictionaries, vocabulary))
    for row in dictionaries.rows("music/instruments"):
        if row.local and set(map(naco, cell_items(row.cells["variants"]))) & set(map(naco, learned)):
            raise row.error("your list gives this name to more than one term; leave it with only one")
    sentences = []
    for name, (term, kind, verified, _) in learned.items():
        variant = "" if naco(name) == naco(term) else name
        cells = {"term": term, "kind": kind, "source": LCMPT if verified else "", "variants": variant}
        path = dictionaries.add_local("music/instruments", cells)
        sentences.append(f"“{name}” now gives “{term}”{'' if verified else ', with no $2'}")
    return f"{' and '.join(sentences)}, as recorded in {path}."


def _check(field: Field) -> None:
    if field.tag != "382":
        raise WorkbenchError("A medium of performance goes in a 382: 382 01 $a violin $n 1 $a piano $n 1")
    if not counted_terms(field.subfields):
        raise WorkbenchError("A 382 needs an instrument, voice or ensemble in $a or $b.")
    counted = True
    for code, value in field.subfields:
        if code in TERM_CODES and not value.strip():
            raise WorkbenchError(f"${code} is empty. Give it a term, or remove it.")
        if code in COUNT_CODES and not as_number(value):
            raise WorkbenchError(f"${code} must be a number from 1 to 9999, not “{value}”.")
        if code in COUNT_CODES and counted:
            raise WorkbenchError(f"${code} {value} needs a term of its own before it.")
        counted = code in COUNT_CODES or (counted and code not in TERM_CODES)
