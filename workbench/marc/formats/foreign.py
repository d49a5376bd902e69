"""Saying what a file looks like when it is no MARC at all."""

import re

from workbench.marc.formats.marcxml import root_name
from workbench.marc.unpacking import OFFICE_FILE, UNPACK, ZIP

_KINDS = (
    (OFFICE_FILE.pattern, "an Excel, Word or other office file"),
    (ZIP.pattern, f"a ZIP archive that is packed again. {UNPACK}"),
    (rb".{257}ustar", f"a tar archive inside another archive. {UNPACK}"),
    (rb"\x1f\x8b|BZh[1-9]1AY|\xfd7zXZ|7z\xbc\xaf|Rar!\x1a|\x28\xb5\x2f\xfd", f"a compressed archive. {UNPACK}"),
    (rb"\xd0\xcf\x11\xe0", "an older Excel or Word file"),
    (rb"%PDF-", "a PDF document"),
    (rb"\{\\rtf", "a rich text (RTF) document. Save it as plain text"),
    (rb"SQLite format 3\0", "a database, such as a saved project"),
    (rb"\x89PNG|\xff\xd8\xff|GIF8[79]a|II\*\0|MM\0\*", "an image"),
    (rb"\xef\xbb\xbf\0[ -~]\0", "text in UTF-32. Save it as UTF-8"),
)
_TEXT_KINDS = (
    (rb"(?i)(?:<\?xml[^>]*>\s*)?<(?:!doctype html|html)", "a web page (HTML)"),
    (rb"\[\s*\]\s*\Z", "a JSON list with no records in it"),
    (rb'[\[{]\s*["\[\]{}0-9]', "JSON, but not MARC-in-JSON"),
    (rb"TY  - ", "a file of RIS citations"),
    (rb"@[A-Za-z]+\{", "a file of BibTeX citations"),
    (rb"<http[^>]+> <|@prefix ", "linked data (RDF). A vocabulary download is loaded with Import vocabulary"),
    (
        rb"\*\*\* DOCUMENT BOUNDARY",
        "SirsiDynix Symphony's flat format. Export the records as MARC, with the MARC Export wizard or catalogdump -om",
    ),
    (
        rb"(?s).{0,999}indexdata\.com/turbomarc",
        "Turbomarc. Convert it to MARCXML: yaz-marcdump -i turbomarc -o marcxml FILE",
    ),
    (
        rb"[0-9]{5}[a-z]{2}[ -~]{17}[\r\n]",
        "yaz's line format. Use the file that it was printed from, or convert it: yaz-marcdump -i line -o marcxml FILE",
    ),
    (
        rb"(?i)(?:[^\r\n]{0,80}[\r\n]+){0,3}(?:LDR|LEADER|000):?\s+[0-9 *#^]{5}[a-z]{2}|(?:LDR|LEADER|000)\s",
        "a printout of MARC records (a text dump). Export them as MARC (ISO 2709) or MARCXML",
    ),
    (rb"[^\r\n]*?([,;\t])[^\r\n]*+[\r\n]+[^\r\n]*?\1", "a table (CSV or tab-separated text)"),
)
_OAI_ERROR = re.compile(rb"""<(?:\w+:)?error\s+code=["'](\w{1,40})""")
_CONTROL = re.compile(rb"[\0-\x08\x0e-\x19]")


def binary_kind(head: bytes) -> str:
    """Known by its first bytes. Asked first, because an archive may hold records uncompressed."""
    return next((kind for pattern, kind in _KINDS if re.match(pattern, head, re.DOTALL)), "")


def text_kind(head: bytes) -> str:
    start = head.removeprefix(b"\xef\xbb\xbf").lstrip()[:4000]
    if _CONTROL.search(start):
        return "binary data of some other kind"
    for pattern, kind in _TEXT_KINDS:
        if re.match(pattern, start):
            return kind
    if error := _OAI_ERROR.search(start):
        return f"an OAI-PMH error response ({error[1].decode()})"
    if start.startswith(b"<") and (root := root_name(start).decode()):
        return f"XML (<{root}>) with no MARCXML records in it"
    return "plain text"
