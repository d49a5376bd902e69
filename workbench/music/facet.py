"""A field of one of the music facets, with the forms in which it is shown and compared (1.2, 1.3)."""

from collections.abc import Iterable
from functools import lru_cache

from pymarc import Field, Indicators, Subfield

from workbench.fieldline import to_line
from workbench.music.naco import naco

# The subfields that say what a field means. All others are the cataloger's to keep, and survive a replacement.
MEANING = {"046": "op", "348": "a", "370": "g", "382": "", "385": "a", "386": "a", "655": "abvxyz"}
_SOURCE_BY_INDICATOR = {"0": "lcsh", "1": "cyac", "2": "mesh", "3": "nal", "5": "cash", "6": "rvm"}

Pairs = tuple[tuple[str, str], ...]


class Facet(Field):
    """Never changed: one serves every record that has it, and what is worked out from it is cached."""

    __slots__ = ("content", "identity", "line", "scope", "source", "term")

    def __init__(self, tag: str, indicators: Iterable[str], subfields: Iterable[Subfield]) -> None:
        super().__init__(tag, Indicators(*indicators), list(subfields))
        self.line = to_line(self)
        # The rest are comparison forms.
        self.content = tuple((code, naco(value)) for code, value in self.subfields if code in MEANING[tag])
        self.term = naco(self.get("a") or "")
        self.scope = naco(materials(self))  # empty for the whole item
        # A 655 from LCSH has no $2 but is not without a source, so it is never recoded as LCGFT.
        by_indicator = _SOURCE_BY_INDICATOR.get(self.indicator2, "") if tag == "655" else ""
        self.source = naco(self.get("2") or "") or by_indicator
        self.identity = (tag, self.scope, self.content, self.source)


_shared = lru_cache(maxsize=4096)(Facet)


def as_facet(field: Field) -> Facet:
    """One of the record's own fields."""
    return _shared(field.tag, field.indicators, tuple(field.subfields))


@lru_cache(maxsize=4096)
def new_facet(tag: str, materials: str, subfields: Pairs, indicators: str = "  ") -> Facet:
    """It bears the $3 of its source (1.2). Subfields with no text are left out."""
    return Facet(tag, indicators, [Subfield(code, value) for code, value in (("3", materials), *subfields) if value])


def materials(field: Field) -> str:
    return (field.get("3") or "").strip()
