"""Field 066, which names the character sets that a record uses."""

from pymarc import Field, Record, Subfield

# As MARC-8 and as ISO 15924 name them.
CJK_SETS = ("$1", "$)1", "Hani", "Hans", "Hant", "Jpan", "Kore", "Hang", "Hira", "Kana")


def names_cjk_set(subfield: Subfield) -> bool:
    return subfield.value.strip() in CJK_SETS


def declares_cjk(record: Record) -> bool:
    return any(names_cjk_set(subfield) for field in record.get_fields("066") for subfield in field.subfields)


def with_cjk_set(record: Record) -> tuple[int | None, Field]:
    """The record's first 066 with $c $1 added, and its index; or a new 066 and None."""
    index = next((index for index, field in enumerate(record.fields) if field.tag == "066"), None)
    named = [] if index is None else record.fields[index].subfields
    return index, Field("066", subfields=[*named, Subfield("c", "$1")])
