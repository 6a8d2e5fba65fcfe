"""A network from the project's own four tables."""

import math
from itertools import chain

from engine.case.fields import Span
from engine.case.network import Network, ShuntKind
from engine.readers.networks import usual_ranges as usual
from engine.readers.networks.builder import (
    KILOVOLTS,
    NO_BUS,
    NOT_NEGATIVE,
    PERCENT,
    POSITIVE,
    SIGNED,
    NetworkBuilder,
    check_buses,
)
from engine.readers.networks.own_tables.headers import COLUMNS
from engine.readers.networks.own_tables.rows import TableRow, settle_decimal_mark, table_rows
from engine.readers.networks.own_tables.unknown import UnknownParts
from engine.readers.networks.pandapower.export import use_to_json
from engine.readers.text import header_key, refuse_file
from engine.wording import joined, phrase
from engine.wording import mark as _

_TOTALS = {"total", "totals", "sum", "summe", "gesamt", "celkem", "soucet", "suma"}
_ENDS = ("from_bus", "to_bus", "hv_bus", "lv_bus")
_MU_0 = 4e-7 * math.pi
_KVA_PER_MVA = 1000


def read_tables(data: bytes) -> Network:
    """From the bytes of an XLSX or CSV file. Raises `CaseError` with every fault."""
    builder = NetworkBuilder()
    unknown = UnknownParts(builder)
    tables: dict[str, list[TableRow]] = {name: [] for name in COLUMNS}
    with builder.remarks.refusing_together():
        for row in table_rows(data, builder, unknown):
            tables[row.table].append(row)
            check_buses(len(tables["buses"]))
        _drop_totals(tables, builder)
        if not tables["buses"]:
            raise _no_buses(unknown)
        settle_decimal_mark([row for rows in tables.values() for row in rows])
        for name, add in (
            ("buses", _bus),
            ("lines", _line),
            ("transformers", _transformer),
            ("loads", _load),
        ):
            builder.read[name] = len(tables[name])
            for row in tables[name]:
                add(row, builder)
    unknown.name_all()
    _assume_supply(builder)
    return builder.network()


def _no_buses(unknown: UnknownParts) -> Exception:
    if unknown.is_from_pandapower():
        cause = phrase("These are pandapower's own tables, as to_excel saves them. They are not read.")
        return refuse_file(joined([cause, use_to_json()]))
    return refuse_file(phrase("No table has the columns bus and kv. Start from the template."))


def _drop_totals(tables: dict[str, list[TableRow]], builder: NetworkBuilder) -> None:
    """A last row of sums would pass for a bus. One that a branch ends at is a bus, whatever its name."""
    for table, rows in tables.items():
        name = rows[-1].text(COLUMNS[table][0]) if rows else ""
        if header_key(name) in _TOTALS and not any(end in rows[-1].cells for end in _ENDS):
            branches = chain(tables["lines"], tables["transformers"])
            if not any(row.text(end) == name for row in branches for end in _ENDS):
                builder.leave_out(phrase("{row} is taken as a row of totals.", row=rows.pop().place))


def _bus_of(row: TableRow, column: str, builder: NetworkBuilder) -> int:
    bus_id = row.id(column)
    return builder.bus(bus_id, row) if bus_id else NO_BUS


def _label(kind: str, row: TableRow) -> str:
    """As a switching state names it. A row without an id is a fault, and goes by its place."""
    return f"{kind} {row.id(COLUMNS[row.table][0]) or f'#{row.line}'}"


def _bus(row: TableRow, builder: NetworkBuilder) -> None:
    place = [row.number(axis, SIGNED) for axis in "xy"] if row.has("x") or row.has("y") else None
    bus = builder.add_bus(row.id("bus"), row.text("name"), row.number("kv", KILOVOLTS), place=place)
    label, column = f"bus {row.text('bus')}", "short_circuit_mva"
    if row.has(column):
        mva = row.number(column, Span(POSITIVE.low, 1e100))
        if not math.isnan(mva):
            builder.add_supply(label, bus, row, column, mva)
    elif row.flag("supply", False):
        builder.add_supply(label, bus, row, column, None)


def _line(row: TableRow, builder: NetworkBuilder) -> None:
    label = _label("line", row)
    ends = _bus_of(row, "from_bus", builder), _bus_of(row, "to_bus", builder)
    km, resistance = row.number("length_km"), row.number("r_ohm_per_km", NOT_NEGATIVE)
    reactance, capacitance = _from_geometry(row)
    ohm_per_km = complex(resistance, row.number("x_ohm_per_km", NOT_NEGATIVE, reactance))
    nf_per_km = row.number("c_nf_per_km", NOT_NEGATIVE, capacitance)
    load_kw, kv = row.number("load_kw", NOT_NEGATIVE, 0), builder.kv(ends[1])
    usual.expect_line(row, kv, km, ohm_per_km, nf_per_km)
    row.expect("load_kw", load_kw, usual.drawn_power(kv, _KVA_PER_MVA))
    builder.add_line(
        label,
        ends,
        row.flag("in_service", True),
        km=km,
        ohm_per_km=ohm_per_km,
        nf_per_km=nf_per_km,
        count=row.number("count", default=1),
        load_mw=load_kw / 1000,
        skin_hz=resistance / 1000 / (4 * _MU_0) if row.has("conductor_mm") else 0,
    )


def _from_geometry(row: TableRow) -> tuple[float | None, float]:
    """A cable's Ω/km of reactance and its nF/km, as far as they follow (Goldstein 1954, eq. 5, 7)."""
    if not row.has("conductor_mm"):
        return None, 0
    diameter = row.number("conductor_mm")
    if not row.has("spacing_mm") and not row.has("sheath_mm"):
        return None, 0
    spacing = math.nan if math.isnan(diameter) else row.number("spacing_mm", Span(1.01 * diameter, 1e5))
    if math.isnan(spacing):  # a fault, which leaves no range for the sheath
        return math.nan, math.nan
    reactance = 100 * math.pi * 0.2e-3 * (math.log(2 * spacing / diameter) + 0.25)
    if not row.has("sheath_mm"):
        return reactance, 0
    centres = spacing / math.sqrt(3)
    sheath = row.number("sheath_mm", Span(round(2 * centres + 1.1 * diameter, 1), 1e6)) / 2
    shape = 12 * centres**2 * (sheath**2 - centres**2) ** 3 / diameter**2 / (sheath**6 - centres**6)
    return reactance, 1000 * row.number("permittivity", Span(1, 20)) / (9 * math.log(shape))


def _transformer(row: TableRow, builder: NetworkBuilder) -> None:
    label = _label("trafo", row)
    upper, lower = _bus_of(row, "hv_bus", builder), _bus_of(row, "lv_bus", builder)
    if builder.kv(upper) < builder.kv(lower):
        row.refuse(phrase("Its voltage does not fit that of its buses."))
    kva, uk_pct = row.number("rated_kva"), row.number("uk_pct", PERCENT)
    r_over_x = row.number("r_over_x", Span(0, 10), 0.1)
    row.expect("rated_kva", kva, usual.transformer_rating(builder.kv(lower), _KVA_PER_MVA))
    row.expect("uk_pct", uk_pct, usual.UK_PCT)
    row.expect("r_over_x", r_over_x, usual.R_OVER_X)
    builder.add_transformer(
        label,
        (upper, lower),
        row.flag("in_service", True),
        rated_kv=(builder.kv(upper), builder.kv(lower)),
        reactance=10 * uk_pct / kva / row.number("count", default=1),
        r_over_x=r_over_x,
    )


def _load(row: TableRow, builder: NetworkBuilder) -> None:
    bus = _bus_of(row, "bus", builder)
    kw = row.number("power_kw", NOT_NEGATIVE, 0 if row.has("capacitor_kvar") else None)
    tan_phi = math.tan(math.acos(row.number("cos_phi", Span(0.01, 1), 1)))
    kvar = row.number("capacitor_kvar", NOT_NEGATIVE, 0)
    detuning_pct = row.number("detuning_pct", Span(0.5, 50, or_zero=True, percent=True), 0)
    row.expect("power_kw", kw, usual.drawn_power(builder.kv(bus), _KVA_PER_MVA))
    row.expect("capacitor_kvar", kvar, usual.capacitor_kvar(builder.kv(bus)))
    row.expect("detuning_pct", detuning_pct, usual.DETUNING_PCT)
    builder.add_power(bus, kw / 1000, kw / 1000 * tan_phi, is_load=True)
    builder.add_power(bus, 0, -kvar / 1000, is_load=False, detuning_pct=detuning_pct)


def _assume_supply(builder: NetworkBuilder) -> None:
    """Where no bus is marked, the upper side of the highest transformers counts as shorted."""
    uppers = {row[1] for row in builder.rows["branches"] if not row[4]}
    if not uppers or any(row[1] == ShuntKind.SUPPLY for row in builder.rows["shunts"]):
        return
    highest = max(map(builder.kv, uppers))
    others = {bus for row in builder.rows["branches"] for bus in (row[1:3] if row[4] else row[2:3])}
    supplies = sorted(bus for bus in uppers - others if builder.kv(bus) == highest)
    template = _("No bus is marked as the supply, so these are taken as short circuits: {rows}.")
    for bus in supplies:
        builder.add_source(bus, ShuntKind.SUPPLY, 0)
        builder.assume(template, f"bus {builder.rows['buses'][bus][0]}")
