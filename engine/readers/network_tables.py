"""A network as four tables: sheets of a workbook, or one below the other in a CSV file."""

import math
from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass
from itertools import chain, pairwise

from engine.case.faults import quoted
from engine.case.fields import Span
from engine.case.network import Network, ShuntKind
from engine.readers.cells import cell_label, is_stored_number, read_number, split_number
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
from engine.readers.network_headers import COLUMNS as COLUMNS
from engine.readers.network_headers import is_units, read_header
from engine.readers.table import Row, is_workbook, read_sheets
from engine.readers.text import folded, header_key, refuse_file
from engine.wording import mark as _
from engine.wording import phrase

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
    {"yes", "y", "true", "1", "x", "ja", "wahr", "ano", "pravda"},
    {"no", "n", "false", "0", "nein", "falsch", "ne", "nepravda"},
)
_TOTALS = {"total", "totals", "sum", "summe", "gesamt", "celkem", "soucet", "suma"}
_ENDS = ("from_bus", "to_bus", "hv_bus", "lv_bus")
_MOST_TITLES = 20
_MU_0 = 4e-7 * math.pi


@dataclass(slots=True)
class _Row:
    where: str
    cells: dict[str, str]
    in_workbook: bool
    decimal_mark: str = "."

    def text(self, column: str) -> str:
        return cell_label(self.cells.get(column, ""))

    def id(self, column: str) -> str:
        if not (text := self.text(column)):
            raise refuse_row(f"{self.where}, {column}", phrase("This value is required."))
        return text

    def is_typed(self, column: str) -> bool:
        """A number that a workbook stores says nothing of the decimal mark in its cells of text."""
        return not (self.in_workbook and is_stored_number(self.cells[column]))

    def digits(self, column: str) -> str | None:
        """Empty for a blank, and None for what is no number."""
        parts = split_number(self.cells.get(column, ""))
        unit = "%" if column.endswith("_pct") else "kv" if column == "kv" else ""
        return parts[0] if parts and parts[1] in ("", unit) else None

    def has(self, column: str) -> bool:
        return self.digits(column) != ""

    def number(self, column: str, span: Span = POSITIVE, default: float | None = None) -> float:
        digits = self.digits(column)
        mark = self.decimal_mark if digits and self.is_typed(column) else "."
        value = read_number(digits, mark) if digits else None
        if digits != "" and value is None:
            wording = phrase("{given} is not a number.", given=quoted(self.cells[column]))
            raise refuse_row(f"{self.where}, {column}", wording)
        return checked(value if digits else default, span, self.where, column)

    def flag(self, column: str, default: bool) -> bool:
        word = folded(self.text(column))
        if word and word not in _YES | _NO:
            raise refuse_row(f"{self.where}, {column}", phrase("Give yes or no."))
        return word in _YES if word else default


def read_tables(data: bytes) -> Network:
    builder = Builder()
    tables: dict[str, list[_Row]] = {name: [] for name in COLUMNS}
    for name, row in _rows(data, builder):
        tables[name].append(row)
        check_buses(len(tables["buses"]))
    _drop_totals(tables, builder)
    builder.read.update({name: len(rows) for name, rows in tables.items() if rows})
    if not tables["buses"]:
        raise refuse_file(phrase("No table has the columns bus and kv. Start from the template."))
    _settle_decimal_mark([row for rows in tables.values() for row in rows])
    for name, add in (("buses", _bus), ("lines", _line), ("transformers", _transformer), ("loads", _load)):
        for row in tables[name]:
            add(row, builder)
    shorted = [
        bus for bus, kind, mva, *_rest in builder.rows["shunts"] if kind == ShuntKind.SUPPLY and not mva
    ]
    template = _("Without a short-circuit power, the supply is a short circuit: {rows}.")
    builder.note_rows(template, [f"bus {builder.rows['buses'][bus][0]}" for bus in shorted])
    _assume_supply(builder)
    return builder.network()


def _rows(data: bytes, builder: Builder) -> Iterator[tuple[str, _Row]]:
    in_workbook = is_workbook(data)
    for number, sheet in enumerate(read_sheets(data), start=1):
        for table, columns, (line, cells) in _sheet_rows(sheet, number, builder):
            where = f"{table}, row {line}"
            if any(cells[len(columns) :]):
                raise refuse_row(where, phrase("This row has more cells than its header."))
            known = {name: cell for name, cell in zip(columns, cells, strict=False) if name and cell}
            yield table, _Row(where, known, in_workbook)


def _sheet_rows(sheet: Iterator[Row], number: int, builder: Builder) -> Iterator[tuple[str, list[str], Row]]:
    """Each with its table, and with the names of the known columns."""
    table, columns, titles = "", list[str](), list[Row]()
    is_empty, unread, under_header = True, 0, False
    for (line, cells), (_line, below) in pairwise(chain(sheet, [(0, [])])):
        is_empty, header = False, read_header(cells, below)
        if header:
            if unread and not table:
                wording = phrase(
                    "Line {line} holds numbers but stands under no known header. It is left out.", line=unread
                )
                builder.leave_out(wording)
            table, columns, titles = header[0], _known_columns(*header, builder), []
        elif not table:
            if not unread and sum(map(bool, cells)) > 1 and any((split_number(c) or ("",))[0] for c in cells):
                unread = line
        elif not (under_header and is_units(cells)):
            titles.append((line, cells))
            # A lone cell may be the next table's title.
            if any(cells[1:]) or not below or len(titles) > _MOST_TITLES:
                yield from ((table, columns, row) for row in titles)
                titles = []
        under_header = header is not None
    if not is_empty and not table:
        builder.leave_out(phrase("Sheet {number} has no known header.", number=number))


def _known_columns(table: str, columns: list[str], builder: Builder) -> list[str]:
    for name, count in Counter(filter(None, columns)).items():
        if count > 1:
            raise refuse_row(table, phrase("The column {name} is given twice.", name=quoted(name)))
        if name not in COLUMNS[table]:
            builder.leave_out(
                phrase("The column {name} of {table} is not known.", name=quoted(name), table=table)
            )
    return [name if name in COLUMNS[table] else "" for name in columns]


def _drop_totals(tables: dict[str, list[_Row]], builder: Builder) -> None:
    """A last row of sums would pass for a bus. One that a branch ends at is a bus, whatever its name."""
    for table, rows in tables.items():
        name = rows[-1].text(COLUMNS[table][0]) if rows else ""
        if header_key(name) in _TOTALS and not any(end in rows[-1].cells for end in _ENDS):
            branches = chain(tables["lines"], tables["transformers"])
            if not any(row.text(end) == name for row in branches for end in _ENDS):
                builder.leave_out(phrase("{row} is taken as a row of totals.", row=rows.pop().where))


def _settle_decimal_mark(rows: list[_Row]) -> None:
    """From all cells together. 1.600 alone could be either."""
    votes, doubtful = {".": 0, ",": 0}, None
    for row in rows:
        for column, cell in row.cells.items():
            if (
                ("." in cell or "," in cell)
                and column not in _TEXTS
                and row.is_typed(column)
                and (digits := row.digits(column))
            ):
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
