"""The cause and the gist of a report on ripple control."""

from collections.abc import Sequence

from engine.opening import Opening, with_warning
from engine.report.document import Finding, Remedy
from engine.ripple.opening.failures import cause_of_failure
from engine.ripple.opening.gist import equipment_in_brief, gist_of_failure
from engine.ripple.opening.questions import question_of
from engine.ripple.site_at_frequency import SiteAtFrequency
from engine.wording import phrase


def opening_of(
    subjects: Sequence[SiteAtFrequency],
    findings: Sequence[Finding],
    deciding: Finding,
    remedies: Sequence[Remedy],
) -> Opening:
    """The plain words for a site whose verdict the finding `deciding` gives."""
    site = subjects[0].site
    if deciding.status == "fail":
        subject = next(each for each in subjects if each.frequency_hz == deciding.frequency_hz)
        return Opening(cause_of_failure(subject, deciding), gist_of_failure(site, remedies))
    if deciding.status == "review":
        return question_of(site, deciding)
    if deciding.status == "pass":
        cause = phrase("The installation keeps every limit for the ripple signal that was checked.")
    else:
        cause = phrase("None of the limits for the ripple signal applies to this installation.")
    return Opening(with_warning(cause, findings), equipment_in_brief(site))
