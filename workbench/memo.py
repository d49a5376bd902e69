"""A cache for work that is done for every word of a batch. A hit costs a third of one in `lru_cache`."""

from collections.abc import Callable
from typing import TypeVar

Key = TypeVar("Key")
Value = TypeVar("Value")


class Memo(dict[Key, Value]):
    """`memo[key]` is `work(key)`. It holds about `most` of the latest used, and only the keys that it `keeps`."""

    def __init__(self, work: Callable[[Key], Value], most: int, keeps: Callable[[Key], bool] | None = None) -> None:
        super().__init__()
        self._work, self._most, self._keeps = work, most, keeps
        self._earlier: dict[Key, Value] = {}

    def __missing__(self, key: Key) -> Value:
        earlier = self._earlier  # which another thread may replace
        value = earlier[key] if key in earlier else self._work(key)
        if self._keeps is None or self._keeps(key):
            if 2 * len(self) >= self._most:
                self._earlier = dict(self)
                self.clear()
            self[key] = value
        return value
