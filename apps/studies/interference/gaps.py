"""Who must give each input of a study of induced voltages, and how an applicant is asked for it."""

from django.urls import reverse
from django.utils.translation import gettext as _

from apps.accounts.models import Role
from apps.case_forms.paths import Document, anchor_at, value_at
from apps.studies.answers import Gap, applicants_gap, label_in
from apps.studies.interference.part import LINES
from engine.case.face import Path


def gap_at(steps: Path, case: Document, revision_id: int) -> Gap:
    """The gap at this path. Engineers may fill any."""
    label = label_in(LINES, steps, case)
    form_url = reverse("edit-study", args=[revision_id])
    if steps in LINES.operators_fields:
        return Gap(label, Role.ENGINEER, anchor_at(steps), form_url)
    source = label_in(LINES, steps[:2], case)
    question = _question(steps, case) % {"source": source, "input": label}
    return applicants_gap(label, steps, question, form_url)


def _question(steps: Path, case: Document) -> str:
    """The question for this input, with places for the names of the `source` and of the `input`."""
    given = value_at(case, steps) or {}
    match steps:
        case ("target", "pipe"):
            return _(
                "Please give the pipe's data: its diameter, the resistance of its coating, how each end is, "
                "and its earthing points and insulating joints."
            )
        case ("target", "pipe", "coating_ohm_m2"):
            return _("Please check the resistance of the pipe's coating. It is asked for in Ω·m², not kΩ·m².")
        case ("target", "route"):
            return _(
                "Sections cannot show how far this pipe runs aside. Please give the routes of both lines."
            )
        case ("target", "length_km"):
            return _(
                "The pipe's whole length exceeds what you have described. Please describe all of it, or say "
                "which end goes on."
            )
        case ("sources", _index, "fault" | "normal") if given.get("from_start") or given.get("from_end"):
            return _("%(source)s: please ask its operator for diagrams that cover the whole approach.")
        case ("sources", _index, "fault") if given:
            return _(
                "%(source)s: please ask its operator for diagrams of the fault current along the line, since "
                "one current for the whole route is not enough here."
            )
        case ("sources", _index, "normal") if given:
            return _(
                "%(source)s: please ask its operator for diagrams of the traction current, since one current "
                "for the whole route is not enough here."
            )
        case ("sources", _index, "fault"):
            return _("%(source)s: please ask its operator for the fault current, and for how long it flows.")
        case ("sources", _index, "normal"):
            return _("%(source)s: please ask its operator for the currents in normal operation.")
        case ("sources", _index, "clearances"):
            return _("%(source)s: how near does your line come to its masts, rails and stations?")
        case ("sources", _index, "route"):
            return _("%(source)s: please check its route and your own. They lie far apart on the map.")
        case ("sources", _index, "sections"):
            return _("%(source)s: please check its sections and the pipe's route. Their lengths differ.")
        case _:
            return _("Please give this value, or check it against your plans: %(input)s.")
