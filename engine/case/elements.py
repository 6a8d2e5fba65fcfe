"""The equipment of an installation or a feed, as a tree."""

from typing import Annotated, ClassVar, Literal, Self, get_args

from pydantic import Discriminator, Field, Tag, ValidationInfo, field_validator, model_validator

from engine.case.faults import ONE_VALUE, PER_STEP, FieldError
from engine.case.fields import CaseModel, Count, Kilovolts, Power, Span, Text, about
from engine.wording import mark as _
from engine.wording import phrase

MAINS_HZ = 50.0
MAX_STEPS = 32

Detuning = Annotated[float, Span(1, 30, or_zero=True, percent=True)]
LossRatio = Annotated[
    float, Span(0, 5), about(_("R/X ratio"), _("Resistance over reactance at the signal frequency."))
]
QualityFactor = Annotated[
    float, Span(1, 1e9), about(_("Quality factor"), _("Reactance of the reactor over its resistance."))
]


class BaseElement(CaseModel):
    label: ClassVar[str]
    letter: ClassVar[str]  # of its designator in diagrams and states: T1, C2

    name: Annotated[Text | None, about(_("Name"), _("As on your drawings."))] = None


class SeriesElement(BaseElement):
    equipment: "list[Element]" = []


class Transformer(SeriesElement):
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
    r_over_x: LossRatio = 0.1


class Line(SeriesElement):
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


class BlockingCircuit(SeriesElement):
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


class Load(BaseElement):
    label = _("Load")
    letter = "L"

    type: Literal["load"]
    power_kw: Annotated[
        Power, about(_("Full load"), _("Without directly connected motors: add those separately."))
    ]
    min_power_kw: Annotated[
        Annotated[float, Span(0, 5_000_000)] | None,
        about(_("Lowest load"), _("At night or at weekends. Without it, a quarter of the full load.")),
    ] = None
    cos_phi: Annotated[float, Span(0.05, 1), about(_("Power factor cos φ"), _("Before compensation."))] = 1

    @field_validator("min_power_kw")
    @classmethod
    def _not_above_full_load(cls, value: float | None, info: ValidationInfo) -> float | None:
        full = info.data.get("power_kw")
        if value is not None and full is not None and value > full:
            raise FieldError(phrase("The lowest load must not exceed the full load of {full} kW.", full=full))
        return value

    @property
    def lowest_kw(self) -> float:
        return self.power_kw / 4 if self.min_power_kw is None else self.min_power_kw


class Machine(BaseElement):
    rated_kva: Annotated[Power, about(_("Rated apparent power"), _("Of one machine."))]
    subtransient_pct: Annotated[
        float,
        Span(1, 100, percent=True),
        about(
            _("Subtransient reactance x″"),
            _("For a motor, rated over starting current: 5 times the rated current gives 20 %."),
        ),
    ]
    count: Annotated[Count, about(_("Number"), _("Equal machines, each started on its own."))] = 1
    r_over_x: LossRatio = 0.1
    reactance_factor: Annotated[
        Annotated[float, Span(0.1, 2)] | None,
        about(_("Reactance factor K"), _("Without it 1, or 0.65 for a motor under PNE 33 3430-6.")),
    ] = None


class Motor(Machine):
    label = _("Motor")
    letter = "M"

    type: Literal["motor"]


class Generator(Machine):
    label = _("Generator")
    letter = "G"

    type: Literal["generator"]


class CapacitorBank(BaseElement):
    label = _("Capacitor bank")
    letter = "C"

    type: Literal["capacitor_bank"]
    steps_kvar: Annotated[
        list[Power],
        Field(min_length=1, max_length=MAX_STEPS),
        about(_("Steps"), _("Output of each step at the busbar, such as 4 x 40 or 25; 50; 100.")),
    ]
    detuning_pct: Annotated[
        Annotated[Detuning, Tag(ONE_VALUE)] | Annotated[list[Detuning], Tag(PER_STEP)],
        Discriminator(lambda value: PER_STEP if isinstance(value, list | tuple) else ONE_VALUE),
        about(_("Detuning p"), _("One value, or one for each step. 0 means no reactors.")),
    ] = 0
    switching: Annotated[
        Literal["any", "sequential", "fixed"],
        about(_("Switching"), _("How the controller switches the steps.")),
    ] = "any"
    tuned_hz: Annotated[
        list[Annotated[float, Span(60, 10_000)]] | None,
        about(_("Filter tuning"), _("For a harmonic filter, instead of the detuning: one for each step.")),
    ] = None
    quality_factor: QualityFactor = 30

    @field_validator("detuning_pct", "tuned_hz")
    @classmethod
    def _one_for_each_step(cls, value: object, info: ValidationInfo) -> object:
        steps = info.data.get("steps_kvar")
        if isinstance(value, list) and steps is not None and len(value) != len(steps):
            raise FieldError(
                phrase(
                    "Give one value for each step. Steps: {steps}, values: {values}.",
                    steps=len(steps),
                    values=len(value),
                )
            )
        return value

    @model_validator(mode="after")
    def _detuned_or_tuned(self) -> Self:
        if self.tuned_hz is not None and self.detuning_pct != 0:
            raise FieldError(phrase("Give either the detuning or the filter tuning, not both."), "tuned_hz")
        return self

    @property
    def step_detunings_pct(self) -> list[float]:
        if self.tuned_hz is not None:
            return [100 * (MAINS_HZ / tuned) ** 2 for tuned in self.tuned_hz]
        if isinstance(self.detuning_pct, list):
            return self.detuning_pct
        return [self.detuning_pct] * len(self.steps_kvar)


class Inverter(BaseElement):
    label = _("Inverter")
    letter = "U"

    type: Literal["inverter"]
    rated_kva: Annotated[Power, about(_("Rated apparent power"), _("From the rating plate."))]
    filter_kvar: Annotated[
        float,
        Span(0, 5_000_000),
        about(_("Filter capacitors"), _("Reactive power of the output filter at 50 Hz.")),
    ] = 0
    photovoltaic: Annotated[
        bool, Field(strict=True), about(_("Photovoltaic"), _("The inverter is fed by solar modules."))
    ] = False


Series = Transformer | Line | BlockingCircuit
Shunt = CapacitorBank | Load | Motor | Generator | Inverter
Element = Annotated[Series | Shunt, Field(discriminator="type")]
FeedElement = Annotated[Series, Field(discriminator="type")]

ELEMENT_TYPES: dict[str, type[BaseElement]] = {
    get_args(model.model_fields["type"].annotation)[0]: model for model in get_args(Series | Shunt)
}

for _model in get_args(Series):
    _model.model_rebuild()
