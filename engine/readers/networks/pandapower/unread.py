"""The tables and columns of a pandapower export that are not modelled, and which of them are electrical."""

import math
import re
from collections import defaultdict

from engine.readers.networks import usual_ranges as usual
from engine.readers.networks.builder import SIGNED, NetworkBuilder
from engine.readers.networks.pandapower.export import Export, ExportRow
from engine.readers.networks.remarks import listed
from engine.readers.text import one_line
from engine.wording import mark as _
from engine.wording import phrase

# Columns that change an impedance, each with the value at which it changes nothing.
_NEUTRAL: dict[str, dict[str, float]] = {
    "line": {"temperature_degree_celsius": 20},
    "trafo": {"tap_dependency_table": False, "tap_dependent_impedance": False},
    "trafo3w": {"tap_dependency_table": False, "tap_dependent_impedance": False},
    "impedance": {"gf_pu": 0, "bf_pu": 0, "gt_pu": 0, "bt_pu": 0},
    "switch": {"z_ohm": 0},
    "shunt": {"step_dependency_table": False},
}
# An impedance is the same in both directions unless these differ.
_BACKWARDS = {"rtf_pu": "rft_pu", "xtf_pu": "xft_pu"}

_ELECTRICAL_TABLES = {
    *("asymmetric_sgen", "svc", "ssc", "tcsc", "dcline"),
    *("vsc", "vsc_stacked", "vsc_bipolar", "line_dc", "load_dc", "source_dc"),
}
# They may name a bus or be in service, but hold no impedance.
_OTHER_TABLES = {"measurement", "controller", "protection", "output_writer", "group", "bus_dc"}
_ELEMENT_COLUMN = r"(?:\w{1,20}_)?(?:bus(?:bar)?|node|knoten|uzel)(?:_dc\w{0,20}|_id|_idx|_index)?|in_service"
_MODELLED_R_OVER_X = 0.1
_LEAST_REACTANCE = 1e-9


class UnreadParts:
    """Collects what is left out of an export, for the builder. What is electrical becomes a doubt."""

    def __init__(self, export: Export, builder: NetworkBuilder) -> None:
        self.export = export
        self.builder = builder
        # The rows, by a note's template, its column, and whether it is a doubt.
        self._rows: defaultdict[tuple[str, str, bool], list[str]] = defaultdict(list)

    def check_columns(self, row: ExportRow) -> None:
        """Notes the cells of a modelled row that change an impedance and are not read.

        A row that is open counts too, since a switching state may close it.
        """
        for column, neutral in _NEUTRAL.get(row.table, {}).items():
            if row.value(column) not in (None, neutral):
                self.note_column(row, column)
        if row.table == "impedance":
            for backwards, forwards in _BACKWARDS.items():
                if row.has(backwards) and not _are_close(row.value(backwards), row.value(forwards)):
                    self.note_column(row, backwards)

    def check_r_over_x(self, row: ExportRow, column: str, r_over_x: object) -> None:
        """Notes an R/X of a machine or a supply that differs from the model's 0.1.

        The model is fair while R is small beside X, so only a larger ratio is a doubt.
        """
        if r_over_x is not None and not _are_close(r_over_x, _MODELLED_R_OVER_X):
            is_small = isinstance(r_over_x, int | float) and r_over_x in usual.R_OVER_X
            self.note_column(row, column, is_simplification=is_small)

    def note_column(self, row: ExportRow, column: str, *, is_simplification: bool = False) -> None:
        """Notes a cell that changes an impedance and is not read. A mere simplification is no doubt."""
        template = _("The column {column} changes an impedance and is not read: {rows}.")
        self._note(row, template, column, is_electrical=not is_simplification)

    def note_unrated_machine(self, row: ExportRow) -> None:
        """Notes a machine that is left out because its size cannot be told."""
        self._note(row, _("A machine without {column} or power is left out: {rows}."), "sn_mva")

    def inductive_impedance(self, row: ExportRow, r_column: str, x_column: str) -> complex:
        """Returns R + jX from these columns, never 0.

        A negative part, such as a series capacitor, is noted and left out.
        """
        r, x = row.number(r_column, SIGNED), row.number(x_column, SIGNED)
        if r == x == 0:
            row.note_fault(phrase("Its impedance is zero."))
        for column, value in ((r_column, r), (x_column, x)):
            if value < 0:
                self._note(row, _("A negative {column} is not modelled, and is taken as 0: {rows}."), column)
        return complex(max(r, 0), max(x, _LEAST_REACTANCE))

    def note_all(self) -> None:
        """Tells the builder of all that was left out. Call it last: a table not read by then is named."""
        for (template, column, is_electrical), rows in self._rows.items():
            wording = phrase(template, column=column, rows=listed(rows))
            self.builder.leave_out(wording, is_electrical=is_electrical)
        for name, table in self.export.net.items():
            is_table = isinstance(table, dict) and str(table.get("_class")).endswith("DataFrame")
            is_result_or_map = name.startswith(("res_", "_")) or "geodata" in name
            if is_table and name not in self.builder.row_counts and not is_result_or_map:
                self._note_table(name, str(table.get("_object")))

    def _note(self, row: ExportRow, template: str, column: str, *, is_electrical: bool = True) -> None:
        self._rows[template, column, is_electrical].append(row.nameless_place)

    def _note_table(self, name: str, text: str) -> None:
        """Notes a table that is not modelled, if it has rows. `text` is its JSON."""
        rows = self.export.unused_rows(name)
        if rows is None:
            self._note_table_of_another_shape(name, text)
            return
        count = in_service = 0
        for row in rows:
            if not count:  # all rows have the same columns
                holds_elements = _holds_elements(name, " ".join(f'"{column}"' for column in row.values))
            count += 1
            if holds_elements and self._is_in_service(row):
                in_service += 1
        if in_service:
            template = _("The table {name} is not modelled. Its rows in service: {count}.")
            self.builder.leave_out(
                phrase(template, name=one_line(name), count=in_service), is_electrical=True
            )
        elif count:
            template = _("The table {name} is not modelled. Its rows: {count}.")
            self.builder.leave_out(phrase(template, name=one_line(name), count=count))

    def _note_table_of_another_shape(self, name: str, text: str) -> None:
        """Notes a table whose rows cannot be told apart, so that all count as in service."""
        if text.strip() not in ("{}", "[]"):
            wording = phrase("The table {name} is not modelled.", name=one_line(name))
            self.builder.leave_out(wording, is_electrical=_holds_elements(name, text))

    def _is_in_service(self, row: ExportRow) -> bool:
        bus = self.builder.find_bus(row.id_in("bus"))
        is_switched_off = row.value("in_service") in (False, 0)
        return not is_switched_off and not self.builder.is_out_of_service(bus)


def _holds_elements(name: str, text: str) -> bool:
    """Whether a table holds electrical elements.

    One that pandapower does not define does so if its text has a column for a bus, or `in_service`.
    """
    if name in _ELECTRICAL_TABLES:
        return True
    if name in _OTHER_TABLES:
        return False
    return bool(re.search(f"[\"'](?:{_ELEMENT_COLUMN})[\"']", text, re.IGNORECASE))


def _are_close(one: object, other: object) -> bool:
    return (
        isinstance(one, int | float)
        and isinstance(other, int | float)
        and math.isclose(one, other, rel_tol=1e-6)
    )
