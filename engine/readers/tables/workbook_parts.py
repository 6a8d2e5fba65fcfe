"""The parts of an XLSX file that its cells refer to: the list of sheets, shared strings and number formats.

An XLSX file is a ZIP archive of XML files, which are called parts. One part finds another through a list
of relations.
"""

import posixpath
import re
from collections import defaultdict
from collections.abc import Iterator
from functools import cache
from itertools import islice

from engine.case.faults import CaseError
from engine.readers.archive import Archive
from engine.readers.tables.limits import MAX_COLUMNS, MAX_ROWS, too_large
from engine.readers.text import MAX_FILE_BYTES, refuse_file
from engine.readers.xml_stream import Element, elements
from engine.wording import phrase

MAX_TAGS = 25_000_000
MAX_SHEETS = 1000
MAX_STYLES = 200_000
XML_TRUE = ("1", "true")
XML_FALSE = ("0", "false")
_MOST_MERGES = 10_000
_LONGEST_FORMAT = 255
_MERGE = re.compile(rb"""mergeCell\s{1,9}ref=["']([A-Z]{1,3})(\d{1,7}):([A-Z]{1,3})""")
_ESCAPE = re.compile("_x(00[0-7][0-9A-Fa-f])_")

_Relations = dict[str, tuple[str, str]]  # for each id, the kind of a part and its path


class WorkbookParts:
    """All of a workbook but its cells.

    Raises `CaseError` for a limit, and `LookupError` or `ValueError` for a damaged part.
    """

    def __init__(self, archive: Archive) -> None:
        self._archive = archive
        self._check_counts()
        main_part = dict(self._relations("").values()).get("officedocument", "xl/workbook.xml")
        relations = self._relations(main_part)
        listed = self._listed(main_part, {"sheet", "workbookpr", "calcpr"})
        settings = [attributes for _, _, attributes, _ in listed]
        self.counts_from_1904 = any(each.get("date1904") in XML_TRUE for each in settings)
        self.awaits_calculation = any(map(asks_for_calculation, settings))
        # Only a spreadsheet writes this part, so the results date from before another program's changes.
        self.was_calculated_once = any(name.endswith("calcchain.xml") for name in archive.members)
        self.sheets = _sheet_paths(listed, relations)
        paths = dict(relations.values())
        self.strings = list(self._shared_strings(paths["sharedstrings"])) if "sharedstrings" in paths else []
        self.number_formats = self._number_formats(paths["styles"]) if "styles" in paths else []

    def elements(self, part: str, wanted: set[str]) -> Iterator[Element]:
        """Returns the wanted elements of a part. One whose tags were not counted is treated as missing."""
        if not _may_be_parsed(part):
            raise KeyError(part)
        return elements(self._archive.chunks(part), wanted)

    def merged_columns(self, sheet: str) -> dict[int, list[tuple[int, int]]]:
        """Returns the first and last column of each merged cell, by its top row. All count from 1.

        They are listed after the cells. Searching the bytes is far quicker than parsing the sheet twice.
        """
        found: set[tuple[bytes, bytes, bytes]] = set()
        tail = b""  # a tag may straddle two chunks
        for chunk in self._archive.chunks(sheet):
            whole_tags, _, tail = (tail[-100:] + chunk).rpartition(b">")
            found.update(_MERGE.findall(whole_tags))
            if len(found) > _MOST_MERGES:
                break
        merges = defaultdict(list)
        for first_letters, line, last_letters in sorted(found):
            first = column_number(first_letters.decode())
            last = min(column_number(last_letters.decode()), MAX_COLUMNS)
            merges[int(line)].append((first, last))
        return merges

    def _check_counts(self) -> None:
        """Refuses too many tags or rows. Counting them in the bytes is far quicker than parsing them."""
        rows = tags = 0
        for part in filter(_may_be_parsed, self._archive.members):
            tail = b""  # a tag may straddle two chunks
            for chunk in self._archive.chunks(part):
                rows += (tail + chunk).count(b"</row>")
                tags += chunk.count(b"<")
                tail = chunk[-5:]
                if tags > MAX_TAGS:
                    raise _too_complex()
        if rows > MAX_ROWS:
            raise too_large()

    def _listed(self, part: str, wanted: set[str]) -> list[Element]:
        """Returns the wanted elements as a list. No list may be longer than that of the styles."""
        found = list(islice(self.elements(part, wanted), MAX_STYLES + 1))
        if len(found) > MAX_STYLES:
            raise _too_complex()
        return found

    def _relations(self, part: str) -> _Relations:
        """Returns the parts that this one refers to. The empty name stands for the whole archive."""
        folder, name = posixpath.split(part)
        listed = self._listed(posixpath.join(folder, f"_rels/{name}.rels"), {"relationship"})
        relations = {}
        for _, _, attributes, _ in listed:
            kind = attributes["Type"].rpartition("/")[2]
            path = posixpath.normpath(posixpath.join(folder, attributes["Target"])).lstrip("/")
            relations[attributes["Id"]] = (kind.lower(), path.lower())
        return relations

    def _shared_strings(self, part: str) -> Iterator[str]:
        """Yields the texts that cells refer to by number. Each `si` is one text, made of runs `t`."""
        runs: list[str] = []
        characters = 0
        for tag, parent, _, text in self.elements(part, {"t", "si"}):
            if tag == "si":
                yield unescaped("".join(runs))
                runs.clear()
            elif parent != "rph" and text:  # `rPh` is a guide to pronunciation
                runs.append(text)
                characters += len(text)
                if characters > MAX_FILE_BYTES:
                    raise too_much_text()

    def _number_formats(self, part: str) -> list[str]:
        """Returns the number format of each style, such as `0.00%`. A cell names its style by number."""
        from openpyxl.styles.numbers import BUILTIN_FORMATS

        codes = dict(BUILTIN_FORMATS)
        format_ids = []
        for _, parent, attributes, _ in self._listed(part, {"numfmt", "xf"}):
            if parent == "numfmts":
                format_id = int(attributes["numFmtId"])
                codes[format_id] = attributes["formatCode"][:_LONGEST_FORMAT]
            elif parent == "cellxfs":
                format_ids.append(attributes.get("numFmtId", "0"))
        return [codes.get(int(each), "") for each in format_ids]


def asks_for_calculation(settings: dict[str, str]) -> bool:
    """Whether these attributes of a workbook or a sheet say that it was saved without being calculated."""
    if settings.get("fullCalcOnLoad") in XML_TRUE or settings.get("calcCompleted") in XML_FALSE:
        return True
    return settings.get("calcMode") == "manual" and settings.get("calcOnSave") in XML_FALSE


@cache
def column_number(letters: str) -> int:
    """Returns 1 for the column A and 27 for AA. Raises `ValueError` for what names no column."""
    if not re.fullmatch("[A-Z]{1,3}", letters):
        raise ValueError(letters)
    number = 0
    for letter in letters:
        number = 26 * number + ord(letter) - ord("A") + 1
    return number


def unescaped(text: str) -> str:
    """Returns the text with escapes such as `_x000D_` as characters, and a space for the character 0."""
    if "_x" not in text:
        return text
    return _ESCAPE.sub(lambda match: chr(int(match[1], 16) or ord(" ")), text)


def too_much_text() -> CaseError:
    """Returns the refusal of a workbook whose texts are together larger than a file may be."""
    return refuse_file(
        phrase("The workbook holds more than {most} MB of text.", most=MAX_FILE_BYTES // 1_000_000)
    )


def _sheet_paths(listed: list[Element], relations: _Relations) -> list[str]:
    """Returns the paths of the sheets that hold cells, each once and in the workbook's order."""
    related = []
    for tag, _, attributes, _ in listed:
        if tag == "sheet":
            related += [relations[value] for name, value in attributes.items() if name.endswith(":id")]
    paths = list(dict.fromkeys(path for kind, path in related if kind == "worksheet"))
    if len(paths) > MAX_SHEETS:
        raise _too_complex()
    return paths


def _may_be_parsed(part: str) -> bool:
    """Whether the part may be needed. Pictures and caches can be large, and hold no cell."""
    return not ("media/" in part or "pivotcache/" in part or part.endswith("calcchain.xml"))


def _too_complex() -> CaseError:
    wording = phrase(
        "A workbook may have {sheets} sheets, {styles} styles and {tags} XML tags. Save it as CSV.",
        sheets=MAX_SHEETS,
        styles=MAX_STYLES,
        tags=MAX_TAGS,
    )
    return refuse_file(wording)
