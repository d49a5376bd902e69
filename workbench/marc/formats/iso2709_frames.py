"""This module cuts an ISO 2709 file into records. It trusts terminators before lengths, which are often wrong."""

import re
from collections.abc import Iterator
from itertools import pairwise

from workbench.marc.layout import RECORD_END
from workbench.marc.stream import ByteStream, Cut

# This finds a leader with its whole directory, which tells where a record starts inside other bytes.
_RECORD_START = re.compile(
    rb"[0-9 ]{5}[A-Za-z ][A-Za-z][ -~]{3}22[0-9 ]{5}[ -~]{3}45[^\x1e]{2}(?:[0-9A-Za-z]{3}[0-9]{9}|(?!)){1,999}+\x1e"
)
# A leader with a line break after it is not matched, because it begins a printout.
SIGNATURE = re.compile(
    rb"\A\s*[0-9]{5,7}[ -~]{5}22[0-9]{5}(?![ -~]{7}[\r\n])|[0-9A-Za-z]{3}[0-9]{9}\x1e[^\x1d\x1f]{0,999}\x1e..\x1f"
)
# Blanks are padding too, but not the five that stand in a leader for a missing length.
_PADDING = re.compile(rb"(?:[\0\t\r\n\x1a\x1d]++|\xef\xbb\xbf|(?! {5}[A-Za-z]) |(?!))*+")
_PADDING_WARNING = "there are line breaks or padding between the records of this file; they are ignored"


def cut_iso(stream: ByteStream) -> Iterator[Cut]:
    warning = _PADDING_WARNING  # said once, since such a file has it after every record
    ended = False
    while not ended:
        ended = not stream.skip_past(RECORD_END)
        cut = stream.take_last() if ended else stream.take()
        data = cut.data
        if cut.refusal or data[:5] == b"%05d" % len(data):
            yield cut
            continue
        record = _PADDING.sub(b"", data, count=1)
        for cut in _split_records(record, stream) if record else ():
            if len(record) < len(data):
                cut, warning = cut._replace(warning=warning), ""
            yield cut


def _split_records(data: bytes, stream: ByteStream) -> Iterator[Cut]:
    """Yield the records in a stretch that may not be as long as its leader says."""
    missing = int(data[:5]) - len(data) if data[:5].isdigit() else None
    if missing == 0:
        yield Cut(data)
        return
    # A record that was cut short, or has lost its terminator, runs into the next.
    starts = [match.start() for match in _RECORD_START.finditer(data, 1 if missing is None else 5)]
    if not starts and missing and missing > 0:
        rest = stream.peek(missing)
        if len(rest) == missing and rest.endswith(RECORD_END) and not SIGNATURE.search(rest):
            stream.skip(missing)
            yield Cut(data + stream.take().data, "there is a record terminator in the middle of it")
            return
    for start, end in pairwise([0, *starts, len(data)]):
        yield Cut(data[start:end])
