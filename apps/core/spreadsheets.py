"""Tables for download, in which users' text never becomes a formula."""

import csv
import re
from collections.abc import Iterable, Sequence
from io import BytesIO, StringIO

from apps.core.language import language, number

Rows = Iterable[Sequence[object]]

_FORMULA = re.compile(r"\s*[=+\-@＝＋－＠]|[\t\r\n]")
_NOT_IN_XML = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\ufffe\uffff]")


def xlsx_file(sheets: Iterable[tuple[str, Rows]]) -> BytesIO:
    import openpyxl
    from openpyxl.cell import WriteOnlyCell

    def cell(value: object) -> object:
        if not isinstance(value, str):
            return value
        text = WriteOnlyCell(sheet, _NOT_IN_XML.sub("", value))
        text.data_type = "s"
        return text

    book, file = openpyxl.Workbook(write_only=True), BytesIO()
    for title, rows in sheets:
        sheet = book.create_sheet(title)
        sheet.freeze_panes, sheet.sheet_format.defaultColWidth = "A2", 18
        for row in rows:
            sheet.append(list(map(cell, row)))
    book.save(file)
    file.seek(0)
    return file


def csv_file(rows: Rows) -> BytesIO:
    """With the byte-order mark and the separator that a spreadsheet in this language expects."""
    text = StringIO()
    # Quoted throughout, so that a program that expects the other separator finds no new cell in a name.
    writer = csv.writer(text, delimiter="," if language() == "en" else ";", quoting=csv.QUOTE_ALL)
    writer.writerows(map(_csv_cell, row) for row in rows)
    return BytesIO(text.getvalue().encode("utf-8-sig"))


def _csv_cell(value: object) -> object:
    if isinstance(value, str) and _FORMULA.match(value):
        return "'" + value
    return number(value) if isinstance(value, float) else value
