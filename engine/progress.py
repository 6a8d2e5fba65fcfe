"""How long work tells whoever waits for it how far it has come.

The work calls `begin`, `counted` and `announce`, which do nothing unless somebody is `listening`. So no
function needs a further argument, and a result never depends on a listener.
"""

from collections.abc import Collection, Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from dataclasses import dataclass
from typing import Protocol, TypeVar

from engine.wording import Phrase

Item = TypeVar("Item")


@dataclass(frozen=True)
class Step:
    """What the work is doing, and how many of that step's items are done, if it counts any."""

    doing: Phrase | str  # a string is already in its reader's language
    done: int = 0
    total: int | None = None


@dataclass(frozen=True)
class EarlyVerdict:
    """The verdict of a study whose findings are complete, while its remedies and curves are not."""

    kind: str
    verdict: str


class Listener(Protocol):
    """Whoever shows the progress. Its methods are called often, so they must return at once."""

    def on_step(self, step: Step) -> None: ...

    def on_verdict(self, verdict: EarlyVerdict) -> None: ...


_LISTENER: ContextVar[Listener | None] = ContextVar("listener", default=None)


@contextmanager
def listening(listener: Listener | None) -> Iterator[None]:
    """Tell this listener about the work within the block. With None, that work is not told of at all."""
    before = _LISTENER.set(listener)
    try:
        yield
    finally:
        _LISTENER.reset(before)


def begin(doing: Phrase | str, done: int = 0, total: int | None = None) -> None:
    """Say what the work is doing from now on, and how far it has come with that."""
    if listener := _LISTENER.get():
        listener.on_step(Step(doing, done, total))


def counted(items: Collection[Item], doing: Phrase | str) -> Iterator[Item]:
    """Yield the items of one step, and say before each how many are done."""
    for done, item in enumerate(items):
        begin(doing, done, len(items))
        yield item


def announce(kind: str, verdict: str) -> None:
    """Give the verdict that the report of this kind of study is going to have."""
    if listener := _LISTENER.get():
        listener.on_verdict(EarlyVerdict(kind, verdict))
