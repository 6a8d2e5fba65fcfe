"""The layout of the form for a study of induced voltages, and the options for reading a route."""

from django import forms
from django.utils.translation import gettext_lazy as _

from apps.case_forms.documents import Entries, Fields, Layout
from apps.case_forms.fields import labelled_fields
from apps.core.forms import Form, NumberField
from apps.studies.interference.target_forms import PIPE_BASICS, PIPE_PLACES
from apps.studies.interference.vocabulary import VOCABULARY
from engine import InterferenceCase
from engine.case.face import Span
from engine.interference.face import (
    PIPE_MATERIALS,
    Pipe,
    Protection,
    SoilLayers,
    Target,
    TargetReduction,
)

OPERATORS_LIMITS = ("fault_limit_v", "normal_limit_v", "corrosion_limit_v")
_OF_THE_PIPE = PIPE_BASICS + PIPE_PLACES + PIPE_MATERIALS
_USUAL = ("type", "name", "route", "urban", "long_distance")
_FURTHER = tuple(name for name in labelled_fields(Target) if name not in _USUAL + OPERATORS_LIMITS)
_OWNER = _("Target")

LAYOUT = Layout(
    {
        "target": Fields(("target",), Target, _USUAL, _OWNER),
        "more": Fields(("target",), Target, _FURTHER, _OWNER),
        "screening": Fields(("target", "reduction"), TargetReduction, owner=_OWNER),
        "stretches": Entries(("target", "stretches"), ("target_stretch",)),
        "pipe": Fields(("target", "pipe"), Pipe, _OF_THE_PIPE, _("Pipe"), optional=True),
        "sources": Entries(("sources",), ("source",)),
        "study": Fields((), InterferenceCase),
        "layers": Fields(("soil_layers",), SoilLayers, owner=_("Soil in two layers"), optional=True),
        "protection": Fields(("protection",), Protection),
        "electrodes": Entries(("protection", "cabinet_electrodes"), ("electrode",)),
    },
    VOCABULARY,
)
# An applicant must not set the limits by which their own pipeline is judged.
ENGINEERS_LAYOUT = LAYOUT.with_blocks({"limits": Fields(("target",), Target, OPERATORS_LIMITS, _OWNER)})


class RouteOptionsForm(Form):
    """How the user wants a route file read. Its prefix is the name of the route's own field."""

    seen = forms.CharField(required=False)
    code = forms.CharField(required=False, max_length=20)
    reading = forms.CharField(required=False)
    choice = forms.CharField(required=False)
    bridge = NumberField(span=Span(0, 900), unit="m", required=False)
    reverse = forms.BooleanField(required=False)
