"""The gazetteer lists the provinces, prefectures and counties of China and Taiwan, with their generic terms."""

import re
from collections.abc import Iterator

from workbench.pinyin.lookup.headings import TableMatch, heading_span, place_statements
from workbench.pinyin.text.keys import key, keys_in_cell
from workbench.pinyin.text.tokenizer import Tokenizer
from workbench.tables import Dictionaries

# Spellings of the Chinese Post Office that neither pinyin nor Wade-Giles has.
_POSTAL = re.compile(
    r"chow|chw|hs|hw|kia|kie|kiu|kw|sz|tsao|tsi|tsu|tze|.(?:chuen|fow|ki|king|kow|peh|shih|teh)$|^i(?:ch|sh|y)"
)
_NAME = re.compile(r"([^\W\d_]+)(?: (?:Province|County|Region|hsien|shih))?(?: \(([^()]*)\))?")
_OWN_SPELLINGS = ("Hong Kong", "Kowloon", "Macau", "Tibet", "Mongolia")  # places there are not named in Mandarin


def _letters(name: str) -> str:
    return key(name).replace("'", "").replace(" ", "")


class Gazetteer:
    def __init__(self, dictionaries: Dictionaries) -> None:
        self._tokenizer = dictionaries.cached(Tokenizer)
        self.names: set[str] = set()
        self._terms: dict[str, set[str]] = {}
        self._provinces: dict[str, list[str]] = {}
        self._former: dict[str, list[str]] = {}
        for row in dictionaries.rows("pinyin/jurisdictions"):
            name = row.cells["name"]
            if not row.cells["terms"]:
                raise row.error("give the generic terms that the name takes, such as Shi Xian")
            self.names.add(name)
            self._terms.setdefault(letters := _letters(name), set()).update(row.cells["terms"].split())
            self._provinces.setdefault(letters, []).append(row.cells["province"])
            for former in keys_in_cell(row.cells["former"]) if row.cells["former"] else ():
                if name not in (names := self._former.setdefault(former, [])):
                    names.append(name)

    def terms(self, pinyin: str) -> set[str]:
        """Return the generic terms that a name has borne. A name that is no jurisdiction has none."""
        return self._terms.get(_letters(pinyin), set())

    def is_in_province(self, pinyin: str, province: str) -> bool:
        """Return whether a place of this name has ever belonged to the province. Both names are in pinyin."""
        return _letters(province) in map(_letters, self._provinces.get(_letters(pinyin), ()))

    def term_sounds(self, pinyin: str) -> list[str]:
        """Return the name's generic terms in alphabetical order, with a space between syllables."""
        return [" ".join(self._tokenizer.split_pinyin(term.lower())) for term in sorted(self.terms(pinyin))]

    def former_names(self, text: str, within: str) -> Iterator[TableMatch]:
        """Yield the postal spellings of places in China. They are only offered, since today's heading may add more."""
        if ("China" not in text and "China" not in within) or any(name in text for name in _OWN_SPELLINGS):
            return
        in_china = [places[:-1] for places in place_statements(text) if places[-1].key == "china"]
        spans = [(place.start, place.end) for places in in_china for place in places]
        if (whole := _NAME.fullmatch(text, *heading_span(text))) and (whole[2] or within).endswith(("China", "China.")):
            spans.insert(0, whole.span(1))
        for start, end in spans:
            old = text[start:end]
            if _letters(old) in self._terms:
                continue
            if current := self._former.get(key(old)):
                names = " or ".join(current)
                reason = f"{old} is the postal spelling of {names}. Check the heading in the authority file."
                yield TableMatch(start, end, current[0], reason, others=tuple(current[1:]))
            elif (
                old.isalpha()
                and _POSTAL.search(key(old))
                and not self._tokenizer.form(old).converted
                and not self._tokenizer.split_pinyin(key(old))
            ):
                reason = f"{old} looks like a postal spelling, and no table gives its heading."
                yield TableMatch(start, end, old, reason)
