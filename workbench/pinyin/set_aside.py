"""Words that are neither counted nor converted: qualifiers in today's form, blocked terms and listed names."""

import re
from collections.abc import Iterator, Sequence

from workbench.pinyin import wordlists
from workbench.pinyin.bystanders import Bystanders
from workbench.pinyin.edits import outside
from workbench.pinyin.exclusions import Exclusions
from workbench.pinyin.passage import Setting
from workbench.pinyin.sources import Role, Source
from workbench.pinyin.syllables import CONVERTIBLE, OTHER, PINYIN, Category
from workbench.pinyin.words import Word, categories_of
from workbench.tables import Dictionaries

# A meeting's $c ends a qualifier that an earlier subfield began.
_QUALIFIER = re.compile(r"\([^()]*\)?|^[^()]*\)")
_ELEMENT = re.compile(r"[^,:;]+")
_COUNTRY = re.compile(r"\b(?:China|Taiwan)\)")
FAMILY = "family"  # Ch'en family is a name like any other


class SetAside:
    def __init__(self, dictionaries: Dictionaries) -> None:
        self._archaic = wordlists.pattern(wordlists.listed(dictionaries, "archaic"))
        self._stoplist = wordlists.pattern(wordlists.listed(dictionaries, "stoplist"))
        self._place_words = wordlists.keys(dictionaries, "place-words")
        self._exclusions = dictionaries.built(Exclusions)
        self._bystanders = dictionaries.built(Bystanders)

    def spares(self, text: str) -> bool:
        """Whether a text has no qualifier and no listed name."""
        return not ("(" in text or ")" in text or self._archaic.search(text) or self._stoplist.search(text))

    def in_subfield(self, source: Source, words: Sequence[Word], setting: Setting) -> Sequence[Word]:
        """The words that are left."""
        text = source.text
        spans = [*map(re.Match.span, self._archaic.finditer(text))]
        if "(" in text or ")" in text:
            spans += _qualifiers(source, words, setting)
        if source.steps.words:
            spans += [(word.start, word.end) for word in words if _is_kept(word, source, setting)]
        if source.role is Role.PLACE and setting.evidence:
            spans += [(word.start, word.end) for word in words if word.form.key in self._place_words]
        if source.steps.method == "PER":
            spans += [(word.start, word.end) for word in words if word.form.text == FAMILY]
        return outside(words, spans)

    def in_subsection(
        self, source: Source, words: Sequence[Word], setting: Setting
    ) -> tuple[Sequence[Word], frozenset[Category]]:
        """The words that are left, and the subsection's categories."""
        categories = categories_of(words)
        if (evidence := setting.evidence) and not categories <= CONVERTIBLE:
            described = source.role is Role.DESCRIPTION and source.role in evidence.clear
            romanized = setting.chinese and (described or source.field in evidence.romanized)
            if chinese := self._bystanders.chinese_in(source, words, romanized):
                words, categories = chinese, categories_of(chinese)
        start, end = words[0].start, words[-1].end
        spans = [*map(re.Match.span, self._stoplist.finditer(source.text, start, end))]
        if (OTHER in categories or not setting.chinese) and source.steps.method != "PER":
            spans += [(start + a, start + b) for a, b in self._exclusions.scan(source.text[start:end])]
        if not spans:
            return words, categories
        # A listed name stays where it stands alone or in English. Inside Chinese text it is syllables.
        rest = outside(words, spans)
        if OTHER in categories:
            return rest, categories_of(rest) | {OTHER}
        return (words, categories) if categories_of(rest) else ((), frozenset())


def _qualifiers(source: Source, words: Sequence[Word], setting: Setting) -> Iterator[tuple[int, int]]:
    """The parts of a qualifier that are English or pinyin: all of (Beijing, China), the end of (Fu-chou, China)."""
    for qualifier in _QUALIFIER.finditer(source.text):
        if qualifier[0].endswith("Taiwan)") and source.tag not in ("260", "264"):
            yield qualifier.span()  # 4.3.1.8
        in_heading = source.role in (Role.HEADING, Role.PLACE)
        if not (in_heading or setting.evidence or _COUNTRY.search(qualifier[0])):
            continue
        for element in _ELEMENT.finditer(source.text, *qualifier.span()):
            inside = [word for word in words if element.start() <= word.start < element.end()]
            if categories_of(inside) & {OTHER, PINYIN} and not any(word.form.solid for word in inside):
                yield element.span()


def _is_kept(word: Word, source: Source, setting: Setting) -> bool:
    listed = source.steps.words
    written = word.form.text
    kept = listed.get("keep", ())
    if written in kept or (f"{written}." in kept and source.text.startswith(".", word.end)):
        return True
    return any(word.form.key in listed.get(language, ()) for language in setting.languages)
