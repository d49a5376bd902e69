"""`convert` and `project export` share the flags that say what is written, and the summary that they end with."""

import sys
from argparse import Namespace
from collections.abc import Iterable

from workbench import marc
from workbench.folders import user_folder
from workbench.options import Options, Stamp, stamp_for
from workbench.review.export.chunk_export import ReviewSet
from workbench.review.export.destination import Destination
from workbench.review.export.load_check import system_to_check
from workbench.review.export.notes import closing_notes, note_on_005
from workbench.review.run.tally import Tally, rejected_count, summary
from workbench.tables import Dictionaries
from workbench.terminal import Terminal, print_counts, print_line

SOME_REJECTED = 1  # the exit code


def destination_from(args: Namespace, default_system: str = "") -> Destination:
    is_for_load = bool(args.changed_only or args.originals)
    return Destination(
        args.output,
        to=args.to and marc.Format(args.to),
        not_chosen=args.not_chosen,
        review_sets={name: path for name in ReviewSet if (path := getattr(args, name))},
        reports=args.report,
        audit=args.audit,
        source_headings=args.source_headings,
        changed_only=args.changed_only,
        originals=args.originals,
        system=system_to_check(args.system or default_system, is_for_load, Dictionaries(user_folder())),
    )


def stamp_from(args: Namespace, destination: Destination, options: Options, terminal: Terminal) -> Stamp:
    """Return the stamp that the flags ask for, and warn if it would harm a load into the catalog."""
    if note := note_on_005(destination.system, args.update_005_040):
        terminal.warn(note)
    return stamp_for(
        args.agency, args.date, args.list_fields, args.update_005_040, args.provenance or options.provenance
    )


def print_result(tally: Tally, destination: Destination, stamp: Stamp, remarks: Iterable[str] = ()) -> int:
    """Print the counts of an export with any `remarks` on it, and return the exit code."""
    print_counts(summary(tally))
    rejects = [f"The records that were not written are in {destination.rejects}."] if rejected_count(tally) else []
    for line in (*remarks, *rejects, *closing_notes(tally, destination, stamp, agency_flag="--agency")):
        print_line(line, sys.stdout)
    return SOME_REJECTED if rejects else 0
