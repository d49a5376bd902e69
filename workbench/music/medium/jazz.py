"""LCSH's `jazz ensemble` is any size, but LCMPT's `jazz combo` is a small group."""

import re

from workbench.music.candidates import Candidate
from workbench.music.medium.sources import Background, MediumSources

COMBO, BIG_BAND = "jazz combo", "big band"
_BIG_BAND_PLAYERS = 10
_BIG_BAND_HORNS = 7
_TAGS = ("110", "245", "250", "500", "511", "710")
_NOTES = frozenset({"500", "511"})
_PARTS = re.compile(r"\b([1-9]\d) parts\b")


def sign_of_big_band(record: Candidate, sources: MediumSources, background: Background) -> tuple[str, bool] | None:
    """A sentence on why the group may be no combo, and whether a big band is then the likelier."""
    description = record.text(*_TAGS)
    # A heading's own orchestra is another body of players.
    text = description + record.text("650")
    for words in ("big band", "big-band", "dance orchestra"):
        if words in text:
            return f"The record says “{words}”.", True
    if "orchestra" in description:
        return "The record says “orchestra”.", "with orchestra" not in text
    if "with strings" in description:
        return "The record says “with strings”.", False
    if parts := _PARTS.search(record.text("300")):
        return f"The 300 has {parts[1]} parts.", True
    for medium in sources.codes(record, background) + sources.notes(record, background):
        statement = medium.reading.statement
        if (statement.performers or 0) >= _BIG_BAND_PLAYERS:
            return f"The record lists {statement.performers} players.", True
        if any(part.instrument.term == BIG_BAND for part in statement.parts):
            return "The record codes a big band.", True
    for _, field in record.among(_NOTES):
        text = field.get("a") or ""
        # A comma follows the name of each player, and a 500 that lists them parts them with semicolons.
        if text.count(",") < _BIG_BAND_PLAYERS - 1 or (field.tag == "500" and ";" not in text):
            continue
        note = sources.credits(text, background)
        if len(note.players) >= _BIG_BAND_PLAYERS:
            # Several drummers and few horns are the combos of several sessions.
            is_one_band = note.drummers < 2 or note.horn_players >= _BIG_BAND_HORNS
            return f"The record lists {len(note.players)} players.", is_one_band
    return None
