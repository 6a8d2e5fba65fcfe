"""The tables in an export of pandapower's `to_json`.

Its own loader is never used, since it imports what the file names.
"""

import re
from collections.abc import Iterator
from contextlib import suppress
from typing import Any

from engine.case.faults import CaseError
from engine.case.fields import Span
from engine.progress import counted
from engine.readers.json_text import parse_json
from engine.readers.networks.builder import POSITIVE, NetworkBuilder, check_bus_count
from engine.readers.networks.remarks import LARGEST_NUMBER, NetworkRow, Place, Remarks, at
from engine.readers.tables.limits import MAX_COLUMNS, MAX_ROWS, too_large
from engine.readers.text import one_line, refuse_file
from engine.wording import Phrase, joined, phrase


class ExportRow(NetworkRow):
    """A row of one of pandapower's tables. Its label is its table and its index, such as `line 7`."""

    __slots__ = ("id", "label", "values")

    def __init__(self, table: str, index: object, values: dict[str, Any], remarks: Remarks) -> None:
        super().__init__(table, remarks)
        self.id = _id(index)
        self.values = values
        self.label = f"{table} {self.id}"

    @property
    def place(self) -> Place:
        """The row's label."""
        return self.label

    @property
    def nameless_place(self) -> str:
        """The row's label, or only its table if the index is no number and so may be a customer's name."""
        return self.label if self.id.isdecimal() else self.table

    def value(self, column: str) -> Any:
        """Returns the cell as it is, or None if the column is absent or the cell is empty or NaN."""
        value = _unwrapped(self.values.get(column))
        return value if value == value else None  # only NaN differs from itself

    def has(self, column: str) -> bool:
        """Whether the cell holds anything."""
        return self.value(column) is not None

    def plain_number(self, column: str) -> float | None:
        """Returns the cell's number, or None if it holds none that is finite. It notes no fault."""
        value = self.value(column)
        is_number = isinstance(value, int | float) and not isinstance(value, bool)
        return float(value) if is_number and abs(value) <= LARGEST_NUMBER else None

    def id_in(self, column: str) -> str:
        """Returns the index of the row that the cell refers to."""
        return _id(self.value(column))

    def word(self, column: str) -> str:
        """Returns the cell as text in lower case."""
        return str(self.value(column) or "").strip().lower()

    def number(self, column: str, span: Span = POSITIVE, default: float | None = None) -> float:
        """Returns the cell's number, or NaN after noting a fault. Without a default, the cell is required."""
        value = self.value(column)
        return default if value is None and default is not None else self.checked(value, span, column)

    def flag(self, column: str = "in_service") -> bool:
        """Returns the cell's truth value, which is true if the table has no such column."""
        value = _unwrapped(self.values.get(column, True))
        if value not in (True, False):
            self.note_fault(phrase("Give true or false."), column)
        return bool(value)


class Export:
    """The tables and settings of one export. Raises `CaseError` for JSON that is no export."""

    def __init__(self, document: Any, builder: NetworkBuilder) -> None:
        self.net = _net_of(document)  # the tables and settings, by name
        self.unreadable: set[str] = set()  # the modelled tables that turned out to be damaged
        self._builder = builder

    def setting(self, name: str, default: object = None) -> Any:
        """Returns a single value of the network, such as `f_hz`."""
        return _unwrapped(self.net.get(name, default))

    def too_old(self) -> Phrase | None:
        """Returns the refusal for an export from before 2.0, which has powers in kW, and else None."""
        version = self.setting("version")
        is_old = "parameters" in self.net if version is None else re.match(r"[01]\.\d", str(version))
        if not is_old:
            return None
        cause = phrase("This export is from a version of pandapower older than 2.0.")
        return joined([cause, use_to_json()])

    def rows(self, name: str) -> Iterator[ExportRow]:
        """Yields the rows of a modelled table, and counts it as read. One that cannot be read is a fault."""
        self._builder.row_counts[name] = 0
        if name not in self.net:
            return
        try:
            columns, index, data = self._split(name)
        except CaseError as error:
            self.unreadable.add(name)
            self._builder.remarks.add_fault(name, error.faults[0].wording, name)
            return
        self._builder.row_counts[name] = len(data)
        if name == "bus":
            check_bus_count(len(data))
        if self._builder.row_counts.total() > MAX_ROWS or len(columns) > MAX_COLUMNS:
            raise refuse_file(at(name, too_large().faults[0].wording))
        checking = phrase("Checking the table “{table}”", table=name)
        for key, values in zip(index, counted(data, checking), strict=True):
            yield ExportRow(name, key, dict(zip(columns, values, strict=True)), self._builder.remarks)

    def rows_in_service(self, name: str) -> Iterator[tuple[ExportRow, int]]:
        """Yields the rows of a modelled table that are in service, each with the number of its bus."""
        for row in self.rows(name):
            if row.flag():
                yield row, self.bus_of(row)

    def bus_of(self, row: ExportRow, column: str = "bus") -> int:
        """Returns the number of the bus that the row names in this column. A missing bus is a fault."""
        return self._builder.required_bus(row.id_in(column), row)

    def unused_rows(self, name: str) -> Iterator[ExportRow] | None:
        """Returns the rows of a table that is not modelled, or None for another shape, which is no fault."""
        try:
            columns, index, data = self._split(name)
        except CaseError:
            return None
        unheard = Remarks()  # nobody reads these, so no row of such a table can refuse the file
        return (
            ExportRow(one_line(name), key, dict(zip(columns, values, strict=True)), unheard)
            for key, values in zip(index, data, strict=True)
        )

    def _split(self, name: str) -> tuple[list[Any], list[Any], list[list[Any]]]:
        """Returns a table's columns, index and data, which pandas keeps as JSON within a string."""
        with suppress(AttributeError, KeyError, TypeError):
            table = parse_json(self.net[name]["_object"] or "{}")
            columns, index, data = table["columns"], table["index"], table["data"]
            if (
                all(isinstance(each, list) for each in (columns, index, data, *data))
                and len(set(columns)) == len(columns)
                and len(index) == len(data)
                and all(len(values) == len(columns) for values in data)
            ):
                return columns, index, data
        raise refuse_file(phrase("This table needs its columns, index and data."))


def use_to_json() -> Phrase:
    """Returns the advice for a pandapower file that is not read."""
    return phrase("Open it in a current pandapower, save it with to_json, and import that file.")


def _net_of(document: Any) -> dict[str, Any]:
    """Returns the object that holds the tables, wherever this version of pandapower has put it."""
    net = document.get("_object", document) if isinstance(document, dict) else None
    if isinstance(net, str):  # up to pandapower 2.0.1
        net = parse_json(net)
    if not isinstance(net, dict) or "bus" not in net or (net is document and not _is_bare_export(net)):
        raise refuse_file(phrase("This is JSON, but not an export of pandapower's to_json."))
    return net


def _is_bare_export(net: dict[str, Any]) -> bool:
    """Whether it is from an early version, which wrote the tables without an object around them."""
    return "parameters" in net or (isinstance(net["bus"], dict) and "_object" in net["bus"])


def _id(value: object) -> str:
    """Returns an index as text. pandas may write the index 7 as 7.0."""
    if isinstance(value, float) and value.is_integer():
        value = int(value)
    return one_line(str(value))


def _unwrapped(value: Any) -> Any:
    """Returns the plain value of a numpy value, which is written as an object that may hold it as text."""
    if not isinstance(value, dict) or value.get("_module") != "numpy":
        return value
    content = value.get("_object")
    if content in ("true", "false"):
        return content == "true"
    with suppress(ValueError):
        return float(content) if isinstance(content, str) else content
    return content
