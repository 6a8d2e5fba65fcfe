"""A list of customers and their sites, from CSV or XLSX."""

import re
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
from engine.readers.face import header_key
from engine.readers.tables.face import TextRow, day_readings, lost_digits, read_sheets

MOST_ROWS = 20_000
_POWER = Span(0.01, 5_000_000)
_EPOCH = date(1970, 1, 1)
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
_OF_A_SITE = tuple(COLUMNS)[5:]


_BY_HEADING = {
    header_key(each): name for name, (_most, names) in COLUMNS.items() for each in names.split("|")
}


@dataclass
class Line:
    number: int
    values: dict[str, Any]
    faults: list[str] = field(default_factory=list)


@dataclass(frozen=True)
class Table:
    lines: list[Line]
    ignored: list[str]


def read_table(content: bytes, code_page: Any) -> Table:
    """Raises `ValidationError` for what is wrong with the whole file."""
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


def _of_sheet(sheet: Any) -> Table | None:
    for _line, headings in islice(sheet, 30):
        names = [_BY_HEADING.get(header_key(each)) for each in headings]
        if set(_REQUIRED) <= set(names):
            break
    else:
        return None
    if twice := [each for each, name in zip(headings, names, strict=True) if name and names.count(name) > 1]:
        raise ValidationError(
            _("These columns mean the same. Keep one: %(names)s.") % {"names": ", ".join(twice)}
        )
    rows = list(islice(sheet, MOST_ROWS + 1))
    if len(rows) > MOST_ROWS:
        raise ValidationError(
            ngettext(
                "A file may have %(count)d row. Split it.",
                "A file may have %(count)d rows. Split it.",
                MOST_ROWS,
            )
            % {"count": MOST_ROWS}
        )
    titles = {name: each for name, each in zip(names, headings, strict=True) if name}
    lines = [_line_of(row, names, titles) for row in rows if row[1] != headings]
    _read_days(lines, titles.get("connected_on", ""))
    return Table(lines, [each for each, name in zip(headings, names, strict=True) if each and not name])


def _line_of(row: TextRow, names: list[str | None], titles: dict[str, str]) -> Line:
    # A workbook gives every number with decimals, a postcode too.
    cells = (re.sub(r"^(\d+)\.0{9}$", r"\1", " ".join(cell.split())) for cell in row[1])
    line = Line(row[0], {name: cell for name, cell in zip(names, cells, strict=False) if name and cell})
    values = line.values
    if any(row[1][len(names) :]):
        line.faults.append(
            _("It has more cells than there are headings. A separator in a name needs quotes.")
        )
    site_address = [name for name in _OF_A_SITE[2:5] if name in values]
    needed = [*_REQUIRED, *(["site_name"] if values.keys() & set(_OF_A_SITE) else [])]
    for name in needed + (list(_OF_A_SITE[2:5]) if site_address else []):
        if name not in values:
            line.faults.append(_("%(column)s is missing.") % {"column": titles.get(name) or heading(name)})
    for name, text in values.items():
        if len(text) > COLUMNS[name][0] or has_control_characters(text) or "\ufffd" in text:
            line.faults.append(
                _("%(column)s is too long or holds an unreadable character.") % {"column": titles[name]}
            )
        if _SPREADSHEET_ERROR.fullmatch(text):
            message = _("%(column)s holds the spreadsheet error %(text)s. Correct the formula.")
            line.faults.append(message % {"column": titles[name], "text": text})
        if fault := lost_digits(text):
            line.faults.append(f"{titles[name]}: {say(fault)}")
    if power := values.pop("contracted_kva", None):
        try:
            values["contracted_kva"] = parse_number(power, _POWER, "kVA")
            if values["contracted_kva"] not in _POWER:
                raise ValidationError(_("This is no plausible power."))
        except ValidationError as error:
            line.faults.append(f"{titles['contracted_kva']}: {error.messages[0]}")
    return line


def _read_days(lines: list[Line], title: str) -> None:
    dated = [each for each in lines if "connected_on" in each.values]
    readings = day_readings([each.values["connected_on"] for each in dated])
    for line, *days in zip(dated, *readings, strict=True):
        text = line.values.pop("connected_on")
        day = None if days[0] is None or not -25_000 < days[0] < 47_000 else _EPOCH + timedelta(days[0])
        if day is None or len(set(days)) > 1:
            message = _(
                "%(column)s: %(text)s is no date, or day and month cannot be told apart. Write 2026-03-01."
            )
            line.faults.append(message % {"column": title, "text": text})
        else:
            line.values["connected_on"] = day


def heading(name: str) -> str:
    return COLUMNS[name][1].split("|")[Language.values.index(language())]
