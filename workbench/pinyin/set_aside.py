"""Words that are neither counted nor converted: qualifiers in today's form, blocked terms and listed names."""

import re
from collections.abc import Iterator, Sequence

from workbench.pinyin import wordlists
from workbench.pinyin.edits import outside
from workbench.pinyin.exclusions import Exclusions
from workbench.pinyin.passage import Setting
from workbench.pinyin.sources import Role, Source
from workbench.pinyin.syllables import OTHER, PINYIN
from workbench.pinyin.words import Word, categories_of
from workbench.tables import Dictionaries

# A meeting's $c ends a qualifier that an earlier subfield began.
_QUALIFIER = re.compile(r"\([^()]*\)?|^[^()]*\)")
_ELEMENT = re.compile(r"[^,:;]+")
_COUNTRY = re.compile(r"\b(?:China|Taiwan)\)")


class SetAside:
    def __init__(self, dictionaries: Dictionaries) -> None:
        self._archaic = wordlists.pattern(wordlists.listed(dictionaries, "archaic"))
        self._stoplist = wordlists.pattern(wordlists.listed(dictionaries, "stoplist"))
        self._place_words = wordlists.keys(dictionaries, "place-words")
        self._exclusions = dictionaries.built(Exclusions)

    def in_subfield(self, source: Source, words: Sequence[Word], setting: Setting) -> Sequence[Word]:
        """The words that are left."""
        text = source.text
        spans = [found.span() for found in self._archaic.finditer(text)]
        if "(" in text or ")" in text:
            spans += _qualifiers(source, words, setting)
        if source.steps.words:
            spans += [(word.start, word.end) for word in words if _is_kept(word, source, setting)]
        if source.role is Role.PLACE and setting.evidence:
            spans += [(word.start, word.end) for word in words if word.form.key in self._place_words]
        return outside(words, spans)

    def in_subsection(self, source: Source, words: Sequence[Word], setting: Setting) -> Sequence[Word]:
        """Listed names stay where they stand alone or in English. Inside Chinese text they are syllables."""
        english = OTHER in categories_of(words)
        spans = [found.span() for found in self._stoplist.finditer(source.text, words[0].start, words[-1].end)]
        if (english or not setting.chinese) and source.steps.method != "PER":
            start = words[0].start
            spans += [(start + a, start + b) for a, b in self._exclusions.scan(source.text[start : words[-1].end])]
        rest = outside(words, spans)
        return rest if english or not categories_of(rest) else words


def _qualifiers(source: Source, words: Sequence[Word], setting: Setting) -> Iterator[tuple[int, int]]:
    """The parts of a qualifier that are English or pinyin: all of (Beijing, China), the end of (Fu-chou, China)."""
    for qualifier in _QUALIFIER.finditer(source.text):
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
