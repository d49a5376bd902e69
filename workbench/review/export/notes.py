"""The command line and the window say these things about an export, in the same words."""

from collections.abc import Iterator

from workbench.catalog_systems import CatalogSystem
from workbench.options import Stamp
from workbench.review.export.destination import Destination
from workbench.review.run.tally import Count, Tally


def note_on_005(system: CatalogSystem | None, update_005: bool) -> str:
    """Return a warning if a new 005 would defeat the system's own guard, and otherwise an empty string."""
    if not (system and system.checks_005 and update_005):
        return ""
    return (
        f"Updating the 005 defeats {system.name}'s check for stale records, which compares that field. "
        "A load could then overwrite a colleague's later edit."
    )


def closing_notes(tally: Tally, destination: Destination, stamp: Stamp, agency_flag: str = "") -> Iterator[str]:
    """Yield what a person should know of a finished export, beyond its counts."""
    no_agency = f"No agency code was given ({agency_flag})" if agency_flag else "No agency code was given"
    if tally[Count.MARKERS] and not stamp.agency:
        yield f"{no_agency}, so the 987 fields have no $b."
    if tally[Count.CHANGED] and stamp.update_005_040 and not stamp.agency:
        yield f"{no_agency}, so no 040 $d was added."
    if count := tally[Count.NEW_040]:
        yield f"Records that had no 040, and now have one that says {stamp.agency} cataloged in English: {count:,}."
    if count := tally[Count.ORIGINALS_REWRITTEN]:
        yield (
            f"Originals that came in another format or encoding than {destination.originals} has: {count:,}. "
            "They are there with their text unchanged, but not byte for byte."
        )
    if tally[Count.EARLIER_883S]:
        yield (
            "No field of an earlier run was removed or updated, since the project's rules ran without provenance. "
            "Run them again with that option."
        )
