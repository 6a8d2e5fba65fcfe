"""A list of customers and their sites, from CSV or XLSX."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, field
from datetime import date, timedelta
from itertools import islice
from typing import Any

from django.core.exceptions import ValidationError
from django.utils.translation import gettext as _
from django.utils.translation import ngettext

from apps.case_forms.fault_places import say_faults
from apps.core.language import Language, language, say
from apps.core.numbers import parse_number
from apps.core.text import has_control_characters
from engine import CaseError
from engine.case.face import Span
from engine.progress import counted
from engine.readers.face import header_key
from engine.readers.tables.face import TextRow, day_readings, lost_digits, read_sheets

MOST_ROWS = 20_000
_ROWS_SEARCHED_FOR_HEADINGS = 30
_POWER = Span(0.01, 5_000_000)
_EPOCH = date(1970, 1, 1)
# Believable dates lie between these days from the epoch, which are in 1901 and in 2098.
_EARLIEST_DAY, _LATEST_DAY = -25_000, 47_000
# What a spreadsheet shows for a formula that failed, in English, German and Czech.
_SPREADSHEET_ERROR = re.compile(r"#(?:N/A|NV|NENÍ_K_DISPOZICI|[^\W\d]{3,12}(?:/0)?[!?])")

# The greatest length, then the headings: the first three are the template's in English, German and Czech.
COLUMNS: dict[str, tuple[int, str]] = {
    "key": (
        100,
        "Customer number|Kundennummer|Číslo zákazníka|Kunden-Nr.|Customer no.|Customer ID|External ID",
    ),
    "name": (200, "Customer|Kunde|Zákazník|Name|Customer name|Kundenname|Firma|Jméno|Název"),
    "street": (
        200,
        "Street|Straße|Ulice|Street and number|Straße und Hausnummer|Ulice a číslo|Address|Adresse",
    ),
    "postcode": (20, "Postcode|PLZ|PSČ|Postleitzahl|ZIP|Postal code"),
    "city": (100, "Town|Ort|Obec|City|Stadt|Město"),
    "site_key": (100, "Site number|Anlagennummer|Číslo odběrného místa|Anlagen-Nr.|Installation number|EAN"),
    "site_name": (200, "Site|Anlage|Odběrné místo|Site name|Installation|Standort|Anlagenname"),
    "site_street": (200, "Site street|Straße der Anlage|Ulice odběrného místa|Anlage Straße"),
    "site_postcode": (20, "Site postcode|PLZ der Anlage|PSČ odběrného místa|Anlage PLZ"),
    "site_city": (100, "Site town|Ort der Anlage|Obec odběrného místa|Site city|Anlage Ort"),
    "area": (200, "Supply area|Versorgungsgebiet|Síťová oblast|Zásobovaná oblast|Netzgebiet|Oblast"),
    "point": (
        200,
        "Connection point|Verknüpfungspunkt|Společný napájecí bod|Anschlusspunkt|Přípojný bod|Místo "
        "připojení",
    ),
    "contracted_kva": (40, "Contracted kVA|Vertragsleistung kVA|Smluvní výkon kVA|Contracted power kVA|kVA"),
    "connected_on": (40, "Connected on|Angeschlossen am|Připojeno dne|Inbetriebnahme|Datum připojení"),
}
_REQUIRED = ("name", "street", "postcode", "city")
_SITE_ADDRESS = ("site_street", "site_postcode", "site_city")
_OF_A_SITE = set(COLUMNS) - {"key", *_REQUIRED}

_BY_HEADING = {
    header_key(each): name for name, (_most, names) in COLUMNS.items() for each in names.split("|")
}


@dataclass
class ListLine:
    """A row of the file: its number there, its filled cells by the keys of `COLUMNS`, and its faults."""

    number: int
    values: dict[str, Any]
    faults: list[str] = field(default_factory=list)


@dataclass(frozen=True)
class CustomerList:
    """The rows of a file, and the headings of the columns that are not known and were ignored."""

    lines: list[ListLine]
    ignored: list[str]


def read_table(content: bytes, code_page: Any) -> CustomerList:
    """Read the one sheet that holds customers.

    Raises `ValidationError` for what is wrong with the whole file. The fault of a row stays with its line.
    """
    try:
        tables = [found for sheet in read_sheets(content, code_page or None) if (found := _of_sheet(sheet))]
    except CaseError as error:
        raise ValidationError(say_faults(error)) from None
    if not tables:
        raise ValidationError(
            _("No row of headings with customer, street, postcode and town was found. See the template.")
        )
    if len(tables) > 1:
        raise ValidationError(_("Several sheets hold customers. Keep one, and import the others separately."))
    if not tables[0].lines:
        raise ValidationError(_("There are no rows below the headings."))
    return tables[0]


def _of_sheet(sheet: Any) -> CustomerList | None:
    """The customers in a sheet, or None if it has no row of headings for them."""
    headings = _skip_to_headings(sheet)
    if headings is None:
        return None
    names = _column_names(headings)
    columns = list(zip(headings, names, strict=True))
    if twice := [title for title, name in columns if name and names.count(name) > 1]:
        raise ValidationError(
            _("These columns mean the same. Keep one: %(names)s.") % {"names": ", ".join(twice)}
        )
    titles = {name: title for title, name in columns if name}
    rows = counted(_remaining_rows(sheet), _("Checking the rows"))
    lines = [_line_of(number, cells, names, titles) for number, cells in rows if cells != headings]
    _read_days(lines, titles.get("connected_on", ""))
    return CustomerList(lines, ignored=[title for title, name in columns if title and not name])


def _skip_to_headings(sheet: Iterator[TextRow]) -> list[str] | None:
    """Take rows from the sheet up to the first that names all required columns, and return that one."""
    for _number, cells in islice(sheet, _ROWS_SEARCHED_FOR_HEADINGS):
        if set(_REQUIRED) <= set(_column_names(cells)):
            return cells
    return None


def _column_names(headings: list[str]) -> list[str | None]:
    """The key in `COLUMNS` for each heading, or None for one that is not known."""
    return [_BY_HEADING.get(header_key(each)) for each in headings]


def _remaining_rows(sheet: Iterator[TextRow]) -> list[TextRow]:
    rows = list(islice(sheet, MOST_ROWS + 1))
    if len(rows) > MOST_ROWS:
        message = ngettext(
            "A file may have %(count)d row. Split it.", "A file may have %(count)d rows. Split it.", MOST_ROWS
        )
        raise ValidationError(message % {"count": MOST_ROWS})
    return rows


def _line_of(number: int, cells: list[str], names: list[str | None], titles: dict[str, str]) -> ListLine:
    """A row with its faults. `titles` gives each column's heading as the file spells it."""
    values = {name: text for name, text in zip(names, map(_tidy, cells), strict=False) if name and text}
    line = ListLine(number, values)
    if any(cells[len(names) :]):
        line.faults.append(
            _("It has more cells than there are headings. A separator in a name needs quotes.")
        )
    for name in _needed_columns(values):
        if name not in values:
            line.faults.append(_("%(column)s is missing.") % {"column": titles.get(name) or heading(name)})
    for name, text in values.items():
        line.faults.extend(_cell_faults(name, text, titles[name]))
    _read_power(line, titles.get("contracted_kva", ""))
    return line


def _tidy(cell: str) -> str:
    """The cell without spare spaces, and without the decimals that a workbook gives even a postcode."""
    return re.sub(r"^(\d+)\.0{9}$", r"\1", " ".join(cell.split()))


def _needed_columns(values: dict[str, Any]) -> list[str]:
    """The columns that a row must fill. Anything about a site needs its name, and an address is whole."""
    needed = list(_REQUIRED)
    if values.keys() & _OF_A_SITE:
        needed.append("site_name")
    if values.keys() & _SITE_ADDRESS:
        needed += _SITE_ADDRESS
    return needed


def _cell_faults(name: str, text: str, title: str) -> Iterator[str]:
    greatest_length, _headings = COLUMNS[name]
    if len(text) > greatest_length or has_control_characters(text) or "\ufffd" in text:
        yield _("%(column)s is too long or holds an unreadable character.") % {"column": title}
    if _SPREADSHEET_ERROR.fullmatch(text):
        message = _("%(column)s holds the spreadsheet error %(text)s. Correct the formula.")
        yield message % {"column": title, "text": text}
    if fault := lost_digits(text):
        yield f"{title}: {say(fault)}"


def _read_power(line: ListLine, title: str) -> None:
    """Turn the line's contracted power into a number, or give the line a fault."""
    text = line.values.pop("contracted_kva", None)
    if not text:
        return
    try:
        line.values["contracted_kva"] = parse_number(text, _POWER, "kVA")
        if line.values["contracted_kva"] not in _POWER:
            raise ValidationError(_("This is no plausible power."))
    except ValidationError as error:
        line.faults.append(f"{title}: {error.messages[0]}")


def _read_days(lines: list[ListLine], title: str) -> None:
    """Turn each line's day of connection into a date, or give the line a fault.

    The column is read as a whole, since one date can settle the order of day and month for all.
    """
    dated = [each for each in lines if "connected_on" in each.values]
    readings = day_readings([each.values["connected_on"] for each in dated])
    for line, *days in zip(dated, *readings, strict=True):
        text = line.values.pop("connected_on")
        day = days[0]
        is_ambiguous = len(set(days)) > 1
        if day is None or is_ambiguous or not _EARLIEST_DAY < day < _LATEST_DAY:
            message = _(
                "%(column)s: %(text)s is no date, or day and month cannot be told apart. Write 2026-03-01."
            )
            line.faults.append(message % {"column": title, "text": text})
        else:
            line.values["connected_on"] = _EPOCH + timedelta(day)


def heading(name: str) -> str:
    """The template's heading for a column, in the current language."""
    _greatest_length, headings = COLUMNS[name]
    return headings.split("|")[Language.values.index(language())]
