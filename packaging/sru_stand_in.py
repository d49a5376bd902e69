"""This SRU server stands in for a catalog while an installed program is tried. It listens on loopback only."""

import threading
from collections.abc import Iterator
from contextlib import contextmanager
from http.server import BaseHTTPRequestHandler, HTTPServer
from pathlib import Path
from xml.etree import ElementTree


@contextmanager
def serving(marcxml: Path) -> Iterator[str]:
    """Yield the address of a server that answers every search with all the records of a file, on one page."""
    response = ElementTree.Element("searchRetrieveResponse", xmlns="http://www.loc.gov/zing/srw/")
    records = ElementTree.parse(marcxml).getroot()
    ElementTree.SubElement(response, "numberOfRecords").text = str(len(records))
    page = ElementTree.SubElement(response, "records")
    for record in records:
        ElementTree.SubElement(ElementTree.SubElement(page, "record"), "recordData").append(record)

    class Handler(BaseHTTPRequestHandler):
        def do_GET(self) -> None:
            self.send_response(200)
            self.end_headers()
            self.wfile.write(ElementTree.tostring(response, "utf-8"))

    with HTTPServer(("127.0.0.1", 0), Handler) as server:
        threading.Thread(target=server.serve_forever, daemon=True).start()
        try:
            yield f"http://127.0.0.1:{server.server_port}/sru"
        finally:
            server.shutdown()
