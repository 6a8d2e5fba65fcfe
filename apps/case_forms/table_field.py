"""Rows of numbers in a text area, typed or pasted from a spreadsheet."""

import re
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Any

from django import forms
from django.core.exceptions import ValidationError
from django.utils.translation import gettext as _

from apps.core.numbers import parse_number, type_number
from engine.case.face import Span, unit_of

Numbers = list[float | None]
_MOST_ROWS = 2000
_HAS_DIGIT_FIRST = re.compile(r"[-+−]?[.,]?\d")


@dataclass(frozen=True)
class TableFormat:
    spans: Sequence[Span]  # these settle what 1.200 means; the engine checks the values
    required: int
    to_entry: Callable[[Numbers], Any]
    to_row: Callable[[Any], Numbers]
    example: str
    units: Sequence[str]
    select: Callable[[list[str]], list[str] | None] = lambda cells: cells


def named_columns(example: str, **spans: Span) -> TableFormat:
    return TableFormat(
        list(spans.values()),
        len(spans),
        lambda row: dict(zip(spans, row, strict=True)),
        lambda entry: [entry[name] for name in spans],
        example,
        [unit_of(name) for name in spans],
    )


class TableField(forms.CharField):
    def __init__(self, table: TableFormat, **options: Any) -> None:
        self.table = table
        attributes = {"rows": 3, "placeholder": table.example, "spellcheck": "false", "class": "rows"}
        super().__init__(widget=forms.Textarea(attributes), strip=False, **options)

    def prepare_value(self, value: Any) -> Any:
        if not isinstance(value, list):
            return value
        rows = (zip(self.table.to_row(entry), self.table.spans, strict=False) for entry in value)
        return "\n".join(
            "; ".join("" if n is None else type_number(n, span) for n, span in row).rstrip("; ")
            for row in rows
        )

    def to_python(self, value: Any) -> Any:
        lines = (super().to_python(value) or "").splitlines()
        if len(lines) > _MOST_ROWS + 100:
            raise ValidationError(_("This is too long."))
        entries: list[Any] = []
        for number, line in enumerate(lines, start=1):
            cells = [
                cell.strip()
                for cell in re.split(r"[\t;]" if re.search(r"[\t;]", line) else r",? +", line.strip(" "))
            ]
            is_heading = not entries and not any(_HAS_DIGIT_FIRST.match(cell) for cell in cells[:2])
            if not any(cells) or is_heading or (selected := self.table.select(cells)) is None:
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
        table = self.table
        if any(cells[len(table.spans) :]) or sum(map(bool, cells[: table.required])) < table.required:
            raise ValidationError(
                _("Write it like this: %(example)s") % {"example": table.example.splitlines()[0]}
            )
        padded = cells + [""] * len(table.spans)
        return [
            parse_number(cell, span) if cell else None
            for cell, span in zip(padded, table.spans, strict=False)
        ]
