"""A fast look at a record without parsing it."""

import re

from workbench.marc.encodings.judging import decode, judge
from workbench.marc.fields import is_control, regular
from workbench.marc.layout import (
    ENTRY_SIZE,
    FIELD_END,
    LEADER_SIZE,
    Encoding,
    is_open,
    leader_of,
    split_fields,
    tag_list,
)

_PLAIN = re.compile(rb"[ -%'-~]*")  # printable, less the & that begins a character reference


class RawRecord:
    __slots__ = ("_base", "_contents", "_tags", "data", "leader")

    def __init__(self, data: bytes) -> None:
        self.data = data
        self._contents: list[bytes] | None = None
        if is_open(data):
            tags, self._contents = split_fields(data)
            self._tags = b"\0".join(tags).decode()
            self.leader = leader_of(data)
        else:
            self._base = int(data[12:17])
            self._tags = tag_list(data, self._base)
            self.leader = data[:LEADER_SIZE]

    @property
    def is_utf8(self) -> bool:
        return judge(self.data) is Encoding.UTF8

    def has(self, tag: str) -> bool:
        return tag in self._tags

    def fields(self, tag: str) -> list[bytes]:
        """Indicators and subfields, or control data, in the record's own encoding."""
        found, at = [], -1
        while (at := self._tags.find(tag, at + 1)) >= 0:
            found.append(self._field(at // 4))
        return found

    def text(self, tag: str, codes: str = "") -> str:
        """The first such field, or its subfields among `codes`, joined by spaces. Empty if it is absent."""
        if (at := self._tags.find(tag)) < 0:
            return ""
        content = self._field(at // 4)
        if tag < "010" and _PLAIN.fullmatch(content):
            return content.decode()  # the same in every encoding
        text = decode(content, judge(self.data))
        if is_control(tag, text):
            return text
        return " ".join(part[1:] for part in regular(tag, text).split("\x1f")[1:] if not codes or part[0] in codes)

    def _field(self, number: int) -> bytes:
        if self._contents is not None:
            return self._contents[number]
        data, entry = self.data, LEADER_SIZE + number * ENTRY_SIZE
        start = self._base + int(data[entry + 7 : entry + ENTRY_SIZE])
        return data[start : data.index(FIELD_END, start)]
