"""Which term a cataloger put in place of each unrecognized name."""

import re
from collections import Counter
from collections.abc import Sequence

from workbench.errors import WorkbenchError
from workbench.music.medium.instruments import Instrument, Instruments, Kind
from workbench.music.medium.statement import MediumPart, Statement
from workbench.music.medium.suggestions import likely_terms
from workbench.music.medium.totals import CountedTerm

_PLURAL_ENDING = re.compile(r"(?<=ss|ch|sh)es$|(?<=x)es$|(?<!s)s$")


def lessons(statement: Statement, settled: Sequence[CountedTerm], instruments: Instruments) -> dict[str, Instrument]:
    """Each unrecognized name, in the singular, with the term that stands for it in the settled 382."""
    unknown = [part for part in statement.parts if not part.recognized]
    expected = Counter(part.instrument.term for part in statement.parts if part.recognized)
    new: list[tuple[Instrument, CountedTerm]] = []
    for entry in settled:
        kind = Kind.ENSEMBLE if entry.count_code == "e" else Kind.INSTRUMENT
        instrument = instruments.only(entry.term) or Instrument(entry.term.strip(), kind, verified=False)
        expected[instrument.term] -= 1
        if expected[instrument.term] < 0:
            new.append((instrument, entry))
    learned = {}
    for part in unknown:
        _check_one_meaning(part)
        # A cataloger may reorder the terms, so their places tell nothing.
        fitting = [pair for pair in new if len(unknown) == 1 or pair[0] in likely_terms(part, instruments)]
        if len(new) != len(unknown) or len(fitting) != 1:
            raise WorkbenchError(
                f"It cannot be told which term of this 382 stands for “{part.instrument.term}”. "
                "Keep the heading's other instruments as they are, and put one term in $a or $b in its place."
            )
        instrument, entry = fitting[0]
        name = part.instrument.term
        is_plural = part.number != 1 and entry.number != 1
        learned[_PLURAL_ENDING.sub("", name) if is_plural else name] = instrument
    return learned


def _check_one_meaning(part: MediumPart) -> None:
    if len({meaning.kind is Kind.VOICE for meaning in part.meanings}) > 1:
        raise WorkbenchError(
            f"“{part.instrument.term}” is a voice in some headings and an instrument in others, "
            "so no one term can be learned for it."
        )
