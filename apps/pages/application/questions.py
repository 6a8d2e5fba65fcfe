"""The text with which an engineer's request for information begins."""

from django.utils.translation import gettext as _

from apps.applications.models import Application
from apps.assessments.disclosure import applicants_view
from apps.assessments.models import Assessment
from apps.core.language import say, speaking
from apps.pages.application.results import gaps_in
from apps.studies.answers import recommended_remedy
from engine import Report

_MOST_QUESTIONS = 12  # more would not be read, and might not fit into the field


def proposed_questions(application: Application, assessment: Assessment) -> str:
    """A line for each thing that the installer can settle, in the application's language.

    They are made from the applicant's view of the reports alone, so none can quote the operator's data.
    """
    with speaking(application.language):
        objecting = [each for each in assessment.reports_worst_first if each.verdict != "pass"]
        reports = [applicants_view(each) for each in objecting]
        questions = [_about_the_remedy(report) for report in reports]
        questions += [gap.question for gap in gaps_in(reports, assessment, assessment.revision)]
    distinct = [question for question in dict.fromkeys(questions) if question]
    return "\n".join(f"– {question}" for question in distinct[:_MOST_QUESTIONS])


def _about_the_remedy(report: Report) -> str:
    """Whether the recommended remedy can be built, or an empty text if there is none."""
    remedy = recommended_remedy(report)
    if remedy is None:
        return ""
    words = {
        "cause": say(report.cause or report.wording),
        "remedy": say(remedy.order or remedy.wording).removesuffix("."),
    }
    if remedy.verdict != "pass":
        return _("%(cause)s This change would help: %(remedy)s. Can you build it that way?") % words
    return _("%(cause)s This change would settle it: %(remedy)s. Can you build it that way?") % words
