"""This module checks a server's address, and keeps any password in it out of messages and stored files."""

import re
import unicodedata
from contextlib import suppress
from typing import NamedTuple
from urllib.parse import parse_qsl, quote, unquote, urlencode, urlsplit

from workbench.errors import WorkbenchError

# Some servers take a password or a key as a parameter, such as x-password, apikey or wskey.
_SECRET_PARAMETER = re.compile(r"pass|pwd|secret|token|auth(?!or)|key$", re.IGNORECASE)
_HOST = re.compile(r"[\w.:-]+")
_NOT_AN_ADDRESS = (
    "The server's address must begin with http:// or https:// and name a host, as https://catalog.example.org/sru does."
)


class Address(NamedTuple):
    base: str  # the scheme, host and path, which are all that a message or the log may show
    parameters: dict[str, str]
    user: str
    password: str

    @property
    def has_secret(self) -> bool:
        return bool(self.password) or any(map(_SECRET_PARAMETER.search, self.parameters))

    def url(self, parameters: dict[str, str]) -> str:
        """Return the URL of a request. Its parameters take the place of the address's own of the same name."""
        return f"{self.base}?{urlencode(self.parameters | parameters, quote_via=quote, errors='replace')}"


def parse_address(text: str) -> Address:
    """Return the parts of a web address. The error for a bad one does not quote it, since it may hold a password."""
    with suppress(ValueError):
        parts = urlsplit(text.strip())
        if parts.scheme in ("http", "https") and _HOST.fullmatch(parts.hostname or "") and parts.port != 0:
            host = parts.netloc.rpartition("@")[2].encode("idna").decode()
            base = f"{parts.scheme}://{host}{quote(parts.path, safe='/%:;=,@+')}"
            user, password = unquote(parts.username or ""), unquote(parts.password or "")
            return Address(base, dict(parse_qsl(parts.query)), user, password)
    raise WorkbenchError(_NOT_AN_ADDRESS)


def search_url(address: str, text: str) -> str:
    """Return the URL of a web page that searches for the text, which takes the place of {} in the address."""
    before, placeholder, _ = address.partition("{}")
    # Record text must have no say in which host is asked.
    if not placeholder or not re.match(r"https?://[^/?#]+[/?#]", before):
        raise WorkbenchError("The address must begin with http:// or https://, and have {} where the text belongs.")
    if parse_address(address).has_secret:
        raise WorkbenchError("The address holds a password or a key, and those are never saved.")
    return address.replace("{}", quote(unicodedata.normalize("NFC", text), safe="", errors="replace"))
