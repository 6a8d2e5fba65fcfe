"""A proposed change to an installation, and the search for the greatest size that holds."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from typing import Any

from engine.capacity.connection import Connection
from engine.case.documents import Document, value_at
from engine.case.installation import Installation
from engine.case.places import Place
from engine.wording import Phrase

_HALVINGS = 24
_CLOSE_ENOUGH = 0.001  # finer than any size is offered


@dataclass(frozen=True)
class Proposal:
    """The installation as it would be, or the place where it would be, and what to do for that."""

    kind: str
    connection: Connection
    wording: Phrase  # what to do, in one sentence
    details: Sequence[Phrase] = ()


def with_fields(connection: Connection, **fields: Any) -> Connection:
    """Returns the connection with other values in these fields of its installation."""
    return _with_installation(connection, connection.installation.to_document() | fields)


def with_other_units(
    connection: Connection, changes: Mapping[Place, Document], *, keeps_types: bool = False
) -> Connection:
    """Returns the connection with other values in some elements. A value of None removes its field.

    A changed unit is no longer the device type that it named, unless the change is a mere setting.
    """
    installation = connection.installation.to_document()
    for place, fields in changes.items():
        element = value_at({"installation": installation}, place.path)
        element.update(fields)
        removed = [name for name, value in fields.items() if value is None]
        for name in removed if keeps_types else [*removed, "device_type"]:
            element.pop(name, None)
    return _with_installation(connection, installation)


def greatest_that_holds(holds: Callable[[float], bool], failing: float) -> float:
    """Returns the greatest size below a failing one that holds, by halving. It is 0 if none was found."""
    low, high = 0.0, failing
    for _ in range(_HALVINGS):
        middle = (low + high) / 2
        if holds(middle):
            low = middle
        else:
            high = middle
        if high - low <= _CLOSE_ENOUGH * high:
            break
    return low


def _with_installation(connection: Connection, installation: Document) -> Connection:
    return Connection(connection.model, Installation.model_validate(installation), connection.bus)
