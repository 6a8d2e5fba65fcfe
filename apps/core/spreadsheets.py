"""Tables for download, in which users' text never becomes a formula."""

import csv
import re
from collections.abc import Iterable, Sequence
from io import BytesIO, StringIO
from typing import Any

from django.utils.translation import gettext as _

from apps.core.language import language, number
from engine.progress import begin, counted

Rows = Iterable[Sequence[object]]

_COLUMN_WIDTH = 18  # in characters
_FORMULA = re.compile(r"\s*[=+\-@＝＋－＠]|[\t\r\n]")
_NOT_IN_XML = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\ufffe\uffff]")


def xlsx_file(sheets: Iterable[tuple[str, Rows]]) -> BytesIO:
    """Return a workbook with a sheet for each title and its rows. The first row of each stays in view."""
    import openpyxl

    book = openpyxl.Workbook(write_only=True)
    for title, rows in sheets:
        sheet = book.create_sheet(title)
        sheet.freeze_panes = "A2"
        sheet.sheet_format.defaultColWidth = _COLUMN_WIDTH
        _append_rows(sheet, counted(list(rows), _("Writing the sheet “%(title)s”") % {"title": title}))
    begin(_("Packing the file"))
    file = BytesIO()
    book.save(file)
    file.seek(0)
    return file


def _append_rows(sheet: Any, rows: Rows) -> None:
    from openpyxl.cell import WriteOnlyCell

    def cell(value: object) -> object:
        if not isinstance(value, str):
            return value
        text = WriteOnlyCell(sheet, _NOT_IN_XML.sub("", value))
        text.data_type = "s"  # or openpyxl would take a text that starts with = for a formula
        return text

    for row in rows:
        sheet.append([cell(value) for value in row])


def csv_file(rows: Rows) -> BytesIO:
    """Return a CSV file with the byte-order mark and separator that spreadsheets in this language expect."""
    text = StringIO()
    # Quoted throughout, so that a program that expects the other separator finds no new cell in a name.
    writer = csv.writer(text, delimiter="," if language() == "en" else ";", quoting=csv.QUOTE_ALL)
    writer.writerows(map(_csv_cell, row) for row in counted(list(rows), _("Writing the rows")))
    return BytesIO(text.getvalue().encode("utf-8-sig"))


def _csv_cell(value: object) -> object:
    if isinstance(value, str) and _FORMULA.match(value):
        return "'" + value
    return number(value) if isinstance(value, float) else value
