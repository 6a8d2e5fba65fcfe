"""Where each input of a ripple case is entered, by whom, and how an electrician is asked for it."""

from django.urls import reverse
from django.utils.translation import gettext as _

from apps.accounts.models import Role
from apps.case_forms.documents import Fields, Layout
from apps.case_forms.fault_places import place_in_words
from apps.case_forms.paths import Document, anchor_at, value_at
from apps.grid.forms import AREA, POINT
from apps.grid.models import ConnectionPoint
from apps.installations.ratings import written
from apps.studies.answers import Gap, applicants_gap, label_in
from apps.studies.parts import PLANT
from engine.case.face import Path

_FIGURES_OF_A_TYPE = ("rated_kva", "filter_kvar", "start_ratio")


def of_the_plant(steps: Path, case: Document) -> Gap:
    """The gap at this path of the installation."""
    label = label_in(PLANT, steps, case)
    element = label_in(PLANT, steps[:-1], case)
    if question := _about_its_type(steps, case, label, element):
        return applicants_gap(label, steps, question)
    match steps:
        case ("installation", "equipment"):
            question = _(
                "Please list all equipment that draws or feeds in power, each with its rated power. "
                "Include the motors."
            )
        case (*_above, "equipment"):
            question = _("What does %(element)s feed? Please list that equipment with its rated power.")
        case ("installation", "emissions"):
            label = _("Emissions")
            question = _(
                "Does any inverter or drive emit at frequencies near the ripple signal? Please attach the "
                "maker's test report on harmonics and interharmonics, or enter its values."
            )
        case (*_above, "emissions_unknown"):
            label = f"{element}, {_('Emissions')}"
            question = _(
                "Please attach the maker's test report on harmonics and interharmonics for %(element)s, or "
                "tell us its make and model."
            )
        case (*_above, "filter_kvar" | "filter_unknown"):
            label = f"{element}, {_('Filter circuits')}"
            question = _(
                "Does %(element)s have filter circuits, and if so of how many kvar? Its data sheet or its "
                "maker can tell you."
            )
        case (*_above, "device_type"):
            question = _("Please check the make and model of %(element)s, and attach its data sheet.")
        case (*_above, "injected_hz"):
            question = _("Which harmonics is %(element)s set to correct? Please give their frequencies.")
        case _:
            return applicants_gap(label, steps)
    return applicants_gap(label, steps, question % {"element": element})


def _about_its_type(steps: Path, case: Document, label: str, element_label: str) -> str:
    """The question for a figure that differs from that of the element's accepted type, or an empty text."""
    *to_the_element, field = steps
    if field not in _FIGURES_OF_A_TYPE:
        return ""
    type_name = value_at(case, (*to_the_element, "device_type"))
    for listed in case["grid"].get("device_types", ()):
        if listed["accepted"] and listed["name"] == type_name and field in listed:
            question = _(
                "For the type “%(type)s”, our list now gives %(value)s (%(input)s). Please take that over, "
                "or correct the type of %(element)s."
            )
            return question % {
                "type": listed["name"],
                "value": written(str(field), listed[field]),
                "input": label,
                "element": element_label,
            }
    return ""


def of_the_grid(steps: Path, case: Document, point: ConnectionPoint) -> Gap:
    """The gap at this path of the operator's data. Engineers keep points, and administrators areas."""
    if steps == ("grid",):  # all that an applicant's report says of such a gap
        return Gap(_("Data of the grid"), Role.ENGINEER)
    if steps[1] == "device_types":
        return Gap(_("Device types"), Role.ENGINEER, form_url=reverse("device-types"))
    vocabulary = PLANT.layout.vocabulary
    label = place_in_words(steps, case, vocabulary)
    label = label.removeprefix(place_in_words(steps[:1], case, vocabulary) + ", ")
    if steps[1] == "network":
        network = reverse("network", args=[point.area_id])
        return Gap(label, Role.ENGINEER, form_url=f"{network}?point={point.pk}")
    if steps[1] in _grid_fields(AREA) - _grid_fields(POINT):
        return Gap(label, Role.ADMINISTRATOR)
    return Gap(label, Role.ENGINEER, anchor_at(steps), reverse("edit-point", args=[point.pk]))


def _grid_fields(layout: Layout) -> set[str]:
    """The names of the fields of `grid` that a form of this layout holds."""
    names: set[str] = set()
    for block in layout.blocks.values():
        if isinstance(block, Fields) and block.path == ("grid",):
            names.update(block.names)
        else:
            names.add(block.path[1])
    return names
