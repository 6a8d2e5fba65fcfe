"""A network as four tables: sheets of a workbook, or one below the other in a CSV file."""

import math
import re
from collections.abc import Iterator
from dataclasses import dataclass

from engine.case.faults import quoted
from engine.case.fields import Span
from engine.case.network import Network, ShuntKind
from engine.readers.cells import read_number, split_number
from engine.readers.network_builder import (
    KILOVOLTS,
    NOT_NEGATIVE,
    PERCENT,
    POSITIVE,
    SIGNED,
    Builder,
    checked,
    refuse_row,
)
from engine.readers.table import read_sheets
from engine.readers.text import refuse_file
from engine.wording import mark as _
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
_TEXTS = {
    "bus",
    "name",
    "supply",
    "line",
    "from_bus",
    "to_bus",
    "in_service",
    "transformer",
    "hv_bus",
    "lv_bus",
}
_YES, _NO = (
    {"yes", "y", "true", "1", "x", "ja", "wahr", "ano"},
    {"no", "n", "false", "0", "nein", "falsch", "ne"},
)
_MU_0 = 4e-7 * math.pi


@dataclass
class _Row:
    where: str
    cells: dict[str, str]
    decimal_mark: str = "."

    def text(self, column: str) -> str:
        return self.cells.get(column, "").removesuffix(".000000000")[:80]  # a workbook's whole number

    def id(self, column: str) -> str:
        if not self.text(column).isprintable() or not self.text(column):
            raise refuse_row(f"{self.where}, {column}", phrase("This value is required."))
        return self.text(column)

    def digits(self, column: str) -> str | None:
        """Empty for a blank, and None for what is no number."""
        parts = split_number(self.cells.get(column, ""))
        return parts[0] if parts and (not parts[1] or (parts[1] == "%" and column.endswith("_pct"))) else None

    def has(self, column: str) -> bool:
        return self.digits(column) != ""

    def number(self, column: str, span: Span = POSITIVE, default: float | None = None) -> float:
        digits = self.digits(column)
        value = read_number(digits, self.decimal_mark) if digits else None
        if digits != "" and value is None:
            wording = phrase("{given} is not a number.", given=quoted(self.cells[column]))
            raise refuse_row(f"{self.where}, {column}", wording)
        return checked(value if digits else default, span, self.where, column)

    def flag(self, column: str, default: bool) -> bool:
        word = self.text(column).lower()
        if word and word not in _YES | _NO:
            raise refuse_row(f"{self.where}, {column}", phrase("Give yes or no."))
        return word in _YES if word else default


def read_tables(data: bytes) -> Network:
    builder = Builder()
    tables: dict[str, list[_Row]] = {name: [] for name in COLUMNS}
    for name, row in _rows(data, builder):
        tables[name].append(row)
        builder.read[name] += 1
    if not tables["buses"]:
        raise refuse_file(phrase("No table has the columns bus and kv. Start from the template."))
    _settle_decimal_mark([row for rows in tables.values() for row in rows])
    for name, add in (("buses", _bus), ("lines", _line), ("transformers", _transformer), ("loads", _load)):
        for row in tables[name]:
            add(row, builder)
    _assume_supply(builder)
    return builder.network()


def _rows(data: bytes, builder: Builder) -> Iterator[tuple[str, _Row]]:
    for number, sheet in enumerate(read_sheets(data), start=1):
        rows = list(sheet)
        headers = [_header(cells) for _line, cells in rows]
        table, columns = "", list[str]()
        for (line, cells), header, following in zip(rows, headers, [*headers[1:], None], strict=False):
            if header:
                table, columns = header
                _check_columns(table, columns, builder)
            elif table and not (following and not any(cells[1:])):  # else the next table's title
                row = _Row(f"{table}, row {line}", dict(zip(columns, cells, strict=False)))
                if any(cells[len(columns) :]):
                    raise refuse_row(row.where, phrase("This row has more cells than its header."))
                yield table, row
        if rows and not table:
            builder.left_out.append(phrase("Sheet {number} has no known header.", number=number))


def _header(cells: list[str]) -> tuple[str, list[str]] | None:
    if sum(cell[:1].isalpha() for cell in cells) < 2 or any(cell[:1].isdigit() for cell in cells):
        return None
    names = [re.sub(r"[\s-]+", "_", cell.lower()) for cell in cells]
    return next(((table, names) for table, known in COLUMNS.items() if set(known[:2]) <= set(names)), None)


def _check_columns(table: str, columns: list[str], builder: Builder) -> None:
    for name in filter(None, dict.fromkeys(columns)):
        if columns.count(name) > 1:
            raise refuse_row(table, phrase("The column {name} is given twice.", name=quoted(name)))
        if name not in COLUMNS[table]:
            builder.left_out.append(
                phrase("The column {name} of {table} is not known.", name=quoted(name), table=table)
            )


def _settle_decimal_mark(rows: list[_Row]) -> None:
    """From all cells together. 1.600 alone could be either."""
    votes, doubtful = {".": 0, ",": 0}, None
    for row in rows:
        for column, cell in row.cells.items():
            if ("." in cell or "," in cell) and column not in _TEXTS and (digits := row.digits(column)):
                fitting = [mark for mark in votes if read_number(digits, mark) is not None]
                if len(fitting) == 1:
                    votes[fitting[0]] += 1
                elif fitting:
                    doubtful = doubtful or (f"{row.where}, {column}", cell)
    if doubtful and not any(votes.values()):
        wording = phrase(
            "{given} may have decimals or thousands. Write it with more digits, or none.",
            given=quoted(doubtful[1]),
        )
        raise refuse_row(doubtful[0], wording)
    for row in rows:
        row.decimal_mark = "," if votes[","] > votes["."] else "."


def _bus(row: _Row, builder: Builder) -> None:
    place = [row.number(axis, SIGNED) for axis in "xy"] if row.has("x") or row.has("y") else None
    bus = builder.add_bus(row.id("bus"), row.text("name"), row.number("kv", KILOVOLTS), place=place)
    if row.has("short_circuit_mva"):
        builder.add_source(bus, ShuntKind.SUPPLY, row.number("short_circuit_mva"))
    elif row.flag("supply", False):
        builder.add_source(bus, ShuntKind.SUPPLY, 0)
        template = _("Without a short-circuit power, the supply is a short circuit: {rows}.")
        builder.note_rows(template, [f"bus {row.id('bus')}"])


def _line(row: _Row, builder: Builder) -> None:
    """What is not given follows from a cable's geometry (Goldstein 1954, eq. 5 to 7)."""
    resistance = row.number("r_ohm_per_km", NOT_NEGATIVE)
    reactance, capacitance, skin_hz = None, 0.0, 0.0
    if row.has("conductor_mm"):
        diameter, skin_hz = row.number("conductor_mm"), resistance / 1000 / (4 * _MU_0)
        if row.has("spacing_mm") or row.has("sheath_mm"):
            spacing = row.number("spacing_mm", Span(1.01 * diameter, 1e5))
            reactance = 100 * math.pi * 0.2e-3 * (math.log(2 * spacing / diameter) + 0.25)
        if row.has("sheath_mm"):
            centres = spacing / math.sqrt(3)
            sheath = row.number("sheath_mm", Span(round(2 * centres + 1.1 * diameter, 1), 1e6)) / 2
            shape = 12 * centres**2 * (sheath**2 - centres**2) ** 3 / diameter**2 / (sheath**6 - centres**6)
            capacitance = 1000 * row.number("permittivity", Span(1, 20)) / (9 * math.log(shape))
    builder.add_line(
        f"line {row.id('line')}",
        (builder.bus(row.id("from_bus"), row.where), builder.bus(row.id("to_bus"), row.where)),
        row.flag("in_service", True),
        km=row.number("length_km"),
        ohm_per_km=complex(resistance, row.number("x_ohm_per_km", NOT_NEGATIVE, reactance)),
        nf_per_km=row.number("c_nf_per_km", NOT_NEGATIVE, capacitance),
        count=row.number("count", default=1),
        load_mw=row.number("load_kw", NOT_NEGATIVE, 0) / 1000,
        skin_hz=skin_hz,
    )


def _transformer(row: _Row, builder: Builder) -> None:
    upper, lower = (builder.bus(row.id(side), row.where) for side in ("hv_bus", "lv_bus"))
    if builder.kv(upper) < builder.kv(lower):
        raise refuse_row(row.where, phrase("Its voltage does not fit that of its buses."))
    builder.add_transformer(
        f"trafo {row.id('transformer')}",
        (upper, lower),
        row.flag("in_service", True),
        rated_kv=(builder.kv(upper), builder.kv(lower)),
        reactance=10
        * row.number("uk_pct", PERCENT)
        / row.number("rated_kva")
        / row.number("count", default=1),
        r_over_x=row.number("r_over_x", Span(0, 10), 0.1),
    )


def _load(row: _Row, builder: Builder) -> None:
    bus = builder.bus(row.id("bus"), row.where)
    mw = row.number("power_kw", NOT_NEGATIVE, 0 if row.has("capacitor_kvar") else None) / 1000
    builder.add_power(
        bus, mw, mw * math.tan(math.acos(row.number("cos_phi", Span(0.01, 1), 1))), is_load=True
    )
    detuning = row.number("detuning_pct", Span(0.5, 50, or_zero=True, percent=True), 0)
    mvar = row.number("capacitor_kvar", NOT_NEGATIVE, 0) / 1000
    builder.add_power(bus, 0, -mvar, is_load=False, detuning_pct=detuning)


def _assume_supply(builder: Builder) -> None:
    """Where no bus is marked, the upper side of the highest transformers counts as shorted."""
    uppers = {row[1] for row in builder.rows["branches"] if not row[4]}
    if not uppers or any(row[1] == ShuntKind.SUPPLY for row in builder.rows["shunts"]):
        return
    highest = max(map(builder.kv, uppers))
    others = {bus for row in builder.rows["branches"] for bus in (row[1:3] if row[4] else row[2:3])}
    supplies = sorted(bus for bus in uppers - others if builder.kv(bus) == highest)
    for bus in supplies:
        builder.add_source(bus, ShuntKind.SUPPLY, 0)
    template = _("No bus is marked as the supply, so these are taken as short circuits: {rows}.")
    builder.note_rows(template, [f"bus {builder.rows['buses'][bus][0]}" for bus in supplies])
