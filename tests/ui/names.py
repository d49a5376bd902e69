"""Helpers for tests of names that have lost their marks."""

from tests.support import lines_of, make_record, write_records


def open_names(reviewer, folder, *records):
    """Opens records, each given as its field lines."""
    reviewer.window.user.settings.offered["marks"] = "lost"
    numbered = [make_record(f"001 r{number}", *lines) for number, lines in enumerate(records)]
    reviewer.open(write_records(folder / "names.mrc", *numbered))


def exported(reviewer, path):
    return [
        [line for line in record if line[:3] not in ("001", "008", "987")] for record in lines_of(reviewer.export(path))
    ]


def pick(reviewer, text, pane=None):
    """Presses the digit of an offer."""
    reviewer.press(str([offer.value for offer in (pane or reviewer.pane).editor.offers].index(text) + 1))
