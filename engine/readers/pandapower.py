"""An export of pandapower's `to_json`. Its own loader is never used, since it imports what the file names."""

from collections.abc import Iterator, Mapping
from contextlib import suppress
from typing import Any

from engine.case.faults import CaseError
from engine.case.fields import Span
from engine.case.network import Network, ShuntKind
from engine.readers.case_file import parse_json
from engine.readers.network_builder import (
    KILOVOLTS,
    NOT_NEGATIVE,
    PERCENT,
    POSITIVE,
    SIGNED,
    Builder,
    check_buses,
    checked,
    refuse_row,
)
from engine.readers.table_limits import MAX_COLUMNS, MAX_ROWS, too_large
from engine.readers.text import one_line, refuse_file
from engine.wording import mark as _
from engine.wording import phrase

GENERATOR_REACTANCE, MOTOR_STARTING_CURRENT, COS_PHI = 0.15, 5, 0.85
_WINDINGS = ("hv", "mv", "lv")
_SWITCHED = {"l": "line", "t": "trafo", "t3": "trafo3w"}


class _Row:
    def __init__(self, table: str, index: object, values: dict[str, Any]) -> None:
        self.id, self.values = _id(index), values
        self.label = f"{table} {self.id}"

    def has(self, column: str) -> bool:
        value = self.values.get(column)
        return value is not None and value == value

    def number(self, column: str, span: Span = POSITIVE, default: float | None = None) -> float:
        return checked(self.values[column] if self.has(column) else default, span, self.label, column)

    def flag(self, column: str = "in_service") -> bool:
        value = self.values.get(column, True)
        if value not in (True, False):
            raise refuse_row(f"{self.label}, {column}", phrase("Give true or false."))
        return bool(value)


def read_pandapower(document: Any) -> Network:
    net = document.get("_object") if isinstance(document, dict) else None
    if not isinstance(net, dict) or "bus" not in net:
        raise refuse_file(phrase("This is JSON, but not an export of pandapower's to_json."))
    if net.get("f_hz", 50) != 50:
        raise refuse_row("f_hz", phrase("Only networks of 50 Hz are accepted."))
    return _Reader(net).read_all()


def _id(value: object) -> str:
    return one_line(str(int(value) if isinstance(value, float) and value.is_integer() else value))


class _Reader(Builder):
    def __init__(self, net: Mapping[str, Any]) -> None:
        super().__init__()
        self.net, self._rows = net, 0

    def read_all(self) -> Network:
        for step in (self._read_buses, self._lines, self._transformers, self._switches):
            step()
        for step in (self._loads, self._machines, self._supplies, self._the_rest):
            step()
        return self.network()

    def _table(self, name: str) -> Iterator[_Row]:
        if name not in self.net:
            return
        label = one_line(name)
        try:
            table = parse_json(self.net[name]["_object"])
            columns, index, data = table["columns"], table["index"], table["data"]
            self.read[name] = len(data)
            self._rows += len(data)
            if name == "bus":
                check_buses(len(data))
            if self._rows > MAX_ROWS or len(columns) > MAX_COLUMNS:
                raise too_large()
            if len(set(columns)) < len(columns) or not all(isinstance(each, list) for each in (index, *data)):
                raise ValueError
            for key, values in zip(index, data, strict=True):
                yield _Row(label, key, dict(zip(columns, values, strict=True)))
        except (AttributeError, KeyError, TypeError, ValueError):
            raise refuse_row(label, phrase("This table needs its columns, index and data.")) from None
        except CaseError as error:
            raise refuse_row(label, error.faults[0].wording) from None

    def _in_service(self, name: str) -> Iterator[tuple[_Row, int]]:
        for row in self._table(name):
            bus = self._bus_of(row)
            if row.flag():
                yield row, bus

    def _bus_of(self, row: _Row, column: str = "bus") -> int:
        return self.bus(_id(row.values.get(column)), row.label)

    def _read_buses(self) -> None:
        older = {row.id: [row.values.get("x"), row.values.get("y")] for row in self._table("bus_geodata")}
        for row in self._table("bus"):
            if not row.id:
                raise refuse_row("bus, index", phrase("This value is required."))
            place = None
            with suppress(CaseError, AttributeError, KeyError, TypeError, ValueError, OverflowError):
                east, north = map(
                    float, (older.get(row.id) or parse_json(row.values["geo"])["coordinates"])[:2]
                )
                place = [east, north] if abs(east) + abs(north) < 1e9 else None
            self.add_bus(
                row.id, str(row.values.get("name") or ""), row.number("vn_kv", KILOVOLTS), row.flag(), place
            )

    def _lines(self) -> None:
        for row in self._table("line"):
            self.add_line(
                row.label,
                (self._bus_of(row, "from_bus"), self._bus_of(row, "to_bus")),
                row.flag(),
                km=row.number("length_km"),
                ohm_per_km=complex(
                    row.number("r_ohm_per_km", NOT_NEGATIVE), row.number("x_ohm_per_km", NOT_NEGATIVE)
                ),
                nf_per_km=row.number("c_nf_per_km", NOT_NEGATIVE, 0),
                count=row.number("parallel", default=1),
                siemens_per_km=row.number("g_us_per_km", NOT_NEGATIVE, 0) / 1e6,
            )

    def _transformers(self) -> None:
        for row in self._table("trafo"):
            self.add_transformer(
                row.label,
                (self._bus_of(row, "hv_bus"), self._bus_of(row, "lv_bus")),
                row.flag(),
                rated_kv=(row.number("vn_hv_kv", KILOVOLTS), row.number("vn_lv_kv", KILOVOLTS)),
                reactance=row.number("vk_percent", PERCENT)
                / 100
                / row.number("sn_mva")
                / row.number("parallel", default=1),
            )
        for row in self._table("trafo3w"):
            self._three_windings(row)
        if self.read["trafo"] or self.read["trafo3w"]:
            self.assumed.append(
                phrase("Transformers have R = 0.1 X. Taps, phase shift and magnetising are left out.")
            )

    def _three_windings(self, row: _Row) -> None:
        """Each vk is between its winding and the next, on the smaller rating of the two."""
        mva, kv = (
            [row.number(name.format(each)) for each in _WINDINGS] for name in ("sn_{}_mva", "vn_{}_kv")
        )
        between = [
            row.number(f"vk_{name}_percent", PERCENT) / 100 / min(mva[n], mva[(n + 1) % 3])
            for n, name in enumerate(_WINDINGS)
        ]
        star = self.add_bus("", "", kv[0])
        for n, name in enumerate(_WINDINGS):
            own, bus = sum(between) / 2 - between[(n + 1) % 3], self._bus_of(row, f"{name}_bus")
            self.add_transformer(
                row.label,
                (star, bus) if n else (bus, star),
                row.flag(),
                rated_kv=(kv[0], kv[n]),
                reactance=own if abs(own) > 1e-6 * min(between) else 1e-6 * min(between),
            )

    def _switches(self) -> None:
        for row in self._table("switch"):
            bus, kind = self._bus_of(row), str(row.values.get("et"))
            if kind == "b":
                other = self._bus_of(row, "element")
            else:
                branches = self.branches.get(f"{_SWITCHED.get(kind)} {_id(row.values.get('element'))}", [])
                other = next((n for n in branches if bus in self.rows["branches"][n][1:3]), -1)
            if other < 0:
                raise refuse_row(row.label, phrase("Its element does not exist, or does not end at its bus."))
            self.add_switch(row.label, bus, other, joins_buses=kind == "b", closed=row.flag("closed"))

    def _loads(self) -> None:
        feeding = []
        for row, bus in self._in_service("load"):
            scaling = row.number("scaling", NOT_NEGATIVE, 1)
            mw, mvar = scaling * row.number("p_mw", SIGNED), scaling * row.number("q_mvar", SIGNED, 0)
            self.add_power(bus, mw, mvar, is_load=True)
            feeding += [row.label] * (mw < 0)
        self.note_rows(_("A negative active power is taken as an open circuit: {rows}."), feeding)
        for row, bus in self._in_service("shunt"):
            scale = row.number("step", NOT_NEGATIVE, 1) * self._referred(row, bus)
            mw, mvar = row.number("p_mw", NOT_NEGATIVE, 0), row.number("q_mvar", SIGNED)
            self.add_power(bus, scale * mw, scale * mvar, is_load=False)
        converters = [row.label for name in ("sgen", "storage") for row, _bus in self._in_service(name)]
        self.note_rows(_("Converters are open circuits: {rows}."), converters)

    def _referred(self, row: _Row, bus: int) -> float:
        return (self.kv(bus) / row.number("vn_kv", KILOVOLTS, self.kv(bus))) ** 2

    def _machines(self) -> None:
        unrated, unknown = [], []
        for row, bus in self._in_service("gen"):
            mva = row.number("sn_mva") if row.has("sn_mva") else abs(row.number("p_mw", SIGNED)) / COS_PHI
            reactance = row.number("xdss_pu", Span(0.01, 2), GENERATOR_REACTANCE)
            self.add_source(bus, ShuntKind.MACHINE, mva / reactance * self._referred(row, bus))
            unrated += [row.label] * (not row.has("sn_mva"))
            unknown += [row.label] * (not row.has("xdss_pu"))
        self.note_rows(
            _("The rating is taken as the power over {cos_phi}: {rows}."), unrated, cos_phi=COS_PHI
        )
        template = _("The subtransient reactance is taken as {value} %: {rows}.")
        self.note_rows(template, unknown, value=100 * GENERATOR_REACTANCE)
        unknown = []
        for row, bus in self._in_service("motor"):
            efficiency = row.number(
                "efficiency_n_percent", PERCENT, row.number("efficiency_percent", PERCENT, 100)
            )
            cos_phi = row.number("cos_phi_n", Span(0.1, 1), row.number("cos_phi", Span(0.1, 1), COS_PHI))
            mva = 100 * row.number("pn_mech_mw", NOT_NEGATIVE) / efficiency / cos_phi
            starting = row.number("lrc_pu", default=MOTOR_STARTING_CURRENT)
            self.add_source(bus, ShuntKind.MACHINE, mva * starting * self._referred(row, bus))
            unknown += [row.label] * (not row.has("lrc_pu"))
        self.note_rows(template, unknown, value=100 / MOTOR_STARTING_CURRENT)

    def _supplies(self) -> None:
        shorted = []
        for row, bus in self._in_service("ext_grid"):
            mva = row.number("s_sc_max_mva") if row.has("s_sc_max_mva") else 0
            self.add_source(bus, ShuntKind.SUPPLY, mva)
            shorted += [row.label] * (not mva)
        self.note_rows(_("Without a short-circuit power, the supply is a short circuit: {rows}."), shorted)

    def _the_rest(self) -> None:
        for name, table in self.net.items():
            is_table = isinstance(table, dict) and str(table.get("_class")).endswith("DataFrame")
            if (
                is_table
                and name not in self.read
                and not name.startswith(("res_", "_"))
                and "geodata" not in name
            ):
                count = sum(1 for _row in self._table(name))
                del self.read[name]
                if count:
                    wording = phrase(
                        "The table {name} is not modelled. Its rows: {count}.",
                        name=one_line(name),
                        count=count,
                    )
                    self.leave_out(wording)
        self.read = +self.read
