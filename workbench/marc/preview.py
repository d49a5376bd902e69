"""A file's first doubtful text under each likely encoding, for someone to choose among."""

import re
from collections import Counter
from collections.abc import Iterable
from itertools import filterfalse, islice
from pathlib import Path
from typing import NamedTuple

from workbench.marc.encodings.code_pages import LABELS, MARC8, UTF8, WESTERN, decode_code_page
from workbench.marc.encodings.judging import high_bytes, is_valid_utf8, may_be_windows, mostly_utf8, oddities
from workbench.marc.encodings.legacy_cjk import likely_encodings
from workbench.marc.encodings.marc8_decode import ESCAPE, decode_marc8
from workbench.marc.framing import frames

_RECORDS = 2000
_SAMPLES = 3
_SAMPLE_LENGTH = 60
# A subfield, in any format. Its end is known only by signs that are never the second byte of a CJK character.
_TEXT = re.compile(rb'(?:[\x1f$][0-9a-z]|[>"])([^\0-\x1f$<>"\x80-\xff]*+[\x80-\xff][^\0-\x1f$<>"]*+)')


class Preview(NamedTuple):
    encoding: str  # as `frames` takes it
    label: str
    text: str


def previews(path: Path) -> list[Preview]:
    """The likeliest first. Empty if the file says what it is, or most of what is not UTF-8 in it is good MARC-8."""
    votes, samples = _survey(frame.data for frame in islice(frames(path), _RECORDS) if not frame.charset)
    return _ranked(votes, samples) if (votes[MARC8] + votes[UTF8]) * 2 < votes.total() else []


def previews_of(records: Iterable[bytes]) -> list[Preview]:
    """The same for some records' own bytes, if any one of them is in doubt."""
    votes, samples = _survey(records)
    del votes[MARC8], votes[UTF8]
    return _ranked(votes, samples) if votes else []


def _survey(records: Iterable[bytes]) -> tuple[Counter[str], list[bytes]]:
    """The likeliest encoding of each record that is not sound UTF-8, and the first doubtful subfields."""
    votes: Counter[str] = Counter()
    samples: list[bytes] = []
    for data in filterfalse(is_valid_utf8, records):
        votes[likeliest := _likeliest(data)] += 1
        if likeliest not in (MARC8, UTF8) and len(samples) < _SAMPLES:
            samples += filterfalse(is_valid_utf8, _TEXT.findall(data))
    return votes, samples


def _ranked(votes: Counter[str], samples: list[bytes]) -> list[Preview]:
    shown = [
        Preview(name, label, " … ".join(_decoded(text, name)[:_SAMPLE_LENGTH] for text in samples[:_SAMPLES]))
        for name, label in LABELS.items()
    ]
    return sorted(shown, key=lambda preview: (-votes[preview.encoding], "\ufffd" in preview.text))


def _likeliest(data: bytes) -> str:
    if likely := likely_encodings(data):
        return likely[0]
    if ESCAPE.search(data) or (oddities(data) * 4 < len(high_bytes(data)) and not may_be_windows(data)):
        return MARC8
    return UTF8 if mostly_utf8(data) else WESTERN


def _decoded(text: bytes, name: str) -> str:
    return decode_marc8(text) if name == MARC8 else decode_code_page(text, name)
