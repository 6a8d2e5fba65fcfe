"""Text that is stored as a template and its numbers, so that it can be shown in any language."""

import gettext
import re
from collections.abc import Iterable
from decimal import Decimal
from functools import cache
from importlib.resources import files
from io import BytesIO

from pydantic import BaseModel, ConfigDict

from engine.plurals import PLURALS, count_of

LANGUAGES = ("en", "de", "cs")
_DECIMAL_COMMA = ("de", "cs")
# The templates in reports of earlier versions name a field's path in brackets. People are not shown it.
_PATH = re.compile(r" \((?:\{path\}|(?:grid|installation|target)\.[a-z_.]+)\)")


class Phrase(BaseModel):
    model_config = ConfigDict(frozen=True, allow_inf_nan=False)

    template: str
    values: "dict[str, float | str | Phrase | list[Phrase]]" = {}

    def render(self, language: str = "en") -> str:
        filled = {key: _render_value(value, language) for key, value in self.values.items()}
        return _PATH.sub("", self._translated(language)).format_map(filled)

    def _translated(self, language: str) -> str:
        if plural := PLURALS.get(self.template):
            count = count_of(self.values[plural.counted])
            return _catalogue(language).ngettext(plural.one, plural.more, count)
        return translate(self.template, language)


def phrase(template: str, /, **values: float | str | Phrase | list[Phrase]) -> Phrase:
    return Phrase(template=template, values=values)


def mark(text: str) -> str:
    """Mark text for extraction. It is translated where it is shown."""
    return text


def joined(parts: list[Phrase], separator: str = " ") -> Phrase:
    if len(parts) == 1:
        return parts[0]
    template = separator.join(f"{{p{index}}}" for index in range(len(parts)))
    return Phrase(template=template, values={f"p{index}": part for index, part in enumerate(parts)})


def distinct(phrases: Iterable[Phrase]) -> list[Phrase]:
    """Without those that read the same as an earlier one."""
    by_text: dict[str, Phrase] = {}
    for each in phrases:
        by_text.setdefault(each.render(), each)
    return list(by_text.values())


def translate(text: str, language: str) -> str:
    return _catalogue(language).gettext(text) if text else text


def format_number(value: float, language: str = "en") -> str:
    text = format(Decimal(f"{value + 0.0:.12g}"), "f" if abs(value) < 1e15 else "g")
    return text.replace(".", ",") if language in _DECIMAL_COMMA else text


def rounded(value: float, limit: float | None = None, digits: int = 3) -> float:
    """Round for display: never whole units away, and never onto or across the limit."""
    for precision in range(max(digits, len(f"{abs(value):.0f}")), 11):
        shown = float(f"{value:.{precision}g}")
        if limit is None or (shown - limit) * (value - limit) > 0:
            return shown
    return float(f"{value:.10g}")


def _render_value(value: float | str | Phrase | list[Phrase], language: str) -> str:
    if isinstance(value, str):
        return value
    if isinstance(value, Phrase):
        return value.render(language)
    if isinstance(value, list):
        return ", ".join(item.render(language) for item in value)
    return format_number(value, language)


@cache
def _catalogue(language: str) -> gettext.NullTranslations:
    source = files("engine") / "locale" / f"{language}.po"
    if language not in LANGUAGES or not source.is_file():
        return gettext.NullTranslations()
    from babel.messages import mofile, pofile

    compiled = BytesIO()
    mofile.write_mo(compiled, pofile.read_po(BytesIO(source.read_bytes())))
    compiled.seek(0)
    return gettext.GNUTranslations(compiled)
