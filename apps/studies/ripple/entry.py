"""The entry of ripple control in the table of studies."""

from collections.abc import Hashable, Mapping, Sequence
from dataclasses import replace
from typing import Any

from django.utils.translation import gettext_lazy as _

from apps.case_forms.paths import Document
from apps.grid.models import ConnectionPoint
from apps.installations.plants import PLANTS
from apps.studies.answers import Answer, Gap, OutlineLine
from apps.studies.base import Context, Origin, Study, Surroundings
from apps.studies.parts import PLANT
from apps.studies.ripple import cases, disclosure, gaps, letter, page, readiness
from apps.studies.ripple.charts import cause_chart
from apps.studies.ripple.letter_words import LETTER_WORDS
from apps.studies.ripple.prescriptions import PRESCRIPTIONS
from engine import Report
from engine.case.face import Path


class RippleControl(Study):
    """Does an installation absorb or disturb the ripple-control signal?"""

    kind = "ripple"
    title = _("Ripple control")
    choice_label = _("A connection, for its effect on the grid")
    part = PLANT
    letter_words = LETTER_WORDS
    urls = "apps.studies.ripple.urls"
    download_prefix = ""
    example_case = {
        "kind": "ripple",
        "rulebook": "tor-d3",
        "grid": {"nominal_kv": 20, "ripple_hz": [183.33]},
        "installation": PLANTS["workshop"].description,
    }
    prescriptions = PRESCRIPTIONS

    def build_case(self, document: Document, surroundings: Surroundings) -> Document:
        return cases.case_to_assess(document, surroundings)

    def case_to_check(self, document: Document, point: ConnectionPoint | None) -> Document:
        return cases.case_to_check(document, point)

    def what_operators_data_depend_on(self, document: Document) -> Hashable:
        return cases.what_the_totals_depend_on(document)

    def cannot_assess_at(self, point: ConnectionPoint) -> Mapping[object, Sequence[object]]:
        return readiness.cannot_assess_at(point)

    def is_large(self, case: Document) -> bool:
        return cases.is_large(case)

    def applicants_case(self, case: Mapping[str, Any]) -> Document:
        return disclosure.applicants_case(case)

    def applicants_report(self, report: Report) -> Report:
        return disclosure.applicants_report(report)

    def answer(self, report: Report) -> Answer:
        return replace(super().answer(report), chart=cause_chart(report))

    def outline(self, document: Document) -> list[OutlineLine]:
        return page.outline(document)

    def is_household(self, document: Document) -> bool:
        return page.is_household(document)

    def gap(self, steps: Path, case: Document, origin: Origin) -> Gap:
        if steps[0] == "grid" and origin.point:
            return gaps.of_the_grid(steps, case, origin.point)
        return gaps.of_the_plant(steps, case)

    def page_context(self, case: Document, report: Report | None) -> Context:
        return page.of_the_plant(case) | (page.of_the_report(case, report) if report else {})

    def letter_context(self, case: Document, report: Report, *, approves: bool) -> Context:
        return letter.annex_context(case, report, approves=approves)

    def options(self, report: Report, *, approves: bool) -> list[tuple[str, list[str]]]:
        return [] if approves else letter.alternatives(report.remedies)


ENTRY = RippleControl()
