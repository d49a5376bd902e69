"""A facet is a field of a kind that the music job derives, with the forms in which it is compared (1.2, 1.3)."""

from collections.abc import Iterable
from functools import lru_cache

from pymarc import Field, Indicators, Subfield

from workbench.fieldline import to_line
from workbench.music.naco import naco

# These subfields say what a field means. All others are the cataloger's to keep, and survive a replacement.
TERM_CODES_BY_TAG = {
    "046": "op",
    "348": "ac",
    "370": "g",
    "382": "",
    "383": "abc",
    "384": "a",
    "385": "a",
    "386": "a",
    "655": "abvxyz",
}
_SOURCE_BY_INDICATOR = {"0": "lcsh", "1": "cyac", "2": "mesh", "3": "nal", "5": "cash", "6": "rvm"}


class Facet(Field):
    """Records and caches share a facet, so it must never be changed. All but `line` are comparison forms."""

    def __init__(self, tag: str, indicators: Iterable[str], subfields: Iterable[Subfield]) -> None:
        super().__init__(tag, Indicators(*indicators), list(subfields))
        self.line = to_line(self)
        self.content = tuple(
            (code, naco(value)) for code, value in self.subfields if code in TERM_CODES_BY_TAG.get(tag, "")
        )
        self.term = naco(self.get("a") or "")
        self.scope = naco(materials(self))  # It is empty for the whole item.
        self.comparison_key = tag, self.scope, self.content  # what it says, in whichever vocabulary
        # A 655 from LCSH has no $2 but is not without a source, so it is never recoded as LCGFT.
        by_indicator = _SOURCE_BY_INDICATOR.get(self.indicator2, "") if tag == "655" else ""
        self.source = naco(self.get("2") or "") or by_indicator


_cached_facet = lru_cache(maxsize=4096)(Facet)


def as_facet(field: Field) -> Facet:
    return _cached_facet(field.tag, field.indicators, tuple(field.subfields))


@lru_cache(maxsize=4096)
def new_facet(tag: str, materials: str, subfields: tuple[tuple[str, str], ...], indicators: str = "  ") -> Facet:
    """Return a field that begins with `materials` as its $3 (1.2). Subfields with no text are left out."""
    return Facet(tag, indicators, [Subfield(code, value) for code, value in (("3", materials), *subfields) if value])


def with_full_stop(term: str) -> str:
    """Return a genre term as a 655 has it: with a full stop, unless it ends in a parenthesis (1.4)."""
    return term if term.endswith((")", ".")) else f"{term}."


def materials(field: Field) -> str:
    """Return $3, which names the part of the item that the field is for."""
    return field.get("3", "").strip()
