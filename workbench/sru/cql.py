"""This module writes CQL queries in which record text stays text."""

import re
import unicodedata
from collections.abc import Iterable


def any_of(index: str, terms: Iterable[str]) -> str:
    """Return the query for any of these phrases in an index, or with no index in the server's default one."""
    return " or ".join(f"{index}={_quote(term)}" if index else _quote(term) for term in terms)


def _quote(term: str) -> str:
    """Return a term in quotes. Unescaped, * and ? would be wildcards, and ^ an anchor."""
    plain = "".join(char if char.isprintable() else " " for char in unicodedata.normalize("NFC", term))
    return '"' + re.sub(r'["\\*?^]', r"\\\g<0>", plain) + '"'
