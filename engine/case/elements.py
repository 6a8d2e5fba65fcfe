"""The equipment of an installation or a feed, as a tree."""

from typing import Annotated, Literal, get_args

from pydantic import Field, field_validator

from engine.case.banks import CapacitorBank, ComponentBank
from engine.case.base_element import BaseElement, QualityFactor
from engine.case.faults import FieldError
from engine.case.fields import Count, Kilovolts, Span, about
from engine.case.loads import Lighting, Load, MeasuredImpedance, PhaseLoad, RectifierLoad
from engine.case.machines import ActiveFilter, Generator, Inverter, Motor
from engine.wording import mark as _
from engine.wording import phrase

LV_TRANSFORMER_R_OVER_X = 0.35  # at 50 Hz, for a transformer to low voltage that gives none
LEAST_RATING_A = 5  # of a line; a smaller number was meant in kA


class SeriesElement(BaseElement):
    """An element that the current passes through. Its `equipment` hangs at its lower end."""

    equipment: "list[Element]" = []


class Transformer(SeriesElement):
    """A transformer. Its `equipment` hangs at its secondary side."""

    label = _("Transformer")
    letter = "T"

    type: Literal["transformer"]
    rated_kva: Annotated[float, Span(1, 5_000_000), about(_("Rated power"), _("From the rating plate."))]
    uk_pct: Annotated[
        float,
        Span(1, 30, percent=True),
        about(_("Short-circuit voltage uk"), _("From the rating plate, usually 4 to 6 %.")),
    ]
    secondary_kv: Annotated[Kilovolts, about(_("Secondary voltage"), _("400 V is 0.4 kV."))]
    count: Annotated[Count, about(_("Number in parallel"), _("Equal units feeding the same busbar."))] = 1
    r_over_x: Annotated[
        float,
        Span(0, 5),
        about(_("R/X ratio"), _("Without it 0.1, or 0.35 at 50 Hz for a transformer to low voltage.")),
    ] = 0.1
    clock_number: Annotated[
        Annotated[int, Span(0, 11, whole=True)] | None,
        about(_("Clock number"), _("5 for Dyn5. Needed only above a phase-to-phase load.")),
    ] = None


class Line(SeriesElement):
    """A cable or an overhead line. Its `equipment` hangs at its far end."""

    label = _("Cable or line")
    letter = "W"

    type: Literal["line"]
    length_km: Annotated[float, Span(0.0001, 1000), about(_("Length"), _("250 m is 0.25 km."))]
    r_ohm_per_km: Annotated[float, Span(0, 50), about(_("Resistance"), _("Per phase, from the data sheet."))]
    x_ohm_per_km: Annotated[float, Span(0, 10), about(_("Reactance"), _("Per phase at 50 Hz."))]
    c_nf_per_km: Annotated[
        float, Span(0, 5000), about(_("Capacitance"), _("Operating capacitance. 0.3 µF/km is 300 nF/km."))
    ] = 0
    count: Annotated[Count, about(_("Number in parallel"), _("Equal cables laid side by side."))] = 1
    max_current_a: Annotated[
        Annotated[float, Span(LEAST_RATING_A, 100_000)] | None,
        about(_("Rated current"), _("The most that one cable may carry, as it is laid. 0.27 kA is 270 A.")),
    ] = None

    @field_validator("max_current_a", mode="before")
    @classmethod
    def _not_in_kiloamperes(cls, value: object) -> object:
        if isinstance(value, int | float) and not isinstance(value, bool) and 0 < value < LEAST_RATING_A:
            wording = phrase(
                "Give at least {least} A. If {given} kA is meant, write {meant}.",
                least=LEAST_RATING_A,
                given=value,
                meant=1000 * value,
            )
            raise FieldError(wording)
        return value


class BlockingCircuit(SeriesElement):
    """A parallel resonant circuit that keeps one frequency away from the `equipment` behind it."""

    label = _("Blocking circuit")
    letter = "B"

    type: Literal["blocking_circuit"]
    tuned_hz: Annotated[
        float, Span(60, 10_000), about(_("Tuned to"), _("The frequency that the circuit blocks."))
    ]
    inductance_mh: Annotated[
        float, Span(0.0001, 100_000), about(_("Inductance"), _("Per phase, from the data sheet."))
    ]
    quality_factor: QualityFactor = 50


Series = Transformer | Line | BlockingCircuit
Shunt = (
    CapacitorBank
    | Load
    | Motor
    | Generator
    | Inverter
    | ComponentBank
    | RectifierLoad
    | Lighting
    | ActiveFilter
    | PhaseLoad
    | MeasuredImpedance
)
Element = Annotated[Series | Shunt, Field(discriminator="type")]
FeedElement = Annotated[Series, Field(discriminator="type")]

# Each model, by the value of its field `type`.
ELEMENT_TYPES: dict[str, type[BaseElement]] = {
    get_args(model.model_fields["type"].annotation)[0]: model for model in get_args(Series | Shunt)
}

# These models refer to `Element`, which did not exist yet when they were defined.
for _model in get_args(Series):
    _model.model_rebuild()
