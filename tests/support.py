"""Building records for tests, and finding the public records where they are present."""

import errno
import os
from pathlib import Path

import pytest
from pymarc import Field, MARCReader, Record

from workbench.fieldline import from_line, to_line

ROOT = Path(__file__).resolve().parents[1]


def shared(name):
    """A file of the public records and reference lists, which are no part of the project."""
    path = ROOT.parent / "shared" / name
    if not path.exists():
        pytest.skip(f"needs ../shared/{name}, which is not distributed with the project")
    return path


def make_record(*lines, language="chi", country="cc", kind="am"):
    """A record of field lines, with an 008 unless one is given. `kind` is Leader/06-07."""
    record = Record(leader=f"00000n{kind} a2200000 a 4500", force_utf8=True)
    record.add_field(*map(from_line, lines))
    if not record.get_fields("008"):
        record.add_ordered_field(Field("008", data=f"900101s1990    {country:<3}{'':17}{language} d"))
    return record


def write_records(path, *records):
    """An ISO 2709 file of pymarc records, or of bytes as they are."""
    path.write_bytes(b"".join(record if isinstance(record, bytes) else record.as_marc() for record in records))
    return path


def lines_of(path):
    """The records of an output file as pymarc itself reads them, each a list of field lines."""
    return [[to_line(field) for field in record.fields] for record in MARCReader(path.read_bytes())]


def refuse_renames_to(monkeypatch, *names):
    """As Windows does when another program opens a file while it is being written."""
    real = os.replace

    def replace(source, target):
        if {Path(source).name, Path(target).name} & set(names):
            raise PermissionError(errno.EACCES, "Access is denied")
        real(source, target)

    monkeypatch.setattr(os, "replace", replace)
