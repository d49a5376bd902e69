"""What a subfield is for decides some of its romanization, whatever its language."""

import re

from workbench.cjk.romanizing.punctuation import TITLE_OPENERS

PERSONAL_NAME_TAGS = ("100", "600", "700", "800")
IMPRINT_TAGS = ("260", "264")
LCSH, NO_THESAURUS = "0", "4"  # second indicators of a subject
_RESPONSIBILITY = (("245", "c"), ("250", "b"), ("505", "r"), ("508", "a"), ("511", "a"))
_OPENS_TITLE = re.compile(r"(?:(?<!\.)\.|[?!=])[”’]?\s[\s\[(“‘]*$")
_INTRODUCES_TITLE = re.compile(r"[a-z]{2}: [\s\[(“‘]*$")  # as a cataloger's words do in a note


def states_responsibility(tag: str, code: str) -> bool:
    return (tag, code) in _RESPONSIBILITY


def is_date(tag: str, code: str) -> bool:
    if tag in IMPRINT_TAGS:
        return code in "cg"
    return code == "d" and tag[0] in "1678" and tag[1:] in ("00", "10", "11")


def is_prose_note(tag: str) -> bool:
    return tag[0] == "5" and tag not in ("505", "508", "511")


def opens_with_capital(tag: str, code: str, previous: str) -> bool:
    """Return whether the subfield begins with a capital, whatever its first word is."""
    if code == "b" and tag[:2] == "24":
        return previous.rstrip().endswith(("=", ";", "."))
    if code == "b" and tag == "250":
        return previous.rstrip().endswith("=")
    if tag[0] == "6" and code in "vxyz":
        return True
    return code in "abfipst" or (code == "n" and not previous.rstrip().endswith(",")) or (tag, code) == ("505", "g")


def opens_title(tag: str, before: str, is_first_run: bool) -> bool:
    """Return whether a title or a sentence begins after this punctuation."""
    if before.rstrip().endswith(TITLE_OPENERS) or (tag == "505" and "--" in before):
        return True
    return bool(_OPENS_TITLE.search(before) or (is_first_run and _INTRODUCES_TITLE.search(before)))
