"""What a file of tables holds beside the known columns, and which of it looks electrical."""

import re
from collections import defaultdict
from difflib import get_close_matches

from engine.case.faults import quoted
from engine.readers.networks.builder import MAX_NOTES, NO_BUS, NetworkBuilder
from engine.readers.networks.own_tables.headers import COLUMNS, MAINS_COLUMNS, names_of
from engine.readers.tables.limits import TextRow
from engine.readers.tables.numbers import cell_label, is_number, split_number
from engine.readers.text import folded, header_key
from engine.wording import phrase

_SAMPLE_ROWS = 100
# A word of a header, folded: a unit of impedance or power, or what is switched or counted.
_ELECTRICAL_WORD = re.compile(
    r"[km]?(?:ohms?|ω|var|va|w)|[uμnp]f|[uμm]h|[uμ]s|pu|hz"
    r"|parallel\w*|paraleln\w*|scaling|status|closed|open|geschlossen|offen|sepnuto|rozepnuto|schaltzustand"
)
# A word of a header, folded, that tells of generation, a tap, a supply's voltage or a lower rating.
_MAINS_WORD = re.compile(
    r"[km]wp|pv|fve|photovolt\w*|fotovolt\w*|generation|\w*erzeug\w*|einspeise\w+|vyrob\w*"
    r"|taps?|\w*stufe\w*|anzapf\w*|odboc\w*|setpoint|soll\w*|df|derating|reduktion\w*|redukcni"
)
# Zero-sequence data does not touch the signal.
_ZERO_SEQUENCE = re.compile(r"[rxcgz]_?0|null|nulov")
# The columns that change no impedance, whatever they are misspelt as.
_NOT_ELECTRICAL = ("name", "x", "y", *MAINS_COLUMNS)
# Columns of other tables that people add to these too.
_BORROWED_COLUMNS = {
    "buses": ["in_service"],
    "lines": [],
    "transformers": [],
    "loads": ["in_service", "count"],
    "generation": ["in_service", "count", "cos_phi"],
}
_BUS_HEADERS = {header_key(name) for column in ("bus", "from_bus", "hv_bus") for name in names_of(column)}
_PANDAPOWER_HEADERS = ({"vn_kv", "in_service"}, {"element", "column", "dtype"})


class UnknownParts:
    """Collects unknown columns, and the rows that stand under no known header."""

    def __init__(self, builder: NetworkBuilder) -> None:
        self._builder = builder
        # By the table and the name of each unknown column: the known columns that its header lacks.
        self._absent: dict[tuple[str, str], list[str]] = {}
        self._filled: set[tuple[str, str]] = set()  # the unknown columns that hold anything
        self._rows: defaultdict[int, list[TextRow]] = defaultdict(list)  # the first of each sheet
        self._sheets_with_a_header: set[int] = set()

    def add_header(self, sheet: int, table: str, columns: list[str]) -> None:
        """Takes note of the unknown columns in the header of a known table."""
        self._sheets_with_a_header.add(sheet)
        absent = [name for name in COLUMNS[table] if name not in columns and name not in _NOT_ELECTRICAL]
        for name in columns:
            if name and name not in COLUMNS[table] and len(self._absent) <= MAX_NOTES:
                self._absent[table, name] = absent

    def add_cells(self, table: str, cells: dict[str, str]) -> None:
        """Takes note of the unknown columns that this row fills. A blank leaves nothing out."""
        for name, cell in cells.items():
            if (table, name) in self._absent and split_number(cell) != ("", ""):
                self._filled.add((table, name))

    def add_row(self, sheet: int, line: int, cells: list[str]) -> None:
        """Keeps a row that stands under no known header. A lone cell is a title, and is not kept."""
        rows = self._rows[sheet]
        if len(rows) < _SAMPLE_ROWS and sum(map(bool, cells)) > 1:
            rows.append((line, cells))

    def is_from_pandapower(self) -> bool:
        """Whether a header is that of pandapower's buses, or of the list of types that `to_excel` adds."""
        first_rows = [set(rows[0][1]) for rows in self._rows.values() if rows]
        return any(header <= cells for cells in first_rows for header in _PANDAPOWER_HEADERS)

    def note_all(self) -> None:
        """Tells the builder of all that was left out. The buses must have been read."""
        for sheet, rows in self._rows.items():
            self._note_rows(sheet, rows)
        for (table, name), absent in self._absent.items():
            is_electrical = (table, name) in self._filled and _is_electrical_column(table, name, absent)
            wording = phrase("The column {name} of {table} is not known.", name=quoted(name), table=table)
            self._builder.leave_out(wording, is_electrical=is_electrical)
            if not is_electrical and (table, name) in self._filled and _matters_at_50_hz(table, name):
                self._builder.mains.doubt_the_file(wording)

    def _note_rows(self, sheet: int, rows: list[TextRow]) -> None:
        """Notes a sheet's rows under no known header, unless they are mere titles above a known one."""
        is_electrical = self._is_a_table_of_elements(rows)
        lines_with_numbers = [line for line, cells in rows if any(map(is_number, cells))]
        if sheet not in self._sheets_with_a_header:
            wording = phrase("Sheet {number} has no known header.", number=sheet)
        elif lines_with_numbers:
            wording = phrase(
                "Line {line} holds numbers but stands under no known header. It is left out.",
                line=lines_with_numbers[0],
            )
        elif is_electrical:
            first_line, _ = rows[0]
            wording = phrase("The table in line {line} has no known header.", line=first_line)
        else:
            return
        self._builder.leave_out(wording, is_electrical=is_electrical)

    def _is_a_table_of_elements(self, rows: list[TextRow]) -> bool:
        """Whether rows stand under an electrical header, or one has a bus of the network and a number."""
        headers = (cell for _line, cells in rows[:-1] for cell in cells if not re.search(r"\d", cell))
        if any(header_key(cell) in _BUS_HEADERS or _has_an_electrical_word(cell) for cell in headers):
            return True
        return any(self._has_a_bus_and_a_number(cells) for _line, cells in rows)

    def _has_a_bus_and_a_number(self, cells: list[str]) -> bool:
        numbers = sum(map(is_number, cells))
        buses = (cell for cell in cells if self._builder.find_bus(cell_label(cell)) != NO_BUS)
        # A bus's id may be a number itself, and then another one is needed.
        return any(numbers > int(is_number(bus)) for bus in buses)


def _is_electrical_column(table: str, header: str, absent: list[str]) -> bool:
    """Whether the header has an electrical word, or resembles a column that the table lacks."""
    if _ZERO_SEQUENCE.match(folded(header)):
        return False
    if _has_an_electrical_word(header):
        return True
    return _resembles(header, [*absent, *_BORROWED_COLUMNS[table]])


def _matters_at_50_hz(table: str, header: str) -> bool:
    """Whether the header has a word of the load flow, or resembles one of the table's columns for it."""
    has_such_a_word = any(map(_MAINS_WORD.fullmatch, _words(header)))
    return has_such_a_word or _resembles(header, [name for name in COLUMNS[table] if name in MAINS_COLUMNS])


def _resembles(header: str, columns: list[str]) -> bool:
    without_unit = header_key(re.split(r"[\[(]", header)[0])
    names = [header_key(name) for column in columns for name in names_of(column)]
    return bool(get_close_matches(without_unit, names, n=1, cutoff=0.8))


def _has_an_electrical_word(header: str) -> bool:
    return any(map(_ELECTRICAL_WORD.fullmatch, _words(header)))


def _words(header: str) -> list[str]:
    return re.findall(r"[^\W\d_]+", folded(header[:200]))
