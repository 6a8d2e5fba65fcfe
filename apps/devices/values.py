"""A device type's figures as people write them, in a form or in a file.

Each `parse_` function raises `ValidationError` for a text that it cannot read, or could read in two ways.
"""

import re
from collections.abc import Mapping
from dataclasses import dataclass

from django.core.exceptions import ValidationError
from django.utils.translation import gettext as _
from django.utils.translation import pgettext

from apps.core.language import number, say
from apps.core.numbers import parse_number, type_number
from engine.case.face import FieldError, Span
from engine.readers.face import folded

Emissions = list[dict[str, float]]

MOST_EMISSIONS = 50
_SIGNIFICANT_DIGITS = 6  # so that 300 var are exactly 0.3 kvar, and a form shows a figure whole
_NONE = {"0", "none", "no", "keine", "kein", "keiner", "nein", "ohne", "zadne", "zadny", "ne", "bez"}
_UNKNOWN = {"", "-", "–", "—", "?", "n/a", "unknown", "not known", "unbekannt", "k.a.", "k. a.", "nezname"}
_WITH_UNIT = re.compile(r"(?P<digits>.*?[\d.,]) ?(?P<unit>[^\W\d_]+|×|%)?")
_WITH_EXPONENT = re.compile(
    r"[0-9](?:[.,][0-9]+)?[eE][+-]?[0-9]{1,2}"
)  # as a spreadsheet saves small numbers
_BETWEEN_EMISSIONS = re.compile(r"[;|\n]|, ")
_FREQUENCY_FIRST = re.compile(r"(?P<frequency>[\d.,]+) ?(?:Hz ?[:=]?|[:=]) ?(?P<current>.+)", re.IGNORECASE)
_CURRENT_FIRST = re.compile(r"(?P<current>.+?) ?(?:@|at|bei|při) ?(?P<frequency>[\d.,]+) ?Hz", re.IGNORECASE)


@dataclass(frozen=True)
class Measure:
    """A kind of figure: its range, and the factor from each of its units to the first, which is stored."""

    span: Span
    factors: Mapping[str, float]

    def unit_called(self, text: str) -> str | None:
        """The unit that the text spells in any letter case, or None if this measure has no such unit."""
        spelling = text.replace(" ", "").lower()
        return next((unit for unit in self.factors if unit.lower() == spelling), None)

    def parse(self, text: str, usual_unit: str = "") -> float:
        """The figure in the stored unit. A unit in the text goes before `usual_unit`."""
        digits, written_unit = split_unit(text)
        given_unit = written_unit or usual_unit
        unit = self.unit_called(given_unit)
        factor = self.factors[unit] if unit else 1
        if _WITH_EXPONENT.fullmatch(digits):
            written = float(digits.replace(",", "."))
        else:
            written = parse_number(digits, Span(self.span.low / factor, self.span.high / factor))
        is_bare_zero = written == 0 and not given_unit
        if unit is None and not is_bare_zero:
            message = _("Give %(text)s with one of these units: %(units)s.")
            raise ValidationError(
                message
                % {"text": f"{number(written)} {given_unit[:20]}".strip(), "units": ", ".join(self.factors)}
            )
        return self.checked(written * factor)

    def checked(self, value: float) -> float:
        """The value without the noise of a conversion. Raises `ValidationError` if it is out of range."""
        value = float(f"{value:.{_SIGNIFICANT_DIGITS}g}")
        try:
            return self.span.check(value)
        except FieldError as error:
            raise ValidationError(say(error.wording)) from None


POWER = Measure(Span(0.1, 5000), {"kVA": 1, "VA": 0.001, "kW": 1, "W": 0.001})
FILTER = Measure(Span(0, 1000), {"kvar": 1, "var": 0.001})
EMITTED_CURRENT = Measure(Span(0, 100), {"A": 1, "mA": 0.001})
CURRENT = Measure(Span(0.1, 10_000), {"A": 1})
FREQUENCY = Measure(Span(1, 10_000), {"Hz": 1})
# No motor starts with more than 20 times its rated current, so a greater figure is one in amperes.
START_RATIO = Measure(Span(0.1, 20), {"×": 1, "x": 1})


def split_unit(text: str) -> tuple[str, str]:
    """A figure's digits and its unit, which is empty if it has none."""
    match = _WITH_UNIT.fullmatch(text)
    return (match["digits"], match["unit"] or "") if match else (text, "")


def says_unknown(text: str) -> bool:
    """Whether the text is empty, or is what people write for a figure that they do not have."""
    return folded(text) in _UNKNOWN


def says_none(text: str) -> bool:
    """Whether the text states that there is no such thing."""
    is_zero = re.fullmatch(r"0[.,]0*", text) is not None
    return is_zero or folded(text) in _NONE


def parse_emissions(text: str, usual_unit: str = "") -> Emissions:
    """The emissions in a text such as `175 Hz: 0.02 A; 40 mA at 250 Hz`, or none for the word "none"."""
    if says_none(text):
        return []
    emissions = []
    for written in _BETWEEN_EMISSIONS.split(text):
        entry = " ".join(written.split())
        match = _FREQUENCY_FIRST.fullmatch(entry) or _CURRENT_FIRST.fullmatch(entry)
        if match:
            frequency_hz = FREQUENCY.parse(match["frequency"], "Hz")
            current_a = EMITTED_CURRENT.parse(match["current"], usual_unit)
            emissions.append({"frequency_hz": frequency_hz, "current_a": current_a})
        elif entry:
            raise _unreadable_emissions(entry)
    if not emissions:  # separators alone do not say that there are none
        raise _unreadable_emissions(text)
    return in_order(emissions)


def is_an_emission(text: str) -> bool:
    """Whether the text holds nothing but emissions."""
    try:
        return bool(parse_emissions(text, "A"))
    except ValidationError:
        return False


def in_order(emissions: Emissions) -> Emissions:
    """The emissions by rising frequency. Raises `ValidationError` for too many, or a repeated frequency."""
    frequencies = [each["frequency_hz"] for each in emissions]
    if len(frequencies) > MOST_EMISSIONS:
        raise ValidationError(_("Give no more frequencies than %(most)d.") % {"most": MOST_EMISSIONS})
    for frequency_hz in frequencies:
        if frequencies.count(frequency_hz) > 1:
            raise ValidationError(_("%(frequency)s Hz is given twice.") % {"frequency": number(frequency_hz)})
    return sorted(emissions, key=lambda each: each["frequency_hz"])


def type_emissions(emissions: Emissions) -> str:
    """The emissions as a text that `parse_emissions` reads back."""
    entries = []
    for each in emissions:
        frequency = type_number(each["frequency_hz"], FREQUENCY.span)
        current = type_number(each["current_a"], EMITTED_CURRENT.span)
        entries.append(f"{frequency} Hz: {current} A")
    return "; ".join(entries) or no_emissions()


def no_emissions() -> str:
    """The word for a device that emits nothing."""
    return pgettext("emissions", "none")


def check_filter(filter_kvar: float | None, rated_kva: float | None) -> None:
    """Refuse a filter that is larger than its device, which is nearly always a figure in var."""
    if filter_kvar and rated_kva and filter_kvar > rated_kva:
        message = _("A filter of %(kvar)s kvar is larger than the device. Is the figure in var?")
        raise ValidationError(message % {"kvar": number(filter_kvar)})


def _unreadable_emissions(text: str) -> ValidationError:
    message = _("“%(text)s” cannot be read. Write “175 Hz: 0.02 A; 250 Hz: 40 mA”, or “none”.")
    return ValidationError(message % {"text": text[:40]})
