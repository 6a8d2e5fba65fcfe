"""A network, in columns, since it may have 200,000 buses. Values are per unit of 1 MVA, at 50 Hz."""

from collections.abc import Mapping
from dataclasses import dataclass, field, fields
from enum import IntEnum
from functools import cached_property
from typing import Any, Self

import numpy as np
from numpy.typing import NDArray

from engine.arrays import Floats, Indices
from engine.case.faults import FieldError, quoted
from engine.wording import Phrase, phrase

NETWORK_FORMAT = 2
MAX_BUSES = 200_000

Flags = NDArray[np.bool_]


class ShuntKind(IntEnum):
    RESISTANCE = 0
    INDUCTANCE = 1
    CAPACITANCE = 2
    MACHINE = 3  # its amount is one over its reactance
    SUPPLY = 4  # its amount is the short-circuit power; 0 is a short circuit


@dataclass(frozen=True)
class Buses:
    id: list[str]  # empty for the star point of a three-winding transformer
    name: list[str]
    kv: Floats
    in_service: Flags
    place: list[list[float] | None]


@dataclass(frozen=True)
class Branches:
    """An ideal ratio at the start, then the impedance. A transformer starts at its upper side."""

    label: list[str]
    start: Indices
    end: Indices
    in_service: Flags
    is_line: Flags
    ratio: Floats
    km: Floats
    r: Floats
    x: Floats
    b: Floats
    g: Floats
    load: Floats  # spread evenly along a line
    skin_hz: Floats  # at which the skin depth equals the conductor's diameter; 0 for no skin effect


@dataclass(frozen=True)
class Switches:
    label: list[str]
    bus: Indices
    other: Indices  # a bus, or else a branch
    joins_buses: Flags
    closed: Flags


@dataclass(frozen=True)
class Shunts:
    """What lies between a bus and earth. A shunt with losses has two rows, one for each kind."""

    bus: Indices
    kind: Indices
    amount: Floats  # at the file's step, so it may be 0 for a shunt that is switched in steps
    is_load: Flags
    detuning_pct: Floats
    step: Indices  # as in the file
    max_step: Indices  # the shunt can stand at each step from 0 to this one
    amount_per_step: Floats
    unit: Indices  # the rows of one shunt that is switched in steps share this number


# The last four columns of a shunt that is not switched in steps.
NOT_STEPPED = {"step": 0, "max_step": 0, "amount_per_step": 0.0, "unit": -1}
_NOTES = ("assumed", "left_out", "doubts")


_ARRAYS: dict[Any, Any] = {Floats: np.float64, Indices: np.intp, Flags: np.bool_}
TABLES: dict[str, Any] = {"buses": Buses, "branches": Branches, "switches": Switches, "shunts": Shunts}


@dataclass(frozen=True, eq=False)
class Network:
    """An operator's grid model, as `read_network` gives it."""

    buses: Buses
    branches: Branches
    switches: Switches
    shunts: Shunts
    read: dict[str, int]  # rows, by the file's tables
    assumed: list[Phrase]
    left_out: list[Phrase]
    # Why the model may differ from the grid: something electrical in service that is left out, a probable
    # slip, or a stored file that cannot be read. They name tables, rows and columns, but no bus or customer.
    doubts: list[Phrase] = field(default_factory=list)

    @classmethod
    def from_document(cls, document: Mapping[str, Any]) -> Self:
        """From what `to_document` gave, also in an earlier format that has no steps and no doubts."""
        shunt_count = len(document["shunts"]["bus"])
        not_stepped = {name: [value] * shunt_count for name, value in NOT_STEPPED.items()}
        document = {"doubts": [], **document, "shunts": not_stepped | document["shunts"]}

        def column(table: str, name: str, kind: Any) -> Any:
            values = document[table][name]
            return np.array(values, dtype=_ARRAYS[kind]) if kind in _ARRAYS else list(values)

        tables = {
            name: table(*(column(name, each.name, each.type) for each in fields(table)))
            for name, table in TABLES.items()
        }
        notes: dict[str, Any] = {name: list(map(Phrase.model_validate, document[name])) for name in _NOTES}
        return cls(**tables, read=dict(document["read"]), **notes)

    def to_document(self) -> dict[str, Any]:
        tables = {
            name: {
                column: values.tolist() if isinstance(values, np.ndarray) else values
                for column, values in vars(getattr(self, name)).items()
            }
            for name in TABLES
        }
        return {"format": NETWORK_FORMAT, **tables, **self.report()}

    def report(self) -> dict[str, Any]:
        notes = {name: [each.model_dump() for each in getattr(self, name)] for name in _NOTES}
        return {"read": self.read, **notes}

    @cached_property
    def _numbers(self) -> dict[str, int]:
        return {bus_id: number for number, bus_id in enumerate(self.buses.id) if bus_id}

    def bus(self, bus_id: str) -> int:
        """Its row. Raises `FieldError`."""
        number = self._numbers.get(bus_id)
        if number is None or not self.buses.in_service[number]:
            raise FieldError(phrase("The network has no bus {bus} in service.", bus=quoted(bus_id)))
        return number
