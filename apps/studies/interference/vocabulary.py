"""The words and special fields of the form for a study of induced voltages."""

from django.utils.translation import gettext_lazy as _

from apps.case_forms.fields import labelled_fields
from apps.case_forms.vocabulary import Kind, Vocabulary
from apps.studies.interference.fields import special_field, special_words
from apps.studies.interference.pipe_fields import EARTHS_LABEL
from apps.studies.interference.target_forms import PipeForm, TargetDependentForm
from engine import InterferenceCase
from engine.interference.face import (
    Clearance,
    DoubleEarthFault,
    Electrode,
    NormalOperation,
    Pipe,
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

_PLACE_LABELS = {
    "crs": _("Coordinates"),
    "target": _("Target"),
    "pipe": _("Pipe"),
    "earths": EARTHS_LABEL,
    "soil_layers": _("Soil in two layers"),
    "sources": _("Power line or railway"),
    "fault": _("Fault"),
    "normal": _("Normal operation"),
    "reduction": _("Reduction factors"),
    "stretches": _("Stretch with other factors"),
    "clearances": _("Clearance"),
    "double_earth_fault": _("Double earth fault"),
    "second_line": _("Second line beside it"),
    "protection": _("Protection"),
    "cabinet_electrodes": _("Earth electrode"),
}

VOCABULARY = Vocabulary(
    root=InterferenceCase,
    kinds=KINDS,
    choice_labels=CHOICE_LABELS,
    place_labels=_PLACE_LABELS,
    list_letters={"sources": "S"},
    form_bases={
        Pipe: PipeForm,
        **dict.fromkeys((Target, TargetReduction, TargetStretch, Protection), TargetDependentForm),
    },
    special_field=special_field,
    special_words=special_words,
)
