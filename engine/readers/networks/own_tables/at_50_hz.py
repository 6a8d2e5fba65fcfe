"""What a load flow needs of the project's own tables. Each function adds to what was just made of the row."""

from engine.readers.networks import usual_ranges as usual
from engine.readers.networks.builder import NetworkBuilder
from engine.readers.networks.mains import with_r_over_x
from engine.readers.networks.own_tables.rows import TableRow
from engine.wording import mark as _

_AMPERES_PER_KA = 1000


def add_supply(row: TableRow, builder: NetworkBuilder, label: str, bus: int) -> None:
    """Adds the supply at a bus. Its `short_circuit_mva` stands in for a least one that is not given."""
    mains = builder.mains
    kv = builder.kv(bus)
    least_mva = mains.least_mva(row, "min_short_circuit_mva", kv, "short_circuit_mva")
    only_mva = None if row.has("min_short_circuit_mva") else row.plain_number("short_circuit_mva")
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
    """Models a transformer, whose `uk_pct` is the magnitude of its impedance. `mva` is that of all units."""
    mains = builder.mains
    _upper, lower = builder.ends_of(branch)
    r_over_x = row.plain_number("r_over_x")
    if r_over_x is None:
        r_over_x = mains.usual_r_over_x(label, builder.kv(lower))
    tap_pct = mains.number(row, "tap_pct", usual.TAP_PCT) or 0
    transformer = mains.branches[branch]
    transformer.set_windings(1 + tap_pct / 100, 1, with_r_over_x(uk_pct / 100 / mva, r_over_x))
    transformer.rated_start = transformer.rated_end = mva
