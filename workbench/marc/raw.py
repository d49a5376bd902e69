"""A raw record answers simple questions without being parsed, so that a job can skip most of a catalog quickly."""

import re

from workbench.marc.encodings.detect import decode, detect_encoding
from workbench.marc.fields import is_control, regularize
from workbench.marc.layout import Encoding, content_at, leader_of, tags_of

# These bytes mean the same in every encoding: printable ASCII, less the & that begins a character reference.
_PLAIN = re.compile(rb"[ -%'-~]*")
_TAG_WIDTH = len("245|")


class RawRecord:
    def __init__(self, data: bytes) -> None:
        self.data = data  # the stored form
        self.leader = leader_of(data)
        self._tags = b"|".join(tags_of(data)).decode("latin-1")  # one string is quicker to search than a list

    @property
    def is_utf8(self) -> bool:
        return detect_encoding(self.data) is Encoding.UTF8

    def has(self, tag: str) -> bool:
        return tag in self._tags

    def fields(self, tag: str) -> list[bytes]:
        """Return the content of each field with this tag, in the record's own encoding."""
        contents, position = [], -1
        while (position := self._tags.find(tag, position + 1)) >= 0:
            contents.append(content_at(self.data, position // _TAG_WIDTH))
        return contents

    def texts(self, tag: str) -> list[str]:
        """Return the content of each field with this tag as text, with its indicators and delimiters."""
        return list(map(self._decode, self.fields(tag)))

    def text(self, tag: str, codes: str = "") -> str:
        """Return the first such field's data, or its subfields (all, or `codes`) joined by spaces, if it has one."""
        if (position := self._tags.find(tag)) < 0:
            return ""
        text = self._decode(content_at(self.data, position // _TAG_WIDTH))
        if is_control(tag, text):
            return text
        return " ".join(part[1:] for part in regularize(tag, text).split("\x1f")[1:] if not codes or part[0] in codes)

    def _decode(self, content: bytes) -> str:
        return content.decode() if _PLAIN.fullmatch(content) else decode(content, detect_encoding(self.data))
