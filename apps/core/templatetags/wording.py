"""Filters and tags that put the engine's texts and numbers into the current language."""

import re
from datetime import date
from functools import lru_cache
from typing import Any

from django import template
from django.template import defaultfilters
from django.template.defaultfilters import stringfilter
from django.utils.dates import MONTHS_3
from django.utils.translation import get_language
from django.utils.translation import gettext as _

from apps.core import language
from engine import Finding
from engine.report.face import STATUS_LABELS, Quantity
from engine.wording import rounded, unbroken

register = template.Library()

register.filter("say", language.say)
register.filter("number", language.number)
register.filter("unbroken", stringfilter(unbroken), is_safe=True)


@register.filter(name="date", expects_localtime=True)
def date_filter(value: Any, format_name: str | None = None) -> str:
    """Return what Django's filter of this name does. Each day is put into words only once."""
    if format_name is None and isinstance(value, date):
        return _day_in_words(value.toordinal(), get_language())
    return defaultfilters.date(value, format_name)


@lru_cache(10_000)
def _day_in_words(ordinal: int, _language: str | None) -> str:
    return defaultfilters.date(date.fromordinal(ordinal))


@register.simple_tag
def plotly_locale() -> dict[str, object]:
    """Return our translations of Plotly's own words and dates, under Plotly's keys."""
    words = {
        "Download plot as a PNG": _("Download the chart as a picture"),
        "Zoom": _("Zoom"),
        "Pan": _("Move"),
        "Zoom in": _("Zoom in"),
        "Zoom out": _("Zoom out"),
        "Reset axes": _("Reset the axes"),
        "Double-click to zoom back out": _("Double-click to zoom back out"),
        "Double-click on legend to isolate one trace": _(
            "Double-click in the legend to show one curve alone"
        ),
        "Taking snapshot - this may take a few seconds": _("The picture is being made"),
        "Snapshot succeeded": _("The picture is ready"),
    }
    months = [str(name) for name in MONTHS_3.values()]
    dates = {"shortMonths": months, "dayMonth": "%-d. %-m.", "dayMonthYear": "%-d. %-m. %Y"}
    return {"dictionary": words, "format": {} if language.language() == "en" else dates}


@register.filter
def status_label(status: str) -> str:
    """Return the word for a finding's status or a verdict."""
    return language.say(STATUS_LABELS[status])


@register.filter
def cited(clause: str) -> str:
    """Return a clause translated: whole if the engine's catalogue has it, or else words such as "table"."""
    if (translated := language.say_for_programs(clause)) != clause:
        return translated
    words = {
        "table": _("table"),
        "figure": _("figure"),
        "annex": _("annex"),
        "our addition": _("our addition"),
    }
    return re.sub("|".join(words), lambda found: words[found[0]], clause)


@register.filter
def shown_value(item: Finding | Quantity) -> str:
    """Return the value of a finding or a quantity as people read it."""
    return item.shown_value(language.language())


@register.filter
def shown_limit(finding: Finding) -> str:
    """Return the limit of a finding as people read it."""
    return finding.shown_limit(language.language())


@register.filter
def figure(value: float | str) -> str:
    """Return a number rounded for display, or a dash where the template has a text in its place."""
    return "–" if isinstance(value, str) else language.number(rounded(value))
