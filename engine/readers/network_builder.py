"""Collects a network row by row, for both readers. A faulty row is refused by its name."""

import math
from collections import Counter
from dataclasses import fields
from typing import Any

from engine.case.faults import CaseError, FieldError, quoted
from engine.case.fields import Span
from engine.case.network import MAX_BUSES, NOT_STEPPED, TABLES, Network, ShuntKind
from engine.readers.text import one_line, refuse_file
from engine.wording import Phrase, phrase

KILOVOLTS, POSITIVE, NOT_NEGATIVE, SIGNED = Span(0.05, 1200), Span(1e-9, 1e9), Span(0, 1e9), Span(-1e9, 1e9)
PERCENT = Span(0.1, 100, percent=True)
MAX_NOTES = 1000
_SAME_LEVEL = 1.25
_MAINS_OMEGA = 100 * math.pi


def refuse_row(row: str, wording: Phrase) -> CaseError:
    return refuse_file(phrase("{elements}: {default}", elements=row, default=wording))


def check_buses(count: int) -> None:
    if count > MAX_BUSES:
        raise refuse_file(phrase("A network may have at most {most} buses.", most=MAX_BUSES))


def checked(value: object, span: Span, row: str, column: str) -> float:
    if type(value) is float and value in span:
        return value
    try:
        if value is None:
            raise FieldError(phrase("This value is required."))
        return span.check(value)
    except FieldError as error:
        raise refuse_row(f"{row}, {column}", error.wording) from None


class Builder:
    def __init__(self) -> None:
        self.rows: dict[str, list[tuple[Any, ...]]] = {name: [] for name in TABLES}
        self.read: Counter[str] = Counter()
        self.assumed: list[Phrase] = []
        self.left_out: list[Phrase] = []
        self._buses: dict[str, int] = {}
        self.branches: dict[str, list[int]] = {}

    def add_bus(
        self, bus_id: str, name: str, kv: float, in_service: bool = True, place: list[float] | None = None
    ) -> int:
        if bus_id in self._buses:
            raise refuse_row(f"bus {bus_id}", phrase("This id is used twice."))
        check_buses(len(self._buses) + 1)
        if bus_id:
            self._buses[bus_id] = len(self.rows["buses"])
        self.rows["buses"].append((bus_id, one_line(name), kv, in_service, place))
        return len(self.rows["buses"]) - 1

    def bus(self, bus_id: str, row: str) -> int:
        if bus_id not in self._buses:
            raise refuse_row(row, phrase("There is no bus {bus}.", bus=quoted(bus_id)))
        return self._buses[bus_id]

    def kv(self, bus: int) -> float:
        return float(self.rows["buses"][bus][2])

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
        if not ohm_per_km:
            raise refuse_row(label, phrase("Its impedance is zero."))
        kv, ratio = self.kv(ends[1]), self.kv(ends[1]) / self.kv(ends[0])
        self._check_ratio(label, ratio)
        series, scale = ohm_per_km * km / count / kv**2, km * count * kv**2
        shunt = _MAINS_OMEGA * nf_per_km * 1e-9 * scale, siemens_per_km * scale
        self._add_branch(
            label, *ends, in_service, True, ratio, km, series.real, series.imag, *shunt, load_mw, skin_hz
        )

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
        self._check_ratio(label, upper)
        self._check_ratio(label, lower)
        x = reactance * lower**2
        self._add_branch(label, *ends, in_service, False, upper / lower, 0, r_over_x * x, x, 0, 0, 0, 0)

    def add_switch(self, label: str, bus: int, other: int, *, joins_buses: bool, closed: bool) -> None:
        if joins_buses:
            self._check_ratio(label, self.kv(bus) / self.kv(other))
        self.rows["switches"].append((label, bus, other, joins_buses, closed))

    def add_power(self, bus: int, mw: float, mvar: float, *, is_load: bool, detuning_pct: float = 0) -> None:
        """Positive reactive power is an inductance."""
        reactive = ShuntKind.INDUCTANCE if mvar > 0 else ShuntKind.CAPACITANCE
        for kind, amount in ((ShuntKind.RESISTANCE, mw), (reactive, abs(mvar))):
            if amount > 0:
                self.rows["shunts"].append((bus, kind, amount, is_load, detuning_pct, *NOT_STEPPED.values()))

    def add_source(self, bus: int, kind: ShuntKind, mva: float) -> None:
        self.rows["shunts"].append((bus, kind, mva, False, 0, *NOT_STEPPED.values()))

    def note_rows(self, template: str, rows: list[str], **values: float) -> None:
        if rows:
            named = ", ".join(rows[:10]) + (f" … ({len(rows)})" if len(rows) > 10 else "")
            self.assumed.append(phrase(template, rows=named, **values))

    def leave_out(self, wording: Phrase) -> None:
        self.left_out.append(wording)
        if len(self.left_out) > MAX_NOTES:
            raise refuse_file(phrase("More than {most} tables and columns are not known.", most=MAX_NOTES))

    def network(self) -> Network:
        if not self._buses:
            raise refuse_file(phrase("The file holds no bus."))
        document: dict[str, Any] = {
            name: {each.name: [row[n] for row in self.rows[name]] for n, each in enumerate(fields(table))}
            for name, table in TABLES.items()
        }
        return Network.from_document(
            document | {"read": self.read, "assumed": self.assumed, "left_out": self.left_out}
        )

    def _add_branch(self, label: str, *values: Any) -> None:
        if label in self.branches and not label.startswith("trafo3w"):
            raise refuse_row(label, phrase("This id is used twice."))
        self.branches.setdefault(label, []).append(len(self.rows["branches"]))
        self.rows["branches"].append((label, *values))

    def _check_ratio(self, label: str, ratio: float) -> None:
        if not 1 / _SAME_LEVEL < ratio < _SAME_LEVEL:
            raise refuse_row(label, phrase("Its voltage does not fit that of its buses."))
