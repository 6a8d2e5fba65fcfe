"""A proposal: changes to a case, any of which can be left out."""

import copy
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Any

from engine.case.faults import Path
from engine.wording import Phrase

Document = dict[str, Any]


@dataclass(frozen=True)
class Change:
    """Replaces one element, or one list of equipment. No change of a proposal lies inside another."""

    path: Path
    # From the old part and the factor by which a new blocking circuit is mistuned, to the new part.
    replace: Callable[[Any, float], Any]
    summary: Phrase
    details: Sequence[Phrase] = ()
    can_be_mistuned: bool = False


Proposal = Sequence[Change]


def changed(document: Document, proposal: Proposal, mistunings: Sequence[float] = ()) -> Document:
    result = copy.deepcopy(document)
    for change, mistuning in zip(proposal, mistunings or [1] * len(proposal), strict=True):
        holder: Any = result
        for key in change.path[:-1]:
            holder = holder[key]
        holder[change.path[-1]] = change.replace(holder[change.path[-1]], mistuning)
    return result
