"""The columns of a network's tables, and their German and Czech names."""

from engine.case.faults import quoted
from engine.readers.networks.remarks import Remarks
from engine.readers.text import header_key
from engine.wording import phrase

# The first two columns tell a table from the others.
COLUMNS = {
    "buses": ("bus", "kv", "name", "x", "y", "supply", "short_circuit_mva"),
    "lines": (
        *("line", "from_bus", "to_bus", "length_km", "r_ohm_per_km", "x_ohm_per_km", "c_nf_per_km"),
        *("count", "in_service", "load_kw", "conductor_mm", "spacing_mm", "sheath_mm", "permittivity"),
    ),
    "transformers": (
        "transformer",
        "hv_bus",
        "lv_bus",
        "rated_kva",
        "uk_pct",
        "r_over_x",
        "count",
        "in_service",
    ),
    "loads": ("bus", "power_kw", "cos_phi", "capacitor_kvar", "detuning_pct"),
}
# A quantity is known only with its unit, so that metres are never read as kilometres.
_NAMES = {
    "bus": ("", "node, Knoten, Sammelschiene, uzel, přípojnice"),
    "kv": ("kV", "voltage, Un, Spannung, Nennspannung, napětí, jmenovité napětí"),
    "name": ("", "Bezeichnung, název, jméno"),
    "x": ("", "Rechtswert"),
    "y": ("", "Hochwert"),
    "supply": ("", "Einspeisung, Netzeinspeisung, napájení"),
    "short_circuit_mva": (
        "MVA",
        "short circuit, short-circuit power, Sk, Kurzschlussleistung, zkratový výkon",
    ),
    "line": ("", "Leitung, vedení"),
    "from_bus": ("", "from, von, von Knoten, Anfangsknoten, z, od, z uzlu, počáteční uzel"),
    "to_bus": ("", "to, nach, bis, nach Knoten, Endknoten, do, do uzlu, koncový uzel"),
    "length_km": ("km", "length, Länge, délka"),
    "r_ohm_per_km": ("Ω/km", "R, Widerstand, Widerstandsbelag, odpor"),
    "x_ohm_per_km": ("Ω/km", "X, Reaktanz, Reaktanzbelag, reaktance"),
    "c_nf_per_km": ("nF/km", "C, Kapazität, Kapazitätsbelag, kapacita"),
    "count": ("", "Anzahl, počet"),
    "in_service": ("", "in Betrieb, v provozu"),
    "load_kw": ("kW", "load, Last, zatížení"),
    "conductor_mm": ("mm", "conductor, Leiterdurchmesser, průměr vodiče"),
    "spacing_mm": ("mm", "spacing, Leiterabstand, rozteč vodičů"),
    "sheath_mm": ("mm", "sheath, Manteldurchmesser, průměr pláště"),
    "permittivity": ("", "Permittivität, permitivita"),
    "transformer": ("", "Trafo, Transformator"),
    "hv_bus": ("", "OS-Knoten, Oberspannungsknoten, primární uzel"),
    "lv_bus": ("", "US-Knoten, Unterspannungsknoten, sekundární uzel"),
    "rated_kva": ("kVA", "rated, rated power, Sn, Sr, Nennleistung, Bemessungsleistung, jmenovitý výkon"),
    "uk_pct": ("%", "uk, Kurzschlussspannung, napětí nakrátko"),
    "r_over_x": ("", "R/X"),
    "power_kw": ("kW", "power, P, Leistung, Wirkleistung, výkon, činný výkon, příkon"),
    "cos_phi": ("", "Leistungsfaktor, účiník"),
    "capacitor_kvar": ("kvar", "capacitor, Kondensator, Kompensation, kondenzátor, kompenzace"),
    "detuning_pct": ("%", "detuning, Verdrosselung, Verdrosselungsgrad, reaktanční činitel"),
}
_UNITS = {
    header_key(unit)
    for unit in (
        *(unit for unit, _ in _NAMES.values()),
        "V",
        "m",
        "W",
        "MW",
        "Mvar",
        "Ω",
        "Ω/m",
        "µF/km",
        "pu",
    )
}


def _spellings(column: str) -> list[str]:
    unit, names = _NAMES[column]
    return [column, f"{column} {unit}", *(f"{name} {unit}" for name in names.split(", "))]


_KNOWN = {
    table: {header_key(spelling): column for column in columns for spelling in _spellings(column)}
    for table, columns in COLUMNS.items()
}


def names_of(column: str) -> list[str]:
    """What people call the column, without its unit."""
    return [column, *_NAMES[column][1].split(", ")]


def is_units(cells: list[str]) -> bool:
    return not any(cell[:1].isdigit() for cell in cells) and all(header_key(cell) in _UNITS for cell in cells)


def read_header(cells: list[str], below: list[str], remarks: Remarks) -> tuple[str, list[str]] | None:
    """The table and its columns, if this row is a header. The row `below` may hold the units."""
    if any(cell[:1].isdigit() for cell in cells) or sum(cell[:1].isalpha() for cell in cells) < 2:
        return None
    units = [*(below if is_units(below) else []), *[""] * len(cells)]
    keys = [(header_key(cell), header_key(unit)) for cell, unit in zip(cells, units, strict=False)]
    for table, known in _KNOWN.items():
        names = [known.get(key + unit) or known.get(key) for key, unit in keys]
        if not set(COLUMNS[table][:2]) <= set(names):
            continue
        for name, cell, unit in zip(names, cells, units, strict=False):
            if name and _NAMES[name][0] and header_key(unit) not in ("", header_key(_NAMES[name][0])):
                both = f"{quoted(cell)}, {quoted(unit)}"
                remarks.add_fault(table, phrase("The units do not agree: {units}.", units=both))
        return table, [
            name or f"{cell} {unit}".strip() for name, cell, unit in zip(names, cells, units, strict=False)
        ]
    return None
