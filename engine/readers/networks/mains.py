"""Collects what a load flow at 50 Hz needs beside the signal's model, for both readers.

Nothing that is read for 50 Hz alone refuses a file, since the signal's model holds without it. A value that
cannot be used leaves its line unrated, or becomes a doubt at 50 Hz.
"""

import math
from dataclasses import dataclass, fields
from typing import Any

from engine.case.elements import LV_TRANSFORMER_R_OVER_X
from engine.case.fields import Span
from engine.case.network import MainsBranches, Powers, Supplies
from engine.readers.networks import usual_ranges as usual
from engine.readers.networks.remarks import Assumptions, NetworkRow, Remarks
from engine.wording import Phrase, phrase
from engine.wording import mark as _

_R_OVER_X_ABOVE_LV = 0.1
_POSSIBLE_SUPPLY_VOLTAGE = Span(0.8, 1.2)


@dataclass(slots=True)
class MainsBranch:
    """A row of `MainsBranches`. It starts as in the signal's model, and without a rating."""

    ratio: float
    r: float
    x: float
    rated_start: float = 0
    rated_end: float = 0

    def set_windings(self, upper: float, lower: float, impedance: complex) -> None:
        """Makes it a transformer whose windings, with their taps, have these shares of their buses' voltages.

        `impedance` is per unit of 1 MVA and of the lower winding's voltage.
        """
        self.ratio = upper / lower
        self.r = impedance.real * lower**2
        self.x = impedance.imag * lower**2


class MainsBuilder:
    """The `Mains` of a network in the making. Buses and branches have the numbers of `NetworkBuilder`."""

    def __init__(self) -> None:
        self.branches: list[MainsBranch] = []
        self.assumptions = Assumptions()
        self._powers: list[tuple[int, bool, float, float]] = []
        self._supplies: list[tuple[int, float, float]] = []
        self._of_rows = Remarks()
        self._of_the_file: list[Phrase] = []

    def doubt(self, row: NetworkRow, wording: Phrase, column: str = "") -> None:
        """Notes a doubt on a row or one of its cells. Like doubts share a note."""
        self._of_rows.add_doubt(row, column, wording)

    def doubt_the_file(self, wording: Phrase) -> None:
        """Notes a doubt that belongs to no row."""
        self._of_the_file.append(wording)

    def leave_out(self, row: NetworkRow, column: str = "") -> None:
        """Notes something in service that draws or feeds power, and that the load flow does not model."""
        self.doubt(row, phrase("This is in service, and is left out at 50 Hz."), column)

    def number(self, row: NetworkRow, column: str, usual_span: Span | None = None) -> float | None:
        """Returns the cell's number, or None if it is empty.

        A cell that holds no number, or one outside the usual span, gives None and a doubt.
        """
        if not row.has(column):
            return None
        value = row.plain_number(column)
        if value is None:
            self.doubt(row, phrase("This cannot be read as a number, so it is not used at 50 Hz."), column)
            return None
        return value if usual_span is None or self.is_usual(row, column, value, usual_span) else None

    def is_usual(self, row: NetworkRow, column: str, value: float, usual_span: Span) -> bool:
        """Whether the value is in its usual range. If it is not, that is noted as a doubt."""
        if value in usual_span:
            return True
        # A NaN in the value or in the range comes from a fault, which refuses the file.
        if not math.isnan(value + usual_span.low + usual_span.high):
            self._of_rows.add_slip(row, column, value, usual_span)
        return False

    def rate_line(self, label: str, branch: int, kv: tuple[float, float], ka: float | None) -> None:
        """Gives a line the rated current of all its cables. `kv` holds its buses' voltages."""
        if ka is None:
            template = _("These lines have no usable rated current, so their loading is unknown: {rows}.")
            self.assumptions.add(template, label)
            return
        line = self.branches[branch]
        line.rated_start, line.rated_end = (per_unit_current(ka, each) for each in kv)

    def usual_r_over_x(self, label: str, lower_kv: float) -> float:
        """Returns the R/X of a transformer whose row does not give its resistance, and notes that."""
        r_over_x = LV_TRANSFORMER_R_OVER_X if lower_kv <= usual.LV_KV else _R_OVER_X_ABOVE_LV
        self.assumptions.add(
            _("These transformers are taken to have R = {value} X: {rows}."), label, value=r_over_x
        )
        return r_over_x

    def add_power(self, bus: int, mw: float, mvar: float) -> None:
        """Adds what draws these powers. It is generation if `mw` is negative."""
        if mw or mvar:
            self._powers.append((bus, mw < 0, mw, mvar))

    def supply_voltage(self, row: NetworkRow, column: str, nominal: float = 1) -> float | None:
        """Returns a supply's voltage as a share, from a cell in which `nominal` stands for 100 %."""
        given = self.number(row, column)
        if given is None:
            return None
        self.is_usual(row, column, given, usual.supply_voltage(nominal))
        share = given / nominal
        return share if share in _POSSIBLE_SUPPLY_VOLTAGE else None

    def least_mva(self, row: NetworkRow, column: str, kv: float, greatest_column: str) -> float | None:
        """Returns a supply's least short-circuit power, or None if the row gives none that can be used."""
        meant = usual.short_circuit_mva(kv)
        mva = self.number(row, column)
        is_placeholder = mva is not None and mva > meant.high
        if mva is None or is_placeholder or not self.is_usual(row, column, mva, meant):
            return None
        greatest = row.plain_number(greatest_column)
        if greatest is not None and 0 < greatest < mva:
            self.doubt(row, phrase("The least short-circuit power is above the greatest."), column)
            return greatest
        return mva

    def add_supply(self, label: str, bus: int, voltage: float | None, least_mva: float | None) -> None:
        """Adds a supply. Its voltage is a share of the bus's, and None stands for what is not known."""
        if voltage is None:
            self.assumptions.add(_("These supplies are taken to hold their nominal voltage: {rows}."), label)
        if least_mva is None:
            self.assumptions.add(
                _("The least short-circuit power of these supplies is unknown: {rows}."), label
            )
        self._supplies.append((bus, voltage or 1, least_mva or 0))

    def document(self) -> dict[str, Any]:
        """Returns all that was collected, as `Mains.from_document` takes it."""
        names = [field.name for field in fields(MainsBranches)]
        return {
            "branches": {name: [getattr(branch, name) for branch in self.branches] for name in names},
            "powers": columns_of(Powers, self._powers),
            "supplies": columns_of(Supplies, self._supplies),
            "assumed": self.assumptions.wordings(),
            "doubts": self._of_the_file + self._of_rows.doubts(),
        }


def per_unit_current(ka: float, kv: float) -> float:
    """Returns a current per unit of 1 MVA at this voltage."""
    return math.sqrt(3) * kv * ka


def columns_of(table: Any, rows: list[Any]) -> dict[str, list[Any]]:
    """Returns the columns of a table of `engine.case.network`, from tuples in the order of its fields."""
    return {field.name: [row[n] for row in rows] for n, field in enumerate(fields(table))}
