from django import template

from apps.core import language
from engine.report import STATUS_LABELS, Finding, Quantity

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
