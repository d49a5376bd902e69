"""A field line is a field as text that a cataloger can read and edit: `382 01 $a violin $n 1 $2 lcmpt`."""

import re

from pymarc import Field, Indicators, Subfield

from workbench.errors import WorkbenchError

_MNEMONICS = {"{dollar}": "$", "{lcub}": "{"}
_MNEMONIC = re.compile(r"\{(?:dollar|lcub)\}")
_HEAD = re.compile(r"([0-9A-Za-z]{3}) ([^$])([^$]) ?(?=\$)")
_LOCAL_CONTROL = re.compile(r"(?:FMT|SYS) [^$]*")  # Aleph has these local control fields
_SCRIPT_IN_LINK = re.compile(r"(\$6 ?\d{3}-\d+/)\$(?=1)")
_SCRIPT_IN_066 = re.compile(r"(\$[abc] ?)\$(?=1)")
_DELIMITER = re.compile(r" ?\$([^$ ]) ?")


def to_line(field: Field) -> str:
    """Return the field as a line. A blank indicator shows as `#`, and a dollar sign in the text as `{dollar}`."""
    if field.is_control_field():
        return f"{field.tag} {field.data or ''}"
    indicators = "".join(field.indicators or "  ").replace(" ", "#")
    return " ".join([field.tag, indicators, *[f"${code} {_escape(value)}" for code, value in field.subfields]])


def for_display(line: str) -> str:
    """Return the line for display, with the CJK script code as catalogers write it: `$1`. `from_line` accepts that."""
    before_code = r"(\$[abc] )" if line[:3] == "066" else r"(\$6 \d{3}-\d+/)"
    return re.sub(before_code + r"\{dollar\}(?=1)", r"\1$", line) if "{dollar}" in line else line


def from_line(line: str) -> Field:
    """Parse a line such as `to_line` makes. Raise WorkbenchError if it is not a field."""
    if re.match(r"00\d ", line):
        return Field(line[:3], data=line[4:])
    if _LOCAL_CONTROL.fullmatch(line):
        return control_field(line[:3], line[4:])
    # The $1 in an 066 or a $6 is the code of the CJK scripts, and not a subfield.
    if line[:3] == "066":
        line = _SCRIPT_IN_066.sub(r"\1{dollar}", line)
    line = _SCRIPT_IN_LINK.sub(r"\1{dollar}", line)
    head = _HEAD.match(line)
    if not head:
        raise WorkbenchError("Write a field as its tag, two indicators (# for blank) and subfields: 655 #7 $a Songs.")
    stray_text, *parts = _DELIMITER.split(line[head.end() :])
    if stray_text or any("$" in value for value in parts[1::2]):
        raise WorkbenchError("A $ needs a subfield code after it. Write {dollar} for a dollar sign.")
    subfields = [Subfield(code, _unescape(value)) for code, value in zip(parts[::2], parts[1::2], strict=True)]
    return Field(head[1], Indicators(*(" " if mark in "#\\_" else mark for mark in (head[2], head[3]))), subfields)


def control_field(tag: str, data: str) -> Field:
    """Return a control field with any tag. pymarc alone would take a local tag such as FMT for a data field's."""
    field = Field("001", data=data)
    field.tag = tag
    return field


def _escape(value: str) -> str:
    if "{" in value:
        value = _MNEMONIC.sub(lambda match: "{lcub}" + match[0][1:], value)
    return value.replace("$", "{dollar}")


def _unescape(value: str) -> str:
    return _MNEMONIC.sub(lambda match: _MNEMONICS[match[0]], value)
