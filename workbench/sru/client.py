"""A client asks one server for a page of records. It waits and tries again while the server is busy or out of reach."""

import base64
import ssl
import threading
import time
import urllib.request
from collections.abc import Callable
from concurrent.futures import Future, wait
from contextlib import suppress
from email.message import Message
from email.utils import parsedate_to_datetime
from http import HTTPStatus
from http.client import HTTPException, IncompleteRead
from typing import Any
from urllib.error import HTTPError, URLError
from urllib.parse import urlsplit

from workbench.errors import WorkbenchError
from workbench.log import log
from workbench.sru.address import parse_address
from workbench.sru.response import BrokenOff, Code, Diagnostic, NotSru, Page, read_page
from workbench.sru.servers import DEFAULT_PAGE_SIZE
from workbench.version import VERSION

RETRY_SECONDS: tuple[float, ...] = (1, 2, 4, 8)  # the pause before each further try
TIMEOUT_SECONDS: float = 60  # of silence from the server
_MAX_PAUSE_SECONDS = 300  # if a server asks for longer, the user is told to come back
_POLL_SECONDS = 0.05
_MAX_PAGE_BYTES = 200_000_000
_BUSY_STATUSES = (408, 429, 500, 502, 503, 504)
_DIAGNOSTIC_STATUSES = (400, 404, 500)  # some servers send their diagnostics with one of these, and not with 200
_DEFAULTS = {"version": "1.2", "recordSchema": "marcxml"}  # an address may give its own

# A long wait calls this many times a second. It may raise an exception to cancel the wait.
CheckCancelled = Callable[[], None]


class Refused(WorkbenchError):
    """The server answered a search with diagnostics, and no records."""

    def __init__(self, server: str, diagnostics: list[Diagnostic]) -> None:
        super().__init__(f"{server} refused the search: {' '.join(diagnostic.text for diagnostic in diagnostics)}")
        self.codes = {diagnostic.code for diagnostic in diagnostics}


class LoginRefused(WorkbenchError):
    """The server wants a user name and a password, or others than it was given."""


class _TryAgain(Exception):
    def __init__(self, cause: str, seconds: float = 0) -> None:
        self.cause, self.seconds = cause, seconds


class Client:
    def __init__(self, address: str, user: str = "", password: str = "", page_size: int = DEFAULT_PAGE_SIZE) -> None:
        self._address = parse_address(address)
        self.name = self._address.base
        self.page_size = page_size  # lowered if the server refuses it
        self._opener = urllib.request.build_opener(_SameHostRedirects)
        self._headers = {"User-Agent": f"marc-workbench/{VERSION}"}
        if user:
            login = f"{user}:{password}".encode(errors="replace")
            self._headers["Authorization"] = f"Basic {base64.b64encode(login).decode()}"

    def search(self, query: str, start: int, check_cancelled: CheckCancelled, at_most: int | None = None) -> Page:
        """Return the page that begins at position `start`, counted from 1. A server may send fewer than was asked."""
        while True:
            size = min(self.page_size, at_most or self.page_size)
            request = {"operation": "searchRetrieve", "query": query, "startRecord": start, "maximumRecords": size}
            url = self._address.url(_DEFAULTS | self._address.parameters | {k: str(v) for k, v in request.items()})
            log.debug("Asking %s for %d records from position %d", self.name, size, start)
            page = self._get_with_retries(url, check_cancelled)
            if page.records or size == 1 or not any(map(_refuses_page_size, page.diagnostics)):
                return page
            self.page_size = size // 2

    def _get_with_retries(self, url: str, check_cancelled: CheckCancelled) -> Page:
        pauses = list(RETRY_SECONDS)
        while True:
            check_cancelled()
            try:
                return _run_in_thread(lambda: self._get(url), check_cancelled)
            except _TryAgain as failure:
                cause, seconds = failure.cause, failure.seconds
            if seconds > _MAX_PAUSE_SECONDS:
                raise WorkbenchError(f"{self.name} {cause}, and asks to be left for {seconds / 60:,.0f} minutes.")
            if not pauses:
                raise WorkbenchError(f"{self.name} {cause}. It was tried {len(RETRY_SECONDS) + 1} times.")
            log.info("%s %s, and is tried again", self.name, cause)
            deadline = time.monotonic() + max(pauses.pop(0), seconds)
            while time.monotonic() < deadline:
                check_cancelled()
                time.sleep(_POLL_SECONDS)

    def _get(self, url: str) -> Page:
        try:
            page = read_page(self._download(url))
        except NotSru:
            raise WorkbenchError(
                f"{self.name} answered, but not with an SRU search result. Check the address: it may be that of the "
                "catalog's web page, or lead to a login page."
            ) from None
        except (BrokenOff, IncompleteRead) as error:
            raise _TryAgain("broke off its answer") from error
        except (OSError, HTTPException) as error:
            reason = error.reason if isinstance(error, URLError) else error
            if isinstance(reason, ssl.SSLCertVerificationError):
                raise WorkbenchError(f"{self.name} has a certificate that cannot be trusted: {reason}.") from error
            raise _TryAgain(f"cannot be reached ({getattr(reason, 'strerror', None) or reason})") from error
        for diagnostic in page.diagnostics if not page.records else ():
            if diagnostic.code == Code.TEMPORARILY_UNAVAILABLE:
                raise _TryAgain(f"says {diagnostic.text.rstrip('.')}")
            if diagnostic.code == Code.AUTHENTICATION:
                raise LoginRefused(f"{self.name} says {diagnostic.text}")
        return page

    def _download(self, url: str) -> bytes:
        request = urllib.request.Request(url, headers=self._headers)
        try:
            response = self._opener.open(request, timeout=TIMEOUT_SECONDS)
        except HTTPError as error:
            response = error
        with response:
            body: bytes = response.read(_MAX_PAGE_BYTES)
        if len(body) == _MAX_PAGE_BYTES:
            raise WorkbenchError(f"{self.name} sent over {_MAX_PAGE_BYTES // 1_000_000} MB for one page of records.")
        if response.status == HTTPStatus.OK:
            if not body or getattr(response, "length", None):  # that is how much of the announced length is missing
                raise BrokenOff
            return body
        answered = f"answered HTTP {response.status} {response.reason}".strip()
        if response.status in (HTTPStatus.UNAUTHORIZED, HTTPStatus.FORBIDDEN):
            raise LoginRefused(f"{self.name} {answered}. It may need a user name and a password, or other ones.")
        if response.status in _DIAGNOSTIC_STATUSES and _has_diagnostics(body):
            return body
        if response.status in _BUSY_STATUSES:
            raise _TryAgain(answered, _requested_pause(response.headers))
        raise WorkbenchError(f"{self.name} {answered}. Check the address, which often ends in a database's name.")


class _SameHostRedirects(urllib.request.HTTPRedirectHandler):
    """This handler keeps queries and passwords from a host that the user did not name, and from leaving https."""

    def redirect_request(self, request: urllib.request.Request, *answer: Any) -> urllib.request.Request | None:
        old, new = urlsplit(request.full_url), urlsplit(answer[-1])
        if new.hostname == old.hostname and new.scheme in (old.scheme, "https"):
            return super().redirect_request(request, *answer)
        answer[0].close()
        raise WorkbenchError(
            f"{parse_address(request.full_url).base} sends searches on to {new.scheme}://{new.hostname}{new.path}. "
            "If you trust that server, give its address instead."
        )


def _refuses_page_size(diagnostic: Diagnostic) -> bool:
    said = f"{diagnostic.message} {diagnostic.details}".lower()
    return diagnostic.code == Code.TOO_MANY_RECORDS or "maximumrecords" in said


def _has_diagnostics(body: bytes) -> bool:
    with suppress(NotSru, BrokenOff):
        return bool(read_page(body).diagnostics)
    return False


def _requested_pause(headers: Message) -> float:
    """Return the seconds that a Retry-After header asks for. It holds either a number or a date."""
    value = headers.get("Retry-After", "").strip()
    with suppress(ValueError, OverflowError):
        return float(value) if value.isdecimal() else parsedate_to_datetime(value).timestamp() - time.time()
    return 0


def _run_in_thread(request: Callable[[], Page], check_cancelled: CheckCancelled) -> Page:
    """Return the request's result. A socket cannot be interrupted, so a cancelled request is left to end by itself."""
    future: Future[Page] = Future()

    def run() -> None:
        try:
            future.set_result(request())
        except Exception as error:
            future.set_exception(error)

    threading.Thread(target=run, daemon=True).start()  # an executor's thread would keep the program from ending
    while not wait([future], _POLL_SECONDS).done:
        check_cancelled()
    return future.result()
