"""Finding the names in a run of characters. ALA-LC joins and capitalizes those, and separates every other syllable.

Each stretch of characters may be an ordinary word, a person, a place or a foreign name, with some probability. The
likeliest division of the whole run wins. The word list marks names too loosely to be believed on its own.
"""

import re
from collections.abc import Iterator, Mapping, Sequence
from enum import Enum, auto
from math import inf, log, prod
from typing import NamedTuple

from workbench.chinese.lexicon import KnownWord, Lexicon
from workbench.chinese.segmenting import words_at
from workbench.chinese.word_tables import WordKind
from workbench.cjk.romanizing.written_forms import WrittenForms


class Sense(Enum):
    WORD = auto()
    ROLE = auto()
    SURNAME = auto()
    NAME = auto()  # a forename, a foreign name or a generic term
    PLACE = auto()


class Term(NamedTuple):
    length: int
    sense: Sense
    written: str = ""  # where the table states it


class Expectation(NamedTuple):
    """How likely each kind of name is to begin at any point, in one kind of subfield."""

    person: float
    foreigner: float
    jurisdiction: float
    role: float = 0.0


IN_TEXT = Expectation(person=0.002, foreigner=0.002, jurisdiction=1e-9)
IN_BODY = Expectation(person=0.00002, foreigner=0.0005, jurisdiction=1e-8)
IN_RESPONSIBILITY = Expectation(person=0.3, foreigner=0.05, jurisdiction=1e-8, role=0.03)
IN_FOREIGN_NAME = Expectation(person=0.0, foreigner=1.0, jurisdiction=0.0, role=0.03)
IN_PLACE = Expectation(person=0.0, foreigner=0.05, jurisdiction=1e-3)

_SELF_GOVERNING = ("特别行政区", "自治区", "自治州", "自治县")
_PLAIN_JURISDICTIONS = ("省", "市", "县")  # the other short terms end many ordinary words
_JURISDICTIONS = (*_SELF_GOVERNING, "地区", *_PLAIN_JURISDICTIONS, *"区镇乡村府州旗")
_FEATURES = "山江河湖岛海峡湾"
_AFTER_JURISDICTION = ("志", "立", "委", "政府")  # these make a word with 省, 市 or 县, which still belongs to the name
_AFTER_PERSON = (
    *("先生", "教授", "女士", "同志", "将军", "全集", "文集", "选集", "诗集", "文选", "诗选", "文存", "年谱", "评传"),
    *("传", "日记", "书信", "画集", "作品", "研究", "纪念", "回忆录", "自传", "小说", "散文", "诗文", "书法", "思想"),
)
_GAZETTEERS = ("县志", "府志", "州志", "市志", "镇志")
_AUTONOMOUS = re.compile("((?:[^族]{1,4}族)*)(自治[区州县旗])")
BODY = re.compile("(?:公司|大学|中心|[会所馆社院局部室组厂处系校厅团台署])$")
_UNLISTED_PLACE = (1, 1, 0.001)  # by the length of its name
MONASTIC = "释"  # the surname that monks and nuns take
_LISTED = 3e-5  # the least probability of a word in the table of written forms
_WELL_KNOWN = 4e-6  # the table corrects the word list's two-character names down to this probability
_COMMON_SURNAME = 4e-4
_UNLISTED_SURNAME = 3e-6
_RARE_IN_NAME = 4e-5
_ONE_CHARACTER_FORENAME = 0.15
_FOREIGN_LOOKING = 0.0012  # the geometric mean of its characters' shares in foreign names
_LONGEST_FOREIGN = 8

Guess = tuple[float, tuple[Term, ...]]  # a probability, and the terms that some characters would be


class Divider:
    def __init__(self, lexicon: Lexicon, table: WrittenForms) -> None:
        self._lexicon, self._table = lexicon, table

    def divide(self, run: str, expected: Expectation, known: Mapping[str, tuple[Term, ...]]) -> list[Term]:
        """`run` is simplified, and so are the names in `known`, which are those of the record's own headings."""
        scores = [-inf] * len(run) + [0.0]
        best: dict[int, tuple[Term, ...]] = {}
        for start in reversed(range(len(run))):
            own = [(0.1, terms) for name, terms in known.items() if run.startswith(name, start)]
            for probability, terms in (*own, *self._guesses(run, start, expected)):
                score = log(probability) + scores[start + _length(terms)] if probability else -inf
                if score > scores[start]:
                    scores[start], best[start] = score, terms
        found: list[Term] = []
        start = 0
        while start < len(run):
            found += best[start]
            start += _length(best[start])
        return self._with_bare_name(run, found, expected)

    def _with_bare_name(self, run: str, terms: list[Term], expected: Expectation) -> list[Term]:
        """Where only a name can stand, a few characters are one, although they make a word: a pen name, a village."""
        named = [place for place, term in enumerate(terms) if term.sense is not Sense.ROLE]
        if not named or not (expected is IN_PLACE or expected is IN_RESPONSIBILITY):
            return terms
        before, middle, after = terms[: named[0]], terms[named[0] : named[-1] + 1], terms[named[-1] + 1 :]
        name = run[_length(before) : len(run) - _length(after)]
        if len(name) not in (2, 3) or any(term.sense is not Sense.WORD or term.written for term in middle):
            return terms
        if expected is IN_PLACE:
            return [*before, Term(len(name), Sense.PLACE), *after]
        if BODY.search(name) or name[0] == "本" or name[-1] in "人者员师":  # a body, or an office that someone holds
            return terms
        is_bare = bool(before or after) or self._is_surname(name[0])
        return [*before, *self.personal_name(name), *after] if is_bare else terms

    def looks_foreign(self, text: str) -> bool:
        shares = list(map(self._lexicon.foreign_share, text))
        return prod(shares) > _FOREIGN_LOOKING ** len(text) and text[-1] not in "人族语文"

    def personal_name(self, name: str) -> tuple[Term, ...]:
        """A heading that is entered under a surname."""
        form = self._table.forms.get(name)
        if form and form.written.istitle() and " " not in form.written and form.kind != "place" and len(name) > 2:
            return (Term(len(name), Sense.NAME, form.written),)
        if len(name) > 2 and self._is_surname(name[:2]):
            surnames = [2]
        elif len(name) == 4 and all(map(self._is_surname, name[:2])) and not self.looks_foreign(name):
            surnames = [1, 1]  # a married woman's two surnames
        elif len(name) == 2 or (len(name) == 3 and self._person(name, 1) >= self._foreigner(name) / 20):
            surnames = [1]
        elif len(name) == 1 or self._is_surname(name):
            return (Term(len(name), Sense.SURNAME),)
        else:
            return (Term(len(name), Sense.NAME),)
        return (*(Term(length, Sense.SURNAME) for length in surnames), Term(len(name) - sum(surnames), Sense.NAME))

    def _guesses(self, run: str, start: int, expected: Expectation) -> Iterator[Guess]:
        words = {word.characters: word for word in words_at(run, start, self._lexicon)}
        for probability, terms in self._known(run, start, words, expected):
            yield probability, terms
            if terms[-1].sense is Sense.PLACE:
                yield from _with_jurisdiction(run, start, probability * 0.05, terms, _JURISDICTIONS)
        yield from self._people(run, start, words, expected)
        yield from self._foreigners(run, start, expected)
        yield from self._places(run, start, expected)

    def _places(self, run: str, start: int, expected: Expectation) -> Iterator[Guess]:
        """Those that only the generic term after them shows to be places."""
        for end in range(start + 1, min(len(run), start + self._table.longest + 1)):
            length, written = end - start, self._table.jurisdictions.get(run[start:end], "")
            place = (Term(length, Sense.PLACE, written),)
            if written:
                terms = _JURISDICTIONS if expected is IN_PLACE else (*_PLAIN_JURISDICTIONS, *_SELF_GOVERNING)
                yield from _with_jurisdiction(run, start, _LISTED / 3, place, terms)
            elif length in (1, 2) and run.startswith(_GAZETTEERS, end):
                yield (2e-8, 1e-9)[length - 1], (*place, Term(1, Sense.NAME), Term(1, Sense.WORD))
            if length <= len(_UNLISTED_PLACE):
                generics = ("县",) if length == 1 else _JURISDICTIONS if expected is IN_PLACE else _PLAIN_JURISDICTIONS
                chance = expected.jurisdiction * _UNLISTED_PLACE[length - 1]
                yield from _with_jurisdiction(run, start, chance, place, generics)
        if expected is IN_PLACE and start + 2 <= len(run):
            yield 1e-6, (Term(2, Sense.PLACE),)

    def _known(self, run: str, start: int, words: dict[str, KnownWord], expected: Expectation) -> Iterator[Guess]:
        for end in range(start + 1, min(len(run), start + self._table.longest) + 1):
            if form := self._table.forms.get(text := run[start:end]):
                least = expected.role if form.kind == "role" else _LISTED if len(text) > 1 else 0.0
                sense = {"place": Sense.PLACE, "role": Sense.ROLE}.get(form.kind, Sense.WORD)
                yield (
                    max(words[text].probability if text in words else 0, least),
                    (Term(len(text), sense, form.written),),
                )
        for text, word in words.items():
            if text not in self._table.forms:
                yield word.probability, self._terms_of(word)

    def _terms_of(self, word: KnownWord) -> tuple[Term, ...]:
        text, whole = word.characters, (Term(len(word.characters), Sense.WORD),)
        if len(text) == 1:
            return whole
        if word.kind is WordKind.PLACE and (terms := self._place(text)):
            return terms
        if len(text) == 2:
            is_person = word.kind is WordKind.PERSON and self._lexicon.surname(text[0])[1] >= _COMMON_SURNAME
            if not is_person or word.probability < _WELL_KNOWN:
                return whole
            # 子, "Master", is joined to the surname.
            return (Term(2, Sense.NAME),) if text[1] == "子" else self.personal_name(text)
        if word.kind is WordKind.PERSON and self._reads_as_person(text):
            return self.personal_name(text)
        if word.kind is not WordKind.COMMON and self.looks_foreign(text) and text[:-1] not in self._table.forms:
            return (Term(len(text), Sense.NAME),)
        if word.kind is WordKind.PERSON and len(text) > 3 and all(map(self._lexicon.foreign_share, text)):
            return (Term(len(text), Sense.NAME),)
        return self._parts(text)

    def _place(self, text: str) -> tuple[Term, ...]:
        if len(text) == 2 and text[1] == "县":
            return Term(1, Sense.PLACE), Term(1, Sense.NAME)
        if len(text) == 2:
            longer = (self._lexicon.word(text + generic) for generic in _PLAIN_JURISDICTIONS)
            return (Term(2, Sense.PLACE),) if text[1] == "州" or any(longer) else ()
        for cut in range(2, len(text)):
            if text[:cut] in self._table.jurisdictions and (found := _AUTONOMOUS.fullmatch(text, cut)):
                names = [*re.findall(".+?族", found[1]), found[2]]
                return Term(cut, Sense.PLACE), *(Term(len(name), Sense.NAME) for name in names)
        stem, form = text[:-1], self._table.forms.get(text[:-1])
        if form and form.kind != "place":
            return ()
        is_one_name = form or len(stem) == 2 or self.looks_foreign(stem)
        if is_one_name and (text[-1] in _FEATURES or text[-1] in _JURISDICTIONS):
            return Term(len(stem), Sense.PLACE, form.written if form else ""), Term(1, Sense.NAME)
        return ()

    def _parts(self, text: str) -> tuple[Term, ...]:
        """A long word may begin or end with a name: 北京大学, 马克思主义."""
        for cut in range(len(text) - 1, 1, -1):
            if head := self._name(text[:cut]):
                rest = text[cut:]
                generic = next((term for term in _PLAIN_JURISDICTIONS if rest.startswith(term)), "")
                if generic and head[-1].sense is Sense.PLACE:
                    head, rest = (*head, Term(1, Sense.NAME)), rest[1:]
                return (*head, *(self._name(rest) or self._parts(rest))) if rest else head
        for cut in range(1, len(text) - 1):
            dynasty = self._table.forms.get(text[0]) if cut == 1 else None
            if (tail := self._name(text[cut:])) and (cut > 1 or dynasty or not self._lexicon.word(text[:2])):
                return (Term(cut, Sense.WORD, dynasty.written if dynasty else ""), *tail)
        return (Term(len(text), Sense.WORD),)

    def _name(self, text: str) -> tuple[Term, ...]:
        if len(text) < 2:
            return ()
        if form := self._table.forms.get(text):
            sense = Sense.PLACE if form.kind == "place" else Sense.WORD
            return () if form.written.islower() else (Term(len(text), sense, form.written),)
        word = self._lexicon.word(text)
        terms = self._terms_of(word) if word and word.kind is not WordKind.COMMON else ()
        return terms if any(term.sense is not Sense.WORD for term in terms) else ()

    def _people(self, run: str, start: int, words: dict[str, KnownWord], expected: Expectation) -> Iterator[Guess]:
        for surname, forename in ((1, 1), (1, 2), (2, 1), (2, 2)):
            end = start + surname + forename
            name = run[start:end]
            if end > len(run) or not (self._is_surname(name[:surname]) or (surname == 1 and expected.role)):
                continue
            chance = expected.person
            if not expected.role:
                chance *= 30 if run.startswith(_AFTER_PERSON, end) else 0.1 if forename == 1 else 1
                chance *= 30 if name in words and words[name].kind is WordKind.PERSON else 1
            yield chance * self._person(name, surname), (Term(surname, Sense.SURNAME), Term(forename, Sense.NAME))

    def _foreigners(self, run: str, start: int, expected: Expectation) -> Iterator[Guess]:
        shortest = 1 if expected is IN_FOREIGN_NAME else 2 if expected.role else 3
        for end in range(start + 1, min(len(run), start + _LONGEST_FOREIGN) + 1):
            name = run[start:end]
            if expected is not IN_FOREIGN_NAME and not self._lexicon.foreign_share(name[-1]):
                return
            if len(name) >= shortest and (expected.role or self.looks_foreign(name)):
                yield expected.foreigner * self._foreigner(name), (Term(len(name), Sense.NAME),)

    def _reads_as_person(self, text: str) -> bool:
        """Whether a name is likelier than two ordinary words, and than a foreigner."""
        surname = 2 if self._is_surname(text[:2]) else 1
        if len(text) - surname > 2 or not self._is_surname(text[:surname]):
            return False
        pairs = ((self._lexicon.word(text[:cut]), self._lexicon.word(text[cut:])) for cut in range(1, len(text)))
        as_words = max((one.probability * other.probability for one, other in pairs if one and other), default=0)
        return self._person(text, surname) > max(as_words * 20, self._foreigner(text) / 5)

    def _is_surname(self, text: str) -> bool:
        return bool(self._lexicon.surname(text)[0])

    def _person(self, name: str, surname: int) -> float:
        share = self._lexicon.surname(name[:surname])[1] or _UNLISTED_SURNAME
        if name[0] == MONASTIC and len(name) == 3:
            share = _COMMON_SURNAME * 10
        forename = prod(max(self._lexicon.forename_share(one), _RARE_IN_NAME) for one in name[surname:])
        return share * forename * (_ONE_CHARACTER_FORENAME if len(name) - surname == 1 else 1)

    def _foreigner(self, name: str) -> float:
        return 0.25 * prod(max(self._lexicon.foreign_share(one), _RARE_IN_NAME / 4) for one in name)


def _with_jurisdiction(
    run: str, start: int, probability: float, place: tuple[Term, ...], generics: tuple[str, ...]
) -> Iterator[Guess]:
    end = start + _length(place)
    for generic in generics:
        if run.startswith(generic, end):
            terms = (*place, *map(_generic, (2, 3) if len(generic) == 5 else (len(generic),)))
            yield probability, terms
            for word in _AFTER_JURISDICTION:
                if run.startswith(word, end + len(generic)):
                    yield probability * 0.1, (*terms, Term(len(word), Sense.WORD))


def _generic(length: int) -> Term:
    return Term(length, Sense.NAME)


def _length(terms: Sequence[Term]) -> int:
    return sum(term.length for term in terms)
