import re

from django import template
from django.utils.dates import MONTHS_3
from django.utils.translation import gettext as _

from apps.core import language
from engine.report import STATUS_LABELS, Assumption, Finding, Quantity
from engine.report_curves import Setting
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
def shown_to(state: list[Setting], user: object) -> list[Setting]:
    """How other customers' equipment on the feed stands is for the operator's engineers alone."""
    return (
        state
        if getattr(user, "is_engineer", False)
        else [each for each in state if not each.path.startswith("grid.")]
    )


@register.filter
def told_to(assumptions: list[Assumption], user: object) -> list[Assumption]:
    if getattr(user, "is_engineer", False):
        return assumptions
    return [each for each in assumptions if not any(path.startswith("grid.") for path in each.paths)]


@register.filter
def figure(value: float | str) -> str:
    return "–" if isinstance(value, str) else language.number(rounded(value))
