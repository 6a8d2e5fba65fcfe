from django import template
from django.utils.safestring import SafeString

from apps.studies.attention import SortedFindings, sorted_findings
from apps.studies.base import Study
from apps.studies.lookup import all_parts, study_of
from apps.studies.sections import StudySection
from engine import Report

register = template.Library()


@register.simple_tag(takes_context=True)
def study_template(context: template.Context, section: StudySection, name: str) -> SafeString:
    """Renders the study's template of this name, or the default one if it has none."""
    assert context.template is not None  # noqa: S101  # a tag only runs inside a template
    folders = (section.study.kind, "default")
    chosen = context.template.engine.select_template([f"studies/{each}/{name}.html" for each in folders])
    with context.push(section.context, study=section.study, report=section.report):
        return chosen.render(context)


@register.simple_tag
def in_place_of_a_point() -> str:
    """What a list says of an application that has no connection point."""
    return " / ".join(str(part.label_alone) for part in all_parts().values() if part.label_alone)


@register.simple_tag
def disclosed_remedy_kinds(study: Study, report: Report) -> list[str]:
    """The study's method of this name, which a template cannot call with an argument."""
    return study.disclosed_remedy_kinds(report)


@register.filter
def study_title(report: Report) -> object:
    """The title of the study that has made the report."""
    return study_of(report.kind).title


@register.filter
def by_attention(report: Report) -> SortedFindings:
    """The report's findings, parted into those that are always shown and those that are folded."""
    return sorted_findings(report)
