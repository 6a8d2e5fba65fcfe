"""The columns that a list of device types can have, and how their headings are recognised."""

import re
from dataclasses import dataclass, replace

from django.core.exceptions import ValidationError
from django.utils.translation import gettext as _

from apps.core.language import Language, language
from apps.devices import values
from engine.readers.face import header_key

# The first three of each are the template's headings in English, German and Czech.
_HEADINGS = {
    "maker": "Maker|Hersteller|Výrobce|Manufacturer|Make|Brand|Marke|Fabrikat|Značka",
    "model": "Model|Modell|Model|Model name|Typenbezeichnung|Bezeichnung|Typové označení|Označení",
    "kind": "Kind|Geräteart|Druh|Kind of device|Category|Appliance|Art|Kategorie|Druh zařízení",
    "rated_kva": "Rated power|Bemessungsleistung|Jmenovitý výkon|Power|Rated|Rating|Rated apparent power|"
    "Leistung|Nennleistung|Scheinleistung|Výkon|Příkon",
    "filter_kvar": "Filter|Filter|Filtr|Filter capacitors|Filter circuits|Filter power|Filterkondensatoren|"
    "Filterkreise|Filterleistung|Výkon filtru",
    "emissions": "Emissions|Störaussendungen|Emise|Emission|Aussendungen|Emissionen|Störaussendung",
    "start_ratio": "Starting current ratio|Anlaufstromverhältnis|Poměrný záběrový proud|Start ratio|"
    "Starting ratio|Ia/In|Anlaufstromfaktor|Poměr rozběhového proudu",
    "accepted": "Accepted|Anerkannt|Schváleno|Approved|Akzeptiert|Freigegeben|Zugelassen|Uznáno",
    "note": "Note|Notiz|Poznámka|Notes|Comment|Remarks|Bemerkung|Anmerkung",
    "start_current": "Starting current|Anlaufstrom|Záběrový proud|Start current|Rozběhový proud",
    "rated_current": "Rated current|Bemessungsstrom|Jmenovitý proud|Nominal current|Nennstrom",
    # It holds the model, unless another column does. Then it holds the kind.
    "type": "Type|Typ|Device type|Gerätetyp|Typ zařízení",
}
_NAME_BY_KEY = {
    header_key(each): name for name, headings in _HEADINGS.items() for each in headings.split("|")
}

# The template's columns, each with the unit of its heading.
TEMPLATE = {
    "maker": "",
    "model": "",
    "kind": "",
    "rated_kva": "kVA",
    "filter_kvar": "kvar",
    "emissions": "",
    "start_ratio": "",
    "accepted": "",
    "note": "",
}
REQUIRED = ("maker", "model", "kind", "rated_kva")
AT_A_FREQUENCY = "emission_at"  # a column such as "175 Hz (mA)", of which there may be several

_LONGEST_HEADING = 200
_UNIT_IN_BRACKETS = re.compile(r"(?P<stem>.+?) ?[(\[](?P<unit>[^()\[\]]*)[)\]]")
_UNIT_AT_THE_END = re.compile(
    r"(?P<stem>.+?)[ _,/-]+(?:in |v )?(?P<unit>k?var?|k?w|m?a|[uµμ]f|%)", re.IGNORECASE
)
_FREQUENCY = re.compile(r"(?:emis\w*|i)?[ _]?(?:at|bei|při|@)? ?(?P<hz>\d[\d.,]*)[ _]?hz", re.IGNORECASE)
_ANY_FREQUENCY = re.compile(r"\d[ _]?k?hz", re.IGNORECASE)
_UNIT_ALONE = re.compile(r"k?var?|k?w|m?a|[x×-]|", re.IGNORECASE)
_RATIO_UNITS = {"x", "×", "xin", "×in", "iain", "ratio"}


@dataclass(frozen=True)
class Column:
    """One column of a file. Its name is empty if its heading is not known."""

    title: str  # as the file spells it
    name: str = ""
    unit: str = ""
    frequency: str = ""  # of a column of emissions at one frequency


def heading(name: str) -> str:
    """The template's heading for a column, in the current language."""
    title = _HEADINGS[name].split("|")[Language.values.index(language())]
    return f"{title} ({TEMPLATE[name]})" if TEMPLATE.get(name) else title


def columns_of(headings: list[str]) -> list[Column]:
    """What each cell of a row would mean as a heading."""
    columns = [_column_of(" ".join(each[:_LONGEST_HEADING].split())) for each in headings]
    has_model = any(column.name == "model" for column in columns)
    meaning_of_type = "kind" if has_model else "model"
    columns = [replace(each, name=meaning_of_type) if each.name == "type" else each for each in columns]
    further_notes = [index for index, each in enumerate(columns) if each.name == "note"][1:]
    for index in further_notes:  # they are left out, like any column that is not known
        columns[index] = Column(columns[index].title)
    return columns


def with_units(headings: list[str], cells: list[str]) -> list[str] | None:
    """The headings with the units of the row below them, or None if that row holds anything but units."""
    units = [cell.strip("()[] ") for cell in cells]
    if not all(_UNIT_ALONE.fullmatch(unit) for unit in units):
        return None
    joined = []
    for title, unit in zip(headings, units + [""] * len(headings), strict=False):
        has_own_unit = bool(_column_of(title).unit)
        joined.append(title if has_own_unit or unit in ("", "-") else f"{title} ({unit})")
    return joined


def check_columns(columns: list[Column]) -> None:
    """Raise `ValidationError` with all that is wrong with a row of headings."""
    names = [column.name for column in columns]
    faults = [
        _("The column “%(column)s” is missing.") % {"column": heading(name)}
        for name in REQUIRED
        if name not in names
    ]
    faults += [
        _("The column “%(column)s” seems to hold emissions. Head it like “175 Hz (mA)”, or remove it.")
        % {"column": column.title}
        for column in columns
        if not column.name and _ANY_FREQUENCY.search(column.title)
    ]
    rivals = [[column for column in columns if column.name == name] for name in _HEADINGS]
    if "start_ratio" in names and "start_current" in names:
        rivals.append([each for each in columns if each.name in ("start_ratio", "start_current")])
    if "emissions" in names and AT_A_FREQUENCY in names:
        rivals.append([each for each in columns if each.name in ("emissions", AT_A_FREQUENCY)])
    for group in rivals:
        if len(group) > 1:
            titles = ", ".join(column.title for column in group)
            faults.append(_("These columns mean the same. Keep one: %(names)s.") % {"names": titles})
    if faults:
        raise ValidationError(faults)


def _column_of(title: str) -> Column:
    with_unit = _UNIT_IN_BRACKETS.fullmatch(title) or _UNIT_AT_THE_END.fullmatch(title)
    stem = with_unit["stem"] if with_unit else title
    unit = with_unit["unit"].strip() if with_unit else ""
    if frequency := _FREQUENCY.fullmatch(stem):
        return Column(title, AT_A_FREQUENCY, unit, frequency["hz"])
    name = _NAME_BY_KEY.get(header_key(stem), "")
    says_ratio = re.sub("[ /]", "", unit.lower()) in _RATIO_UNITS
    if name == "start_current" and says_ratio:
        name = "start_ratio"
    if name == "start_ratio":
        is_in_amperes = values.CURRENT.unit_called(unit) is not None
        return Column(title, "start_current", unit) if is_in_amperes else Column(title, name, "×")
    return Column(title, name, unit)
