"""A network from the project's own four tables."""

import math
from itertools import chain

from engine.case.faults import CaseError
from engine.case.fields import Span
from engine.case.network import Network, ShuntKind
from engine.progress import begin, counted
from engine.readers.networks import usual_ranges as usual
from engine.readers.networks.builder import (
    KILOVOLTS,
    NO_BUS,
    NOT_NEGATIVE,
    PERCENT,
    POSITIVE,
    SIGNED,
    NetworkBuilder,
    check_bus_count,
)
from engine.readers.networks.own_tables import at_50_hz
from engine.readers.networks.own_tables.headers import COLUMNS
from engine.readers.networks.own_tables.rows import TableRow, settle_decimal_mark, table_rows
from engine.readers.networks.own_tables.unknown import UnknownParts
from engine.readers.networks.pandapower.export import use_to_json
from engine.readers.text import header_key, refuse_file
from engine.wording import joined, phrase
from engine.wording import mark as _

_TOTALS = {"total", "totals", "sum", "summe", "gesamt", "celkem", "soucet", "suma"}
_ENDS = ("from_bus", "to_bus", "hv_bus", "lv_bus")
_MU_0 = 4e-7 * math.pi  # H/m
_KVA_PER_MVA = 1000
_ANY_SHORT_CIRCUIT_MVA = Span(POSITIVE.low, 1e100)  # people write huge numbers for an ideal supply


def read_tables(data: bytes) -> Network:
    """Returns the network in an XLSX or CSV file. Raises `CaseError` with every fault."""
    builder = NetworkBuilder()
    unknown = UnknownParts(builder)
    tables: dict[str, list[TableRow]] = {name: [] for name in COLUMNS}
    with builder.remarks.refusing_together():
        for row in table_rows(data, builder, unknown):
            tables[row.table].append(row)
            check_bus_count(len(tables["buses"]))
        begin(phrase("Checking how the numbers are written"))
        _drop_totals(tables, builder)
        if not tables["buses"]:
            raise _no_buses(unknown)
        settle_decimal_mark([row for rows in tables.values() for row in rows])
        _add_elements(tables, builder)
    unknown.note_all()
    _assume_supply(builder)
    at_50_hz.add_supplies(tables["buses"], builder)
    return builder.network()


def _add_elements(tables: dict[str, list[TableRow]], builder: NetworkBuilder) -> None:
    """Adds the rows in the order of `COLUMNS`, so the buses are there before a row names one."""
    adders = {
        "buses": _add_bus,
        "lines": _add_line,
        "transformers": _add_transformer,
        "loads": _add_load,
        "generation": at_50_hz.add_generation,
    }
    for name, rows in tables.items():
        builder.row_counts[name] = len(rows)
        add = adders[name]
        for row in counted(rows, phrase("Checking the table “{table}”", table=name)):
            add(row, builder)


def _no_buses(unknown: UnknownParts) -> CaseError:
    if unknown.is_from_pandapower():
        cause = phrase("These are pandapower's own tables, as to_excel saves them. They are not read.")
        return refuse_file(joined([cause, use_to_json()]))
    return refuse_file(phrase("No table has the columns bus and kv. Start from the template."))


def _drop_totals(tables: dict[str, list[TableRow]], builder: NetworkBuilder) -> None:
    """Removes the last row of each table if it is one of sums, which would pass for a bus or a load."""
    for rows in tables.values():
        if rows and _is_a_total(rows[-1], tables):
            builder.leave_out(phrase("{row} is taken as a row of totals.", row=rows.pop().place))


def _is_a_total(row: TableRow, tables: dict[str, list[TableRow]]) -> bool:
    """Whether the row is called like a sum, and is neither a branch nor at a bus where a branch ends."""
    name = row.text(_id_column(row))
    if header_key(name) not in _TOTALS or any(end in row.cells for end in _ENDS):
        return False
    branches = chain(tables["lines"], tables["transformers"])
    return not any(branch.text(end) == name for branch in branches for end in _ENDS)


def _id_column(row: TableRow) -> str:
    return COLUMNS[row.table][0]


def _bus_of(row: TableRow, column: str, builder: NetworkBuilder) -> int:
    bus_id = row.id(column)
    return builder.required_bus(bus_id, row) if bus_id else NO_BUS


def _label(kind: str, row: TableRow) -> str:
    """Returns the name by which a switching state knows the branch. Without an id, its line stands in."""
    branch_id = row.id(_id_column(row)) or f"#{row.line}"
    return f"{kind} {branch_id}"


def _add_bus(row: TableRow, builder: NetworkBuilder) -> None:
    """Adds the bus, and a supply at it if the row marks one."""
    place = [row.number(axis, SIGNED) for axis in "xy"] if row.has("x") or row.has("y") else None
    bus = builder.add_bus(row.id("bus"), row.text("name"), row.number("kv", KILOVOLTS), place=place)
    label = f"bus {row.text('bus')}"
    column = "short_circuit_mva"
    if row.has(column):
        mva = row.number(column, _ANY_SHORT_CIRCUIT_MVA)
        if not math.isnan(mva):
            builder.add_supply(label, bus, row, column, mva)
    elif row.flag("supply", default=False):
        builder.add_supply(label, bus, row, column, None)


def _add_line(row: TableRow, builder: NetworkBuilder) -> None:
    label = _label("line", row)
    ends = _bus_of(row, "from_bus", builder), _bus_of(row, "to_bus", builder)
    km = row.number("length_km")
    resistance = row.number("r_ohm_per_km", NOT_NEGATIVE)
    default_reactance, default_capacitance = _from_geometry(row)
    ohm_per_km = complex(resistance, row.number("x_ohm_per_km", NOT_NEGATIVE, default_reactance))
    nf_per_km = row.number("c_nf_per_km", NOT_NEGATIVE, default_capacitance)
    load_kw = row.number("load_kw", NOT_NEGATIVE, default=0)
    kv = builder.kv(ends[1])
    usual.check_line(row, kv, km, ohm_per_km, nf_per_km)
    row.check_usual("load_kw", load_kw, usual.drawn_power(kv, _KVA_PER_MVA))
    in_service = row.flag("in_service", default=True)
    count = row.number("count", default=1)
    branch = builder.add_line(
        label,
        ends,
        in_service,
        km=km,
        ohm_per_km=ohm_per_km,
        nf_per_km=nf_per_km,
        count=count,
        load_mw=load_kw / 1000,
        skin_hz=_skin_hz(resistance) if row.has("conductor_mm") else 0,
    )
    at_50_hz.rate_line(row, builder, label, branch, count)


def _skin_hz(ohm_per_km: float) -> float:
    """Returns the frequency at which the skin depth in a round conductor equals its diameter: R′ / 4μ₀."""
    return ohm_per_km / 1000 / (4 * _MU_0)


def _from_geometry(row: TableRow) -> tuple[float | None, float]:
    """Returns a cable's reactance in Ω/km and its capacitance in nF/km, from its dimensions.

    The reactance is None and the capacitance 0 where the row lacks the dimensions for them.
    """
    if not row.has("conductor_mm"):
        return None, 0
    diameter = row.number("conductor_mm")
    if not row.has("spacing_mm") and not row.has("sheath_mm"):
        return None, 0
    spacing = math.nan if math.isnan(diameter) else row.number("spacing_mm", Span(1.01 * diameter, 1e5))
    if math.isnan(spacing):  # a fault, which leaves no range for the sheath
        return math.nan, math.nan
    capacitance = _cable_nf_per_km(row, diameter, spacing) if row.has("sheath_mm") else 0
    return _cable_ohm_per_km(diameter, spacing), capacitance


def _cable_ohm_per_km(diameter: float, spacing: float) -> float:
    """Returns the reactance at 50 Hz of three conductors in a triangle (Goldstein 1954, eq. 7)."""
    return 100 * math.pi * 0.2e-3 * (math.log(2 * spacing / diameter) + 0.25)


def _cable_nf_per_km(row: TableRow, diameter: float, spacing: float) -> float:
    """Returns the capacitance of three conductors in a common sheath (Goldstein 1954, eq. 5)."""
    centres = spacing / math.sqrt(3)  # their distance from the cable's axis
    least_sheath = round(2 * centres + 1.1 * diameter, 1)
    radius = row.number("sheath_mm", Span(least_sheath, 1e6)) / 2
    shape = 12 * centres**2 * (radius**2 - centres**2) ** 3 / diameter**2 / (radius**6 - centres**6)
    return 1000 * row.number("permittivity", Span(1, 20)) / (9 * math.log(shape))


def _add_transformer(row: TableRow, builder: NetworkBuilder) -> None:
    label = _label("trafo", row)
    upper = _bus_of(row, "hv_bus", builder)
    lower = _bus_of(row, "lv_bus", builder)
    if builder.kv(upper) < builder.kv(lower):
        row.note_fault(phrase("Its voltage does not fit that of its buses."))
    kva = row.number("rated_kva")
    uk_pct = row.number("uk_pct", PERCENT)
    r_over_x = row.number("r_over_x", Span(0, 10), default=0.1)
    row.check_usual("rated_kva", kva, usual.transformer_rating(builder.kv(lower), _KVA_PER_MVA))
    row.check_usual("uk_pct", uk_pct, usual.UK_PCT)
    row.check_usual("r_over_x", r_over_x, usual.R_OVER_X)
    in_service = row.flag("in_service", default=True)
    count = row.number("count", default=1)
    branch = builder.add_transformer(
        label,
        (upper, lower),
        in_service,
        rated_kv=(builder.kv(upper), builder.kv(lower)),
        reactance=10 * uk_pct / kva / count,  # uk / 100 over the MVA
        r_over_x=r_over_x,
    )
    at_50_hz.add_transformer(row, builder, label, branch, uk_pct=uk_pct, mva=count * kva / _KVA_PER_MVA)


def _add_load(row: TableRow, builder: NetworkBuilder) -> None:
    """Adds the row's load, capacitor bank and generation. A row with one of the last two needs no power."""
    bus = _bus_of(row, "bus", builder)
    needs_power = not row.has("capacitor_kvar") and not row.has("generation_kw")
    kw = row.number("power_kw", NOT_NEGATIVE, default=None if needs_power else 0)
    cos_phi = row.number("cos_phi", Span(0.01, 1), default=1)
    tan_phi = math.tan(math.acos(cos_phi))
    kvar = row.number("capacitor_kvar", NOT_NEGATIVE, default=0)
    detuning_pct = row.number("detuning_pct", Span(0.5, 50, or_zero=True, percent=True), default=0)
    row.check_usual("power_kw", kw, usual.drawn_power(builder.kv(bus), _KVA_PER_MVA))
    row.check_usual("capacitor_kvar", kvar, usual.capacitor_kvar(builder.kv(bus)))
    row.check_usual("detuning_pct", detuning_pct, usual.DETUNING_PCT)
    builder.add_power(bus, kw / 1000, kw / 1000 * tan_phi, is_load=True)
    builder.add_power(bus, 0, -kvar / 1000, is_load=False, detuning_pct=detuning_pct)
    at_50_hz.add_load(row, builder, bus, mw=kw / 1000, tan_phi=tan_phi)


def _assume_supply(builder: NetworkBuilder) -> None:
    """If no bus is marked as the supply, shorts the upper side of the transformers of the highest voltage.

    A bus that a line or another transformer may feed is not taken.
    """
    transformers = builder.ends_of_all(lines=False)
    if not transformers or builder.supply_buses():
        return
    upper_sides = {upper for upper, _lower in transformers}
    lower_sides = {lower for _upper, lower in transformers}
    on_lines = {bus for ends in builder.ends_of_all(lines=True) for bus in ends}
    highest_kv = max(map(builder.kv, upper_sides))
    template = _("No bus is marked as the supply, so these are taken as short circuits: {rows}.")
    for bus in sorted(upper_sides - lower_sides - on_lines):
        if builder.kv(bus) == highest_kv:
            builder.add_source(bus, ShuntKind.SUPPLY, 0)
            builder.assume(template, f"bus {builder.bus_id(bus)}")
