"""Numbers as people type them. What could mean two things is asked about, never guessed."""

import re

from django.core.exceptions import ValidationError
from django.utils.translation import gettext as _

from apps.core.language import language
from engine.case.face import Span
from engine.wording import format_number

_PLAIN = re.compile(r"[+-]?(\d+[.,]?\d*|[.,]\d+)", re.ASCII)  # 400, 4.5, 4,5
_BEYOND_DOUBT = re.compile(r"\d+(?:[.,]\d\d?)?|0[.,]\d+", re.ASCII)  # plain, and never thousands
_MAYBE_THOUSANDS = re.compile(r"[1-9]\d{0,2}[.,]\d{3}")  # 1.000 is one, or a thousand
_GROUPED = re.compile(  # 140 000, 1.234,5
    r"""
    (?P<whole> [1-9]\d{0,2} (?P<separator>[ .,'’]) \d{3} (?: (?P=separator) \d{3} )* )
    (?: (?!(?P=separator)) [.,] (?P<fraction>\d+) )?  # the decimal sign is not the separator
    """,
    re.VERBOSE,
)
_MAYBE_TWO_ENTRIES = re.compile(r"(\d+),(\d{2,})|(\d{1,3}) (\d{3})")  # 25,50 or 50 100
_REPEAT = re.compile(r"(?P<count>\d{1,3})x(?P<value>.+)")  # 4x40
_BETWEEN_ENTRIES = re.compile(r", |[;+ ]")


def parse_number(text: str, span: Span, unit: str = "") -> float:
    """Return the number that the text means, in any of the product's languages. It may end in its unit.

    Raises `ValidationError` if it is no number, or could be two different ones. `span` holds the values that
    the field takes. It only serves to rule a reading out, and the result may lie outside it.
    """
    if _BEYOND_DOUBT.fullmatch(text):  # as most cells of a long table are
        return float(text.replace(",", "."))
    text = " ".join(text.replace("−", "-").split())
    if unit and text.lower().endswith(unit.lower()):
        text = text[: -len(unit)].rstrip()
    if _is_ambiguous(text, span):
        whole, fraction = re.split("[.,]", text)
        raise ValidationError(
            _("%(text)s can mean two things. Write %(large)s, or %(small)s for the decimal number."),
            params={"text": text, "large": whole + fraction, "small": text + "0"},
        )
    if _PLAIN.fullmatch(text):
        return float(text.replace(",", "."))
    if grouped := _GROUPED.fullmatch(text):
        whole = grouped["whole"].replace(grouped["separator"], "")
        fraction = grouped["fraction"] or "0"
        return float(f"{whole}.{fraction}")
    raise ValidationError(
        _("“%(text)s” is not a number. Write it like 400 or 4.5 or 4,5."), params={"text": text[:40]}
    )


def parse_numbers(text: str, span: Span, unit: str = "") -> list[float]:
    """Return the numbers of a list, or raise `ValidationError` as `parse_number` does.

    Semicolons, plus signs, spaces, or a comma and a space part the entries. `4 x 40` repeats one.
    """
    if unit:
        text = re.sub(re.escape(unit), " ", text, flags=re.IGNORECASE)
    text = " ".join(text.split())
    text = re.sub(r" ?[xX×*] ?", "x", text)
    _refuse_one_value_or_two(text, span)
    values: list[float] = []
    for entry in _BETWEEN_ENTRIES.split(text):
        if entry:
            values += _parse_entry(entry, span)
    return values


def type_number(value: float, span: Span, code: str = "") -> str:
    """Return a number as text that `parse_number` reads back. A further 0 settles what 1.234 means.

    It is in the language with this code, or else in the current one.
    """
    text = format_number(value, code or language())
    return text + "0" if _is_ambiguous(text, span) else text


def _is_ambiguous(text: str, span: Span) -> bool:
    """Return whether the text could also be thousands, and the field would take that value."""
    if not _MAYBE_THOUSANDS.fullmatch(text):
        return False
    as_thousands = float(re.sub("[.,]", "", text))
    return as_thousands in span


def _refuse_one_value_or_two(text: str, span: Span) -> None:
    """Raise `ValidationError` if the field would take the text both as one value and as two."""
    pair = _MAYBE_TWO_ENTRIES.fullmatch(text)
    if not pair:
        return
    first, second = (group for group in pair.groups() if group)
    as_one = text.replace(" ", "").replace(",", ".")
    if all(float(reading) in span for reading in (as_one, first, second)):
        raise ValidationError(
            _("%(text)s can mean one value or two. Write %(one)s for one, or %(two)s for two."),
            params={"text": text, "one": as_one, "two": f"{first}; {second}"},
        )


def _parse_entry(entry: str, span: Span) -> list[float]:
    """Return the number of one entry, as often as the entry repeats it."""
    if entry.count(",") > 1:
        raise ValidationError(_("Put semicolons between the values, such as 12,5; 25; 50."))
    repeat = _REPEAT.fullmatch(entry)
    if repeat and int(repeat["count"]) > 0:
        return [parse_number(repeat["value"], span)] * int(repeat["count"])
    return [parse_number(entry, span)]
