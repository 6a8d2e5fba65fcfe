"""Studies to start from. Their figures are invented, and their names say so.

They tick no statement, since only the applicant can make one. They have no fault, since an invented current
that nobody replaces would give a verdict.
"""

from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from apps.case_forms.paths import Document
from apps.installations.plants import Example


def _cable_beside_an_overhead_line() -> Document:
    sections: list[Document] = [
        {"start_distance_m": 400, "end_distance_m": 150, "length_km": 0.5},
        {"start_distance_m": 150, "end_distance_m": 150, "length_km": 1},
    ]
    cable = {"type": "telecom", "name": _("Example: telecom cable")}
    return _beside_an_overhead_line(cable, sections)


def _pipeline_beside_an_overhead_line() -> Document:
    sections: list[Document] = [
        {"start_distance_m": 600, "end_distance_m": 80, "length_km": 1},
        {"start_distance_m": 80, "end_distance_m": 80, "length_km": 6},
        {"start_distance_m": 80, "end_distance_m": 600, "length_km": 1},
    ]
    # It has no earthing point, since one that nobody removes would become a condition in the letter.
    pipe = {"diameter_mm": 610, "coating_ohm_m2": 100_000, "start": "insulated", "end": "insulated"}
    pipeline = {"type": "pipeline", "name": _("Example: steel pipeline"), "pipe": pipe}
    return _beside_an_overhead_line(pipeline, sections)


def _beside_an_overhead_line(target: Document, sections: list[Document]) -> Document:
    line = {
        "type": "overhead_line",
        "frequency_hz": 50,
        "neutral": "low_impedance",
        "sections": sections,
    }
    return {"kind": "interference", "target": target, "sources": [line]}


EXAMPLES = {
    "cable_beside_line": Example(
        gettext_lazy("Cable beside an overhead line"),
        gettext_lazy("Two sections, with invented distances"),
        _cable_beside_an_overhead_line,
    ),
    "pipeline_beside_line": Example(
        gettext_lazy("Pipeline beside an overhead line"),
        gettext_lazy("Three sections, with invented distances and pipe data"),
        _pipeline_beside_an_overhead_line,
    ),
}
