"""Collects a network row by row, for both readers.

Impedances and admittances are stored per unit of 1 MVA and the bus's nominal voltage, at 50 Hz. So one ohm
is 1 / kV² per unit, and an admittance equals its power in MVA.
"""

import math
from collections import Counter
from typing import Any

from engine.case.faults import quoted
from engine.case.fields import Span
from engine.case.network import MAX_BUSES, NOT_STEPPED, TABLES, Network, ShuntKind
from engine.progress import begin
from engine.readers.networks import usual_ranges as usual
from engine.readers.networks.mains import MainsBranch, MainsBuilder, columns_of
from engine.readers.networks.remarks import Assumptions, NetworkRow, Remarks
from engine.readers.text import one_line, refuse_file
from engine.wording import Phrase, phrase
from engine.wording import mark as _

# The values that a cell may have at all. Those that it usually has are in `usual_ranges`.
KILOVOLTS = Span(0.05, 1200)
POSITIVE = Span(1e-9, 1e9)
NOT_NEGATIVE = Span(0, 1e9)
SIGNED = Span(-1e9, 1e9)
PERCENT = Span(0.1, 100, percent=True)

MAX_NOTES = 1000  # on what is left out
NO_BUS = -1  # stands for a bus that a faulty row names
_SAME_LEVEL = 1.25  # voltages whose ratio is below this belong to one voltage level
_MAINS_OMEGA = 100 * math.pi
_NOT_STEPPED = tuple(NOT_STEPPED.values())


def check_bus_count(count: int) -> None:
    """Raises `CaseError` for more buses than a network may have."""
    if count > MAX_BUSES:
        raise refuse_file(phrase("A network may have at most {most} buses.", most=MAX_BUSES))


class NetworkBuilder:
    """A network in the making. Buses and branches are known by their numbers, which count from 0.

    Each `add_…` notes its faults in `remarks` and goes on, so that all of them are found. A `label` is the
    name by which messages and switching states know an element, such as `line 7`.
    """

    def __init__(self) -> None:
        self.remarks = Remarks()
        self.mains = MainsBuilder()
        self.row_counts: Counter[str] = Counter()  # by the file's tables that were read
        self.assumed: list[Phrase] = []
        self._left_out: list[Phrase] = []
        self._doubts: list[Phrase] = []
        # A row holds the fields of its table in `engine.case.network`, in their order. Plain tuples are
        # the quickest and smallest form for 200,000 buses, and no other class sees them.
        self._rows: dict[str, list[tuple[Any, ...]]] = {name: [] for name in TABLES}
        self._bus_numbers: dict[str, int] = {}  # by id
        self._branch_numbers: dict[str, list[int]] = {}  # by label
        self._assumed_of_rows = Assumptions()

    def add_bus(
        self, bus_id: str, name: str, kv: float, in_service: bool = True, place: list[float] | None = None
    ) -> int:
        """Adds a bus and returns its number. A bus without an id lies inside an element."""
        if bus_id in self._bus_numbers:
            self._note_fault(f"bus {bus_id}", phrase("This id is used twice."))
        elif bus_id:
            self._bus_numbers[bus_id] = len(self._rows["buses"])
        check_bus_count(len(self._bus_numbers))
        self._rows["buses"].append((bus_id, one_line(name), kv, in_service, place))
        return len(self._rows["buses"]) - 1

    def find_bus(self, bus_id: str) -> int:
        """Returns the number of the bus with this id, or `NO_BUS`."""
        return self._bus_numbers.get(bus_id, NO_BUS)

    def required_bus(self, bus_id: str, row: NetworkRow) -> int:
        """Returns the number of a bus that the row names. If there is none, that is a fault of the row."""
        if bus_id not in self._bus_numbers:
            row.note_fault(phrase("There is no bus {bus}.", bus=quoted(bus_id)))
        return self.find_bus(bus_id)

    def bus_id(self, bus: int) -> str:
        """Returns the id that the file gives the bus."""
        bus_id, _name, _kv, _in_service, _place = self._rows["buses"][bus]
        return str(bus_id)

    def kv(self, bus: int) -> float:
        """Returns the bus's nominal voltage, which is NaN for `NO_BUS`."""
        if bus == NO_BUS:
            return math.nan
        _id, _name, kv, _in_service, _place = self._rows["buses"][bus]
        return float(kv)

    def is_out_of_service(self, bus: int) -> bool:
        """Whether the bus exists and is out of service. No switching state can change that."""
        if bus == NO_BUS:
            return False
        _id, _name, _kv, in_service, _place = self._rows["buses"][bus]
        return not in_service

    def branches_called(self, label: str) -> list[int]:
        """Returns the numbers of an element's branches. A transformer with three windings has three."""
        return self._branch_numbers.get(label, [])

    def ends_of(self, branch: int) -> tuple[int, int]:
        """Returns the numbers of the buses at the branch's start and end."""
        _label, start, end = self._rows["branches"][branch][:3]
        return start, end

    def ends_of_all(self, *, lines: bool) -> list[tuple[int, int]]:
        """Returns start and end of all lines, or else of all transformers, whose start is the upper side."""
        heads = (row[:5] for row in self._rows["branches"])
        return [(start, end) for _label, start, end, _in_service, is_line in heads if is_line == lines]

    def supply_buses(self) -> set[int]:
        """Returns the buses at which a supply has been added."""
        return {bus for bus, kind, *_ in self._rows["shunts"] if kind == ShuntKind.SUPPLY}

    def add_line(
        self,
        label: str,
        ends: tuple[int, int],
        in_service: bool,
        *,
        km: float,
        ohm_per_km: complex,
        nf_per_km: float,
        count: float,
        siemens_per_km: float = 0,
        load_mw: float = 0,
        skin_hz: float = 0,
    ) -> int:
        """Adds `count` like lines side by side as one branch, and returns its number.

        The constants are those of one line at 50 Hz. `load_mw` is spread evenly along the line. `skin_hz` is
        the frequency at which the skin depth equals the conductor's diameter, or 0 for no skin effect.
        """
        if not ohm_per_km:
            self._note_fault(label, phrase("Its impedance is zero."))
        start, end = ends
        kv = self.kv(end)
        ratio = kv / self.kv(start)
        self._check_ratios(label, ratio)
        series = ohm_per_km * km / count / kv**2
        shunt_scale = km * count * kv**2  # from siemens per km to per unit
        return self._add_branch(
            label,
            ends,
            in_service,
            is_line=True,
            ratio=ratio,
            km=km,
            r=series.real,
            x=series.imag,
            b=_MAINS_OMEGA * nf_per_km * 1e-9 * shunt_scale,
            g=siemens_per_km * shunt_scale,
            load=load_mw,
            skin_hz=skin_hz,
        )

    def add_impedance(self, label: str, ends: tuple[int, int], in_service: bool, per_unit: complex) -> None:
        """Adds a resistance and an inductance in series, as a line without length or capacitance."""
        self._add_branch(label, ends, in_service, is_line=True, ratio=1, r=per_unit.real, x=per_unit.imag)

    def add_transformer(
        self,
        label: str,
        ends: tuple[int, int],
        in_service: bool,
        *,
        rated_kv: tuple[float, float],
        reactance: float,
        r_over_x: float = 0.1,
    ) -> int:
        """Adds a transformer and returns its number. `ends` and `rated_kv` give its upper side first.

        `reactance` is per unit of 1 MVA and of the rated voltages, which may differ from those of the buses.
        """
        upper_ratio = rated_kv[0] / self.kv(ends[0])
        lower_ratio = rated_kv[1] / self.kv(ends[1])
        self._check_ratios(label, upper_ratio, lower_ratio)
        x = reactance * lower_ratio**2
        return self._add_branch(
            label, ends, in_service, is_line=False, ratio=upper_ratio / lower_ratio, r=r_over_x * x, x=x
        )

    def add_switch(self, label: str, bus: int, other: int, *, joins_buses: bool, closed: bool) -> None:
        """Adds a switch between a bus and `other`, which is a bus if it joins buses, and else a branch."""
        if joins_buses:
            self._check_ratios(label, self.kv(bus) / self.kv(other))
        self._rows["switches"].append((label, bus, other, joins_buses, closed))

    def add_power(self, bus: int, mw: float, mvar: float, *, is_load: bool, detuning_pct: float = 0) -> None:
        """Adds the shunts that draw these powers at 50 Hz. Light load scales them if `is_load` is set."""
        for kind, amount in _shunts_drawing(mw, mvar):
            self._rows["shunts"].append((bus, kind, amount, is_load, detuning_pct, *_NOT_STEPPED))

    def add_steps(self, bus: int, mw: float, mvar: float, *, step: int, max_step: int) -> None:
        """Adds a shunt that is switched in equal steps, each of these powers, and now stands at `step`."""
        unit = len(self._rows["shunts"])  # a number that its rows share, and no others have
        for kind, per_step in _shunts_drawing(mw, mvar):
            steps = (step, max_step, per_step, unit)
            self._rows["shunts"].append((bus, kind, step * per_step, False, 0, *steps))

    def add_source(self, bus: int, kind: ShuntKind, mva: float) -> None:
        """Adds a machine or a supply by its short-circuit power. A supply of 0 MVA is a short circuit."""
        self._rows["shunts"].append((bus, kind, mva, False, 0, *_NOT_STEPPED))

    def add_supply(self, label: str, bus: int, row: NetworkRow, column: str, given: object) -> None:
        """Adds a supply whose short-circuit power in MVA is `given` in this column of the row.

        If that is None, or too large to be meant, the supply is a short circuit.
        """
        meant = usual.short_circuit_mva(self.kv(bus))
        mva = 0.0
        if given is None:
            self.assume(_("Without a short-circuit power, the supply is a short circuit: {rows}."), label)
        elif isinstance(given, int | float) and given > meant.high:
            self.assume(_("A short-circuit power this large is taken as an ideal supply: {rows}."), label)
        else:
            mva = row.checked(given, POSITIVE, column)
            row.check_usual(column, mva, meant)
        self.add_source(bus, ShuntKind.SUPPLY, mva)

    def assume(self, template: str, label: str, **values: float) -> None:
        """Notes an assumption about a row. Rows with the same one share a note, where they fill `{rows}`."""
        self._assumed_of_rows.add(template, label, **values)

    def leave_out(self, wording: Phrase, *, is_electrical: bool = False) -> None:
        """Notes something that is not read. If it is electrical, it is also a doubt, and so stops a pass."""
        self._left_out.append(wording)
        if is_electrical:
            self._doubts.append(wording)
        if len(self._left_out) > MAX_NOTES:
            raise refuse_file(phrase("More than {most} tables and columns are not known.", most=MAX_NOTES))

    def network(self) -> Network:
        """Returns the finished network. Call it only if no fault was noted."""
        if not self._bus_numbers:
            raise refuse_file(phrase("The file holds no bus."))
        begin(phrase("Building the network's model"))
        document = {
            **{name: columns_of(table, self._rows[name]) for name, table in TABLES.items()},
            "mains": self.mains.document(),
            "assumed": self.assumed + self._assumed_of_rows.wordings(),
            "left_out": self._left_out,
            "doubts": self._doubts + self.remarks.doubts(),
            "read": {table: count for table, count in self.row_counts.items() if count},
        }
        return Network.from_document(document)

    def _add_branch(
        self,
        label: str,
        ends: tuple[int, int],
        in_service: bool,
        *,
        is_line: bool,
        ratio: float,
        r: float,
        x: float,
        km: float = 0,
        b: float = 0,
        g: float = 0,
        load: float = 0,
        skin_hz: float = 0,
    ) -> int:
        # The three windings of one transformer share its label.
        if label in self._branch_numbers and not label.startswith("trafo3w"):
            self._note_fault(label, phrase("This id is used twice."))
        branches = self._rows["branches"]
        self._branch_numbers.setdefault(label, []).append(len(branches))
        start, end = ends
        branches.append((label, start, end, in_service, is_line, ratio, km, r, x, b, g, load, skin_hz))
        self.mains.branches.append(MainsBranch(ratio, r, x))
        return len(branches) - 1

    def _check_ratios(self, label: str, *ratios: float) -> None:
        """Notes a fault unless each ratio is that of two voltages on the same level."""
        if any(ratio <= 1 / _SAME_LEVEL or ratio >= _SAME_LEVEL for ratio in ratios):
            self._note_fault(label, phrase("Its voltage does not fit that of its buses."))

    def _note_fault(self, label: str, wording: Phrase) -> None:
        self.remarks.add_fault(label, wording, table=label.partition(" ")[0])


def _shunts_drawing(mw: float, mvar: float) -> list[tuple[ShuntKind, float]]:
    """Returns the kind and the power of each shunt that is needed. A negative active power needs none."""
    shunts = []
    if mw > 0:
        shunts.append((ShuntKind.RESISTANCE, mw))
    if mvar > 0:
        shunts.append((ShuntKind.INDUCTANCE, mvar))
    elif mvar < 0:
        shunts.append((ShuntKind.CAPACITANCE, -mvar))
    return shunts
