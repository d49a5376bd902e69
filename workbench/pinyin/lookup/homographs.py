"""A homograph is a name that Wade-Giles spells in one way and pinyin in two: Shan-hsi is Shanxi or Shaanxi."""

from typing import NamedTuple

from workbench.pinyin.text.keys import key, unmarked
from workbench.tables import Dictionaries


class HomographName(NamedTuple):
    """This is one of the names that a homograph can stand for."""

    pinyin: str
    characters: str  # those that prove it
    hints: tuple[str, ...]  # text in a record that speaks for it


class Homographs(dict[str, list[HomographName]]):
    """This maps the key of each Wade-Giles spelling to the names that it can stand for."""

    def __init__(self, dictionaries: Dictionaries) -> None:
        super().__init__()
        for row in dictionaries.rows("pinyin/homographs"):
            choices = [[part.strip() for part in choice.split(",")] for choice in row.cells["readings"].split(";")]
            if any(len(choice) < 2 or not all(choice) for choice in choices):
                raise row.error("give each reading as its pinyin, a comma and its characters")
            self[key(row.cells["name"])] = [
                HomographName(pinyin, characters, tuple(map(key, hints))) for pinyin, characters, *hints in choices
            ]
        self._hints = {hint for names in self.values() for name in names for hint in name.hints}

    def hints_in(self, text: str) -> frozenset[str]:
        """Return the hints of the dictionary that a record's text contains."""
        whole = unmarked(text)
        return frozenset(hint for hint in self._hints if unmarked(hint) in whole)
