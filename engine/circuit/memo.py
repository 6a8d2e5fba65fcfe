"""What one assessment has worked out about its circuits, for its many variants of a site to share.

The tolerances, each trial of a remedy and each busbar's view differ from the site in a few branches only.
A result never depends on the memo, which may forget anything at any time.
"""

from collections.abc import Hashable
from dataclasses import dataclass
from typing import Any

_MOST_BYTES = 256 << 20


class Memo:
    """Values by their keys. Beyond its size, it forgets those that were asked for longest ago."""

    def __init__(self, most_bytes: int = _MOST_BYTES) -> None:
        self._bytes_left = most_bytes
        self._entries: dict[Hashable, tuple[Any, int]] = {}  # each with its size, the latest used last

    def recall(self, key: Hashable) -> Any:
        """The value that was kept under this key, or None."""
        entry = self._entries.pop(key, None)
        if entry is None:
            return None
        self._entries[key] = entry
        return entry[0]

    def keep(self, key: Hashable, value: object, size: int) -> None:
        """Keep a value that takes about this many bytes, in place of any other under its key."""
        self._forget(key)
        self._entries[key] = value, size
        self._bytes_left -= size
        while self._bytes_left < 0:
            self._forget(next(iter(self._entries)))

    def clear(self) -> None:
        """Forget everything."""
        self._bytes_left += sum(size for _value, size in self._entries.values())
        self._entries.clear()

    def _forget(self, key: Hashable) -> None:
        _value, size = self._entries.pop(key, (None, 0))
        self._bytes_left += size


@dataclass(frozen=True)
class Sharing:
    """Where a branch's results are kept. Branches of the same `make` have the same admittances."""

    memo: Memo
    make: Hashable
