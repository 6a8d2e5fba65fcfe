from django import template

from apps.core import language
from engine.report import STATUS_LABELS, Assumption, Finding, Quantity
from engine.report_curves import Setting
from engine.wording import rounded

register = template.Library()

register.filter("say", language.say)
register.filter("number", language.number)


@register.filter
def status_label(status: str) -> str:
    return language.say(STATUS_LABELS[status])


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
