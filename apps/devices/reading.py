"""A list of device types, from CSV or XLSX."""

from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field
from itertools import islice
from typing import Any

from django.core.exceptions import ValidationError
from django.utils.translation import gettext as _

from apps.case_forms.fault_places import say_faults
from apps.core.language import say
from apps.core.text import has_control_characters
from apps.devices import values
from apps.devices.columns import (
    AT_A_FREQUENCY,
    REQUIRED,
    TEMPLATE,
    Column,
    check_columns,
    columns_of,
    with_units,
)
from apps.devices.models import DeviceType, Kind
from engine import CaseError
from engine.progress import counted
from engine.readers.face import header_key
from engine.readers.tables.face import TextRow, is_stored_number, lost_digits, read_sheets
from engine.wording import unbroken

MOST_ROWS = 5000
MOST_MEGABYTES = 5
_ROWS_SEARCHED_FOR_HEADINGS = 30
_LEAST_KNOWN_HEADINGS = 3
_LONGEST_CELL = 2000

_WORDS_FOR_KINDS = {
    Kind.PHOTOVOLTAICS: "Photovoltaics|Photovoltaic|PV|PV inverter|Solar|Solar inverter|Photovoltaik|"
    "Fotovoltaik|PV-Wechselrichter|Fotovoltaika|FVE|FV střídač",
    Kind.BATTERY: "Battery|Battery inverter|Battery storage|Storage|Batterie|Batteriespeicher|Speicher|"
    "Batteriewechselrichter|Baterie|Bateriové úložiště|Úložiště",
    Kind.WALLBOX: "Wallbox|Charger|EV charger|Charging station|Ladestation|Ladeeinrichtung|"
    "Nabíjecí stanice|Dobíjecí stanice",
    Kind.HEAT_PUMP: "Heat pump|Wärmepumpe|WP|Tepelné čerpadlo|TČ",
}
_KINDS = {header_key(word): kind for kind, words in _WORDS_FOR_KINDS.items() for word in words.split("|")}
_YES = {"yes", "y", "x", "1", "true", "ja", "j", "wahr", "ano", "a", "pravda"}
_NO = {"no", "n", "0", "false", "nein", "falsch", "ne", "nepravda"}


@dataclass
class ListLine:
    """A row of the file, with its number there and its faults.

    `values` has the fields of `DeviceType` for which the file has a column. An empty cell gives None.
    """

    number: int
    values: dict[str, Any] = field(default_factory=dict)
    faults: list[str] = field(default_factory=list)
    is_power_active: bool = False  # whether its power is given in kW or W

    @contextmanager
    def noting_faults_of(self, column: Column) -> Iterator[None]:
        """Keep a refusal within the block as a fault of this column, and go on."""
        try:
            yield
        except ValidationError as error:
            self.faults.append(f"{column.title}: {unbroken(error.messages[0])}")


@dataclass(frozen=True)
class TypeList:
    """The rows of a file, and the headings of the columns that are not known and were ignored."""

    lines: list[ListLine]
    ignored: list[str]


def read_types(content: bytes) -> TypeList:
    """Read the one sheet that holds device types.

    Raises `ValidationError` for what is wrong with the whole file. The fault of a row stays with its line.
    """
    if len(content) > MOST_MEGABYTES * 1_000_000:
        raise _too_large()
    try:
        # A spreadsheet that parts cells by commas does not quote the semicolons between emissions.
        tables = _tables_in(content) or _tables_in(content, separator=",")
    except CaseError as error:
        raise ValidationError(say_faults(error)) from None
    filled = [table for table in tables if table.lines]
    if not tables:
        raise ValidationError(
            _("No row of headings with maker, model, kind and rated power was found. See the template.")
        )
    if not filled:
        raise ValidationError(_("There are no rows below the headings."))
    if len(filled) > 1:
        raise ValidationError(_("Several sheets hold device types. Import each from a file of its own."))
    return filled[0]


def _tables_in(content: bytes, separator: str = "") -> list[TypeList]:
    return [found for sheet in read_sheets(content, separator=separator) if (found := _of_sheet(sheet))]


def _of_sheet(sheet: Iterator[TextRow]) -> TypeList | None:
    """The types in a sheet, or None if it has no row of headings for them."""
    headings = _skip_to_headings(sheet)
    if headings is None:
        return None
    rows = list(islice(sheet, MOST_ROWS + 2))
    headings_with_units = with_units(headings, rows[0][1]) if rows else None
    if headings_with_units:
        del rows[0]
    columns = columns_of(headings_with_units or headings)
    check_columns(columns)
    if len(rows) > MOST_ROWS:
        raise _too_large()
    to_check = counted(rows, _("Checking the rows"))
    lines = [_line_of(number, cells, columns) for number, cells in to_check if cells != headings]
    return TypeList(lines, ignored=[column.title for column in columns if column.title and not column.name])


def _skip_to_headings(sheet: Iterator[TextRow]) -> list[str] | None:
    """Take rows from the sheet up to the first with several known headings, and return that one."""
    for _number, cells in islice(sheet, _ROWS_SEARCHED_FOR_HEADINGS):
        known = {column.name for column in columns_of(cells) if column.name}
        if len(known) >= _LEAST_KNOWN_HEADINGS:
            return cells
    return None


def _line_of(number: int, cells: list[str], columns: list[Column]) -> ListLine:
    line = ListLine(number)
    if any(cells[len(columns) :]):
        line.faults.append(
            _("It has more cells than there are headings. A cell with a separator needs quotes.")
        )
        return line
    # A row may end before its last columns.
    pairs = list(zip(columns, cells + [""] * len(columns), strict=False))
    for column, text in pairs:
        if column.name and len(text) > _LONGEST_CELL:
            line.faults.append(f"{column.title}: {_('This is too long.')}")
    if line.faults:
        return line
    by_name = {column.name: (column, text) for column, text in pairs}
    for column, text in pairs:
        if column.name in TEMPLATE:
            with line.noting_faults_of(column):
                line.values[column.name] = _value_of(column, text)
    _read_emission_columns(line, [pair for pair in pairs if pair[0].name == AT_A_FREQUENCY])
    if "start_current" in by_name:
        _read_starting_current(line, by_name["start_current"], by_name.get("rated_current"))
    if "filter_kvar" in by_name:
        with line.noting_faults_of(by_name["filter_kvar"][0]):
            values.check_filter(line.values.get("filter_kvar"), line.values.get("rated_kva"))
    power_column, power = by_name["rated_kva"]
    _digits, written_unit = values.split_unit(power)
    line.is_power_active = (written_unit or power_column.unit).upper().endswith("W")
    return line


def _value_of(column: Column, cell: str) -> Any:
    """What a cell gives for the field that its column is named after."""
    text = " ".join(cell.split())
    if column.name in REQUIRED and values.says_unknown(text):
        raise ValidationError(_("This must be filled in."))
    if column.name == "note" and values.is_an_emission(text):  # it has slipped out of the cell before it
        raise ValidationError(_("This looks like an emission. A cell with a separator needs quotes."))
    if column.name in ("maker", "model", "note"):
        return _checked_text(text, column.name)
    if values.says_unknown(text):
        return None
    match column.name:
        case "kind":
            return _kind_of(text)
        case "rated_kva":
            return values.POWER.parse(text, column.unit)
        case "filter_kvar":
            return 0.0 if values.says_none(text) else values.FILTER.parse(text, column.unit)
        case "emissions":
            return values.parse_emissions(cell, column.unit)  # a line break parts two of them
        case "start_ratio":
            return values.START_RATIO.parse(text, column.unit)
        case "accepted":
            return _yes_or_no(text)
    raise KeyError(column.name)


def _checked_text(text: str, field_name: str) -> str:
    if fault := lost_digits(text):
        raise ValidationError(say(fault))
    most: Any = getattr(DeviceType, field_name).field.max_length
    if len(text) > most:
        raise ValidationError(_("This has more characters than %(most)d.") % {"most": most})
    is_failed_formula = text.startswith("#") and text.endswith(("!", "?", "N/A", "NV"))
    if has_control_characters(text) or "\ufffd" in text or is_failed_formula:
        raise ValidationError(_("This holds an unreadable character or a spreadsheet's error."))
    return _as_typed(text)


def _as_typed(text: str) -> str:
    """The text without the decimals that a workbook gives to every number, even to a model called 5000."""
    return text.rstrip("0").rstrip(".") if is_stored_number(text) else text


def _kind_of(text: str) -> str:
    kind = _KINDS.get(header_key(text))
    if kind is None:
        message = _("“%(text)s” is not known. Write one of these: %(words)s.")
        raise ValidationError(message % {"text": text[:40], "words": ", ".join(map(str, Kind.labels))})
    return kind.value


def _yes_or_no(text: str) -> bool:
    word = _as_typed(text).lower()
    if word not in _YES | _NO:
        message = _("“%(text)s” is not known. Write one of these: %(words)s.")
        raise ValidationError(message % {"text": text[:40], "words": f"{_('yes')}, {_('no')}"})
    return word in _YES


def _read_emission_columns(line: ListLine, cells: list[tuple[Column, str]]) -> None:
    """Give the line the emissions from a column for each frequency. If all are empty, they are not known."""
    if not cells:
        return
    if all(values.says_unknown(text) for _column, text in cells):
        line.values["emissions"] = None
        return
    emissions = []
    for column, text in cells:
        with line.noting_faults_of(column):
            if values.says_unknown(text):
                raise ValidationError(_("Give the current, or 0. An empty cell does not count as none."))
            frequency_hz = values.FREQUENCY.parse(column.frequency, "Hz")
            current_a = 0 if values.says_none(text) else values.EMITTED_CURRENT.parse(text, column.unit)
            if current_a:
                emissions.append({"frequency_hz": frequency_hz, "current_a": current_a})
    first_column, _text = cells[0]
    with line.noting_faults_of(first_column):
        line.values["emissions"] = values.in_order(emissions)


def _read_starting_current(
    line: ListLine, start: tuple[Column, str], rated: tuple[Column, str] | None
) -> None:
    """Give the line the ratio of its starting current to its rated current."""
    column, text = start
    if values.says_unknown(text):
        line.values["start_ratio"] = None
        return
    _digits, written_unit = values.split_unit(text)
    with line.noting_faults_of(column):
        if values.START_RATIO.unit_called(written_unit):
            line.values["start_ratio"] = values.START_RATIO.parse(text)
            return
        # The rated current does not follow from the power, since the phases are not known.
        if rated is None or values.says_unknown(rated[1]):
            raise ValidationError(
                _(
                    "Write it as a multiple of the rated current, such as “5 ×”, "
                    "or add a column “Rated current (A)”."
                )
            )
        start_a = values.CURRENT.parse(text, column.unit)
        rated_column, rated_text = rated
        with line.noting_faults_of(rated_column):
            ratio = start_a / values.CURRENT.parse(rated_text, rated_column.unit or "A")
            line.values["start_ratio"] = values.START_RATIO.checked(ratio)


def _too_large() -> ValidationError:
    message = _("A file may have %(rows)d rows and %(megabytes)d MB. Split it.")
    return ValidationError(message % {"rows": MOST_ROWS, "megabytes": MOST_MEGABYTES})
