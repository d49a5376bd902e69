"""A substitution says what to find, where to look for it, and what to put in its place."""

import re
import unicodedata
from dataclasses import dataclass
from functools import cache, cached_property

from pymarc import Field

from workbench.errors import WorkbenchError
from workbench.normalization import normalize_accents


@dataclass(frozen=True)
class Substitution:
    find: str
    replace: str
    tags: str = ""  # such as "245 6xx". With none, every field but the control fields.
    codes: str = ""  # with none, every subfield but $6
    match_case: bool = True
    whole_words: bool = False
    is_pattern: bool = False  # a regular expression, whose groups are \1, \2 in `replace`
    settles_questions: bool = False  # whether to replace in what is proposed for open items, and so decide them

    def check(self) -> None:
        """Raise an error if the search is not valid."""
        if not self.find:
            raise WorkbenchError("Type the text to find.")
        if not all(re.fullmatch("[0-9A-Za-z]{3}", tag) for tag in self._tags):
            raise WorkbenchError("Give tags of three characters, with x for any digit: 245 6xx")
        if not re.fullmatch("[a-z0-9$, ]*", self.codes):
            raise WorkbenchError("Give subfield codes as lower-case letters or digits: a b")
        try:
            self._pattern.sub(self._template, "")
        except (re.error, IndexError, OverflowError) as error:
            raise WorkbenchError(f"That is no regular expression: {error}.") from error

    def applies_to(self, field: Field, exported_tag: str = "") -> bool:
        """Return whether a field is searched. `exported_tag` is given if an export puts its text under another."""
        if field.control_field:
            return field.tag in self._tags and not self.codes
        return not self._tags or self._tag_pattern.fullmatch(exported_tag or field.tag) is not None

    def apply(self, code: str, text: str) -> str:
        """Return a subfield's text with the substitution made. Accents match whether composed or decomposed."""
        if code and (code not in self.codes if self.codes.strip("$, ") else code == "6"):
            return text
        composed = normalize_accents(text, decomposed=False)
        replaced = self._pattern.sub(self._template, composed)
        return text if replaced == composed else replaced

    @property
    def required_text(self) -> str:
        """Return ASCII text that every match holds, so that SQL can rule records out in any encoding."""
        if self.is_pattern:
            return ""
        # MARC-8 puts a mark before its letter, and so between that letter and the one before.
        text = re.sub(f".(?=[{_combining_marks()}])", " ", normalize_accents(self.find, decomposed=False))
        return max(re.findall("[a-z0-9]+", text.lower()), key=len, default="")

    @cached_property
    def _tags(self) -> list[str]:
        return self.tags.replace(",", " ").split()

    @cached_property
    def _tag_pattern(self) -> re.Pattern[str]:
        return re.compile("|".join(re.sub("[xX]", r"\\d", tag) for tag in self._tags))

    @cached_property
    def _pattern(self) -> re.Pattern[str]:
        find = normalize_accents(self.find, decomposed=False)
        marks = _combining_marks()
        # A mark belongs to the letter before it, also where Unicode has no composed form of the two.
        find = find if self.is_pattern else f"{re.escape(find)}(?![{marks}])"
        if self.whole_words:
            find = rf"(?<![\w{marks}])(?:{find})(?![\w{marks}])"
        return re.compile(find, 0 if self.match_case else re.I)

    @cached_property
    def _template(self) -> str:
        return self.replace if self.is_pattern else self.replace.replace("\\", "\\\\")


@cache
def _combining_marks() -> str:
    """Return the combining marks, for a character class. Python's `\\w` takes none of them for part of a word."""
    marks = (mark for mark in map(chr, range(0x10000)) if unicodedata.category(mark)[0] == "M")
    return "".join(marks) + "\U000e0100-\U000e01ef"  # these select a variant of a Chinese character
