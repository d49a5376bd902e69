"""Loading records whose right pinyin is known, and comparing with it."""

import unicodedata

from workbench import marc


def load(folder, name):
    return [marc.parse(source.data) for source in marc.read(folder / f"{name}.mrc")]


def spelling(text):
    """Catalogers differ in capitals, word division, and whether lüe keeps its umlaut."""
    letters = (c for c in unicodedata.normalize("NFC", text).casefold() if c.isalnum() and c not in "ʻʼ")
    return "".join(letters).replace("üe", "ue")


def without_scripts(records):
    for record in records:
        record.remove_fields("880")
        for field in record.fields:
            field.subfields = [subfield for subfield in field.subfields if subfield.code != "6"]
    return records
