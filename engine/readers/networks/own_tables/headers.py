"""The columns of a network's tables, and their German and Czech names."""

from engine.case.faults import quoted
from engine.readers.networks.remarks import Remarks
from engine.readers.tables.sheets import cell_at
from engine.readers.text import header_key
from engine.wording import phrase

# The first two columns tell a table from the others.
COLUMNS = {
    "buses": (
        "bus",
        "kv",
        "name",
        "x",
        "y",
        "supply",
        "short_circuit_mva",
        "min_short_circuit_mva",
        "supply_voltage_pct",
    ),
    "lines": (
        *("line", "from_bus", "to_bus", "length_km", "r_ohm_per_km", "x_ohm_per_km", "c_nf_per_km"),
        *("max_current_a", "count", "in_service", "load_kw"),
        *("conductor_mm", "spacing_mm", "sheath_mm", "permittivity"),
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
        "tap_pct",
    ),
    "loads": ("bus", "power_kw", "cos_phi", "capacitor_kvar", "detuning_pct", "generation_kw"),
    "generation": ("bus", "generation_kw"),  # for those who list it apart from the loads
}
# Only a load flow reads these. Nothing in them refuses a file, or changes how its other columns are read.
MAINS_COLUMNS = {"min_short_circuit_mva", "supply_voltage_pct", "max_current_a", "tap_pct", "generation_kw"}
# For each column, its unit and its other names. A quantity is known only with its unit, so that metres are
# never read as kilometres.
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
    "min_short_circuit_mva": (
        "MVA",
        "least short-circuit power, min short-circuit power, Sk min, minimale Kurzschlussleistung, "
        "kleinste Kurzschlussleistung, minimální zkratový výkon, nejmenší zkratový výkon",
    ),
    "supply_voltage_pct": (
        "%",
        "supply voltage, Sollspannung, Einspeisespannung, napájecí napětí, žádané napětí",
    ),
    "line": ("", "Leitung, vedení"),
    "from_bus": ("", "from, von, von Knoten, Anfangsknoten, z, od, z uzlu, počáteční uzel"),
    "to_bus": ("", "to, nach, bis, nach Knoten, Endknoten, do, do uzlu, koncový uzel"),
    "length_km": ("km", "length, Länge, délka"),
    "r_ohm_per_km": ("Ω/km", "R, Widerstand, Widerstandsbelag, odpor"),
    "x_ohm_per_km": ("Ω/km", "X, Reaktanz, Reaktanzbelag, reaktance"),
    "c_nf_per_km": ("nF/km", "C, Kapazität, Kapazitätsbelag, kapacita"),
    "max_current_a": (
        "A",
        "max current, rated current, ampacity, Imax, Ir, Iz, Nennstrom, Bemessungsstrom, Belastbarkeit, "
        "Strombelastbarkeit, jmenovitý proud, dovolený proud, zatížitelnost, proudová zatížitelnost",
    ),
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
    "tap_pct": ("%", "tap, Anzapfung, odbočka"),
    "power_kw": ("kW", "power, P, Leistung, Wirkleistung, výkon, činný výkon, příkon"),
    "cos_phi": ("", "Leistungsfaktor, účiník"),
    "capacitor_kvar": ("kvar", "capacitor, Kondensator, Kompensation, kondenzátor, kompenzace"),
    "detuning_pct": ("%", "detuning, Verdrosselung, Verdrosselungsgrad, reaktanční činitel"),
    "generation_kw": ("kW", "generation, PV, Erzeugung, Erzeugungsleistung, výroba, výkon výrobny, FVE"),
}
_UNIT_OF = {column: unit for column, (unit, _) in _NAMES.items()}
# No column has these, but a row of units is still known as one if it holds them.
_WRONG_UNITS = ("V", "m", "W", "MW", "Mvar", "Ω", "Ω/m", "µF/km", "pu")
# A bus may well be called A, so these make no row of units by themselves.
_CURRENT_KEYS = {"a", "ka"}
_UNIT_KEYS = {header_key(unit) for unit in (*_UNIT_OF.values(), *_WRONG_UNITS)} - _CURRENT_KEYS


def names_of(column: str) -> list[str]:
    """Returns what people call the column, without its unit."""
    _, other_names = _NAMES[column]
    return [column, *other_names.split(", ")]


def _spellings(column: str) -> list[str]:
    return [column, *(f"{name} {_UNIT_OF[column]}" for name in names_of(column))]


# For each table, the column that the key of a header stands for.
_KNOWN = {
    table: {header_key(spelling): column for column in columns for spelling in _spellings(column)}
    for table, columns in COLUMNS.items()
}


def is_units(cells: list[str]) -> bool:
    """Whether the row holds nothing but units and empty cells."""
    if _has_a_number(cells):
        return False
    keys = {header_key(cell) for cell in cells} - {""}
    if keys - _CURRENT_KEYS:
        keys -= _CURRENT_KEYS
    return keys <= _UNIT_KEYS


def read_header(cells: list[str], below: list[str], remarks: Remarks) -> tuple[str, list[str]] | None:
    """Returns the table and the names of its columns, or None if the row is no header of a known table.

    The row `below` may hold the units. A column that is not known keeps the name that the file gives it.
    """
    if _has_a_number(cells) or sum(cell[:1].isalpha() for cell in cells) < 2:
        return None
    unit_row = below if is_units(below) else []
    units = [cell_at(unit_row, column) for column in range(len(cells))]
    keys = [(header_key(cell), header_key(unit)) for cell, unit in zip(cells, units, strict=True)]
    for table, known in _KNOWN.items():
        names = [known.get(key + unit_key) or known.get(key) for key, unit_key in keys]
        if not set(COLUMNS[table][:2]) <= set(names):
            continue
        columns = []
        for name, cell, unit in zip(names, cells, units, strict=True):
            if name in MAINS_COLUMNS and (_is_another_unit(name, unit) or names.count(name) > 1):
                columns.append(f"{cell} {unit}".strip())  # unclear, and so left to the unknown columns
                continue
            if name and _is_another_unit(name, unit):
                both = f"{quoted(cell)}, {quoted(unit)}"
                remarks.add_fault(table, phrase("The units do not agree: {units}.", units=both))
            columns.append(name or f"{cell} {unit}".strip())
        return table, columns
    return None


def _has_a_number(cells: list[str]) -> bool:
    return any(cell[:1].isdigit() for cell in cells)


def _is_another_unit(column: str, unit: str) -> bool:
    """Whether the unit under a header contradicts that of its column, as `m` does under `length_km`."""
    own_unit = _UNIT_OF[column]
    return bool(own_unit) and header_key(unit) not in ("", header_key(own_unit))
