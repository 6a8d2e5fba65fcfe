"""A study to start from. Its values are invented, and its name says so."""

from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from apps.case_forms.paths import Document
from apps.installations.plants import Example


def _cable_beside_an_overhead_line() -> Document:
    """It ticks no statement, since only the applicant can make one."""
    sections = [
        {"start_distance_m": 400, "end_distance_m": 150, "length_km": 0.5},
        {"start_distance_m": 150, "end_distance_m": 150, "length_km": 1},
    ]
    line = {
        "type": "overhead_line",
        "frequency_hz": 50,
        "neutral": "low_impedance",
        "sections": sections,
        "fault": {"current_ka": 4, "duration_s": 0.2},
    }
    cable = {"type": "telecom", "name": _("Example: telecom cable")}
    return {"kind": "interference", "target": cable, "sources": [line]}


EXAMPLES = {
    "cable_beside_line": Example(
        gettext_lazy("Cable beside an overhead line"),
        gettext_lazy("Two sections and a fault, with invented values"),
        _cable_beside_an_overhead_line,
    )
}
