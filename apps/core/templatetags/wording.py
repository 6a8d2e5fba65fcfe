import re

from django import template
from django.utils.dates import MONTHS_3
from django.utils.translation import gettext as _

from apps.core import language
from engine import Finding
from engine.report.face import STATUS_LABELS, Quantity
from engine.wording import rounded

register = template.Library()

register.filter("say", language.say)
register.filter("number", language.number)


@register.simple_tag
def plotly_locale() -> dict[str, object]:
    """Plotly's own words and dates, under its own keys."""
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
    return language.say(STATUS_LABELS[status])


@register.filter
def cited(clause: str) -> str:
    words = {
        "table": _("table"),
        "figure": _("figure"),
        "annex": _("annex"),
        "our addition": _("our addition"),
    }
    return re.sub("|".join(words), lambda found: words[found[0]], clause)


@register.filter
def shown_value(item: Finding | Quantity) -> str:
    return item.shown_value(language.language())


@register.filter
def shown_limit(finding: Finding) -> str:
    return finding.shown_limit(language.language())


@register.filter
def figure(value: float | str) -> str:
    return "–" if isinstance(value, str) else language.number(rounded(value))
