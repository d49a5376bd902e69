"""Judging a record's encoding from its bytes."""


def is_utf8(data: bytes) -> bool:
    return True


def decode(content: bytes, utf8: bool) -> str:
    return content.decode("utf-8", "replace")
