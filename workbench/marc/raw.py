"""A fast look at a record without parsing it."""

from workbench.marc.encoding import decode, is_utf8
from workbench.marc.layout import ENTRY_SIZE, LEADER_SIZE, OPEN, field_at, split_fields


class RawRecord:
    __slots__ = ("_base", "data")

    def __init__(self, data: bytes) -> None:
        self.data = data
        self._base = 0 if data.startswith(OPEN) else int(data[12:17])

    @property
    def leader(self) -> bytes:
        return self.data[:LEADER_SIZE]

    @property
    def is_utf8(self) -> bool:
        return is_utf8(self.data)

    def has(self, tag: bytes) -> bool:
        return self._entry(tag, LEADER_SIZE) > 0 if self._base else bool(self.fields(tag))

    def fields(self, tag: bytes) -> list[bytes]:
        """Indicators and subfields, or control data, in the record's own encoding."""
        if not self._base:
            return [content for other, content in split_fields(self.data) if other == tag]
        found = []
        entry = self._entry(tag, LEADER_SIZE)
        while entry > 0:
            found.append(field_at(self.data, self._base, entry))
            entry = self._entry(tag, entry + ENTRY_SIZE)
        return found

    def text(self, tag: bytes, codes: str = "") -> str:
        """The first such field, or its subfields among `codes`, joined by spaces. Empty if it is absent."""
        fields = self.fields(tag)
        if not fields:
            return ""
        text = decode(fields[0], self.is_utf8)
        if "\x1f" not in text:
            return text
        return " ".join(part[1:] for part in text.split("\x1f")[1:] if part and (not codes or part[0] in codes))

    def _entry(self, tag: bytes, start: int) -> int:
        """Where the tag next stands in the directory, or -1. Lengths and offsets hold the same digits."""
        at = self.data.find(tag, start, self._base)
        while at > 0 and at % ENTRY_SIZE:
            at = self.data.find(tag, at - at % ENTRY_SIZE + ENTRY_SIZE, self._base)
        return at
