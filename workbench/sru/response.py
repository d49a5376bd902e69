"""This module reads a server's answer to a search: the number of matches, the records and the diagnostics.

The answer is not parsed as one XML document, for the reason that files are not: a bad record must not hide the rest.
"""

import html
import re
from enum import IntEnum
from typing import NamedTuple

from workbench import marc

_MAX_QUOTED = 300  # characters of what a server says


class Code(IntEnum):
    """These are the numbers of the standard diagnostics that we act on."""

    TEMPORARILY_UNAVAILABLE = 2
    AUTHENTICATION = 3
    UNSUPPORTED_VERSION = 5
    QUERY_SYNTAX = 10
    UNSUPPORTED_CONTEXT_SET = 15
    UNSUPPORTED_INDEX = 16
    PARTIAL_RESULTS = 59
    TOO_MANY_RECORDS = 60
    POSITION_OUT_OF_RANGE = 61
    UNKNOWN_SCHEMA = 66


_ADVICE: dict[int, str] = {
    Code.AUTHENTICATION: "Check the user name and the password.",
    Code.UNSUPPORTED_VERSION: "To ask for another version, end the address with ?version=1.1, for example.",
    Code.QUERY_SYNTAX: 'A query is in CQL, such as dc.title="hong lou meng" and dc.language=chi.',
    **dict.fromkeys(
        (Code.UNSUPPORTED_CONTEXT_SET, Code.UNSUPPORTED_INDEX),
        "Most servers list their indexes when their address is opened in a browser.",
    ),
    Code.UNKNOWN_SCHEMA: "If it has another name for MARCXML, end the address with ?recordSchema=NAME.",
}


class Diagnostic(NamedTuple):
    """A diagnostic is a server's report of an error, or a warning that comes with records."""

    code: int | None  # None if it is not one of the standard list
    message: str
    details: str

    @property
    def text(self) -> str:
        said = ": ".join(filter(None, (self.message, self.details))) or "no reason given"
        number = f" (SRU diagnostic {self.code})" if self.code else ""
        return f"“{said}”{number}. {_ADVICE.get(self.code or 0, '')}".strip()


class Page(NamedTuple):
    total: int | None  # how many records match, if the server says
    records: list[marc.Readable | marc.Unreadable]  # a diagnostic in a record's place is unreadable
    first_position: int | None  # of the first record among all the matches, if the server says
    diagnostics: list[Diagnostic]

    @property
    def is_refusal(self) -> bool:
        """Return whether the search failed. Some servers say of one with no matches that record 1 is out of range."""
        harmless = {Code.POSITION_OUT_OF_RANGE} if self.total == 0 else set()
        return not self.records and any(diagnostic.code not in harmless for diagnostic in self.diagnostics)


class NotSru(Exception):
    """The answer is something else than a search result, such as a web page."""


class BrokenOff(Exception):
    """The answer ends too early."""


def read_page(body: bytes) -> Page:
    if not re.search(rb"<(?:[\w.-]+:)?(?:searchRetrieveResponse|diagnostics?)[\s>]", body):
        raise NotSru
    if not re.search(rb"</(?:[\w.-]+:)?(?:searchRetrieveResponse|diagnostics?)\s*>\s*(?:<!--|</|\Z)", body):
        raise BrokenOff
    # Garbled text stays as the catalog has it, so that a load can be taken back. It is repaired when the file is read.
    checked = (marc.check_frame(frame, repairs=False) for frame in marc.xml_frames(body))
    records = [
        record._replace(cause=f"the server says {said[0].text.rstrip('.')}")
        if isinstance(record, marc.Unreadable) and (said := _diagnostics(record.data))
        else record
        for record in checked
    ]
    return Page(_number(body, "numberOfRecords"), records, _number(body, "recordPosition"), _diagnostics(body))


def _diagnostics(xml: bytes) -> list[Diagnostic]:
    found = []
    for element in re.split(rb"<(?:[\w.-]+:)?diagnostic[\s>]", xml)[1:]:
        standard = re.fullmatch(r"info:srw/diagnostic/1/([0-9]{1,4})", _text(element, "uri"))
        code = int(standard[1]) if standard else None
        found.append(Diagnostic(code, _text(element, "message"), _text(element, "details")))
    return found


def _number(xml: bytes, name: str) -> int | None:
    text = _text(xml, name)
    return int(text) if text.isdecimal() else None


def _text(xml: bytes, name: str) -> str:
    """Return the text of the first element of this name, on one line. It is empty if there is no such element."""
    match = re.search(rb"<(?:[\w.-]+:)?%b(?:\s[^<>]*)?>\s*(?:<!\[CDATA\[)?([^<]*)" % name.encode(), xml)
    text = html.unescape(match[1].decode(errors="replace")) if match else ""
    return " ".join(text.split()).removesuffix("]]>")[:_MAX_QUOTED]
