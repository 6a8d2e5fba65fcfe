"""The settings that an approval prescribes, and that are recorded at commissioning."""

from django.utils.translation import gettext_lazy as _

from apps.studies.base import Prescription
from engine.capacity.face import TITLES


def _power_limit(finding_id: str, if_unrecorded: object) -> Prescription:
    return Prescription(
        TITLES[finding_id],
        figure="value",
        is_least=False,
        believable_factor=5,
        if_unmeasured=if_unrecorded,
        is_setting=True,
    )


PRESCRIPTIONS = {
    "export_limit": _power_limit(
        "export_limit", _("The export limit that was set is not recorded. Write down why you close the case.")
    ),
    "import_limit": _power_limit(
        "import_limit", _("The import limit that was set is not recorded. Write down why you close the case.")
    ),
    # A higher one raises the voltage, and a lower one draws reactive power that nobody has assessed.
    "cos_phi": Prescription(
        TITLES["cos_phi"],
        figure="value",
        is_least=False,
        believable_factor=2,
        if_unmeasured=_("The power factor that was set is not recorded. Write down why you close the case."),
        greatest_reading=(1, _("Give the power factor as a number of at most 1, such as 0.95.")),
        is_setting=True,
        is_exact=True,
    ),
}
