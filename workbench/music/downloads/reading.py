"""Telling a download's format from its content, gzipped or not."""

import gzip
import re
import zlib
from collections.abc import Iterator
from io import BufferedIOBase
from pathlib import Path

from workbench.errors import WorkbenchError
from workbench.music.downloads.authority_records import authority_terms
from workbench.music.downloads.linked_data import json_ld_terms, n_triples_terms
from workbench.music.downloads.values import TermRead

LINE_LIMIT = 16 * 2**20  # bytes; LC's longest records are a few hundred kilobytes
_GZIP, _BOM = b"\x1f\x8b", b"\xef\xbb\xbf"
_N_TRIPLES = re.compile(rb"^(?:<https?://[^>\s]+>|_:\S+)\s+<http|^# BEGIN /", re.MULTILINE)
_OTHER_RDF = re.compile(rb"^(?:@prefix|@base|PREFIX) |\A(?:<\?xml[^>]*>)?\s*<rdf:RDF", re.MULTILINE)
_JSON_LD = re.compile(rb'\s*[\[{].*?"@(?:context|graph|id)"', re.DOTALL)


def read_terms(path: Path) -> Iterator[tuple[int, TermRead]]:
    """What each record gives, with the bytes of the file read so far."""
    try:
        with path.open("rb") as file:
            stream: BufferedIOBase = gzip.GzipFile(fileobj=file) if file.peek(2).startswith(_GZIP) else file
            head = stream.read(8192)
            stream.seek(len(_BOM) if head.startswith(_BOM) else 0)
            head = head.removeprefix(_BOM)
            if _OTHER_RDF.search(head):
                raise WorkbenchError(
                    f"{path} is Turtle or RDF/XML, which cannot be imported. From id.loc.gov/download, take the "
                    "MADS/RDF or SKOS file as N-Triples (.nt) or JSON-LD; or use MARC authority records."
                )
            if _N_TRIPLES.search(head):
                yield from ((file.tell(), found) for found in n_triples_terms(_lines(stream, path), path))
            elif _JSON_LD.match(head):
                yield from ((file.tell(), found) for found in json_ld_terms(_lines(stream, path)))
            else:
                yield from authority_terms(path)
    except (EOFError, zlib.error, gzip.BadGzipFile) as error:
        raise WorkbenchError(f"{path} is cut short or damaged ({error}). Download it again.") from error
    except OSError as error:
        raise WorkbenchError(f"{path} cannot be read: {error.strerror}.") from error


def _lines(stream: BufferedIOBase, path: Path) -> Iterator[tuple[int, bytes]]:
    number = 0
    while line := stream.readline(LINE_LIMIT):
        number += 1
        if len(line) == LINE_LIMIT:
            raise WorkbenchError(f"{path}, line {number}: longer than {LINE_LIMIT >> 20} MB, so not a single record.")
        if not line.isspace():
            yield number, line
