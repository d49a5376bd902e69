"""These functions help a cataloger who edits a 382, and learn a term from the result."""

import re
from collections import Counter
from collections.abc import Iterable
from pathlib import Path

from pymarc import Field, Record

from workbench.errors import WorkbenchError
from workbench.fieldline import from_line, to_line
from workbench.music.cells import cell_items
from workbench.music.medium.candidates import UNRECOGNIZED
from workbench.music.medium.cleanup import clean_up_field
from workbench.music.medium.instruments import LCMPT, Instrument, Instruments, Kind
from workbench.music.medium.statement import Statement
from workbench.music.medium.suggestions import likely_terms
from workbench.music.medium.totals import (
    COUNT_CODES,
    TERM_CODES,
    TOTAL_CODES,
    CountedTerm,
    as_number,
    counted_terms,
    describe_total,
    wrong_totals,
)
from workbench.music.medium.witnesses import MediumReader
from workbench.music.naco import naco
from workbench.music.record import SUBJECT_TAGS, MusicRecord, parse_heading
from workbench.music.thresholds import MAX_NEAREST_TERMS, MIN_LIKELY_SIMILARITY
from workbench.music.vocabulary import Vocabulary
from workbench.proposal import Proposal
from workbench.tables import Dictionaries

_PLURAL_ENDING = re.compile(r"(?<=ss|ch|sh)es$|(?<=x)es$|(?<!s)s$")


def complete_medium(line: str, dictionaries: Dictionaries, home: Path | None) -> str:
    """Return the line with authorized terms and fresh totals, and with $2 lcmpt only if every term is verified."""
    return to_line(clean_up_field(_parse_382(line), _instruments(dictionaries, home)))


def medium_terms(dictionaries: Dictionaries, home: Path | None) -> list[str]:
    """Return the verified terms, in alphabetical order."""
    return _instruments(dictionaries, home).verified_terms()


def nearest_media(typed: str, dictionaries: Dictionaries, home: Path | None) -> list[str]:
    """Return the terms to offer for typed text: what it means, then those that begin with it, then similar ones."""
    instruments, key = _instruments(dictionaries, home), naco(typed)
    if not key:
        return []
    meant = [choice.term for choice in instruments.match(typed).choices if choice.verified]
    completions = sorted((term for term in instruments.verified_terms() if naco(term).startswith(key)), key=len)
    similar = (
        [] if meant else [near.term for near in instruments.nearest(typed, MIN_LIKELY_SIMILARITY) if near.verified]
    )
    return [term for term in dict.fromkeys(meant + completions + similar) if term != typed.strip()][:MAX_NEAREST_TERMS]


def medium_problems(line: str) -> list[str]:
    """Say what is wrong with the counts and totals of a 382."""
    try:
        field = _parse_382(line)
    except WorkbenchError as error:
        return [str(error)]
    return [describe_total(*pair) for pair in wrong_totals(field.subfields, field.indicator1).items()]


def line_to_check(typed: str, completed: str) -> str:
    """Return a completed 382 with the $2 that was typed. An unknown term costs it that, and should draw a warning."""
    source = f"$2 {LCMPT}"
    return f"{completed} {source}" if source in typed and source not in completed else completed


def changes_medium(line: str, earlier_lines: Iterable[str]) -> bool:
    """Tell whether a 382 has other terms, counts or totals than any before it. If not, it is left as it was typed."""
    return _medium_of(line) not in (_medium_of(earlier) for earlier in earlier_lines if earlier.startswith("382"))


def learn_medium(proposal: Proposal, line: str, dictionaries: Dictionaries, home: Path | None) -> str:
    """Make the proposal's unrecognized name give the term that `line` has for it, and say what was learned."""
    if proposal.rule != UNRECOGNIZED:
        raise WorkbenchError("Only the term for an unrecognized instrument can be added to the instrument list.")
    field, reader = _parse_382(line), MediumReader(dictionaries, Vocabulary(home))
    witness = from_line(proposal.before)
    if witness.tag in SUBJECT_TAGS:
        heading = parse_heading(witness.tag, tuple(witness.subfields))
        media = reader.headings.read(heading) if heading else []
    else:
        media = reader.titles.read(MusicRecord(Record(fields=[witness])).preferred_titles())
    statements = [medium.statement for medium in media if not medium.statement.recognized]
    if not statements:
        raise WorkbenchError("The instrument list now has every name in this heading. Run the batch again to use it.")
    performers = [entry for entry in counted_terms(field.subfields) if entry.code in "ab"]
    learned = _match_names(statements[0], performers, reader.instruments)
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


def _instruments(dictionaries: Dictionaries, home: Path | None) -> Instruments:
    """Return the instrument list, which is kept until the dictionaries or the imported terms change."""
    by_home = dictionaries.cached(_instrument_lists)
    if home not in by_home:
        by_home[home] = Instruments(dictionaries, Vocabulary(home))
    return by_home[home]


def _instrument_lists(_: Dictionaries) -> dict[Path | None, Instruments]:
    return {}


def _medium_of(line: str) -> list[object]:
    field = from_line(line)
    return [
        field.indicator1,
        *(each for each in field.subfields if each.code in TERM_CODES | COUNT_CODES | TOTAL_CODES),
    ]


def _parse_382(line: str) -> Field:
    field = from_line(line.strip())
    if field.tag != "382":
        raise WorkbenchError("A medium of performance goes in a 382: 382 01 $a violin $n 1 $a piano $n 1")
    if not counted_terms(field.subfields):
        raise WorkbenchError("A 382 needs an instrument, voice or ensemble in $a or $b.")
    may_count = False  # A count may come only after a term that has none yet.
    for code, value in field.subfields:
        if code in TERM_CODES and not value.strip():
            raise WorkbenchError(f"${code} is empty. Give it a term, or remove it.")
        if code in COUNT_CODES and not as_number(value):
            raise WorkbenchError(f"${code} must be a number from 1 to 9999, not “{value}”.")
        if code in COUNT_CODES and not may_count:
            raise WorkbenchError(f"${code} {value} needs a term of its own before it.")
        may_count = code in TERM_CODES or (may_count and code not in COUNT_CODES)
    return field


def _match_names(statement: Statement, settled: list[CountedTerm], instruments: Instruments) -> dict[str, Instrument]:
    """Return each unrecognized name, in the singular, with the term that stands for it in the settled 382."""
    unknown = [part for part in statement.parts if not part.recognized]
    expected = Counter(part.instrument.term for part in statement.parts if part.recognized)
    added: list[tuple[Instrument, CountedTerm]] = []
    for entry in settled:
        kind = Kind.ENSEMBLE if entry.count_code == "e" else Kind.INSTRUMENT
        instrument = instruments.find(entry.term) or Instrument(entry.term.strip(), kind, verified=False)
        expected[instrument.term] -= 1
        if expected[instrument.term] < 0:
            added.append((instrument, entry))
    learned = {}
    for part in unknown:
        name = part.instrument.term
        if len({meaning.kind is Kind.VOICE for meaning in part.meanings}) > 1:
            raise WorkbenchError(
                f"“{name}” is a voice in some headings and an instrument in others, "
                "so no one term can be learned for it."
            )
        # A cataloger may reorder the terms, so their order tells nothing.
        fitting = [pair for pair in added if len(unknown) == 1 or pair[0] in likely_terms(part, instruments)]
        if len(added) != len(unknown) or len(fitting) != 1:
            raise WorkbenchError(
                f"It cannot be told which term of this 382 stands for “{name}”. "
                "Keep the heading's other instruments as they are, and put one term in $a or $b in its place."
            )
        instrument, entry = fitting[0]
        is_plural = part.number != 1 and entry.number != 1
        learned[_PLURAL_ENDING.sub("", name) if is_plural else name] = instrument
    return learned
