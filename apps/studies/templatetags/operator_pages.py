"""What the studies add to the operator's pages, and how those pages name a plant."""

from django import template
from django.template import TemplateDoesNotExist
from django.utils.html import format_html_join
from django.utils.safestring import SafeString

from apps.grid.equipment import all_elements
from apps.grid.models import Reservation
from apps.installations.ratings import label_of, power_limits, ratings
from apps.studies.lookup import all_studies

register = template.Library()

_MOST_NAMED_ELEMENTS = 4


@register.simple_tag(takes_context=True)
def from_each_study(context: template.Context, name: str) -> SafeString:
    """Renders `studies/<kind>/operator/<name>.html` of each study that has it."""
    assert context.template is not None  # noqa: S101  # a tag only runs inside a template
    parts = []
    for study in all_studies():
        try:
            found = context.template.engine.get_template(f"studies/{study.kind}/operator/{name}.html")
        except TemplateDoesNotExist:
            continue
        with context.push(study=study):
            parts.append([found.render(context)])
    return format_html_join("", "{}", parts)


@register.filter
def what_counts(plant: Reservation) -> str:
    """The plant's first elements, each with its main rating, and then its limits."""
    elements = list(all_elements(plant.equipment))
    named = [" ".join([label_of(each), *ratings(each)[:1]]) for each in elements[:_MOST_NAMED_ELEMENTS]]
    if len(elements) > _MOST_NAMED_ELEMENTS:
        named.append("…")
    limits = power_limits(vars(plant))
    return " · ".join([*named, *(f"{label} {value}" for label, value in limits)])
