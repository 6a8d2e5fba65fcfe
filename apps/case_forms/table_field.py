"""Rows of numbers in a text area, typed or pasted from a spreadsheet."""

import re
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Any

from django import forms
from django.core.exceptions import ValidationError
from django.utils.translation import gettext as _

from apps.core.language import language
from apps.core.numbers import parse_number, type_number
from engine.case.face import Span, unit_of

Numbers = list[float | None]
_MOST_ROWS = 2000
_ROOM_FOR_OTHER_LINES = 100  # headings, totals and empty lines
_HAS_DIGIT_FIRST = re.compile(r"[-+−]?[.,]?\d")


@dataclass(frozen=True)
class TableFormat:
    """The columns of a table, and how a row of numbers and an entry of the document become each other."""

    spans: Sequence[Span]  # these settle what 1.200 means; the engine checks the values
    required: int  # how many of the first columns each row must fill
    to_entry: Callable[[Numbers], Any]
    to_row: Callable[[Any], Numbers]
    example: str
    units: Sequence[str]
    # Picks the columns from the cells of a pasted row. None skips the row.
    select: Callable[[list[str]], list[str] | None] = lambda cells: cells


def named_columns(example: str, **spans: Span) -> TableFormat:
    """The format of a table whose entries have one required field for each column."""
    return TableFormat(
        spans=list(spans.values()),
        required=len(spans),
        to_entry=lambda row: dict(zip(spans, row, strict=True)),
        to_row=lambda entry: [entry[name] for name in spans],
        example=example,
        units=[unit_of(name) for name in spans],
    )


class TableField(forms.CharField):
    """A text area whose value is a list of entries, one for each row."""

    def __init__(self, table: TableFormat, **options: Any) -> None:
        self.table = table
        attributes = {"rows": 3, "placeholder": table.example, "spellcheck": "false", "class": "rows"}
        super().__init__(widget=forms.Textarea(attributes), strip=False, **options)

    def prepare_value(self, value: Any) -> Any:
        """Stored entries as the text that a user would type. Posted text stays as it is."""
        if not isinstance(value, list):
            return value
        code = language()
        return "\n".join(self._typed_line(entry, code) for entry in value)

    def _typed_line(self, entry: Any, code: str) -> str:
        columns = zip(self.table.to_row(entry), self.table.spans, strict=False)
        cells = ["" if number is None else type_number(number, span, code) for number, span in columns]
        return "; ".join(cells).rstrip("; ")

    def to_python(self, value: Any) -> Any:
        """The entries in the text, or None if it is empty. Headings above the first row are skipped."""
        lines = (super().to_python(value) or "").splitlines()
        if len(lines) > _MOST_ROWS + _ROOM_FOR_OTHER_LINES:
            raise ValidationError(_("This is too long."))
        entries: list[Any] = []
        for number, line in enumerate(lines, start=1):
            cells = _cells_of(line)
            is_heading = not entries and not any(_HAS_DIGIT_FIRST.match(cell) for cell in cells[:2])
            if is_heading and _names_them_swapped(cells, self.table.units):
                wording = _("The headings show the columns in another order. Put %(first)s first.")
                raise ValidationError(wording % {"first": self.table.units[0]})
            if not any(cells) or is_heading:
                continue
            selected = self.table.select(cells)
            if selected is None:
                continue
            try:
                entries.append(self.table.to_entry(self._row(selected)))
            except ValidationError as error:
                raise ValidationError(
                    _("Row %(row)d: %(fault)s") % {"row": number, "fault": error.messages[0]}
                ) from None
        if not entries and "".join(lines).strip():
            raise ValidationError(_("No row of numbers was found."))
        return entries or None

    def _row(self, cells: list[str]) -> Numbers:
        """The number in each column, or None for an empty cell."""
        table = self.table
        has_too_many = any(cells[len(table.spans) :])
        has_too_few = sum(map(bool, cells[: table.required])) < table.required
        if has_too_many or has_too_few:
            raise ValidationError(
                _("Write it like this: %(example)s") % {"example": table.example.splitlines()[0]}
            )
        padded = cells + [""] * len(table.spans)
        return [
            parse_number(cell, span) if cell else None
            for cell, span in zip(padded, table.spans, strict=False)
        ]


def _names_them_swapped(headings: list[str], units: Sequence[str]) -> bool:
    """Whether each of two headings has the unit of the other column, and not its own."""

    def units_in(heading: str) -> list[str]:
        words = re.findall(r"\w+", heading.casefold().replace("ohm", "Ω".casefold()))
        return [unit for unit in units if unit.casefold() in words]

    return len(units) == 2 and [units_in(heading) for heading in headings[:2]] == [[units[1]], [units[0]]]


def _cells_of(line: str) -> list[str]:
    """Split a line at tabs and semicolons or, if it has none, at spaces."""
    line = line.strip(" ").replace("\t", ";")
    return list(map(str.strip, line.split(";") if ";" in line else re.split(r",? +", line)))
