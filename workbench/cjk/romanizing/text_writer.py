"""The text writer turns the text of a field's subfields into pinyin, with its capitals, spaces and punctuation."""

import re
from collections.abc import Mapping, Sequence
from itertools import accumulate

from workbench.chinese.lexicon import Lexicon
from workbench.chinese.readings import HAN, capitalize
from workbench.cjk.romanizing.division import BODY_ENDING, TermDivider
from workbench.cjk.romanizing.people import MONASTIC
from workbench.cjk.romanizing.punctuation import DOTS, Punctuator
from workbench.cjk.romanizing.spelling import UNREADABLE, Speller
from workbench.cjk.romanizing.subfields import (
    IMPRINT_TAGS,
    PERSONAL_NAME_TAGS,
    is_prose_note,
    opens_title,
    opens_with_capital,
    states_responsibility,
)
from workbench.cjk.romanizing.terms import (
    IN_BODY,
    IN_FOREIGN_NAME,
    IN_PLACE,
    IN_RESPONSIBILITY,
    IN_TEXT,
    Expectation,
    Term,
    TermKind,
    Terms,
)

# Older records have a space after every word, which says nothing about romanization.
RUN = re.compile(f"([{HAN}{UNREADABLE}](?:[ \u3000]*[{HAN}{UNREADABLE}])*)")
_INITIAL = re.compile(rf"(?<![A-Za-z])[A-Z][.{''.join(DOTS)}] ?$")

KnownNames = Mapping[str, Terms]


class TextWriter:
    """A text writer serves one field, whose tag and first indicator say what to expect in each subfield."""

    def __init__(
        self, tag: str, indicator: str, names: KnownNames, lexicon: Lexicon, divider: TermDivider, speller: Speller
    ) -> None:
        self._tag, self._indicator, self._names = tag, indicator, names
        self._lexicon, self._divider, self._speller = lexicon, divider, speller
        self._punctuator = Punctuator(is_note=is_prose_note(tag))

    def write(self, code: str, text: str, previous: str = "") -> str:
        """Return one subfield in pinyin. The closing punctuation of the `previous` one says what kind this one is."""
        # Runs of characters stand at the odd indexes, and whatever separates them at the even ones.
        pieces = RUN.split(self._punctuator.prepare(text))
        written = [self._punctuator.gap(pieces[0], follows_syllable=False, precedes_syllable=len(pieces) > 1)]
        expected, is_heading = _expectation(self._tag, code), self._tag in PERSONAL_NAME_TAGS and code == "a"
        for index in range(1, len(pieces), 2):
            before, run, after = written[-1], "".join(pieces[index].split()), pieces[index + 1]
            if self._tag == "505" and code == "a":
                expected = _expectation_in_contents(before, expected)
            is_heading = is_heading and "(" not in before  # a qualifier is no part of the name
            names_people = is_heading or expected is IN_RESPONSIBILITY
            dot_before, dot_after = (self._is_dot_in_name(pieces, gap, names_people) for gap in (index - 1, index + 1))
            dot_before = dot_before or (names_people and bool(_INITIAL.search(pieces[index - 1])))
            is_last = index + 2 == len(pieces)
            # Outside a foreign name, the dot separates the items of a list.
            if dot_after:
                after = " "
            elif after.strip() in DOTS and not is_last:
                after = "，"
            gap = self._punctuator.gap(after, follows_syllable=True, precedes_syllable=not is_last)
            if is_heading:
                continues = not is_last and (dot_after or gap.startswith(","))
                words = self._heading(run, is_first=index == 1, is_last=not continues)
            else:
                terms = self._terms(run, expected, dot_before, dot_after)
                words = self._speller.words(run, terms)
                opens = index == 1 and not before.strip(" [(“‘") and opens_with_capital(self._tag, code, previous)
                is_role = terms[0].kind is TermKind.ROLE
                is_name = not is_role and self._is_name_by_position(run, before, gap, names_people)
                if opens or is_name or opens_title(self._tag, before, index == 1):
                    words[0] = capitalize(words[0])
                elif names_people and (body := _body_start(self._lexicon.simplify(run), terms)) is not None:
                    words[body] = words[body] if before.rstrip().endswith("”") else capitalize(words[body])
            written += [" ".join(words), gap]
        return self._punctuator.finish("".join(written))

    def _is_name_by_position(self, run: str, before: str, after: str, names_people: bool) -> bool:
        """Return whether a run that looks like ordinary words is a name, by where it stands."""
        if names_people and len(run) == 1:  # an author's country or dynasty stands in brackets before the name
            return before.endswith(("(", "[")) and after.startswith((")", "]"))
        if self._tag in IMPRINT_TAGS:
            return run == "民"  # a date is counted from the Republic
        is_qualifier = self._tag[0] in "1678" and before.endswith("(")
        return is_qualifier and bool(BODY_ENDING.search(self._lexicon.simplify(run)))

    def _is_dot_in_name(self, pieces: Sequence[str], index: int, names_people: bool) -> bool:
        """Return whether the piece at this index is the dot in a foreign name. A period often stands in for it."""
        if not 0 < index < len(pieces) - 1:
            return False
        if names_people:
            return pieces[index].strip() in DOTS or pieces[index] == "."
        around = pieces[index - 1][-2:] + pieces[index + 1][:2]
        return pieces[index].strip() in DOTS and self._divider.people.looks_foreign(around)

    def _terms(self, run: str, expected: Expectation, dot_before: bool = False, dot_after: bool = False) -> list[Term]:
        """Divide a run into terms. One beside the dot of a foreign name is a name, whatever else it could be."""
        expected = IN_FOREIGN_NAME if dot_before or dot_after else expected
        terms = self._divider.divide(self._lexicon.simplify(run), expected, self._names)
        if dot_before:
            terms[0] = Term(terms[0].length, TermKind.NAME)
        if dot_after:
            terms[-1] = Term(terms[-1].length, TermKind.NAME)
        return terms

    def _heading(self, run: str, is_first: bool, is_last: bool) -> list[str]:
        """Return the words of a personal name, or of one part of a name that has a comma or a dot in it."""
        name = self._lexicon.simplify(run)
        if self._indicator == "3":  # a family
            return self._speller.words(run, self._family(name))
        if not (is_first and is_last):
            return self._speller.words(run, [Term(len(run), TermKind.SURNAME if is_first else TermKind.NAME)])
        if self._indicator == "0" and not (name[0] == MONASTIC and len(name) > 2):  # entered under forename
            terms = self._terms(run, IN_TEXT)
            is_listed = len(terms) == 1 and terms[0].written[:1].isupper()
            return self._speller.words(run, terms if is_listed else [Term(len(run), TermKind.NAME)])
        *surnames, forename = self._speller.words(run, self._divider.people.divide(name))
        return [" ".join(surnames) + ",", forename] if surnames else [forename]

    def _family(self, name: str) -> list[Term]:
        length = 2 if len(name) > 1 and self._divider.people.is_surname(name[:2]) else 1
        surname = Term(length, TermKind.SURNAME)
        return [surname, Term(len(name) - length, TermKind.WORD)] if len(name) > length else [surname]


def _expectation(tag: str, code: str) -> Expectation:
    if states_responsibility(tag, code):
        return IN_RESPONSIBILITY
    if tag[0] == "7" and tag[1] in "678" and code == "a":
        return IN_RESPONSIBILITY
    if (tag in IMPRINT_TAGS and code in "ae") or (tag, code) == ("651", "a") or (tag[0], code) == ("6", "z"):
        return IN_PLACE
    if tag[1:] == "11" and code == "c":
        return IN_PLACE
    return IN_BODY if tag in IMPRINT_TAGS or (tag[1:] == "10" and code in "ab") else IN_TEXT


def _expectation_in_contents(gap: str, expected: Expectation) -> Expectation:
    """Return what to expect in a contents note, where a slash leads to the authors and a dash to the next title."""
    return IN_TEXT if "--" in gap else IN_RESPONSIBILITY if "/" in gap else expected


def _body_start(run: str, terms: Sequence[Term]) -> int | None:
    """Return the index of the term that begins a corporate name in a statement of responsibility, if one does."""
    ends = [0, *accumulate(term.length for term in terms)]
    named = [index for index, term in enumerate(terms) if term.kind is not TermKind.ROLE]
    if not named or run[ends[named[0]]] == "本":  # 本社, "this publisher", is no name
        return None
    return named[0] if BODY_ENDING.search(run[ends[named[0]] : ends[named[-1] + 1]]) else None
