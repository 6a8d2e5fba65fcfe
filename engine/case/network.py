"""A network, in columns, since it may have 200,000 buses. Values are per unit of 1 MVA, at 50 Hz."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field, fields
from enum import IntEnum
from functools import cached_property
from typing import Any, Self

import numpy as np

from engine.arrays import Flags, Floats, Indices
from engine.case.faults import FieldError, quoted
from engine.wording import Phrase, phrase

NETWORK_FORMAT = 2
MAX_BUSES = 200_000
_VOLTAGE_TOLERANCE = 1e-3


def fits_its_bus(nominal_kv: float, bus_kv: float) -> bool:
    """Whether a connection point of this voltage can be at a bus of that one."""
    return abs(bus_kv / nominal_kv - 1) <= _VOLTAGE_TOLERANCE


def no_such_bus(bus_id: str) -> Phrase:
    """The fault of naming a bus that the network lacks, or that is out of service."""
    return phrase("The network has no bus {bus} in service.", bus=quoted(bus_id))


class ShuntKind(IntEnum):
    """How a shunt's admittance depends on the frequency. Stored networks hold these numbers."""

    RESISTANCE = 0  # its amount is its active power
    INDUCTANCE = 1  # its amount is its reactive power
    CAPACITANCE = 2  # its amount is its reactive power
    MACHINE = 3  # its amount is one over its reactance
    SUPPLY = 4  # its amount is the short-circuit power; 0 is a short circuit


@dataclass(frozen=True)
class Buses:
    """The table of buses. The other tables name a bus by its row here."""

    id: list[str]  # empty for the star point of a three-winding transformer
    name: list[str]
    kv: Floats
    in_service: Flags
    place: list[list[float] | None]  # its coordinates, east and north

    def is_star_point(self) -> Flags:
        """For each bus, whether it is the inner node of a three-winding transformer."""
        return np.array([not bus_id for bus_id in self.id], dtype=np.bool_)


@dataclass(frozen=True)
class Branches:
    """The table of lines and transformers.

    A branch has an ideal ratio at its start, and then its impedance. A transformer starts at its upper side.
    """

    label: list[str]  # by which a switching state names it, such as "line 12"
    start: Indices  # a bus
    end: Indices
    in_service: Flags
    is_line: Flags
    ratio: Floats
    km: Floats
    r: Floats  # the resistance in series
    x: Floats  # the reactance in series
    b: Floats  # the susceptance to earth
    g: Floats  # the conductance to earth
    load: Floats  # spread evenly along a line
    skin_hz: Floats  # at which the skin depth equals the conductor's diameter; 0 for no skin effect


@dataclass(frozen=True)
class Switches:
    """The table of switches. Each joins its bus to another bus, or to the end of a branch."""

    label: list[str]
    bus: Indices
    other: Indices  # a bus where `joins_buses` is set, and else a branch
    joins_buses: Flags
    closed: Flags


@dataclass(frozen=True)
class Shunts:
    """The table of what lies between a bus and earth. A shunt with losses has a row for each kind."""

    bus: Indices
    kind: Indices
    amount: Floats  # at the file's step, so it may be 0 for a shunt that is switched in steps
    is_load: Flags  # so it is scaled down at light load
    detuning_pct: Floats
    step: Indices  # as in the file
    max_step: Indices  # the shunt can stand at each step from 0 to this one
    amount_per_step: Floats
    unit: Indices  # the rows of one shunt that is switched in steps share this number


@dataclass(frozen=True)
class MainsBranches:
    """What a load flow needs of each branch, in the rows of `Branches`.

    The signal's model leaves taps out and gives every transformer R = 0.1 X. These columns do neither.
    """

    ratio: Floats
    r: Floats
    x: Floats
    # The rated current at either end, per unit of 1 MVA and that bus's nominal voltage. It is 0 if unknown.
    rated_start: Floats
    rated_end: Floats


@dataclass(frozen=True)
class Powers:
    """The table of loads and generation at 50 Hz. Both powers count as drawn, so generation has `mw` < 0."""

    bus: Indices
    is_generation: Flags
    mw: Floats
    mvar: Floats


@dataclass(frozen=True)
class Supplies:
    """The table of the places where a grid above feeds the network."""

    bus: Indices
    voltage: Floats  # as a share of the bus's nominal voltage
    least_mva: Floats  # the least short-circuit power; 0 if it is unknown


@dataclass(frozen=True)
class Mains:
    """What a load flow at 50 Hz needs beside the buses, branches and switches.

    Its `doubts` hold at 50 Hz alone, in addition to those of the network.
    """

    branches: MainsBranches
    powers: Powers
    supplies: Supplies
    assumed: list[Phrase]
    doubts: list[Phrase]

    @classmethod
    def from_document(cls, document: Mapping[str, Any]) -> Self:
        """What `to_document` stored."""
        return cls(
            branches=_table(MainsBranches, document["branches"]),
            powers=_table(Powers, document["powers"]),
            supplies=_table(Supplies, document["supplies"]),
            assumed=_phrases(document["assumed"]),
            doubts=_phrases(document["doubts"]),
        )

    def to_document(self) -> dict[str, Any]:
        """All of it as JSON data."""
        tables = {name: _columns(getattr(self, name)) for name in ("branches", "powers", "supplies")}
        return tables | self.report()

    def report(self) -> dict[str, Any]:
        """What the reader assumed and doubted at 50 Hz, as JSON data."""
        return {name: [each.model_dump() for each in getattr(self, name)] for name in ("assumed", "doubts")}


# The last four columns of a shunt that is not switched in steps.
NOT_STEPPED = {"step": 0, "max_step": 0, "amount_per_step": 0.0, "unit": -1}
_NOTES = ("assumed", "left_out", "doubts")
_DTYPES: dict[Any, Any] = {Floats: np.float64, Indices: np.intp, Flags: np.bool_}
TABLES: dict[str, Any] = {"buses": Buses, "branches": Branches, "switches": Switches, "shunts": Shunts}


@dataclass(frozen=True, eq=False)
class Network:
    """An operator's grid model, as `read_network` gives it. Pass it to `assess` with a case that names a bus.

    `assumed`, `left_out` and `doubts` say what the reader made of the file.
    """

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
    mains: Mains | None = None  # a stored model lacks it if its file could not be read again

    @classmethod
    def from_document(cls, document: Mapping[str, Any]) -> Self:
        """The network that `to_document` stored, also an earlier one without steps, doubts or mains."""
        shunt_count = len(document["shunts"]["bus"])
        not_stepped = {name: [value] * shunt_count for name, value in NOT_STEPPED.items()}
        return cls(
            buses=_table(Buses, document["buses"]),
            branches=_table(Branches, document["branches"]),
            switches=_table(Switches, document["switches"]),
            shunts=_table(Shunts, not_stepped | document["shunts"]),
            read=dict(document["read"]),
            assumed=_phrases(document["assumed"]),
            left_out=_phrases(document["left_out"]),
            doubts=_phrases(document.get("doubts", [])),
            mains=Mains.from_document(document["mains"]) if document.get("mains") else None,
        )

    def to_document(self) -> dict[str, Any]:
        """The whole network as JSON data."""
        tables = {name: _columns(getattr(self, name)) for name in TABLES}
        mains = {"mains": self.mains.to_document()} if self.mains else {}
        return {"format": NETWORK_FORMAT, **tables, **self.report(), **mains}

    def report(self) -> dict[str, Any]:
        """What the reader read, assumed, left out and doubted, as JSON data."""
        notes = {name: [each.model_dump() for each in getattr(self, name)] for name in _NOTES}
        mains = {"mains": self.mains.report()} if self.mains else {}
        return {"read": self.read, **notes, **mains}

    @cached_property
    def _rows_by_id(self) -> dict[str, int]:
        return {bus_id: row for row, bus_id in enumerate(self.buses.id) if bus_id}

    def bus(self, bus_id: str) -> int:
        """The row of the bus with this id. Raises `FieldError` if there is none in service."""
        row = self._rows_by_id.get(bus_id)
        if row is None or not self.buses.in_service[row]:
            raise FieldError(no_such_bus(bus_id))
        return row


def _table(table_class: Any, columns: Mapping[str, Any]) -> Any:
    """A table from its columns as lists. A column becomes an array where the class declares one."""
    converted: dict[str, Any] = {}
    for column in fields(table_class):
        values = columns[column.name]
        is_array = column.type in _DTYPES
        converted[column.name] = np.array(values, dtype=_DTYPES[column.type]) if is_array else list(values)
    return table_class(**converted)


def _columns(table: object) -> dict[str, Any]:
    """A table's columns as lists."""
    return {
        name: values.tolist() if isinstance(values, np.ndarray) else values
        for name, values in vars(table).items()
    }


def _phrases(documents: Iterable[object]) -> list[Phrase]:
    return [Phrase.model_validate(each) for each in documents]
