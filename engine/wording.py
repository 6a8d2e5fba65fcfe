"""Text that is stored as a template and its numbers, so that it can be shown in any language."""

import re
from collections.abc import Iterable
from decimal import Decimal
from typing import assert_never

from pydantic import BaseModel, ConfigDict

from engine.catalogue import LANGUAGES as LANGUAGES
from engine.catalogue import catalogue_of
from engine.plurals import PLURALS, count_of

_DECIMAL_COMMA = ("de", "cs")
# The templates in reports of earlier versions name a field's path in brackets. People are not shown it.
_PATH_IN_BRACKETS = re.compile(r" \((?:\{path\}|(?:grid|installation|target)\.[a-z_.]+)\)")
_MOST_DIGITS = 10
# A compound unit, such as V/km or Ω·m, is found by its first part.
_UNIT = r"(?:[kM]?(?:VA|var|W)|[mk]?[VA]|k?Hz|[mk]?Ω|[mk]?m²?|m?s|min|h|[mµ]?H|[nµ]F|[kMG]B|°C|%|€)"
# The digit of a designator, such as C1, is no number.
_NUMBER_AND_UNIT = re.compile(rf"\b(\d+) (?={_UNIT}(?!\w))")
_KM_AND_NUMBER = re.compile(r"(?<!\d\s)\bkm (?=\d)")
_COUNT_TIMES = re.compile(r"(?<=\d) × ")


class Phrase(BaseModel):
    """A text that can be shown in any language: an English template, and the values for its braces."""

    model_config = ConfigDict(frozen=True, allow_inf_nan=False)

    template: str
    values: "dict[str, float | str | Phrase | list[Phrase]]" = {}

    def render(self, language: str = "en") -> str:
        """The text in this language, with its values filled in. An unknown language gives English."""
        filled = {key: _render_value(value, language) for key, value in self.values.items()}
        return _PATH_IN_BRACKETS.sub("", self._translated(language)).format_map(filled)

    def _translated(self, language: str) -> str:
        if plural := PLURALS.get(self.template):
            count = count_of(self.values[plural.counted])
            return catalogue_of(language).ngettext(plural.one, plural.more, count)
        return translate(self.template, language)


Value = float | str | Phrase | list[Phrase]  # what can stand for a name in braces


def phrase(template: str, /, **values: Value) -> Phrase:
    """A phrase of this template and its values. Templates are found for translation by this call."""
    return Phrase(template=template, values=values)


def mark(text: str) -> str:
    """The text itself. The call marks it for the catalogues, and it is translated where it is shown."""
    return text


def joined(parts: list[Phrase], separator: str = " ") -> Phrase:
    """One phrase that shows these in their order, with the separator between them."""
    if len(parts) == 1:
        return parts[0]
    template = separator.join(f"{{p{index}}}" for index in range(len(parts)))
    return Phrase(template=template, values={f"p{index}": part for index, part in enumerate(parts)})


def distinct(phrases: Iterable[Phrase]) -> list[Phrase]:
    """These phrases, without those that read the same as an earlier one."""
    by_text: dict[str, Phrase] = {}
    for each in phrases:
        by_text.setdefault(each.render(), each)
    return list(by_text.values())


def translate(text: str, language: str) -> str:
    """The catalogue's translation of a text, or the text itself if there is none."""
    return catalogue_of(language).gettext(text) if text else text


def unbroken(text: str) -> str:
    """The text with a no-break space between each number and its unit, and within “8 × 50” and “km 4”.

    It is for what people read. Documents for programs keep their ordinary spaces.
    """
    text = _NUMBER_AND_UNIT.sub("\\1\N{NO-BREAK SPACE}", text)
    if "km " in text:  # far quicker than a search that finds nothing
        text = _KM_AND_NUMBER.sub("km\N{NO-BREAK SPACE}", text)
    return _COUNT_TIMES.sub("\N{NO-BREAK SPACE}×\N{NO-BREAK SPACE}", text) if "×" in text else text


def format_number(value: float, language: str = "en") -> str:
    """A number as text with the language's decimal sign, and below 10¹⁵ without an exponent."""
    # Twelve digits drop the noise of arithmetic, and adding 0.0 makes 0 of −0.
    text = f"{value + 0.0:.12g}"
    if not text[-1].isdigit() or "e" in text:  # only these need Decimal, which is slow
        text = format(Decimal(text), "f" if abs(value) < 1e15 else "g")
    return text.replace(".", ",") if language in _DECIMAL_COMMA else text


def rounded(value: float, limit: float | None = None, digits: int = 3) -> float:
    """The value for display, with this many significant digits.

    It keeps more where whole units would be lost, or where it would be rounded onto or across the limit.
    """
    whole_digits = len(f"{abs(value):.0f}")
    for precision in range(max(digits, whole_digits), _MOST_DIGITS + 1):
        shown = float(f"{value:.{precision}g}")
        if limit is None:
            return shown
        is_on_the_same_side = (shown - limit) * (value - limit) > 0
        if is_on_the_same_side:
            return shown
    return float(f"{value:.{_MOST_DIGITS}g}")


def _render_value(value: Value, language: str) -> str:
    match value:
        case str():
            return value
        case Phrase():
            return value.render(language)
        case list():
            return ", ".join(item.render(language) for item in value)
        case float() | int():
            return format_number(value, language)
        case _:
            assert_never(value)
