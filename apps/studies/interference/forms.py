from typing import Any

from django import forms
from django.utils.translation import gettext_lazy as _

from apps.case_forms.documents import DocumentForm, Entries, Fields, Layout
from apps.case_forms.equipment import Kind
from apps.case_forms.fields import labelled_fields
from apps.core.forms import Form, NumberField
from engine import InterferenceCase
from engine.case.face import Span
from engine.interference.face import (
    Clearance,
    DoubleEarthFault,
    Electrode,
    NormalOperation,
    Protection,
    SecondLine,
    ShortCircuit,
    Source,
    SourceReduction,
    SourceStretch,
    Target,
    TargetReduction,
    TargetStretch,
)

CHOICE_LABELS = {
    "telecom": _("Telecom line"),
    "pipeline": _("Pipeline"),
    "overhead_line": _("Overhead line"),
    "cable": _("Power cable"),
    "railway": _("Railway"),
    "low_impedance": _("Earthed through a low impedance"),
    "temporary_low_impedance": _("Temporarily so earthed"),
    "compensated": _("Resonant earthed"),
    "isolated": _("Isolated"),
    "metal": _("Aluminium, lead, or copper from 16 mm²"),
    "steel_pipe": _("Steel pipe"),
    "substation": _("Substation or power station"),
    "transformer_station": _("Transformer station"),
    "railway_earth": _("The railway's earthing"),
    "mast": _("Mast or catenary"),
    "rail": _("Rail"),
    "earthed": _("In contact with the earth"),
    "insulated": _("Insulated cable"),
    "strip": _("Strip"),
    "ring": _("Ring"),
    "rod": _("Rod"),
    "mesh": _("Mesh"),
    "source": _("The power line or railway"),
    "target": _("The affected line"),
    "te1": _("Sections, as in TE 1"),
    "integral": _("Integral over both routes"),
}

_MEASURED = ("measured_v", "measured_at_a")
_OF_A_SOURCE = {
    "fault": Kind(
        ShortCircuit,
        _("Fault"),
        slot="fault",
        single=True,
        further=(*_MEASURED, "three_phase_ka", "earth_potential_rise_v", "potential_angle_deg"),
    ),
    "normal": Kind(
        NormalOperation,
        _("Normal operation"),
        slot="normal",
        single=True,
        further=(*_MEASURED, "from_start", "from_end"),
    ),
    "source_reduction": Kind(SourceReduction, _("Reduction factors"), slot="reduction", single=True),
    "source_stretch": Kind(SourceStretch, _("Stretch with other factors"), slot="stretches"),
    "clearance": Kind(Clearance, _("Clearance"), slot="clearances"),
    "double_earth_fault": Kind(
        DoubleEarthFault, _("Double earth fault"), slot="double_earth_fault", single=True
    ),
    "second_line": Kind(SecondLine, _("Second line beside it"), slot="second_line", single=True),
}
_USUAL = ("type", "frequency_hz", "neutral", "route", "sections", "nothing_near")
KINDS = {
    **_OF_A_SOURCE,
    "source": Kind(
        Source,
        _("Power line or railway"),
        "S",
        children=tuple(_OF_A_SOURCE),
        further=tuple(name for name in labelled_fields(Source) if name not in _USUAL),
    ),
    "target_stretch": Kind(TargetStretch, _("Stretch with other factors")),
    "electrode": Kind(Electrode, _("Earth electrode")),
}

_TARGET = ("type", "name", "route", "urban", "long_distance")
OPERATORS_LIMITS = ("fault_limit_v", "normal_limit_v")
STUDY: Layout = {
    "study": Fields((), InterferenceCase),
    "target": Fields(("target",), Target, _TARGET),
    "more": Fields(
        ("target",),
        Target,
        tuple(name for name in labelled_fields(Target) if name not in _TARGET + OPERATORS_LIMITS),
    ),
    "screening": Fields(("target", "reduction"), TargetReduction),
    "stretches": Entries(("target", "stretches"), ("target_stretch",)),
    "sources": Entries(("sources",), ("source",)),
    "protection": Fields(("protection",), Protection),
    "electrodes": Entries(("protection", "cabinet_electrodes"), ("electrode",)),
}
# An applicant must not set the limits by which their own pipeline is judged.
ENGINEERS_STUDY: Layout = {**STUDY, "limits": Fields(("target",), Target, OPERATORS_LIMITS)}


def study_case(form: DocumentForm) -> dict[str, Any]:
    return {"kind": "interference", "target": {}, "sources": [], **form.document()}


class RouteOptionsForm(Form):
    """How the user wants a route file read. Its prefix is the name of the route's own field."""

    seen = forms.CharField(required=False)
    code = forms.CharField(required=False, max_length=20)
    reading = forms.CharField(required=False)
    choice = forms.CharField(required=False)
    bridge = NumberField(span=Span(0, 900), unit="m", required=False)
    reverse = forms.BooleanField(required=False)
