"""The cells of an XLSX file as text.

openpyxl's own reader holds a whole row, all styles and all strings as trees before any limit can be checked.
It also drops cells that are out of order, and reads a formula without a result as an empty cell.
"""

import posixpath
import re
from collections.abc import Callable, Iterator
from functools import cache
from itertools import islice

from engine.case.faults import CaseError
from engine.readers.archive import Archive
from engine.readers.markup import Element, elements
from engine.readers.table_limits import (
    MAX_CELLS,
    MAX_COLUMNS,
    MAX_ROW_CHARACTERS,
    MAX_ROWS,
    Row,
    too_large,
    too_long,
    too_many_cells,
)
from engine.readers.text import MAX_FILE_BYTES, refuse_file
from engine.wording import phrase

MAX_UNPACKED_BYTES = 300_000_000
MAX_TAGS = 25_000_000
MAX_SHEETS = 1000
MAX_STYLES = 200_000
_DAYS_TO_1904 = 1462
_ESCAPE = re.compile("_x(00[0-7][0-9A-Fa-f])_")


def workbook_sheets(data: bytes) -> Iterator[Iterator[Row]]:
    archive = Archive(data, _damaged)
    if archive.unpacked_bytes > MAX_UNPACKED_BYTES:
        most = MAX_UNPACKED_BYTES // 1_000_000
        raise refuse_file(phrase("The workbook unpacks to more than {most} MB. Save it as CSV.", most=most))
    try:
        book = _Book(archive)
    except (LookupError, ValueError) as error:
        raise _damaged(error) from None
    return map(book.rows, book.sheets)


class _Book:
    def __init__(self, archive: Archive) -> None:
        self._archive = archive
        self._check_counts()
        self._rows = self._cells = self._characters = 0
        main = dict(self._relations("").values()).get("officedocument", "xl/workbook.xml")
        relations = self._relations(main)
        listed = self._listed(main, {"sheet", "workbookpr"})
        self._from_1904 = any(each.get("date1904") in ("1", "true") for _, _, each, _ in listed)
        parts = [
            relations[value]
            for tag, _, attributes, _ in listed
            for name, value in attributes.items()
            if tag == "sheet" and name.endswith(":id")
        ]
        self.sheets = list(dict.fromkeys(name for kind, name in parts if kind == "worksheet"))
        if len(self.sheets) > MAX_SHEETS:
            raise _too_complex()
        kinds = dict(relations.values())
        self._strings = list(self._shared(kinds["sharedstrings"])) if "sharedstrings" in kinds else []
        self._formats = self._styles(kinds["styles"]) if "styles" in kinds else []
        self._writer = cache(self._number_writer)

    def _check_counts(self) -> None:
        """Counting bytes is far quicker than parsing them."""
        rows = tags = 0
        for name in self._archive.members:
            if not _is_parsed(name):
                continue
            tail = b""  # a tag may straddle two chunks
            for chunk in self._archive.chunks(name):
                rows, tags = rows + (tail + chunk).count(b"</row>"), tags + chunk.count(b"<")
                tail = chunk[-5:]
                if tags > MAX_TAGS:
                    raise _too_complex()
        if rows > MAX_ROWS:
            raise too_large()

    def _elements(self, name: str, wanted: set[str]) -> Iterator[Element]:
        if not _is_parsed(name):
            raise KeyError(name)
        return elements(self._archive.chunks(name), wanted)

    def _listed(self, name: str, wanted: set[str]) -> list[Element]:
        found = list(islice(self._elements(name, wanted), MAX_STYLES + 1))
        if len(found) > MAX_STYLES:
            raise _too_complex()
        return found

    def _relations(self, part: str) -> dict[str, tuple[str, str]]:
        """The kind and the member that each id stands for."""
        folder, name = posixpath.split(part)
        return {
            each["Id"]: (
                each["Type"].rpartition("/")[2].lower(),
                posixpath.normpath(posixpath.join(folder, each["Target"])).lstrip("/").lower(),
            )
            for _, _, each, _ in self._listed(posixpath.join(folder, f"_rels/{name}.rels"), {"relationship"})
        }

    def _shared(self, name: str) -> Iterator[str]:
        runs, characters = list[str](), 0
        for tag, parent, _, text in self._elements(name, {"t", "si"}):
            if tag == "si":
                yield _unescaped("".join(runs))
                runs.clear()
            elif parent != "rph" and text:  # which is a guide to pronunciation
                runs.append(text)
                if (characters := characters + len(text)) > MAX_FILE_BYTES:
                    raise _too_much_text()

    def _styles(self, name: str) -> list[str]:
        from openpyxl.styles.numbers import BUILTIN_FORMATS

        listed = self._listed(name, {"numfmt", "xf"})
        codes = dict(BUILTIN_FORMATS) | {
            int(each["numFmtId"]): each["formatCode"][:255]
            for _, parent, each, _ in listed
            if parent == "numfmts"
        }
        return [
            codes.get(int(each.get("numFmtId", 0)), "")
            for _, parent, each, _ in listed
            if parent == "cellxfs"
        ]

    def _number_writer(self, code: str) -> Callable[[float], str]:
        from openpyxl.styles.numbers import is_date_format, is_timedelta_format
        from openpyxl.utils.datetime import from_excel

        is_span = bool(is_timedelta_format(code))

        def date(days: float) -> str:
            shift = _DAYS_TO_1904 if self._from_1904 and days >= 1 and not is_span else 0
            try:
                return str(from_excel(days + shift, timedelta=is_span))
            except (OverflowError, ValueError):
                return "#VALUE!"

        if is_date_format(code):
            return date
        if re.fullmatch("00+", code):  # a postcode or key with leading zeros
            return lambda value: f"{int(value):0{len(code)}}" if value.is_integer() else f"{value:.9f}"
        # More than three decimals, so that it cannot be taken for a separator of thousands.
        if "%" in re.sub(r'"[^"]*"|\\.', "", code):
            return lambda value: f"{100 * value:.9f} %"
        return "{:.9f}".format

    def rows(self, sheet: str) -> Iterator[Row]:
        try:
            yield from self._read_rows(sheet)
        except (LookupError, ValueError) as error:
            raise _damaged(error) from None

    def _read_rows(self, sheet: str) -> Iterator[Row]:
        line = column = characters = 0
        cells: list[str] = []
        value, is_formula = "", False
        for tag, parent, attributes, text in self._elements(sheet, {"v", "t", "f", "c", "row"}):
            if tag == "c":
                place = attributes.get("r")
                column = _column(place.rstrip("0123456789")) if place else column + 1
                if value:
                    if column > MAX_COLUMNS:
                        raise too_large()
                    cells += [""] * (column - len(cells))
                    cells[column - 1] = self._text(value, attributes)
                    characters += len(cells[column - 1])
                elif is_formula and attributes.get("t") != "str":
                    wording = phrase(
                        "The formula in cell {cell} has no result. Open the workbook and save it again.",
                        cell=(place or str(column))[:12],
                    )
                    raise refuse_file(wording)
                value, is_formula = "", False
            elif tag == "row" and parent == "sheetdata":
                line = int(attributes.get("r", line + 1))
                if cells:
                    self._count(line, len(cells), characters)
                    yield line, cells
                cells, column, characters = [], 0, 0
            elif tag == "f":
                is_formula = parent == "c"
            elif parent in ("c", "is", "r"):
                value += text
                if len(value) > MAX_ROW_CHARACTERS:
                    raise too_long(line + 1)

    def _count(self, line: int, cells: int, characters: int) -> None:
        self._rows += 1
        self._cells += cells
        if not 0 < line <= MAX_ROWS or self._rows > MAX_ROWS:
            raise too_large()
        if self._cells > MAX_CELLS:
            raise too_many_cells()
        if characters > MAX_ROW_CHARACTERS:
            raise too_long(line)

    def _text(self, value: str, attributes: dict[str, str]) -> str:
        kind = attributes.get("t", "n")
        if kind == "n":
            style = int(attributes.get("s") or 0)
            return self._writer(self._formats[style] if 0 <= style < len(self._formats) else "")(float(value))
        if kind == "b":
            return str(value.strip() not in ("0", "false"))
        if kind == "s" and int(value) < 0:
            raise IndexError(value)
        text = self._strings[int(value)] if kind == "s" else _unescaped(value)
        self._characters += len(text)  # one long string may be used by every cell
        if self._characters > MAX_FILE_BYTES:
            raise _too_much_text()
        return text


def _is_parsed(name: str) -> bool:
    """Pictures and caches may be large, and hold no cell."""
    return not ("media/" in name or "pivotcache/" in name or name.endswith("calcchain.xml"))


@cache
def _column(letters: str) -> int:
    if not re.fullmatch("[A-Z]{1,3}", letters):
        raise ValueError(letters)
    return sum((ord(letter) - 64) * int(26**place) for place, letter in enumerate(reversed(letters)))


def _unescaped(text: str) -> str:
    return _ESCAPE.sub(lambda match: chr(int(match[1], 16) or 32), text) if "_x" in text else text


def _too_complex() -> CaseError:
    wording = phrase(
        "A workbook may have {sheets} sheets, {styles} styles and {tags} XML tags. Save it as CSV.",
        sheets=MAX_SHEETS,
        styles=MAX_STYLES,
        tags=MAX_TAGS,
    )
    return refuse_file(wording)


def _too_much_text() -> CaseError:
    return refuse_file(
        phrase("The workbook holds more than {most} MB of text.", most=MAX_FILE_BYTES // 1_000_000)
    )


def _damaged(error: Exception) -> CaseError:
    return refuse_file(
        phrase(
            "The workbook cannot be read ({cause}). Save it again as XLSX or CSV.", cause=type(error).__name__
        )
    )
