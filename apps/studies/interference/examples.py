"""A study to start from. Its distances are invented, and its name says so."""

from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from apps.case_forms.paths import Document
from apps.installations.plants import Example


def _cable_beside_an_overhead_line() -> Document:
    """It ticks no statement, since only the applicant can make one.

    It has no fault, since an invented current that nobody replaces would give a verdict.
    """
    sections = [
        {"start_distance_m": 400, "end_distance_m": 150, "length_km": 0.5},
        {"start_distance_m": 150, "end_distance_m": 150, "length_km": 1},
    ]
    line = {
        "type": "overhead_line",
        "frequency_hz": 50,
        "neutral": "low_impedance",
        "sections": sections,
    }
    cable = {"type": "telecom", "name": _("Example: telecom cable")}
    return {"kind": "interference", "target": cable, "sources": [line]}


EXAMPLES = {
    "cable_beside_line": Example(
        gettext_lazy("Cable beside an overhead line"),
        gettext_lazy("Two sections, with invented distances"),
        _cable_beside_an_overhead_line,
    )
}
