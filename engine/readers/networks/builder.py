"""Collects a network row by row, for both readers."""

import math
from collections import Counter, defaultdict
from dataclasses import fields
from typing import Any

from engine.case.faults import quoted
from engine.case.fields import Span
from engine.case.network import MAX_BUSES, NOT_STEPPED, TABLES, Network, ShuntKind
from engine.readers.networks import usual_ranges as usual
from engine.readers.networks.remarks import NetworkRow, Remarks, listed
from engine.readers.text import one_line, refuse_file
from engine.wording import Phrase, phrase
from engine.wording import mark as _

KILOVOLTS, POSITIVE, NOT_NEGATIVE, SIGNED = Span(0.05, 1200), Span(1e-9, 1e9), Span(0, 1e9), Span(-1e9, 1e9)
PERCENT = Span(0.1, 100, percent=True)
MAX_NOTES = 1000
NO_BUS = -1  # stands for a bus that a faulty row names
_SAME_LEVEL = 1.25
_MAINS_OMEGA = 100 * math.pi
_NOT_STEPPED = tuple(NOT_STEPPED.values())

_Assumption = tuple[str, tuple[tuple[str, float], ...]]  # a template and its values


def check_buses(count: int) -> None:
    """Raises `CaseError` for more buses than a network may have."""
    if count > MAX_BUSES:
        raise refuse_file(phrase("A network may have at most {most} buses.", most=MAX_BUSES))


class NetworkBuilder:
    """Each `add_…` notes its faults in `remarks` and goes on, so that all of them are found."""

    def __init__(self) -> None:
        self.rows: dict[str, list[tuple[Any, ...]]] = {name: [] for name in TABLES}
        self.read: Counter[str] = Counter()
        self.remarks = Remarks()
        self.assumed: list[Phrase] = []
        self.left_out: list[Phrase] = []
        self.doubts: list[Phrase] = []
        self.branches: dict[str, list[int]] = {}
        self._buses: dict[str, int] = {}
        self._assumed_of: defaultdict[_Assumption, list[str]] = defaultdict(list)

    def add_bus(
        self, bus_id: str, name: str, kv: float, in_service: bool = True, place: list[float] | None = None
    ) -> int:
        """Gives its number. A bus without an id lies inside an element."""
        if bus_id in self._buses:
            self._refuse(f"bus {bus_id}", phrase("This id is used twice."))
        elif bus_id:
            self._buses[bus_id] = len(self.rows["buses"])
        check_buses(len(self._buses))
        self.rows["buses"].append((bus_id, one_line(name), kv, in_service, place))
        return len(self.rows["buses"]) - 1

    def find_bus(self, bus_id: str) -> int:
        """Its number, or `NO_BUS`."""
        return self._buses.get(bus_id, NO_BUS)

    def bus(self, bus_id: str, row: NetworkRow) -> int:
        """The number of a bus that the row needs."""
        if bus_id not in self._buses:
            row.refuse(phrase("There is no bus {bus}.", bus=quoted(bus_id)))
        return self.find_bus(bus_id)

    def kv(self, bus: int) -> float:
        """Its nominal voltage."""
        return math.nan if bus == NO_BUS else float(self.rows["buses"][bus][2])

    def is_out_of_service(self, bus: int) -> bool:
        """No switching state can bring such a bus into service."""
        return bus != NO_BUS and not self.rows["buses"][bus][3]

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
    ) -> None:
        """Its constants are those of one of `count` lines side by side, at 50 Hz."""
        if not ohm_per_km:
            self._refuse(label, phrase("Its impedance is zero."))
        kv, ratio = self.kv(ends[1]), self.kv(ends[1]) / self.kv(ends[0])
        self._check_ratios(label, ratio)
        series, scale = ohm_per_km * km / count / kv**2, km * count * kv**2
        shunt = _MAINS_OMEGA * nf_per_km * 1e-9 * scale, siemens_per_km * scale
        self._add_branch(
            label, *ends, in_service, True, ratio, km, series.real, series.imag, *shunt, load_mw, skin_hz
        )

    def add_impedance(self, label: str, ends: tuple[int, int], in_service: bool, per_unit: complex) -> None:
        """A resistance and an inductance in series: a line without length or capacitance."""
        self._add_branch(label, *ends, in_service, True, 1, 0, per_unit.real, per_unit.imag, 0, 0, 0, 0)

    def add_transformer(
        self,
        label: str,
        ends: tuple[int, int],
        in_service: bool,
        *,
        rated_kv: tuple[float, float],
        reactance: float,
        r_over_x: float = 0.1,
    ) -> None:
        """`reactance` is at the rated voltages."""
        upper, lower = (rated / self.kv(bus) for rated, bus in zip(rated_kv, ends, strict=True))
        self._check_ratios(label, upper, lower)
        x = reactance * lower**2
        self._add_branch(label, *ends, in_service, False, upper / lower, 0, r_over_x * x, x, 0, 0, 0, 0)

    def add_switch(self, label: str, bus: int, other: int, *, joins_buses: bool, closed: bool) -> None:
        """`other` is a bus if it joins buses, and else a branch."""
        if joins_buses:
            self._check_ratios(label, self.kv(bus) / self.kv(other))
        self.rows["switches"].append((label, bus, other, joins_buses, closed))

    def add_power(self, bus: int, mw: float, mvar: float, *, is_load: bool, detuning_pct: float = 0) -> None:
        """Positive reactive power is an inductance."""
        for kind, amount in _parts(mw, mvar):
            self.rows["shunts"].append((bus, kind, amount, is_load, detuning_pct, *_NOT_STEPPED))

    def add_steps(self, bus: int, mw: float, mvar: float, *, step: int, max_step: int) -> None:
        """A shunt that is switched in equal steps, each of these powers."""
        unit = len(self.rows["shunts"])
        for kind, per_step in _parts(mw, mvar):
            self.rows["shunts"].append((bus, kind, step * per_step, False, 0, step, max_step, per_step, unit))

    def add_source(self, bus: int, kind: ShuntKind, mva: float) -> None:
        """A machine or a supply, by its short-circuit power."""
        self.rows["shunts"].append((bus, kind, mva, False, 0, *_NOT_STEPPED))

    def add_supply(self, label: str, bus: int, row: NetworkRow, column: str, given: object) -> None:
        """A short circuit where the short-circuit power `given` in the column is None, or too large."""
        meant, mva = usual.short_circuit_mva(self.kv(bus)), 0.0
        if given is None:
            self.assume(_("Without a short-circuit power, the supply is a short circuit: {rows}."), label)
        elif isinstance(given, int | float) and given > meant.high:
            self.assume(_("A short-circuit power this large is taken as an ideal supply: {rows}."), label)
        else:
            mva = row.checked(given, POSITIVE, column)
            row.expect(column, mva, meant)
        self.add_source(bus, ShuntKind.SUPPLY, mva)

    def assume(self, template: str, label: str, **values: float) -> None:
        """Rows of which the same is assumed share one note, where they fill `{rows}`."""
        self._assumed_of[template, tuple(values.items())].append(label)

    def leave_out(self, wording: Phrase, *, is_electrical: bool = False) -> None:
        """Something electrical is also a doubt, and so stops a pass."""
        self.left_out.append(wording)
        if is_electrical:
            self.doubts.append(wording)
        if len(self.left_out) > MAX_NOTES:
            raise refuse_file(phrase("More than {most} tables and columns are not known.", most=MAX_NOTES))

    def network(self) -> Network:
        """Only for a file without faults."""
        if not self._buses:
            raise refuse_file(phrase("The file holds no bus."))
        tables: dict[str, Any] = {
            name: {each.name: [row[n] for row in self.rows[name]] for n, each in enumerate(fields(table))}
            for name, table in TABLES.items()
        }
        of_rows = [
            phrase(template, rows=listed(rows), **dict(values))
            for (template, values), rows in self._assumed_of.items()
        ]
        notes = {
            "assumed": self.assumed + of_rows,
            "left_out": self.left_out,
            "doubts": self.doubts + self.remarks.slips(),
        }
        return Network.from_document(tables | notes | {"read": +self.read})

    def _add_branch(self, label: str, *values: Any) -> None:
        if label in self.branches and not label.startswith("trafo3w"):
            self._refuse(label, phrase("This id is used twice."))
        self.branches.setdefault(label, []).append(len(self.rows["branches"]))
        self.rows["branches"].append((label, *values))

    def _check_ratios(self, label: str, *ratios: float) -> None:
        if any(ratio <= 1 / _SAME_LEVEL or ratio >= _SAME_LEVEL for ratio in ratios):
            self._refuse(label, phrase("Its voltage does not fit that of its buses."))

    def _refuse(self, label: str, wording: Phrase) -> None:
        self.remarks.add_fault(label, wording, table=label.partition(" ")[0])


def _parts(mw: float, mvar: float) -> list[tuple[ShuntKind, float]]:
    reactive = ShuntKind.INDUCTANCE if mvar > 0 else ShuntKind.CAPACITANCE
    return [
        (kind, amount) for kind, amount in ((ShuntKind.RESISTANCE, mw), (reactive, abs(mvar))) if amount > 0
    ]
