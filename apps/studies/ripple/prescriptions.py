"""The values of ripple control that are measured on the built installation."""

from django.utils.translation import gettext_lazy as _

from apps.studies.base import Prescription
from engine.ripple.face import TITLES

_GREATEST_LEVEL_PCT = 30


def _level(finding_id: str, *, is_least: bool) -> Prescription:
    return Prescription(
        TITLES[finding_id],
        figure="limit",
        is_least=is_least,
        believable_factor=10,
        greatest_reading=(_GREATEST_LEVEL_PCT, _("Give the level in % of Un, not in volts.")),
        only_with_working=True,  # without any, the finding only compares two of the operator's figures
    )


PRESCRIPTIONS = {
    "required_impedance": Prescription(
        TITLES["required_impedance"],
        figure="value",
        is_least=True,
        believable_factor=20,
        if_unmeasured=_("The impedance is not measured. Write down why you close the case."),
        only_with_working=True,
    ),
    "lowest_level": _level("lowest_level", is_least=True),
    "highest_level": _level("highest_level", is_least=False),
}
