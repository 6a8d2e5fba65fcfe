"""A proposal: changes to a case, any of which can be left out."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Any

from engine.case.documents import Document, value_at, with_values
from engine.case.faults import Path
from engine.wording import Phrase


@dataclass(frozen=True)
class Change:
    """Replaces one element, or one list of equipment. No change of a proposal lies inside another."""

    path: Path
    replace: Callable[[Any], Any]  # from the old part to the new one
    summary: Phrase  # what to do, in one sentence
    details: Sequence[Phrase] = ()  # the sizes and ratings, in sentences
    order: Phrase | None = None  # only for new parts, since `orders` reads a changed element from the case
    lost_share: float = 0  # of the element's compensation


Proposal = Sequence[Change]


def changed(document: Document, proposal: Proposal) -> Document:
    """A case's document with the proposal carried out."""
    new_parts = {change.path: change.replace(value_at(document, change.path)) for change in proposal}
    return with_values(document, new_parts)
