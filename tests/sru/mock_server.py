"""An SRU server on loopback that fails in whatever way a test asks. `tests/conftest.py` has the fixture."""

import threading
from collections import deque
from contextlib import suppress
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer
from typing import NamedTuple
from urllib.parse import parse_qsl, urlsplit

from pymarc import record_to_xml

from tests.sru.zebra import free_port


class Answer(NamedTuple):
    body: bytes = b""
    status: int = 200
    headers: tuple = ()


def diagnostic(code, message, details=""):
    parts = f"<uri>info:srw/diagnostic/1/{code}</uri><details>{details}</details><message>{message}</message>"
    return f'<diagnostic xmlns="http://www.loc.gov/zing/srw/diagnostic/">{parts}</diagnostic>'.encode()


def result(total, records=(), diagnostics=b""):
    """A search result. Each record is a pymarc record, or the bytes to stand in its place."""
    data = [record if isinstance(record, bytes) else record_to_xml(record, namespace=True) for record in records]
    return Answer(
        b'<?xml version="1.0"?>\n<searchRetrieveResponse xmlns="http://www.loc.gov/zing/srw/">'
        + (b"" if total is None else b"<numberOfRecords>%d</numberOfRecords>" % total)
        + b"<records>%b</records>" % b"".join(b"<record><recordData>%b</recordData></record>" % one for one in data)
        + b"<diagnostics>%b</diagnostics></searchRetrieveResponse>" % diagnostics
    )


class MockServer:
    """Every query matches all of `records`.

    Each request first takes the next of `script`: an Answer to send, None, or a function of the request's parameters
    that returns either. Where that gives None, the request is answered properly.
    """

    def __init__(self):
        self.records, self.script, self.page_limit = [], deque(), 1000
        self.requests, self.logins = [], []
        self.stopping = threading.Event()  # a script can wait for this, to stay silent
        mock = self

        class Handler(BaseHTTPRequestHandler):
            def do_GET(self):
                mock.logins.append(self.headers["Authorization"])
                body, status, headers = mock.answer(dict(parse_qsl(urlsplit(self.path).query)))
                with suppress(OSError):  # the client may have given up
                    self.send_response(status)
                    for header in ({"Content-Length": str(len(body))} | dict(headers)).items():
                        self.send_header(*header)
                    self.end_headers()
                    self.wfile.write(body)

            def log_message(self, *_):
                pass

        self._server = ThreadingHTTPServer(("127.0.0.1", free_port()), Handler)
        self.url = f"http://127.0.0.1:{self._server.server_port}/sru"

    def __enter__(self):
        threading.Thread(target=self._server.serve_forever, args=[0.01], daemon=True).start()
        return self

    def __exit__(self, *_):
        self.stopping.set()
        self._server.shutdown()
        self._server.server_close()

    def answer(self, request):
        self.requests.append(request)
        step = self.script.popleft() if self.script else None
        if answer := step(request) if callable(step) else step:
            return answer
        start, size = int(request["startRecord"]) - 1, min(int(request["maximumRecords"]), self.page_limit)
        return result(len(self.records), self.records[start : start + size])
