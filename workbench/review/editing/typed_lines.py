"""Field lines as they stand in a text box: typed by hand, or pasted from another program."""

import re

from workbench.fieldline import for_reading, from_line, to_line
from workbench.review.corrections import LEADER_TAG

_BREAKING = re.compile("[\0-\x1f\x85\u2028\u2029]")
_SPELLED = re.compile(r"\{U\+(00[01][0-9A-F]|0085|202[89])\}")
_MARCEDIT = re.compile(r"=(\w{3})  (.*)")
# Connexion and Voyager leave out the first ǂa, and may put no space between the tag and the indicators.
_DAGGERED = re.compile(r"(\d{3})(?: ([\d #_])([\d #_]) |([\d #_])([\d #_]) ?)\s*(.*)")


def in_box(line: str) -> str:
    """A character that would end the line is spelled out."""
    return _BREAKING.sub(lambda found: f"{{U+{ord(found[0]):04X}}}", for_reading(line))


def from_box(text: str) -> str:
    """In its usual spacing. Raises WorkbenchError for text that is no field."""
    line = _SPELLED.sub(lambda found: chr(int(found[1], 16)), text.lstrip())
    if line.startswith(f"{LEADER_TAG} "):
        return line
    return to_line(from_line(line if line < "010" else line.rstrip()))


def from_clipboard(text: str) -> list[str]:
    """Lines in MarcEdit's form, or with Connexion's delimiter, become ours. Anything else is left as it is."""
    return [_pasted(line) for line in re.split("[\r\n\u2028\u2029]+", text) if line.strip()]


def is_field_line(text: str) -> bool:
    return re.match(rf"(00\d|{LEADER_TAG}) .|\w{{3}} .. ?\$", text) is not None


def _pasted(line: str) -> str:
    if found := _MARCEDIT.fullmatch(line):
        tag, rest = found.groups()
        if tag < "010" or tag == LEADER_TAG:
            return f"{tag} " + rest.replace("\\", " ")
        indicators = rest[:2].replace("\\", "#")
        return f"{tag} {indicators}" + re.sub(r"\$(.)", r" $\1 ", rest[2:])
    if re.search("[ǂ‡]", line) and (found := _DAGGERED.fullmatch(line)):
        tag, *marks, rest = found.groups("")
        rest = re.sub("[ǂ‡]", "$", rest.replace("$", "{dollar}"))
        return f"{tag} {''.join(marks).replace(' ', '#')} {'$a ' * (not rest.startswith('$'))}{rest}"
    return line
