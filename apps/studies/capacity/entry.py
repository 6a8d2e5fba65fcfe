"""The entry of the capacity study in the table of studies."""

from collections.abc import Hashable, Mapping, Sequence
from dataclasses import replace
from typing import Any

from django.utils.translation import gettext_lazy as _

from apps.case_forms.paths import Document
from apps.grid.models import ConnectionPoint
from apps.installations.plants import PLANTS
from apps.studies.answers import Answer, Gap
from apps.studies.base import Context, Origin, Study, Surroundings
from apps.studies.capacity import cases, disclosure, gaps, letter, moving, nearness, page, readiness
from apps.studies.capacity.charts import cause_chart
from apps.studies.capacity.letter_words import LETTER_WORDS
from apps.studies.capacity.prescriptions import PRESCRIPTIONS
from apps.studies.parts import PLANT
from engine import Report
from engine.case.face import Path
from engine.report.face import Remedy


class Capacity(Study):
    """Do the grid's voltage, lines and transformers bear an installation at 50 Hz?"""

    kind = "capacity"
    title = _("Grid capacity")
    part = PLANT
    letter_words = LETTER_WORDS
    urls = "apps.studies.capacity.urls"
    example_case = {
        "kind": "capacity",
        "grid": {"nominal_kv": 20, "short_circuit_mva": 120},
        "installation": PLANTS["workshop"].description,
    }
    prescriptions = PRESCRIPTIONS

    def build_case(self, document: Document, surroundings: Surroundings) -> Document | None:
        return cases.case_to_assess(document, surroundings)

    def what_operators_data_depend_on(self, document: Document) -> Hashable:
        """Nothing, but for an application with approvals of its own. Such a case is never shared."""
        return None

    def cannot_assess_at(self, point: ConnectionPoint) -> Mapping[object, Sequence[object]]:
        return readiness.cannot_assess_at(point)

    def objection_to_moving(self, point: ConnectionPoint) -> str:
        return moving.objection_to_moving(point)

    def applicants_case(self, case: Mapping[str, Any]) -> Document:
        return disclosure.applicants_case(case)

    def applicants_report(self, report: Report) -> Report:
        return disclosure.applicants_report(report)

    def answer(self, report: Report) -> Answer:
        return replace(super().answer(report), chart=cause_chart(report))

    def share_used(self, case: Document, report: Report) -> float:
        return nearness.share_used(case["installation"], report)

    def gap(self, steps: Path, case: Document, origin: Origin) -> Gap:
        if steps[0] == "grid" and origin.point:
            return gaps.of_the_grid(steps, case, origin.point, origin.revision_id)
        return gaps.of_the_plant(steps, case)

    def page_context(self, case: Document, report: Report | None) -> Context:
        return page.of_the_report(case, report) if report else {}

    def precheck_context(self, case: Document, report: Report) -> Context:
        return page.of_the_findings(case, report)

    def needs_annex(self, report: Report, change: Remedy | None) -> bool:
        """Never: all its limits are the operator's own, and the list of appliances shows each change."""
        return False

    def letter_context(self, case: Document, report: Report, *, approves: bool) -> Context:
        return letter.context_of(case, report)

    def options(self, report: Report, *, approves: bool) -> list[tuple[str, list[str]]]:
        return [] if approves else letter.remedies_in_detail(report)


ENTRY = Capacity()
