"""A calculation's findings and charts, as far as a user may see them."""

from dataclasses import dataclass
from functools import cached_property
from typing import Any

from apps.accounts.models import Role, User
from apps.applications.models import Revision
from apps.assessments import disclosure
from apps.assessments.models import Calculation
from apps.case_forms.paths import Document
from apps.pages.application.headline import headline_of
from apps.studies.answers import Answer, Gap, steps_of
from apps.studies.attention import PlacedFinding, sorted_findings
from apps.studies.base import Origin, Study
from apps.studies.lookup import all_parts, studies_on, study_of
from apps.studies.sections import StudySection
from apps.studies.summaries import in_reading_order
from engine import Report


@dataclass(frozen=True)
class Results:
    """What a page may show of a calculation. Templates take their reports from here, never from the row."""

    sections: list[StudySection]  # with the worst verdict first, or else the nearest to a limit
    answer: Answer  # of the first section
    gaps: list[Gap]
    described: list[tuple[Study, Document]]  # each part's first study, with the applicant's document
    is_for_engineer: bool

    @property
    def is_plain(self) -> bool:
        """Whether the reader is no specialist, and is spared figures and charts on the first screen."""
        is_household = all(study.is_household(document) for study, document in self.described)
        return is_household and not self.is_for_engineer

    @property
    def lead(self) -> StudySection | None:
        """The section whose report gives the verdict, or None until there is one."""
        return next((section for section in self.sections if section.report), None)

    @property
    def headline(self) -> str:
        """Why the verdict is what it is."""
        return headline_of([section.report for section in self.sections if section.report])

    @property
    def warns(self) -> bool:
        """Whether any finding holds a warning."""
        return any(section.report.warnings for section in self.sections if section.report)

    @property
    def objects(self) -> bool:
        """Whether any finding fails, needs judgement or warns."""
        return any(sorted_findings(each.report).objections for each in self.sections if each.report)

    @cached_property
    def beside_the_cause(self) -> list[tuple[StudySection, list[PlacedFinding]]]:
        """What the lead's cause leaves out: its further objections, and each other study with its own."""
        found = []
        for section in self.sections:
            objections = sorted_findings(section.report).further_objections if section.report else []
            if objections or (section.report and section is not self.lead):
                found.append((section, objections))
        return found

    @property
    def can_carry_out_remedy(self) -> bool:
        """Whether the recommended remedy can become a revision or a condition."""
        if not (self.lead and self.lead.report and self.answer.remedy):
            return False
        return self.answer.remedy.kind in self.lead.study.disclosed_remedy_kinds(self.lead.report)

    @property
    def remedy_settles_all(self) -> bool:
        """Whether the whole application passes with the recommended remedy, and its data are not in doubt."""
        others = [each.report for each in self.sections if each.report and each is not self.lead]
        remedy = self.answer.remedy
        if remedy is None or remedy.verdict != "pass":
            return False
        is_in_doubt = any(gap.giver == Role.INSTALLER for gap in self.gaps)
        return not is_in_doubt and all(report.verdict == "pass" for report in others)

    @property
    def needs_several_changes_to_a_part(self) -> bool:
        """Whether several studies of the lead's part fail. An approval takes one remedy for each part."""
        parts = [each.study.part for each in self.sections if each.report and each.report.verdict == "fail"]
        return bool(parts) and parts.count(parts[0]) > 1

    def as_context(self) -> dict[str, Any]:
        """The names under which the templates use them."""
        return {
            "results": self,
            "sections": self.sections,
            "answer": self.answer,
            "outline": [line for study, document in self.described for line in study.outline(document)],
        }


def results_of(calculation: Calculation, revision: Revision, user: User) -> Results:
    """What this user may see of a calculation of the revision, or of its changed plant."""
    reports = [disclosure.report_for(user, each) for each in calculation.reports_worst_first]
    reports = in_reading_order(reports, calculation.cases)
    sections = [_section(study_of(each.kind), calculation, each) for each in reports]
    if not reports:
        sections = [_section(result.study, calculation, None) for result in calculation.results]
    return Results(
        sections=sections,
        answer=study_of(reports[0].kind).answer(reports[0]) if reports else Answer(),
        gaps=gaps_in(reports, calculation, revision),
        described=_described(calculation, revision),
        is_for_engineer=user.is_engineer,
    )


def gaps_in(reports: list[Report], calculation: Calculation, revision: Revision) -> list[Gap]:
    """The inputs that the findings of these reports lack or doubt, each once."""
    origin = Origin(revision.pk, revision.point)
    gaps = []
    for report in reports:
        paths = dict.fromkeys(path for finding in report.findings for path in finding.missing)
        case = calculation.cases[report.kind]
        gaps += [study_of(report.kind).gap(steps_of(path), case, origin) for path in paths]
    # Two studies of one part may lack the same input, and ask for it in different words.
    by_input: dict[tuple[str, Role, str], Gap] = {}
    for gap in filter(None, gaps):
        by_input.setdefault((gap.label, gap.giver, gap.url), gap)
    return list(by_input.values())


def _section(study: Study, calculation: Calculation, report: Report | None) -> StudySection:
    return StudySection(study, report, study.page_context(calculation.cases[study.kind], report))


def _described(calculation: Calculation, revision: Revision) -> list[tuple[Study, Document]]:
    """Each part's first study with its document. That comes from the case, where a remedy may have acted."""
    described = []
    for name, part in all_parts().items():
        if name in revision.parts:
            study = studies_on(part)[0]
            case = calculation.cases.get(study.kind)
            described.append((study, part.taken_from(case) if case else revision.parts[name]))
    return described
