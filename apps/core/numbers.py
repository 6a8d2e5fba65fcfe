"""Numbers as people type them. What could mean two things is asked about, never guessed."""

import re

from django.core.exceptions import ValidationError
from django.utils.translation import gettext as _

from apps.core.language import number
from engine.case.face import Span

_PLAIN = re.compile(r"[+-]?(\d+[.,]?\d*|[.,]\d+)", re.ASCII)
_MAYBE_THOUSANDS = re.compile(r"[1-9]\d{0,2}[.,]\d{3}")
_GROUPED = re.compile(
    r"([1-9]\d{0,2}(?P<group>[ .,'’])\d{3}(?:(?P=group)\d{3})*)(?:(?!(?P=group))[.,](\d+))?"
)
_MAYBE_TWO_ENTRIES = re.compile(r"(\d+),(\d{2,})|(\d{1,3}) (\d{3})")
_REPEAT = re.compile(r"(\d{1,3})x(.+)")


def parse_number(text: str, span: Span, unit: str = "") -> float:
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
        return float(f"{grouped[1].replace(grouped['group'], '')}.{grouped[3] or 0}")
    raise ValidationError(
        _("“%(text)s” is not a number. Write it like 400 or 4.5 or 4,5."), params={"text": text[:40]}
    )


def parse_numbers(text: str, span: Span, unit: str = "") -> list[float]:
    """Entries apart by semicolons, plus signs, spaces or a comma and a space. `4 x 40` repeats one."""
    if unit:
        text = re.sub(re.escape(unit), " ", text, flags=re.IGNORECASE)
    text = re.sub(r" ?[xX×*] ?", "x", " ".join(text.split()))
    pair = _MAYBE_TWO_ENTRIES.fullmatch(text)
    if pair and _both_readings_fit(pair, span):
        first, second = filter(None, pair.groups())
        raise ValidationError(
            _("%(text)s can mean one value or two. Write %(one)s for one, or %(two)s for two."),
            params={
                "text": text,
                "one": text.replace(" ", "").replace(",", "."),
                "two": f"{first}; {second}",
            },
        )
    values: list[float] = []
    for entry in filter(None, re.split(r", |[;+ ]", text)):
        if entry.count(",") > 1:
            raise ValidationError(_("Put semicolons between the values, such as 12,5; 25; 50."))
        repeat = _REPEAT.fullmatch(entry)
        count, entry = (int(repeat[1]), repeat[2]) if repeat and int(repeat[1]) else (1, entry)
        values += [parse_number(entry, span)] * count
    return values


def type_number(value: float, span: Span) -> str:
    """As text that `parse_number` reads back."""
    text = number(value)
    return text + "0" if _is_ambiguous(text, span) else text


def _is_ambiguous(text: str, span: Span) -> bool:
    return bool(_MAYBE_THOUSANDS.fullmatch(text)) and float(re.sub("[.,]", "", text)) in span


def _both_readings_fit(pair: re.Match[str], span: Span) -> bool:
    as_one = float(pair[0].replace(" ", "").replace(",", "."))
    return as_one in span and all(float(part) in span for part in filter(None, pair.groups()))
