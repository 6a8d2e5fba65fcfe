"""The cells of an XLSX file as text.

openpyxl's own reader holds a whole row, all styles and all strings as trees before any limit can be checked.
It also drops cells that are out of order, and reads a formula without a result as an empty cell.
"""

import posixpath
import re
from collections import defaultdict
from collections.abc import Iterator
from functools import cache, partial
from itertools import islice

from engine.case.faults import CaseError
from engine.readers.archive import Archive
from engine.readers.tables.limits import (
    MAX_CELLS,
    MAX_COLUMNS,
    MAX_ROW_CHARACTERS,
    MAX_ROWS,
    TextRow,
    too_large,
    too_long,
    too_many_cells,
)
from engine.readers.tables.workbook_cells import CellContent, number_writer
from engine.readers.text import MAX_FILE_BYTES, refuse_file
from engine.readers.xml_stream import Element, elements
from engine.wording import phrase

MAX_UNPACKED_BYTES = 300_000_000
MAX_TAGS = 25_000_000
MAX_SHEETS = 1000
MAX_STYLES = 200_000
_MOST_MERGES = 10_000
_TRUE, _FALSE = ("1", "true"), ("0", "false")
_MERGE = re.compile(rb"""mergeCell\s{1,9}ref=["']([A-Z]{1,3})(\d{1,7}):([A-Z]{1,3})""")
_TITLE = re.compile(r"[^\W\d]|%")
_ESCAPE = re.compile("_x(00[0-7][0-9A-Fa-f])_")


def workbook_sheets(data: bytes, *, spread_titles: bool = False) -> Iterator[Iterator[TextRow]]:
    """The rows of each sheet. With `spread_titles`, a merged cell's words stand in each of its columns."""
    archive = Archive(data, _damaged)
    if archive.unpacked_bytes > MAX_UNPACKED_BYTES:
        most = MAX_UNPACKED_BYTES // 1_000_000
        raise refuse_file(phrase("The workbook unpacks to more than {most} MB. Save it as CSV.", most=most))
    try:
        book = _Book(archive, spread_titles)
    except (LookupError, ValueError) as error:
        raise _damaged(error) from None
    return map(book.rows, book.sheets)


class _Book:
    def __init__(self, archive: Archive, spread_titles: bool) -> None:
        self._archive = archive
        self._spread_titles = spread_titles
        self._check_counts()
        self._rows = self._cells = self._characters = 0
        main = dict(self._relations("").values()).get("officedocument", "xl/workbook.xml")
        relations = self._relations(main)
        listed = self._listed(main, {"sheet", "workbookpr", "calcpr"})
        from_1904 = any(each.get("date1904") in _TRUE for _, _, each, _ in listed)
        self._awaits_calculation = any(_awaits_calculation(each) for _, _, each, _ in listed)
        # Only a spreadsheet writes this part, so the results date from before another program's changes.
        self._was_calculated_once = any(name.endswith("calcchain.xml") for name in archive.members)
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
        self._writer = cache(partial(number_writer, from_1904=from_1904))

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

    def rows(self, sheet: str) -> Iterator[TextRow]:
        try:
            yield from self._read_rows(sheet)
        except (LookupError, ValueError) as error:
            raise _damaged(error) from None

    def _read_rows(self, sheet: str) -> Iterator[TextRow]:
        line = column = characters = 0
        cells: list[str] = []
        content = CellContent()
        first_doubtful = ""  # a sheet's own request to be calculated comes after its cells
        merges = self._merges(sheet) if self._spread_titles else {}
        wanted = {"v", "t", "f", "c", "row", "sheetcalcpr"}
        for tag, parent, attributes, text in self._elements(sheet, wanted):
            if tag == "c":
                place = attributes.get("r")
                column = _column(place.rstrip("0123456789")) if place else column + 1
                if content.is_formula:
                    doubtful = self._check_formula(content, attributes, place or str(column))
                    first_doubtful = first_doubtful or doubtful
                if content.value or content.inline:
                    if column > MAX_COLUMNS:
                        raise too_large()
                    cells += [""] * (column - len(cells))
                    cells[column - 1] = self._text(content, attributes)
                    characters += len(cells[column - 1])
                content = CellContent()
            elif tag == "row" and parent == "sheetdata":
                line = int(attributes.get("r", line + 1))
                if cells:
                    _spread(cells, merges.pop(line, []))
                    self._count(line, len(cells), characters)
                    yield line, cells
                cells, column, characters = [], 0, 0
            elif tag == "sheetcalcpr":
                if first_doubtful and _awaits_calculation(attributes):
                    raise _not_calculated(first_doubtful)
            elif tag == "f":
                content.is_formula = parent == "c"
            elif parent in ("c", "is", "r"):
                if tag == "v":
                    content.value = text
                else:
                    content.inline += text
                if max(len(text), len(content.inline)) > MAX_ROW_CHARACTERS:
                    raise too_long(line + 1)

    def _check_formula(self, content: CellContent, attributes: dict[str, str], place: str) -> str:
        """Gives `place` if a request to calculate would make the result worthless, and else nothing."""
        if content.lacks_result(attributes.get("t", "n")):
            wording = phrase(
                "The formula in cell {cell} has no result. Open the workbook and save it again.",
                cell=place[:12],
            )
            raise refuse_file(wording)
        is_doubtful = content.holds_placeholder() or self._was_calculated_once
        if is_doubtful and self._awaits_calculation:
            raise _not_calculated(place)
        return place if is_doubtful else ""

    def _merges(self, sheet: str) -> dict[int, list[tuple[int, int]]]:
        """The first and last column of each merged cell, by its top row.

        They are listed after the cells. Searching the bytes is far quicker than parsing the sheet twice.
        """
        found: set[tuple[bytes, bytes, bytes]] = set()
        tail = b""  # a tag may straddle two chunks
        for chunk in self._archive.chunks(sheet):
            whole, _, tail = (tail[-100:] + chunk).rpartition(b">")
            found.update(_MERGE.findall(whole))
            if len(found) > _MOST_MERGES:
                break
        merges = defaultdict(list)
        for first, line, last in sorted(found):
            merges[int(line)].append((_column(first.decode()), min(_column(last.decode()), MAX_COLUMNS)))
        return merges

    def _count(self, line: int, cells: int, characters: int) -> None:
        self._rows += 1
        self._cells += cells
        if not 0 < line <= MAX_ROWS or self._rows > MAX_ROWS:
            raise too_large()
        if self._cells > MAX_CELLS:
            raise too_many_cells()
        if characters > MAX_ROW_CHARACTERS:
            raise too_long(line)

    def _text(self, content: CellContent, attributes: dict[str, str]) -> str:
        kind, value = attributes.get("t", "n"), content.value or ""
        # Of a value and an inline text, the cell's type says which one counts.
        if content.inline and (kind == "inlineStr" or not value):
            kind, value = "inlineStr", content.inline
        if kind == "n":
            style = int(attributes.get("s") or 0)
            return self._writer(self._formats[style] if 0 <= style < len(self._formats) else "")(float(value))
        if kind == "b":
            return str(value.strip() not in _FALSE)
        if kind == "s" and int(value) < 0:
            raise IndexError(value)
        text = self._strings[int(value)] if kind == "s" else _unescaped(value)
        self._characters += len(text)  # one long string may be used by every cell
        if self._characters > MAX_FILE_BYTES:
            raise _too_much_text()
        return text


def _awaits_calculation(settings: dict[str, str]) -> bool:
    """Whether the file was saved without calculating its formulas."""
    if settings.get("fullCalcOnLoad") in _TRUE or settings.get("calcCompleted") in _FALSE:
        return True
    return settings.get("calcMode") == "manual" and settings.get("calcOnSave") in _FALSE


def _spread(cells: list[str], merges: list[tuple[int, int]]) -> None:
    for first, last in merges:
        if first <= len(cells) and _TITLE.search(title := cells[first - 1][:200]):
            cells[first:last] = [title] * (last - first)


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


def _not_calculated(place: str) -> CaseError:
    wording = phrase(
        "The formula in cell {cell} was not calculated before the workbook was saved. Open it in a "
        "spreadsheet, calculate all formulas and save it again.",
        cell=place[:12],
    )
    return refuse_file(wording)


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
