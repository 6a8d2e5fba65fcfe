"""Where each input of a capacity case is entered, by whom, and how an electrician is asked for it."""

from dataclasses import replace

from django.urls import reverse
from django.utils.translation import gettext as _

from apps.accounts.models import Role
from apps.case_forms.fault_places import place_in_words
from apps.case_forms.paths import Document, anchor_at
from apps.grid.models import ConnectionPoint
from apps.studies.answers import Gap, applicants_gap, label_in
from apps.studies.parts import PLANT
from engine.capacity.face import CapacityCase
from engine.case.face import Path

_VOCABULARY = replace(PLANT.layout.vocabulary, root=CapacityCase)


def of_the_plant(steps: Path, case: Document) -> Gap:
    """The gap at this path of the installation."""
    label = label_in(PLANT, steps, case)
    element = label_in(PLANT, steps[:-1], case)
    match steps:
        case ("installation", "contracted_kva"):
            question = _(
                "The contracted power is more than the listed equipment draws or feeds in. Please list all "
                "equipment with its rated power, or correct the contracted power."
            )
        case (*_above, "start_ratio"):
            question = _("How many times its rated current does %(element)s draw when it starts?")
        case (*_above, "start_cos_phi"):
            question = _(
                "Which power factor cos φ does %(element)s have when it starts? Its data sheet gives it."
            )
        case (*_above, "phase"):
            question = _("To which phase is %(element)s connected?")
        case _:
            return applicants_gap(label, steps)
    return applicants_gap(label, steps, question % {"element": element})


def of_the_grid(steps: Path, case: Document, point: ConnectionPoint, revision_id: int) -> Gap:
    """The gap at this path of the operator's data. Engineers keep points, and administrators areas."""
    label = place_in_words(steps, case, _VOCABULARY)
    label = label.removeprefix(place_in_words(steps[:1], case, _VOCABULARY) + ", ")
    # That page lists every reason why the point's data are not complete, each with its own link.
    points_page = f"{reverse('capacity-point', args=[point.pk])}?revision={revision_id}"
    match steps[1:]:
        case ():  # all that an applicant's report says of such a gap
            return Gap(_("Data of the grid"), Role.ENGINEER)
        case ("complete",):
            return Gap(_("Whether the grid's data are complete"), Role.ENGINEER, form_url=points_page)
        case ("supply_swing_pct",) if point.bus:
            return Gap(label, Role.ADMINISTRATOR)
        case ("feed" | "abnormal_feeds", *_below):
            return Gap(label, Role.ENGINEER, anchor_at(steps), reverse("edit-point", args=[point.pk]))
        case ("approved", *_below) | ("network", "connected", *_below):
            plants_page = reverse("capacity-plants", args=[point.area_id])
            return Gap(_("Approved installations"), Role.ENGINEER, form_url=plants_page)
        case ("network", *_below):
            network_page = f"{reverse('network', args=[point.area_id])}?point={point.pk}"
            return Gap(label, Role.ENGINEER, form_url=network_page)
        case _:
            return Gap(label, Role.ENGINEER, form_url=points_page)
