"""The entry of induced voltages in the table of studies."""

from collections.abc import Mapping
from datetime import datetime
from typing import Any

from django.utils.translation import gettext_lazy as _

from apps.assessments.abridging import LISTED_SECTIONS
from apps.case_forms.paths import Document
from apps.core.language import say
from apps.studies.answers import Answer, Gap, OutlineLine, recommended_remedy
from apps.studies.base import Context, Origin, Study, Surroundings
from apps.studies.interference.charts import cause_chart, charts_of
from apps.studies.interference.drawing import plan_svg
from apps.studies.interference.gaps import gap_at
from apps.studies.interference.letter_words import LETTER_WORDS
from apps.studies.interference.part import LINES
from apps.studies.interference.pipe_charts import pipe_charts
from apps.studies.interference.pipe_drawing import pipe_svg
from apps.studies.interference.pipe_figures import pipe_figures
from apps.studies.interference.plan import plan_caption
from apps.studies.interference.route_uploads import delete_old_uploads
from apps.studies.interference.summary import outline, source_views, target_facts, without_statements
from apps.studies.interference.tables import joint_rows
from engine import Report
from engine.case.face import Path

_MOST_QUICK_ROUTE_POINTS = 20_000
_SECTION_ROWS_ON_THE_PAGE, _SECTION_ROWS_IN_A_LETTER = LISTED_SECTIONS, 40
_EXAMPLE = {
    "kind": "interference",
    "target": {"type": "telecom"},
    "sources": [
        {
            "type": "overhead_line",
            "frequency_hz": 50,
            "neutral": "low_impedance",
            "sections": [{"start_distance_m": 100, "end_distance_m": 250, "length_km": 1.2}],
            "fault": {"current_ka": 8, "duration_s": 0.2},
        }
    ],
}


class InducedVoltages(Study):
    """What voltage does a power line or a railway induce in a cable or a pipeline?

    The case is the applicant's own document throughout, so they see all of it and all of its report.
    """

    kind = "interference"
    title = _("Induced voltages")
    choice_label = _("A cable or pipeline near a power line or railway, for induced voltages")
    part = LINES
    letter_words = LETTER_WORDS
    example_case = _EXAMPLE
    urls = "apps.studies.interference.urls"
    has_operators_data = False
    may_be_batched = False  # its pass rests on currents and routes that an engineer must have seen

    def build_case(self, document: Document, surroundings: Surroundings) -> Document:
        return document

    def tidy(self, *, now: datetime) -> None:
        delete_old_uploads(now=now)

    def is_large(self, case: Document) -> bool:
        lines = (case["target"], *case["sources"])
        return sum(len(line.get("route") or ()) for line in lines) > _MOST_QUICK_ROUTE_POINTS

    def applicants_case(self, case: Mapping[str, Any]) -> Document:
        return dict(case)

    def applicants_report(self, report: Report) -> Report:
        return report

    def answer(self, report: Report) -> Answer:
        # A measure that a case cannot describe, such as arresters, is no remedy, but it is still the way out.
        sufficient = (measure.wording for measure in report.protection if measure.suffices)
        advice = next(sufficient, None) if report.verdict == "fail" else None
        chart = cause_chart(report)
        return Answer(recommended_remedy(report), advice, chart, advice_can_be_ordered=advice is not None)

    def outline(self, document: Document) -> list[OutlineLine]:
        return outline(document)

    def gap(self, steps: Path, case: Document, origin: Origin) -> Gap | None:
        return gap_at(steps, case, origin.revision_id)

    def page_context(self, case: Document, report: Report | None) -> Context:
        if report is None:
            return {}
        views = source_views(case, report, _SECTION_ROWS_ON_THE_PAGE)
        return {
            "target_facts": target_facts(case),
            "sources": [(view, list(charts_of(view.curves, case, report))) for view in views],
            "is_pipeline": _is_pipeline(case),
            "pipe_charts": pipe_charts(report),
            "joints": joint_rows(report.curves.pipe),
        }

    def precheck_context(self, case: Document, report: Report) -> Context:
        return {"target_facts": target_facts(case)}

    def letter_context(self, case: Document, report: Report, *, approves: bool) -> Context:
        case = without_statements(case)
        # An approval's conditions give the earths and the joints with their voltages already.
        described = _without_earths_and_joints(case) if approves else case
        views = source_views(case, report, _SECTION_ROWS_IN_A_LETTER)
        plans = [view.curves.plan and plan_svg(view.curves.plan, view.curves.designator) for view in views]
        return {
            "target_facts": target_facts(described),
            "sources": list(zip(views, plans, strict=True)),
            "plan_caption": plan_caption(has_pipe=report.curves.pipe is not None),
            "is_pipeline": _is_pipeline(case),
            "pipe_drawings": [(each, pipe_svg(each)) for each in pipe_figures(report).values()],
            "joints": [] if approves else joint_rows(report.curves.pipe),
        }

    def options(self, report: Report, *, approves: bool) -> list[tuple[str, list[str]]]:
        return [
            (say(measure.wording), [say(each) for each in (*measure.details, *measure.outcome())])
            for measure in report.protection
        ]


def _is_pipeline(case: Document) -> bool:
    return bool(case["target"]["type"] == "pipeline")


def _without_earths_and_joints(case: Document) -> Document:
    target = case["target"]
    if not target.get("pipe"):
        return case
    pipe = {name: value for name, value in target["pipe"].items() if name not in ("earths", "joints_km")}
    return {**case, "target": {**target, "pipe": pipe}}


ENTRY = InducedVoltages()
