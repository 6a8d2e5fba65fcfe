"""Who must give each input of a study of induced voltages, and how an applicant is asked for it."""

from django.urls import reverse
from django.utils.translation import gettext as _

from apps.accounts.models import Role
from apps.case_forms.paths import Document, anchor_at
from apps.studies.answers import Gap, applicants_gap, label_in
from apps.studies.interference.part import LINES
from engine.case.face import Path


def gap_at(steps: Path, case: Document, revision_id: int) -> Gap | None:
    """The gap at this path, or None for a pipe's data, which no form holds. Engineers may fill any."""
    if steps == ("target", "pipe"):
        return None
    label = label_in(LINES, steps, case)
    form_url = reverse("edit-study", args=[revision_id])
    if steps in LINES.operators_fields:
        return Gap(label, Role.ENGINEER, anchor_at(steps), form_url)
    source = label_in(LINES, steps[:2], case)
    question = _question(steps) % {"source": source, "input": label}
    return applicants_gap(label, steps, question, form_url)


def _question(steps: Path) -> str:
    """The question for this input, with places for the names of the `source` and of the `input`."""
    match steps:
        case ("sources", _index, "fault"):
            return _("%(source)s: please ask its operator for the fault current, and for how long it flows.")
        case ("sources", _index, "normal"):
            return _("%(source)s: please ask its operator for the currents in normal operation.")
        case ("sources", _index, "clearances"):
            return _("%(source)s: how near does your line come to its masts, rails and stations?")
        case ("sources", _index, "route"):
            return _("%(source)s: please check its route and your own. They lie far apart on the map.")
        case _:
            return _("Please give this value, or check it against your plans: %(input)s.")
