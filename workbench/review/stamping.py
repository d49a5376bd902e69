"""What may go into a 987 as its agency and date. Each test gives the fault, or nothing."""

from contextlib import suppress
from datetime import datetime


def date_fault(text: str) -> str:
    with suppress(ValueError, TypeError):
        if datetime.strptime(text, "%Y%m%d").strftime("%Y%m%d") == text:
            return ""
    return f"{text!r} is not a date written as YYYYMMDD"


def agency_fault(text: str) -> str:
    return "" if text.isprintable() else f"{text!r} is not a MARC organization code, such as DLC"
