"""The sentence beside a verdict, on an application's page and in a pre-check."""

from collections.abc import Sequence

from django.utils.translation import gettext as _

from apps.core.language import say
from apps.letters.first_page import subject_of
from apps.studies.lookup import study_of
from engine import Report


def headline_of(reports: Sequence[Report]) -> str:
    """Why the verdict is what it is. The first report gives it, but a pass rests on all of them."""
    if not reports:
        return ""
    lead = reports[0]
    if lead.verdict != "pass" or len(reports) == 1:
        return say(lead.cause or lead.wording)
    topics = subject_of([study_of(each.kind) for each in reports])["topics"]
    sentences = [_("As regards %(topics)s, all limits that were checked are kept.") % {"topics": topics}]
    if any(each.warnings for each in reports):
        sentences.append(_("There is a warning to read."))
    return " ".join(sentences)
