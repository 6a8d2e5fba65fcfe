"""What a load flow needs of the project's own tables. Each function adds to what was just made of the row."""

from engine.case.fields import Span
from engine.readers.networks import usual_ranges as usual
from engine.readers.networks.builder import NO_BUS, NetworkBuilder
from engine.readers.networks.own_tables.rows import TableRow
from engine.wording import mark as _
from engine.wording import phrase

_AMPERES_PER_KA = 1000
_KW_PER_MW = 1000
_SUPPLY_COLUMNS = ("min_short_circuit_mva", "supply_voltage_pct")


def add_supplies(buses: list[TableRow], builder: NetworkBuilder) -> None:
    """Adds a supply at each bus that the signal's model has as one. `buses` are all rows of that table."""
    supplied = builder.supply_buses()
    # A file that gives the least power of any supply evidently means the greatest in its other column.
    tells_both = any(row.has("min_short_circuit_mva") for row in buses)
    for bus, row in enumerate(buses):
        if bus in supplied:
            _add_supply(row, builder, bus, tells_both=tells_both)
            continue
        for column in filter(row.has, _SUPPLY_COLUMNS):
            builder.mains.doubt(
                row, phrase("This bus is not marked as a supply, so the value is not used."), column
            )


def _add_supply(row: TableRow, builder: NetworkBuilder, bus: int, *, tells_both: bool) -> None:
    """Adds a bus's supply. `short_circuit_mva` stands in for the least, unless the file tells both."""
    mains = builder.mains
    label = f"bus {builder.bus_id(bus)}"
    kv = builder.kv(bus)
    least_mva = mains.least_mva(row, "min_short_circuit_mva", kv, "short_circuit_mva")
    only_mva = None if tells_both else row.plain_number("short_circuit_mva")
    if only_mva is not None and only_mva in usual.short_circuit_mva(kv):
        least_mva = only_mva
        mains.assumptions.add(
            _("The short-circuit power of these supplies is taken as their least: {rows}."), label
        )
    mains.add_supply(label, bus, mains.supply_voltage(row, "supply_voltage_pct", nominal=100), least_mva)


def rate_line(row: TableRow, builder: NetworkBuilder, label: str, branch: int, count: float) -> None:
    """Rates `count` cables side by side."""
    start, end = builder.ends_of(branch)
    ka = (row.plain_number("max_current_a") or 0) / _AMPERES_PER_KA
    rated_ka = count * ka if ka in usual.RATED_KA else None
    builder.mains.rate_line(label, branch, (builder.kv(start), builder.kv(end)), rated_ka)


def add_transformer(
    row: TableRow, builder: NetworkBuilder, label: str, branch: int, *, uk_pct: float, mva: float
) -> None:
    """Models a transformer as a feed does: `uk_pct` gives X, and R comes on top. `mva` is of all units."""
    mains = builder.mains
    _upper, lower = builder.ends_of(branch)
    r_over_x = row.plain_number("r_over_x")
    if r_over_x is None:
        r_over_x = mains.usual_r_over_x(label, builder.kv(lower))
    tap_pct = mains.number(row, "tap_pct", usual.TAP_PCT) or 0
    if tap_pct:  # a share such as 0.025 would pass for next to no tap
        mains.is_usual(
            row, "tap_pct", abs(tap_pct), Span(usual.TAP_STEP_PCT.low, usual.TAP_PCT.high, percent=True)
        )
    transformer = mains.branches[branch]
    transformer.set_windings(1 + tap_pct / 100, 1, uk_pct / 100 / mva * complex(r_over_x, 1))
    transformer.rated_start = transformer.rated_end = mva


def add_load(row: TableRow, builder: NetworkBuilder, bus: int, *, mw: float, tan_phi: float) -> None:
    """Adds a row of the loads, with its generation. The row's `cos_phi` is that of the load alone."""
    builder.mains.add_power(bus, mw, mw * tan_phi)
    if row.plain_number("capacitor_kvar"):
        builder.mains.leave_out(row, "capacitor_kvar")
    if tan_phi and not mw and row.plain_number("generation_kw"):
        wording = phrase("Generation is taken at cos φ = 1, so the value is not used.")
        builder.mains.doubt(row, wording, "cos_phi")
    add_generation(row, builder)


def add_generation(row: TableRow, builder: NetworkBuilder) -> None:
    """Adds the row's generation, which feeds through converters at cos φ = 1."""
    if not row.has("generation_kw"):
        return
    bus = builder.find_bus(row.text("bus"))
    if bus == NO_BUS:
        builder.mains.doubt(row, phrase("There is no such bus, so the row is left out at 50 Hz."), "bus")
        return
    most_kw = usual.drawn_power(builder.kv(bus), _KW_PER_MW).high
    if kw := builder.mains.number(row, "generation_kw", Span(0, most_kw)):
        builder.mains.add_power(bus, -kw / _KW_PER_MW, 0)
        builder.assume(_("Converters are open circuits: {rows}."), f"bus {builder.bus_id(bus)}")
